// One finding with all its evidence.

/** Larger trees are folded to this many rows, from a few before the first difference. */
const TREE_ROWS = 30;
const TREE_CONTEXT = 8;

/** @param {Entry} entry @returns {Child[]} */
function detail({ finding, group }) {
  const report = finding.report.map(textOf).join("\n");
  const address = () => new URL(linkTo(finding), location.href).href;
  return [
    el("header", "bar",
      el("div", "title",
        el("h2", {}, badge(finding), " ", plain(group.place)),
        el("p", "muted", `${plain(group.failure)} · `, el("a", { href: linkTo(finding) }, el("code", {}, plain(finding.id))))),
      copyButton("Copy link", "link", address),
      copyButton("Copy input", "input", () => finding.input),
      copyButton("Copy bug report", "bug report", () => report, "b")),
    el("p", "input main", marked(finding.input, finding.span), finding.options && el("span", "options", plain(finding.options))),
    finding.labels.length > 0 && treeDifference(finding),
    factList(finding.facts.map(factValue)),
    finding.camps.length > 0 && part("Who agrees with whom", votes(finding), el("p", "muted", data.caveat)),
    part("Decide it, then make it a test", commands(finding)),
    finding.steps.length > 0 && part("Our parse, token by token", stepper(finding)),
    finding.original && folded(`Before shrinking (${plain(finding.original[0])})`, shown(finding.original[1])),
    folded("Bug report in Markdown", report),
  ];
}

/** @param {string} heading @param {Child[]} children */
function part(heading, ...children) {
  return el("section", "part", el("h3", {}, heading), ...children);
}

/** @param {string} summary @param {Child} content */
function folded(summary, content) {
  return el("details", "part", el("summary", {}, summary), el("pre", {}, content));
}

/** @param {Finding["facts"][number]} fact @returns {[string, Node]} */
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
  return el("div", {}, table, rows.length > TREE_ROWS && unfold);
}

/** @param {Finding} finding */
function votes({ camps }) {
  return factList(camps.map(([label, engines, answer]) =>
    [textOf(label), el("div", {}, shown(textOf(engines)), answer.length > 0 && tree(answer))]));
}
