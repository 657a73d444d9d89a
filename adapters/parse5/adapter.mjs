// parse5 behind Ladle's line protocol: --against 'cmd:node adapters/parse5/adapter.mjs'

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { defaultTreeAdapter as tree, html, parse, parseFragment, Parser, serialize } from "parse5";

/** @import { DefaultTreeAdapterMap as Types, ParserOptions } from "parse5" */
/** @import { DefaultTreeAdapterTypes as Dom } from "parse5" */
/**
 * @typedef {{data: string, context?: string | null, scripting?: boolean, pieces?: string[],
 *   want?: string[], discard?: boolean}} Request
 */

const manifest = new URL("../package.json", import.meta.resolve("parse5"));
const version = `parse5 ${JSON.parse(readFileSync(manifest, "utf8")).version}`;

/** What a dump writes before a name. @type {Map<string | undefined, string>} */
const DESIGNATORS = new Map([
  [html.NS.SVG, "svg "],
  [html.NS.MATHML, "math "],
  [html.NS.XLINK, "xlink "],
  [html.NS.XML, "xml "],
  [html.NS.XMLNS, "xmlns "],
]);

/** The error codes that parse5 has and the standard does not. */
const OWN_ERRORS = new Set([
  "abandoned-head-element-child",
  "closing-of-element-with-open-child-elements",
  "disallowed-content-in-noscript-in-head",
  "end-tag-without-matching-open-element",
  "eof-in-element-that-can-contain-only-text",
  "misplaced-doctype",
  "misplaced-start-tag-for-head-element",
  "missing-doctype",
  "nested-noscript-in-head",
  "non-conforming-doctype",
  "open-elements-left-after-eof",
]);

/** @param {string | undefined} namespace @param {string} name */
const qualify = (namespace, name) => (DESIGNATORS.get(namespace) ?? "") + name;

/** @param {Dom.Node} node @returns {[row: string, below: (Dom.Node | string)[]]} */
function describe(node) {
  if (tree.isTextNode(node)) return [`"${node.value}"`, []];
  if (tree.isCommentNode(node)) return [`<!-- ${node.data} -->`, []];
  if (tree.isDocumentTypeNode(node)) {
    const ids = node.publicId || node.systemId ? ` "${node.publicId}" "${node.systemId}"` : "";
    return [`<!DOCTYPE ${node.name}${ids}>`, []];
  }
  if (!tree.isElementNode(node)) return ["content", node.childNodes];
  const attributes = node.attrs
    .map(({ namespace, name, value }) => [qualify(namespace, name), value])
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .map(([name, value]) => `${name}="${value}"`);
  const content = "content" in node ? [node.content] : [];
  const row = `<${qualify(node.namespaceURI, node.tagName)}>`;
  return [row, [...attributes, ...content, ...node.childNodes]];
}

/**
 * The html5lib dump, made without recursion. Adds each element to `elements`.
 * @param {Dom.ParentNode} root @param {Dom.Element[]} elements
 */
function dump(root, elements) {
  const lines = [];
  /** @type {Iterator<Dom.Node | string, undefined>[]} */
  const open = [root.childNodes.values()];
  while (open.length > 0) {
    const { value } = open[open.length - 1].next();
    if (value === undefined) {
      open.pop();
      continue;
    }
    if (typeof value !== "string" && tree.isElementNode(value)) elements.push(value);
    const [row, below] = typeof value === "string" ? [value, []] : describe(value);
    lines.push(`| ${"  ".repeat(open.length - 1)}${row}`);
    open.push(below.values());
  }
  return lines.join("\n");
}

/** @param {string} context Such as `td` or `svg desc`. */
function createContext(context) {
  if (context.startsWith("svg ")) return tree.createElement(context.slice(4), html.NS.SVG, []);
  if (context.startsWith("math ")) return tree.createElement(context.slice(5), html.NS.MATHML, []);
  return tree.createElement(context, html.NS.HTML, []);
}

/** Notes in `starts` where each element's start tag begins. @param {Map<Dom.Node, number>} starts */
function trackStarts(starts) {
  const seen = new Set();
  /** @type {typeof tree.setNodeSourceCodeLocation} */
  const setNodeSourceCodeLocation = (node, location) => {
    // A clone gets the very start tag that its original has.
    const tag = location?.startTag;
    if (tag && !seen.has(tag)) starts.set(node, tag.startOffset);
    seen.add(tag);
    tree.setNodeSourceCodeLocation(node, location);
  };
  return { sourceCodeLocationInfo: true, treeAdapter: { ...tree, setNodeSourceCodeLocation } };
}

/** The offset in UTF-8 of each offset in UTF-16. @param {string} text */
function utf8Offsets(text) {
  const offsets = [0];
  for (const character of text) {
    const offset = offsets[offsets.length - 1];
    if (character.length > 1) offsets.push(offset);
    offsets.push(offset + Buffer.byteLength(character));
  }
  return offsets;
}

/** @param {Request} request @param {ParserOptions<Types>} options */
function parseRequest({ data, pieces, context }, options) {
  const element = context ? createContext(context) : null;
  if (!pieces?.length)
    return element ? parseFragment(element, data, options) : parse(data, options);
  // This is how parse5-parser-stream feeds the parser.
  const parser = element ? Parser.getFragmentParser(element, options) : new Parser(options);
  pieces.forEach((piece, index) => parser.tokenizer.write(piece, index === pieces.length - 1));
  return context ? parser.getFragment() : parser.document;
}

/** @param {Request} request */
function answer(request) {
  const { data, scripting = false, want = [], discard = false } = request;
  /** @type {Record<string, unknown>} */
  const reply = {};
  /** @type {ParserOptions<Types>} */
  const options = { scriptingEnabled: scripting };
  /** @type {Map<Dom.Node, number>} */
  const starts = new Map();
  if (want.includes("positions")) Object.assign(options, trackStarts(starts));
  if (want.includes("errors")) {
    /** @type {{code: string}[]} */
    const errors = (reply.errors = []);
    options.onParseError = ({ code }) => void (OWN_ERRORS.has(code) || errors.push({ code }));
  }
  const root = parseRequest(request, options);
  /** @type {Dom.Element[]} */
  const elements = [];
  reply.tree = discard ? "" : dump(root, elements);
  if ("mode" in root) reply.quirks = root.mode;
  if (want.includes("html")) reply.html = serialize(root, { scriptingEnabled: scripting });
  if (want.includes("positions")) {
    const offsets = utf8Offsets(data);
    const found = elements.map((element) => starts.get(element));
    reply.positions = found.map((start) =>
      start === undefined ? null : (offsets[start] ?? start),
    );
  }
  return reply;
}

/** The error, and where it was thrown. @param {unknown} error */
function explain(error) {
  // A stack overflows at any place.
  if (!(error instanceof Error) || error instanceof RangeError) return String(error);
  const place = error.stack?.match(/^ +at .*?([^/]+\/[^/]+:\d+):\d+\)?$/m);
  return place ? `${error} at ${place[1]}` : String(error);
}

/** @type {object | undefined} */
let greeting = { version, can: ["html", "pieces", "positions", "errors", "discard"] };
for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  let reply;
  try {
    reply = answer(JSON.parse(line));
  } catch (error) {
    reply = { error: explain(error) };
  }
  process.stdout.write(`${JSON.stringify(Object.assign(reply, greeting))}\n`);
  greeting = undefined;
}
