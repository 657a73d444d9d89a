// Your parser behind Ladle's line protocol. Write `parse`; the rest prints what that returns.

import { createInterface } from "node:readline";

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
 */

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

for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  try {
    console.log(JSON.stringify({ tree: dump(parse(JSON.parse(line)), "| ", []).join("\n") }));
  } catch (error) {
    const isUnsupported = error instanceof Unsupported;
    console.log(
      JSON.stringify(isUnsupported ? { unsupported: error.message } : { error: `${error}` }),
    );
  }
}
