// The report's data, as src/page_data.rs writes it.

/** @typedef {number} TextId an index into `Data.strings` */
/** @typedef {[start: number, end: number]} Span */
/** @typedef {[label: TextId, text: TextId, link: ?TextId]} Fact */
/** @typedef {[started: number, [passed: number, cases: number]]} Score */
/** @typedef {"new" | "triaged" | "known" | "fixed"} Status */
/** @typedef {[Span, mode: TextId, rules: TextId[], stack: TextId, formatting: TextId, tree: TextId[]]} Step */

/**
 * @typedef {object} Finding
 * @property {string} id
 * @property {Status} status
 * @property {TextId[]} symptom text and code by turns
 * @property {string[]} causes
 * @property {string} input with escapes, if it is bytes
 * @property {?string} bytes in base64
 * @property {boolean} is_whole false if only `save` gives the input
 * @property {string} save a command that saves the input
 * @property {?Span} span the trigger
 * @property {?string} options
 * @property {Fact[]} facts
 * @property {TextId[]} labels one for each tree
 * @property {(?TextId)[][]} pairs our row and theirs
 * @property {[label: TextId, engines: TextId, answer: TextId[]][]} camps
 * @property {Step[]} steps
 * @property {?[provenance: string, input: string]} original
 * @property {TextId[]} report the lines of the bug report
 */

/**
 * @typedef {object} Bug
 * @property {string} id
 * @property {Status} status
 * @property {boolean} first_seen whether the last run was the first to see it
 * @property {boolean} known_change whether it is a change in the standard that counts as no bug
 * @property {boolean} to_fix whether it fails no run, and yet is a bug of the reader's parser
 * @property {TextId[]} title text and code by turns
 * @property {string} support
 * @property {string} engine
 * @property {string} engine_option what `ladle replay` needs to run the engine
 * @property {string[]} labels
 * @property {TextId[]} choices the words for each verdict
 * @property {?string} verdict
 * @property {string} note
 * @property {Fact[]} facts
 * @property {string[]} findings their ids, the one to show first
 */

/**
 * @typedef {object} Group
 * @property {string} place
 * @property {string} engine
 * @property {string} mode
 * @property {string} class
 * @property {Finding[]} findings
 */

/**
 * @typedef {object} Data
 * @property {string} folder the output folder, as it was named when the page was written
 * @property {string[]} verdicts
 * @property {string} caveat
 * @property {string} order how the bugs are ranked
 * @property {Record<string, Score[]>} progress by engine
 * @property {[id: string, title: string][]} causes
 * @property {Record<string, Record<string, number>>} cells tokens by mode and token class
 * @property {Record<string, number>} rules
 * @property {Bug[]} bugs
 * @property {Group[]} groups
 * @property {string[]} strings
 */

/** The insertion modes, in the standard's order. */
const MODES = [
  "initial", "before html", "before head", "in head", "in head noscript", "after head", "in body", "text",
  "in table", "in table text", "in caption", "in column group", "in table body", "in row", "in cell",
  "in select", "in select in table", "in template", "after body", "in frameset", "after frameset",
  "after after body", "after after frameset",
];

/** Most urgent first. */
const STATUSES = ["new", "triaged", "known", "fixed"];

/** @type {Data} */
const data = JSON.parse(byId("data", HTMLScriptElement).text);

/** @param {TextId} id */
const textOf = (id) => data.strings[id];

/** @param {TextId[]} parts */
const titleText = (parts) => parts.map(textOf).join("");

/** @typedef {{id: string, bug: Bug, finding: Finding, group: Group, words?: string}} FindingEntry */
/** @typedef {{id: string, bug: Bug, finding?: undefined, group?: undefined, words?: string}} BareBug one with no finding here */
/** @typedef {FindingEntry | BareBug} Entry */

/** By id, in the order of the bugs. */
const entries = (() => {
  const findings = new Map(data.groups.flatMap((group) => group.findings.map((finding) => [finding.id, { finding, group }])));
  /** @type {Map<string, Entry>} */
  const entries = new Map();
  for (const bug of data.bugs) {
    if (!bug.findings.length) entries.set(bug.id, { id: bug.id, bug });
    for (const id of bug.findings) {
      const found = findings.get(id);
      if (found) entries.set(id, { id, bug, ...found });
    }
  }
  return entries;
})();

/** What the search looks at; built when first needed. @param {Entry} entry */
function wordsOf({ bug, finding, group }) {
  // The standard's prose mentions much that a bug has nothing to do with.
  const facts = [...bug.facts, ...(finding?.facts ?? [])].filter(([label]) => textOf(label) !== "Standard").map(([, text]) => textOf(text));
  const words = [bug.id, titleText(bug.title), bug.engine, ...bug.labels, ...facts];
  if (finding) {
    const rules = new Set(finding.steps.flatMap(([, , rules]) => rules));
    const algorithms = [...rules].map(textOf).filter((rule) => !MODES.includes(rule.split(":")[0]));
    words.push(finding.id, finding.input, group.place, titleText(finding.symptom), finding.original?.[0] ?? "", ...algorithms);
  }
  return plain(words.join(" ")).toLowerCase();
}
