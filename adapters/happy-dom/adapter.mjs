// happy-dom behind Ladle's line protocol: --against 'cmd:node adapters/happy-dom/adapter.mjs'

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
const { Window } = await import("happy-dom");

/** @import * as Dom from "happy-dom" */
/**
 * @typedef {{data: string, context?: string | null, scripting?: boolean, want?: string[],
 *   discard?: boolean, context_state?: ContextState}} Request
 * @typedef {{quirks?: string, in_form?: boolean, attributes?: Record<string, string>}} ContextState
 * @typedef {<T>(work: () => T) => T} Trace Runs the parser, and notes its lines if they are wanted.
 * @typedef {Record<string, Set<number>>} Lines
 */

const home = new URL("..", import.meta.resolve("happy-dom")).href;
const GREETING = {
  version: `happy-dom ${JSON.parse(readFileSync(new URL("package.json", home), "utf8")).version}`,
  can: ["html", "discard", "lines", "context_state"],
};

/** @param {string} url */
const isParserFile = (url) => url.startsWith(home) && !url.includes("node_modules/", home.length);

/** Thrown for a case that the parser cannot be asked. Any other error is a finding. */
class Unsupported extends Error {}

const HTML = "http://www.w3.org/1999/xhtml";
const SVG = "http://www.w3.org/2000/svg";
const MATHML = "http://www.w3.org/1998/Math/MathML";

/** What a dump writes before a name. @type {Map<string | null, string>} */
const DESIGNATORS = new Map([
  [SVG, "svg "],
  [MATHML, "math "],
  ["http://www.w3.org/1999/xlink", "xlink "],
  ["http://www.w3.org/XML/1998/namespace", "xml "],
  ["http://www.w3.org/2000/xmlns/", "xmlns "],
]);

/** What puts a document in each mode. @type {Record<string, string>} */
const DOCTYPES = {
  "no-quirks": "<!DOCTYPE html>",
  "limited-quirks": '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN">',
  quirks: "",
};

/** @returns {never} */
function refuseToLoad() {
  throw new Error("the adapter loads nothing");
}

// Cases name scripts, style sheets and frames. None may run or be fetched.
const window = new Window({
  console: /** @type {any} */ (new Proxy({}, { get: () => () => {} })),
  settings: {
    enableJavaScriptEvaluation: false,
    disableJavaScriptFileLoading: true,
    disableCSSFileLoading: true,
    disableIframePageLoading: true,
    handleDisabledFileLoadingAsSuccess: true,
    navigation: { disableChildFrameNavigation: true },
    fetch: { interceptor: { beforeAsyncRequest: refuseToLoad, beforeSyncRequest: refuseToLoad } },
  },
});
const parser = new window.DOMParser();

/** @param {Dom.Node} node @returns {[row: string, below: (Dom.Node | string)[]]} */
function describe(node) {
  if (node instanceof window.Text) return [`"${node.data}"`, []];
  if (node instanceof window.Comment) return [`<!-- ${node.data} -->`, []];
  if (node instanceof window.ProcessingInstruction) return [`<?${node.target} ${node.data}?>`, []];
  if (node instanceof window.DocumentType) {
    const ids = node.publicId || node.systemId ? ` "${node.publicId}" "${node.systemId}"` : "";
    return [`<!DOCTYPE ${node.name}${ids}>`, []];
  }
  if (!(node instanceof window.Element)) return ["content", [...node.childNodes]];
  const attributes = [...node.attributes]
    .map(({ namespaceURI, localName, name, value }) => {
      const designator = DESIGNATORS.get(namespaceURI);
      return [designator ? `${designator}${localName}` : `${name}`, `${value}`];
    })
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .map(([name, value]) => `${name}="${value}"`);
  const content = node instanceof window.HTMLTemplateElement ? [node.content] : [];
  const row = `<${DESIGNATORS.get(node.namespaceURI) ?? ""}${node.localName}>`;
  return [row, [...attributes, ...content, ...node.childNodes]];
}

/** The html5lib dump, made without recursion. @param {Dom.Node} root */
function dump(root) {
  /** @type {string[]} */
  const lines = [];
  /** @type {Iterator<Dom.Node | string, undefined>[]} */
  const open = [[...root.childNodes].values()];
  for (let afterText = false; open.length > 0;) {
    const { value } = open[open.length - 1].next();
    const isText = value instanceof window.Text;
    if (value === undefined) {
      open.pop();
    } else if (isText && afterText) {
      lines.push(`${lines.pop()?.slice(0, -1)}${value.data}"`);
    } else {
      const [row, below] = typeof value === "string" ? [value, []] : describe(value);
      lines.push(`| ${"  ".repeat(open.length - 1)}${row}`);
      if (below.length > 0) open.push(below.values());
    }
    afterText = isText;
  }
  return lines.join("\n");
}

/** @param {string} context Such as `td` or `svg desc`. @param {ContextState} state */
function createContext(context, { quirks = "no-quirks", in_form, attributes = {} } = {}) {
  const document = parser.parseFromString(DOCTYPES[quirks], "text/html");
  const [name, prefix] = context.split(" ").reverse();
  const element = document.createElementNS(prefix ? (prefix === "svg" ? SVG : MATHML) : HTML, name);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (in_form) document.createElement("form").appendChild(element);
  return element;
}

/** @param {Request} request @param {Trace} trace */
function answer({ data, context, context_state, scripting, want = [], discard }, trace) {
  if (typeof data !== "string") throw new TypeError("the request has no data");
  if (scripting && (context === "noscript" || /<noscript/i.test(data)))
    throw new Unsupported("happy-dom has no scripting flag");
  const element = context ? createContext(context, context_state) : null;
  const root = trace(() => {
    if (!element) return parser.parseFromString(data, "text/html");
    element.innerHTML = data;
    return element instanceof window.HTMLTemplateElement ? element.content : element;
  });
  /** @type {Record<string, unknown>} */
  const reply = { tree: discard ? "" : dump(root) };
  if (want.includes("html"))
    reply.html = trace(() => element?.innerHTML ?? [...root.childNodes].map(serialize).join(""));
  return reply;
}

/** A child of a document. Only an element has a serializer for HTML. @param {Dom.Node} node */
function serialize(node) {
  if (node instanceof window.DocumentType) return `<!DOCTYPE ${node.name}>`;
  return node instanceof window.Element ? node.outerHTML : `<!--${node.textContent}-->`;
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
