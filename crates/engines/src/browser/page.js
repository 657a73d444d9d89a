// Answers the line protocol, in rows, over a WebSocket.
//
// Inputs are parsed only in documents that have no window, where no script runs and nothing
// loads. The page's Content-Security-Policy is a second line of defence.

/** @typedef {{data: string, context: string | null}} Case */
/** @typedef {[depth: number, text: string]} DumpRow */

const HTML = "http://www.w3.org/1999/xhtml";
const SVG = "http://www.w3.org/2000/svg";
const MATHML = "http://www.w3.org/1998/Math/MathML";

/** What a dump writes before a name in each namespace. @type {Map<string | null, string>} */
const DESIGNATORS = new Map([
  [null, ""],
  [HTML, ""],
  [SVG, "svg "],
  [MATHML, "math "],
  ["http://www.w3.org/1999/xlink", "xlink "],
  ["http://www.w3.org/XML/1998/namespace", "xml "],
  ["http://www.w3.org/2000/xmlns/", "xmlns "],
]);

/** Replies are sent together, but are not held for longer than this many milliseconds. */
const FLUSH_INTERVAL = 10;

/**
 * Reads a property through its prototype: a form's children shadow the form's own, and named
 * elements shadow a document's.
 * @template {object} T
 * @template {keyof T} K
 * @param {T} prototype
 * @param {K} name
 * @returns {(node: T) => T[K]}
 */
function getter(prototype, name) {
  const get = /** @type {() => T[K]} */ (Object.getOwnPropertyDescriptor(prototype, name)?.get);
  return (node) => get.call(node);
}

const firstChild = getter(Node.prototype, "firstChild");
const nextSibling = getter(Node.prototype, "nextSibling");
const nodeType = getter(Node.prototype, "nodeType");
const tagName = getter(Element.prototype, "tagName");
const localName = getter(Element.prototype, "localName");
const namespaceURI = getter(Element.prototype, "namespaceURI");
const prefix = getter(Element.prototype, "prefix");
const attributes = getter(Element.prototype, "attributes");
const compatMode = getter(Document.prototype, "compatMode");

const parser = new DOMParser();

/** The owner of context elements. It is in no-quirks mode. */
const inert = document.implementation.createHTMLDocument("");

/** @param {string | null} namespace */
function designator(namespace) {
  return DESIGNATORS.get(namespace) ?? `${namespace} `;
}

/** @param {Node} node Any node that the HTML parser makes. */
function describe(node) {
  switch (nodeType(node)) {
    case Node.ELEMENT_NODE: {
      const element = /** @type {Element} */ (node);
      // The parser sets no prefix. If a browser does, the dump should show it.
      const name = prefix(element) ? tagName(element) : localName(element);
      return `<${designator(namespaceURI(element))}${name}>`;
    }
    case Node.TEXT_NODE:
      return `"${node.nodeValue}"`;
    case Node.COMMENT_NODE:
      return `<!-- ${node.nodeValue} -->`;
    case Node.PROCESSING_INSTRUCTION_NODE:
      return `<?${node.nodeName} ${node.nodeValue}?>`;
    case Node.DOCUMENT_TYPE_NODE: {
      const { name, publicId, systemId } = /** @type {DocumentType} */ (node);
      return `<!DOCTYPE ${name}${publicId || systemId ? ` "${publicId}" "${systemId}"` : ""}>`;
    }
    case Node.DOCUMENT_FRAGMENT_NODE:
      return "content";
    default:
      return `${node.nodeName} "${node.nodeValue}"`;
  }
}

/** @param {Element} element @returns {string[]} Sorted by name, in UTF-16 order. */
function describeAttributes(element) {
  if (!Element.prototype.hasAttributes.call(element)) return [];
  return Array.from(attributes(element))
    .map((attribute) => [designator(attribute.namespaceURI) + attribute.localName, attribute.value])
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .map(([name, value]) => `${name}="${value}"`);
}

/**
 * Inputs hold no lone surrogate, so one in a tree is a bug, and must not pass for U+FFFD.
 * @param {string} text
 */
function spellOutSurrogates(text) {
  return text.replace(/\p{Surrogate}/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

/**
 * The rows of the descendants. Each `selectedcontent` is then removed, since Chromium updates it in
 * a microtask, which is no part of the parse and may never end.
 * @param {Node} root
 */
function rowsOf(root) {
  /** @type {DumpRow[]} */
  const rows = [];
  /** @type {[number, Node | null][]} */
  const pending = [[0, firstChild(root)]];
  /** @type {Element[]} */
  const selectedcontents = [];
  for (let next; (next = pending.pop()); ) {
    const [depth, node] = next;
    if (!node) continue;
    rows.push([depth, spellOutSurrogates(describe(node))]);
    pending.push([depth, nextSibling(node)], [depth + 1, firstChild(node)]);
    if (node instanceof HTMLTemplateElement) pending.push([depth + 1, node.content]);
    if (node instanceof Element) {
      if (localName(node) === "selectedcontent") selectedcontents.push(node);
      for (const text of describeAttributes(node)) rows.push([depth + 1, spellOutSurrogates(text)]);
    }
  }
  for (const element of selectedcontents) element.remove();
  return rows;
}

/** @param {string} context As a .dat file writes it. @returns {Element | null} */
function createContext(context) {
  try {
    if (context.startsWith("svg ")) return inert.createElementNS(SVG, context.slice(4));
    if (context.startsWith("math ")) return inert.createElementNS(MATHML, context.slice(5));
    return inert.createElement(context);
  } catch {
    return null;
  }
}

/** @param {Case} request */
function parse({ data, context }) {
  if (context === null) {
    const root = parser.parseFromString(data, "text/html");
    const quirks = compatMode(root) === "BackCompat" ? "quirks" : "not-quirks";
    return { rows: rowsOf(root), quirks };
  }
  const element = createContext(context);
  if (!element || prefix(element)) return { unsupported: "the DOM cannot create this context" };
  element.innerHTML = data;
  return { rows: rowsOf(element instanceof HTMLTemplateElement ? element.content : element) };
}

/** @param {string} line */
function reply(line) {
  try {
    return JSON.stringify(parse(JSON.parse(line)));
  } catch (error) {
    return JSON.stringify({ error: spellOutSurrogates(String(error)) });
  }
}

const socket = new WebSocket(`ws://${location.host}${location.pathname}socket`);
socket.onmessage = (/** @type {MessageEvent<string>} */ { data: lines }) => {
  let replies = "";
  let flushed = performance.now();
  for (const line of lines.split("\n").slice(0, -1)) {
    replies += `${reply(line)}\n`;
    if (performance.now() - flushed > FLUSH_INTERVAL) {
      socket.send(replies);
      [replies, flushed] = ["", performance.now()];
    }
  }
  if (replies) socket.send(replies);
};
