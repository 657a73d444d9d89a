// parse5 behind Ladle's line protocol: --against 'cmd:node adapters/parse5/adapter.mjs'

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { defaultTreeAdapter as tree, html, parse, parseFragment } from "parse5";

/** @import { DefaultTreeAdapterTypes as Dom } from "parse5" */
/** @typedef {{data: string, context?: string | null, scripting?: boolean}} Request */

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

/** The html5lib dump, made without recursion. @param {Dom.ParentNode} root */
function dump(root) {
  const lines = [];
  /** @type {Iterator<Dom.Node | string, undefined>[]} */
  const open = [root.childNodes.values()];
  while (open.length > 0) {
    const { value } = open[open.length - 1].next();
    if (value === undefined) {
      open.pop();
      continue;
    }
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

/** @param {Request} request */
function answer({ data, context, scripting = false }) {
  const options = { scriptingEnabled: scripting };
  if (context) return { tree: dump(parseFragment(createContext(context), data, options)) };
  const document = parse(data, options);
  return { tree: dump(document), quirks: document.mode, version };
}

for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  try {
    console.log(JSON.stringify(answer(JSON.parse(line))));
  } catch (error) {
    console.log(JSON.stringify({ error: String(error) }));
  }
}
