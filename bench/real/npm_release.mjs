// An old release from npm behind the line protocol, trees only: npm_release.mjs PARSER FOLDER

import { createRequire } from "node:module";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

/**
 * @typedef {{data: string, context?: string | null, scripting?: boolean}} Request
 * @typedef {{tree: string, quirks?: string} | {unsupported: string}} Reply
 * @typedef {[row: string, below: any[]]} Description A node's row, and its rows and nodes below.
 */

const [parser, folder] = process.argv.slice(2);
const entry = createRequire(resolve(folder, "package.json")).resolve(parser);
const loaded = await import(pathToFileURL(entry).href);
/** Its type differs from release to release. @type {any} */
const library = loaded.default ?? loaded;

const HTML = "http://www.w3.org/1999/xhtml";
/** What a dump writes before a name. */
const DESIGNATORS = new Map([
  ["http://www.w3.org/2000/svg", "svg "],
  ["http://www.w3.org/1998/Math/MathML", "math "],
  ["http://www.w3.org/1999/xlink", "xlink "],
  ["http://www.w3.org/XML/1998/namespace", "xml "],
  ["http://www.w3.org/2000/xmlns/", "xmlns "],
]);

/** @param {string} namespace @param {string} name */
const qualify = (namespace, name) => (DESIGNATORS.get(namespace) ?? "") + name;

/** @param {string} context Such as `svg desc`. @returns {[namespace: string, name: string]} */
function splitContext(context) {
  const found = [...DESIGNATORS].find(([, prefix]) => context.startsWith(prefix));
  return found ? [found[0], context.slice(found[1].length)] : [HTML, context];
}

/** @param {[name: string, value: string][]} attributes */
const attributeRows = (attributes) =>
  attributes
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .map(([name, value]) => `${name}="${value}"`);

/** @param {{name?: string, publicId?: string, systemId?: string}} doctype */
function doctypeRow({ name, publicId, systemId }) {
  const ids = publicId || systemId ? ` "${publicId ?? ""}" "${systemId ?? ""}"` : "";
  return `<!DOCTYPE ${name ?? ""}${ids}>`;
}

/** @param {any} node @returns {Description} */
function describeParse5(node) {
  if (node.nodeName === "#text") return [`"${node.value}"`, []];
  if (node.nodeName === "#comment") return [`<!-- ${node.data} -->`, []];
  if (node.nodeName === "#documentType") return [doctypeRow(node), []];
  if (node.nodeName === "#document-fragment") return ["content", node.childNodes];
  /** @type {any[]} */
  const attributes = node.attrs;
  const rows = attributeRows(attributes.map((a) => [qualify(a.namespace, a.name), a.value]));
  const below = [...rows, ...(node.content ? [node.content] : []), ...node.childNodes];
  return [`<${qualify(node.namespaceURI, node.tagName)}>`, below];
}

/** The children, with each run of text as one row. @param {any} parent */
function domChildren(parent) {
  /** @type {any[]} */
  const children = [];
  for (const node of parent.childNodes) {
    if (node.nodeType !== 3) children.push(node);
    else if (typeof children.at(-1) !== "string") children.push(`"${node.data}"`);
    else children.push(`${children.pop().slice(0, -1)}${node.data}"`);
  }
  return children;
}

/** @param {any} node @returns {Description} */
function describeDom(node) {
  if (node.nodeType === 7) return [`<?${node.target} ${node.data}?>`, []];
  if (node.nodeType === 8) return [`<!-- ${node.data} -->`, []];
  if (node.nodeType === 10) return [doctypeRow(node), []];
  if (node.nodeType === 11) return ["content", domChildren(node)];
  /** @param {any} attribute @returns {[string, string]} */
  const pair = ({ namespaceURI, localName, name, value }) => [
    DESIGNATORS.has(namespaceURI) ? qualify(namespaceURI, localName) : name,
    value,
  ];
  const isTemplate = node.localName === "template" && node.namespaceURI === HTML;
  const children = isTemplate ? [node.content] : domChildren(node);
  const below = [...attributeRows(Array.from(node.attributes, pair)), ...children];
  return [`<${qualify(node.namespaceURI, node.localName)}>`, below];
}

/** The dump, made without recursion. @param {any[]} top @param {(node: any) => Description} describe */
function dump(top, describe) {
  const lines = [];
  const open = [top.values()];
  while (open.length > 0) {
    const { value, done } = open[open.length - 1].next();
    if (done) {
      open.pop();
      continue;
    }
    const [row, below] = typeof value === "string" ? [value, []] : describe(value);
    lines.push(`| ${"  ".repeat(open.length - 1)}${row}`);
    open.push(below.values());
  }
  return lines.join("\n");
}

/** @param {Request} request @returns {Reply} */
function askParse5({ data, context, scripting = false }) {
  const options = { scriptingEnabled: scripting };
  if (!context) {
    const document = library.parse(data, options);
    return { tree: dump(document.childNodes, describeParse5), quirks: document.mode };
  }
  const [namespaceURI, tagName] = splitContext(context);
  const element = { nodeName: tagName, tagName, namespaceURI, attrs: [], childNodes: [] };
  return { tree: dump(library.parseFragment(element, data, options).childNodes, describeParse5) };
}

/** @type {any} */
let window;

/** @param {Request} request @returns {Reply} */
function askDom({ data, context }) {
  window ??=
    parser === "jsdom" ? new library.JSDOM("<!DOCTYPE html>").window : new library.Window();
  if (context) return { unsupported: "this adapter parses only documents" };
  const document = new window.DOMParser().parseFromString(data, "text/html");
  return { tree: dump(domChildren(document), describeDom) };
}

const ask = parser === "parse5" ? askParse5 : askDom;
for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  let reply;
  try {
    reply = ask(JSON.parse(line));
  } catch (error) {
    reply = { error: String(error) };
  }
  process.stdout.write(`${JSON.stringify(reply)}\n`);
}
