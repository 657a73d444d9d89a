// Your parser behind Ladle's line protocol. Write `parse`; the rest prints what that returns.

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
// const parser = await import("./src/index.js");

/**
 * The namespace of an element is "", "svg" or "math", and that of an attribute "", "xlink", "xml"
 * or "xmlns". Names are local names. Only an HTML `template` has `content`.
 *
 * @typedef {{namespace: string, name: string, value: string}} Attribute
 * @typedef {{type: "element", namespace: string, name: string, attributes: Attribute[],
 *   children: Node[], content?: Node[]}
 * | {type: "text" | "comment", data: string}
 * | {type: "instruction", target: string, data: string}
 * | {type: "doctype", name: string, publicId: string, systemId: string}} Node
 * @typedef {{data: string, context?: string | null, scripting?: boolean}} Request
 * @typedef {<T>(work: () => T) => T} Trace Runs the parser, and notes its lines if they are wanted.
 * @typedef {Record<string, Set<number>>} Lines
 */

const GREETING = { can: ["lines"] };

/** Whether a file is the parser's. Narrow this to leave out libraries. @param {string} url */
const isParserFile = (url) => true;

/** Throw this for a case that the parser cannot be asked. Any other error is a finding. */
class Unsupported extends Error {}

/**
 * Returns the children of the document or, if there is a context such as `td` or `svg desc`, of
 * the fragment that is parsed in that element.
 *
 * @param {Request} request
 * @returns {Node[]}
 */
function parse(request) {
  throw new Unsupported("the adapter's function `parse` is not written yet");
}

/** @param {{namespace: string, name: string}} named */
const qualify = ({ namespace, name }) => (namespace ? `${namespace} ${name}` : name);

/** @param {Node[]} nodes @param {string} margin @param {string[]} rows */
function dump(nodes, margin, rows) {
  let afterText = false;
  for (const node of nodes) {
    if (node.type === "element") {
      const inner = `${margin}  `;
      rows.push(`${margin}<${qualify(node)}>`);
      const attributes = node.attributes.map((each) => [qualify(each), each.value]);
      attributes.sort(([a], [b]) => Number(a > b) - Number(a < b));
      for (const [name, value] of attributes) rows.push(`${inner}${name}="${value}"`);
      if (node.content) {
        rows.push(`${inner}content`);
        dump(node.content, `${inner}  `, rows);
      }
      dump(node.children, inner, rows);
    } else if (node.type === "doctype") {
      const ids = node.publicId || node.systemId ? ` "${node.publicId}" "${node.systemId}"` : "";
      rows.push(`${margin}<!DOCTYPE ${node.name}${ids}>`);
    } else if (node.type === "instruction") {
      rows.push(`${margin}<?${node.target} ${node.data}?>`);
    } else if (node.type === "comment") {
      rows.push(`${margin}<!-- ${node.data} -->`);
    } else {
      rows.push(`${afterText ? rows.pop()?.slice(0, -1) : `${margin}"`}${node.data}"`);
    }
    afterText = node.type === "text";
  }
  return rows;
}

/** @param {Request} request @param {Trace} trace */
function answer(request, trace) {
  const nodes = trace(() => parse(request));
  return { tree: dump(nodes, "| ", []).join("\n") };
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
