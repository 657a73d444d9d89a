// The report's data, as src/page_data.rs writes it.

/** @typedef {number} TextId an index into `Data.strings` */
/** @typedef {[start: number, end: number]} Span */
/** @typedef {[Span, mode: TextId, rules: TextId[], stack: TextId, formatting: TextId, tree: TextId[]]} Step */

/**
 * @typedef {object} Finding
 * @property {string} id
 * @property {"new" | "triaged" | "known" | "fixed"} status
 * @property {boolean} latest whether it is new since the last run
 * @property {?string} verdict
 * @property {string[]} causes
 * @property {string} input
 * @property {Span} span the trigger
 * @property {?string} options
 * @property {[label: TextId, text: TextId, link: ?TextId][]} facts
 * @property {TextId[]} labels one for each tree
 * @property {(?TextId)[][]} pairs our row and theirs
 * @property {[label: TextId, engines: TextId, answer: TextId[]][]} camps
 * @property {Step[]} steps
 * @property {?[provenance: string, input: string]} original
 * @property {TextId[]} report the lines of the bug report
 */

/**
 * @typedef {object} Group
 * @property {string} place
 * @property {string} failure
 * @property {string} engine
 * @property {string} mode
 * @property {string} class
 * @property {number} count
 * @property {Finding[]} findings
 */

/**
 * @typedef {object} Data
 * @property {string} out the quoted `--out` option, if commands need one
 * @property {string[]} verdicts
 * @property {string} caveat
 * @property {[id: string, title: string][]} causes
 * @property {Record<string, Record<string, number>>} cells tokens by mode and token class
 * @property {Record<string, number>} rules
 * @property {Group[]} groups
 * @property {string[]} strings
 */

/** Most urgent first. */
const STATUSES = ["new", "triaged", "known", "fixed"];

/** @type {Data} */
const data = JSON.parse(byId("data", HTMLScriptElement).text);

/** @param {TextId} id */
const textOf = (id) => data.strings[id];

/** @typedef {{finding: Finding, group: Group, words?: string}} Entry */

/** @type {Map<string, Entry>} */
const entries = new Map(data.groups.flatMap((group) => group.findings.map((finding) => [finding.id, { finding, group }])));

/** What the search looks at; built when first needed. @param {Entry} entry */
function wordsOf(entry) {
  const { finding, group } = entry;
  const facts = finding.facts.map(([, text]) => textOf(text));
  const words = [finding.id, finding.input, group.place, group.failure, finding.original?.[0] ?? "", ...facts];
  return plain(words.join(" ")).toLowerCase();
}
