// parse5 behind Ladle's line protocol: --against 'cmd:node adapters/parse5/adapter.mjs'

import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

// V8 counts the branches only of code that it compiles after this, so the parser is imported later.
const inspector = process.env.LADLE_LINES ? new (await import("node:inspector")).Session() : null;
if (inspector) {
  inspector.connect();
  inspector.post("Debugger.enable");
  inspector.post("Debugger.setSkipAllPauses", { skip: true });
  inspector.post("Profiler.enable");
  inspector.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
}
const parse5 = await import("parse5");
const { defaultTreeAdapter: tree, html, parse, parseFragment, Parser, serialize } = parse5;

/** @import { DefaultTreeAdapterMap as Types, ParserOptions } from "parse5" */
/** @import { DefaultTreeAdapterTypes as Dom } from "parse5" */
/**
 * @typedef {{data: string, context?: string | null, scripting?: boolean, pieces?: string[],
 *   want?: string[], discard?: boolean, context_state?: ContextState}} Request
 * @typedef {{quirks?: string, in_form?: boolean, attributes?: Record<string, string>}} ContextState
 * @typedef {<T>(work: () => T) => T} Trace Runs the parser, and notes its lines if they are wanted.
 * @typedef {Record<string, Set<number>>} Lines
 */

const home = new URL("..", import.meta.resolve("parse5")).href;
const GREETING = {
  version: `parse5 ${JSON.parse(readFileSync(new URL("package.json", home), "utf8")).version}`,
  can: ["html", "pieces", "positions", "errors", "discard", "lines", "context_state"],
};

/** @param {string} url */
const isParserFile = (url) => url.startsWith(home) && !url.includes("node_modules/", home.length);

/** Thrown for a case that the parser cannot be asked. Any other error is a finding. */
class Unsupported extends Error {}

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

/** @param {string} context Such as `td` or `svg desc`. @param {ContextState} [state] */
function createContext(context, state) {
  const [name, prefix] = context.split(" ").reverse();
  const namespace = prefix ? (prefix === "svg" ? html.NS.SVG : html.NS.MATHML) : html.NS.HTML;
  const attributes = Object.entries(state?.attributes ?? {}).map(([name, value]) => ({
    name,
    value,
  }));
  const element = tree.createElement(name, namespace, attributes);
  if (state) {
    const document = tree.createDocument();
    tree.setDocumentMode(
      document,
      /** @type {Dom.Document["mode"]} */ (state.quirks ?? "no-quirks"),
    );
    const parent = tree.createElement(state.in_form ? "form" : "div", html.NS.HTML, []);
    tree.appendChild(document, parent);
    tree.appendChild(parent, element);
  }
  return element;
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

/**
 * @param {Request} request @param {Dom.Element | null} element
 * @param {ParserOptions<Types>} options
 */
function parseRequest({ data, pieces }, element, options) {
  if (!pieces?.length)
    return element ? parseFragment(element, data, options) : parse(data, options);
  // This is how parse5-parser-stream feeds the parser.
  const parser = element ? Parser.getFragmentParser(element, options) : new Parser(options);
  pieces.forEach((piece, index) => parser.tokenizer.write(piece, index === pieces.length - 1));
  return element ? parser.getFragment() : parser.document;
}

/** @param {Request} request @param {Trace} trace */
function answer(request, trace) {
  const { data, context, scripting = false, want = [], discard = false } = request;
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
  const element = context ? createContext(context, request.context_state) : null;
  const root = trace(() => parseRequest(request, element, options));
  /** @type {Dom.Element[]} */
  const elements = [];
  reply.tree = discard ? "" : dump(root, elements);
  if ("mode" in root) reply.quirks = root.mode;
  if (want.includes("html"))
    reply.html = trace(() => serialize(root, { scriptingEnabled: scripting }));
  if (want.includes("positions")) {
    const offsets = utf8Offsets(data);
    const found = elements.map((element) => starts.get(element));
    reply.positions = found.map((start) =>
      start === undefined ? null : (offsets[start] ?? start),
    );
  }
  return reply;
}

// The rest is the same in each of Ladle's adapters for Node.js: the lines, and the main loop.

/** Asks the inspector, which answers its own thread at once. @param {string} method */
function inspect(method, parameters = {}) {
  /** @type {any} */
  let result;
  inspector?.post(method, parameters, (error, value) => (result = error ?? value));
  if (result instanceof Error) throw result;
  return result;
}

/** A script's source map, and the address that its sources start from. @param {string} url */
function readSourceMap(url, text = "") {
  try {
    const link = new URL(text.match(/^\/\/# sourceMappingURL=(.+)$/m)?.[1] ?? "no:map", url);
    const isInline = link.protocol === "data:";
    const json = isInline ? Buffer.from(link.href.split(",")[1], "base64") : readFileSync(link);
    const payload = JSON.parse(json.toString());
    const root = payload.sourceRoot?.replace(/[^/]$/, "$&/") ?? "";
    return { map: new SourceMap(payload), base: new URL(root, isInline ? url : link) };
  } catch {
    return undefined;
  }
}

/** Where each word of a script's code was written. @param {string} url @param {string} text */
function locateWords(url, text) {
  const { map, base } = readSourceMap(url, text) ?? {};
  /** @type {Map<string, string | false>} */
  const sources = new Map();
  const script = fileURLToPath(url);
  const words = [];
  let [line, lineStart] = [0, 0];
  for (const { 0: word, index } of text.matchAll(/\n|^[ \t]*\/?\*.*|(?<!\S)\/\/.*|\w+/gm)) {
    if (word === "\n") [line, lineStart] = [line + 1, index + 1];
    if (!/^\w/.test(word)) continue;
    let place = { index, file: script, line: line + 1 };
    const entry = map?.findEntry(line, index - lineStart);
    if (entry && "originalSource" in entry && entry.originalSource) {
      if (entry.generatedLine !== line) continue;
      if (!sources.has(entry.originalSource)) {
        const source = new URL(entry.originalSource, base);
        sources.set(entry.originalSource, existsSync(source) && fileURLToPath(source));
      }
      // A package may ship its maps without its sources.
      const file = sources.get(entry.originalSource);
      if (file) place = { index, file, line: entry.originalLine + 1 };
    }
    words.push(place);
  }
  return { words, length: text.length };
}

/** @type {Map<string, ReturnType<typeof locateWords>>} */
const scripts = new Map();

/** Adds the parser's lines that ran since V8 was last asked. @param {Lines} lines */
function collectLines(lines) {
  for (const { scriptId, url, functions } of inspect("Profiler.takePreciseCoverage").result) {
    if (!url.startsWith("file:") || url === import.meta.url || !isParserFile(url)) continue;
    const script =
      scripts.get(scriptId) ??
      locateWords(url, inspect("Debugger.getScriptSource", { scriptId }).scriptSource);
    scripts.set(scriptId, script);
    // An inner range comes after those around it, and overrules them.
    const ran = new Uint8Array(script.length);
    for (const { ranges } of functions)
      for (const { count, startOffset, endOffset } of ranges)
        ran.fill(count && 1, startOffset, endOffset);
    for (const { index, file, line } of script.words)
      if (ran[index]) (lines[file] ??= new Set()).add(line);
  }
}

/** The error, and where it was thrown. @param {unknown} error */
function explain(error) {
  // A stack overflows at any place.
  if (!(error instanceof Error) || error instanceof RangeError) return String(error);
  const place = error.stack?.match(/^ +at .*?([^/]+\/[^/]+:\d+):\d+\)?$/m);
  return place ? `${error} at ${place[1]}` : String(error);
}

/** @param {Request} request @param {Trace} trace @returns {object} */
function answerOrExplain(request, trace = (work) => work()) {
  try {
    return answer(request, trace);
  } catch (error) {
    return error instanceof Unsupported
      ? { unsupported: error.message }
      : { error: explain(error) };
  }
}

/** @param {Request} request */
function answerWithLines(request) {
  // What the parser builds on first use is no part of this case.
  answerOrExplain(request);
  /** @type {Lines} */
  const lines = {};
  const reply = answerOrExplain(request, (work) => {
    inspect("Profiler.takePreciseCoverage");
    try {
      return work();
    } finally {
      collectLines(lines);
    }
  });
  const sorted = Object.entries(lines).map(([file, set]) => [file, [...set].sort((a, b) => a - b)]);
  return { ...reply, lines: Object.fromEntries(sorted) };
}

/** Starts a copy of this program that counts lines, for when this one does not. */
function startCounter() {
  const { stdin, stdout } = spawn(process.execPath, [...process.execArgv, process.argv[1]], {
    env: { ...process.env, LADLE_LINES: "1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  return { stdin, replies: createInterface({ input: stdout })[Symbol.asyncIterator]() };
}

/** @type {ReturnType<typeof startCounter> | undefined} */
let counter;

/** @param {string} line */
async function respond(line) {
  const request = JSON.parse(line);
  if (!request.want?.includes("lines")) return answerOrExplain(request);
  if (inspector) return answerWithLines(request);
  (counter ??= startCounter()).stdin.write(`${line}\n`);
  // If the parser has ended that process, it would have ended this one.
  return JSON.parse((await counter.replies.next()).value ?? process.exit(1));
}

/** @type {object | undefined} */
let greeting = GREETING;
for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  const reply = await respond(line).catch((error) => ({ error: explain(error) }));
  process.stdout.write(`${JSON.stringify(Object.assign(reply, greeting))}\n`);
  greeting = undefined;
}
counter?.stdin.end();
