"use strict";
// The page's files are joined into one script. Text reaches the page only as text nodes.

/** @typedef {Node | string | null | false} Child */

/**
 * Makes an element. Null and false children are left out.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]> | string} properties a string is the class
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  fill(element, children);
  return element;
}

/** @param {Element} element @param {Child[]} children */
function fill(element, children) {
  element.replaceChildren();
  for (const child of children) if (child) element.append(child);
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no #${id}`);
}

const HIDDEN = /([\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Noncharacter_Code_Point}\xa0\u1680\u2000-\u200a\u202f\u205f\u3000])/u;
const ESCAPES = new Map([["\0", "\\0"], ["\t", "\\t"], ["\n", "\\n"], ["\r", "\\r"]]);

/** @param {string} char */
function escapeChar(char) {
  const hex = (char.codePointAt(0) ?? 0).toString(16);
  return ESCAPES.get(char) ?? (char < "\x80" ? `\\x${hex.padStart(2, "0")}` : `\\u{${hex}}`);
}

/** Text with its invisible characters spelled out, for labels. @param {string} text */
function plain(text) {
  return text.split(HIDDEN).map((part, at) => (at % 2 ? escapeChar(part) : part)).join("");
}

/** The same as nodes, so that an escape cannot be taken for a typed backslash. @param {string} text */
function shown(text) {
  const fragment = document.createDocumentFragment();
  for (const [at, part] of text.split(HIDDEN).entries()) {
    if (part) fragment.append(at % 2 ? el("span", "escape", escapeChar(part)) : part);
  }
  return fragment;
}

/** Like `shown`, but each space has a sign too, and is still a space when copied. @param {string} text */
function spaced(text) {
  const fragment = document.createDocumentFragment();
  for (const part of text.split(/( )/)) fragment.append(part === " " ? el("span", "space", part) : shown(part));
  return fragment;
}

/**
 * An input with one span marked.
 * @param {string} input
 * @param {?Span} span
 * @param {number} reach how much to keep before the span
 */
function marked(input, span, reach = Infinity) {
  if (!span) return el("code", {}, spaced(input.slice(0, 4 * reach)));
  const [start, end] = span;
  const before = start > reach ? "…" + input.slice(start - reach, start) : input.slice(0, start);
  const mark = start === input.length ? el("mark", "eof", "end of file") : el("mark", {}, spaced(input.slice(start, end)));
  return el("code", {}, spaced(before), mark, el("span", "after", spaced(input.slice(end, end + 4 * reach))));
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

let toastTimer = 0;

/** @param {string} message */
function toast(message) {
  const box = byId("toast", HTMLElement);
  box.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => box.replaceChildren(), 2000);
}

/** @param {string} text @param {string} what */
async function copy(text, what) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Pages served over plain HTTP have no clipboard API.
    document.addEventListener("copy", (event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    }, { once: true, signal: AbortSignal.timeout(0) });
    if (!document.execCommand("copy")) return toast("The browser refused to copy: select the text instead");
  }
  toast(`Copied the ${what}`);
}

/** @param {string} name @param {BlobPart} content */
function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  el("a", { href, download: name }).click();
  toast(`Saved ${name}`);
}

/** @param {string} label @param {string} what @param {() => string} text @param {string} key its shortcut */
function copyButton(label, what, text, key = "") {
  const button = el("button", { type: "button", ariaLabel: `Copy the ${what}` }, label);
  button.onclick = () => copy(text(), what);
  return withKey(button, key);
}

/**
 * Makes a key press click the element.
 * @template {HTMLElement} T
 * @param {T} element
 * @param {string} key
 */
function withKey(element, key) {
  if (key) Object.assign(element, { ariaKeyShortcuts: key, title: `Key: ${key}` });
  return element;
}
