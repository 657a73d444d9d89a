// One bug, and one of its findings with all its evidence.

/** Larger trees are folded to this many rows, from a few before the first difference. */
const TREE_ROWS = 30;
const TREE_CONTEXT = 8;

/** @param {Entry} entry @returns {Child[]} */
function detail(entry) {
  const { bug, finding } = entry;
  return [
    el("header", "bar",
      el("div", "title",
        el("h2", {}, badge(bug), " ", ...bugTitle(bug)),
        el("p", "muted", `${bug.support}. ${plain(circumstances(bug))} · `, idLink("bug", bug.id))),
      copyButton("Copy link", "link", () => new URL(linkTo(entry.id), location.href).href),
      finding ? copyButton("Copy bug report", "bug report", () => reportOf(finding), "b") : null),
    decision(bug),
    bug.facts.length > 0 && factList(bug.facts.map(factValue)),
    ...(entry.finding ? evidence(entry) : [el("p", "muted", "It had its verdict before this folder met it, so no finding was kept.")]),
  ];
}

/** @param {FindingEntry} entry @returns {Child[]} */
function evidence({ bug, finding, group }) {
  const position = `Finding ${bug.findings.indexOf(finding.id) + 1} of ${bug.findings.length}`;
  return [
    el("header", "bar part",
      el("div", "title",
        el("h3", {}, `${position}: ${plain(group.place)} `, finding.status !== bug.status && badge(finding)),
        el("p", "muted", `${plain(group.failure)} · `, idLink("finding", finding.id))),
      copyButton("Copy input", "input", () => finding.input)),
    el("p", "input main", marked(finding.input, finding.span), finding.options && el("span", "options", plain(finding.options))),
    finding.labels.length > 0 && treeDifference(finding),
    factList(finding.facts.map(factValue)),
    finding.camps.length > 0 && part("Who agrees with whom", votes(finding), el("p", "muted", data.caveat)),
    finding.steps.length > 0 && part("Our parse, token by token", stepper(finding)),
    part("Make the bug a test", promotion(bug)),
    finding.original && folded(`Before shrinking (${plain(finding.original[0])})`, spaced(finding.original[1])),
    folded("Bug report in Markdown", reportOf(finding)),
  ];
}

/** @param {Finding} finding */
const reportOf = (finding) => finding.report.map(textOf).join("\n");

/** @param {"bug" | "finding"} what @param {string} id */
function idLink(what, id) {
  return el("a", { className: `${what}-id`, href: `#${what}=${encodeURIComponent(id)}` }, el("code", {}, plain(id)));
}

/** @param {string} heading @param {Child[]} children */
function part(heading, ...children) {
  return el("section", "part", el("h3", {}, heading), ...children);
}

/** @param {string} summary @param {Child} content */
function folded(summary, content) {
  return el("details", "part", el("summary", {}, summary), el("pre", {}, content));
}

/** @param {Fact} fact @returns {[string, Node]} */
function factValue([label, text, link]) {
  const value = shown(textOf(text));
  return [textOf(label), link === null ? value : el("a", { href: textOf(link), target: "_blank", rel: "noreferrer" }, value)];
}

/** The trees side by side. Signs mark the rows that differ, so colour is not the only cue. @param {Finding} finding */
function treeDifference({ labels, pairs }) {
  const sides = ["ours", "theirs"].slice(0, labels.length);
  const heading = el("tr", {}, ...labels.map((label) => el("th", { scope: "col" }, plain(textOf(label)))));
  const rows = pairs.map((pair) => el("tr", {}, ...sides.map((side, at) => {
    const row = pair[at];
    return row === null ? el("td", "absent") : el("td", pair[0] === pair[1] ? "" : side, shown(textOf(row)));
  })));
  const table = el("table", "trees");
  const first = Math.max(0, pairs.findIndex(([ours, theirs]) => ours !== theirs));
  const start = Math.max(0, Math.min(first - TREE_CONTEXT, rows.length - TREE_ROWS));
  const unfold = el("button", { type: "button", className: "more" }, `Show all ${counted(rows.length, "row")}`);
  unfold.onclick = () => {
    fill(table, [heading, ...rows]);
    unfold.remove();
  };
  fill(table, [heading, ...rows.slice(start, start + TREE_ROWS)]);
  return el("div", {}, el("div", "scroll", table), rows.length > TREE_ROWS && unfold);
}

/** @param {Finding} finding */
function votes({ camps }) {
  return factList(camps.map(([label, engines, answer]) =>
    [textOf(label), el("div", {}, shown(textOf(engines)), answer.length > 0 && tree(answer))]));
}
