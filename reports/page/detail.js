// One bug, and one of its findings with all its evidence.

/** Larger trees are folded to this many rows, from a few before the first difference. */
const TREE_ROWS = 30;
const TREE_CONTEXT = 8;
/** The characters that are kept from each end of what two long rows begin with. */
const SHARED_SHOWN = 24;

/** @param {Entry} entry @returns {Child[]} */
function detail(entry) {
  const { bug, finding } = entry;
  return [
    el("header", "bar",
      el("div", "title",
        el("h2", {}, badge(bug, bug), " ", ...title(bug.title)),
        el("p", "muted", `${plain(circumstances(bug))} · ${bug.support} · `, idLink("bug", bug.id))),
      copyButton("Copy link", "link", () => new URL(linkTo(entry.id), location.href).href),
      finding ? copyButton("Copy bug report", "bug report", () => reportOf(finding), "b") : null),
    decision(bug),
    ...(entry.finding ? evidence(entry) : [factList(bug.facts.map(factValue)), el("p", "muted", "It had its verdict before this folder met it, so no finding was kept.")]),
  ];
}

/** @param {FindingEntry} entry @returns {Child[]} */
function evidence({ bug, finding, group }) {
  const position = `Finding ${bug.findings.indexOf(finding.id) + 1} of ${bug.findings.length}`;
  return [
    el("header", "bar part",
      el("div", "title",
        el("h3", { id: "symptom" }, ...title(finding.symptom), " ", finding.status !== bug.status && badge(finding, bug)),
        el("p", "muted", `${position} · ${plain(group.place)} · `, idLink("finding", finding.id))),
      finding.is_whole && finding.bytes === null && copyButton("Copy input", "input", () => finding.input),
      finding.is_whole && el("button", { type: "button", onclick: () => download("input.html", fileOf(finding)) }, "Save input")),
    el("p", "input main", marked(finding.input, finding.span), finding.options && el("span", "options", plain(finding.options))),
    finding.labels.length > 0 && treeDifference(finding),
    factList([...bug.facts, ...finding.facts].map(factValue)),
    part("Save the input, run it again, make it a test", commands(bug, finding)),
    finding.camps.length > 0 && part("Who agrees with whom", votes(finding), el("p", "muted", data.caveat)),
    finding.steps.length > 0 && part("Ladle's parse, token by token", stepper(finding)),
    finding.original && folded(`Before shrinking (${plain(finding.original[0])})`, spaced(finding.original[1])),
    folded("Bug report in Markdown", reportOf(finding)),
  ];
}

/** @param {Finding} finding */
const reportOf = (finding) => finding.report.map(textOf).join("\n");

/** @param {Finding} finding */
function fileOf({ input, bytes }) {
  return bytes === null ? input : Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0));
}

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
  const words = textOf(text);
  const isProse = ["Standard", "Related", "Reason"].includes(textOf(label));
  const value = isProse ? el("span", {}, ...words.split(/`([^`]+)`/).map((part, at) => el(at % 2 ? "code" : "span", {}, shown(part.replaceAll("\n", " ")))))
    : el(textOf(label) === "Line" ? "code" : "span", {}, shown(words));
  if (link === null) return [textOf(label), value];
  const anchor = el("a", { href: textOf(link), target: "_blank", rel: "noreferrer" }, isProse ? "Read it" : value);
  return [textOf(label), isProse ? el("span", {}, value, " ", anchor) : anchor];
}

/** A row, with the part marked that the other lacks. Of a long row, that part stays in view. @param {string} row @param {string} other */
function contrasted(row, other) {
  const [own, others] = [[...row], [...other]];
  const shorter = Math.min(own.length, others.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && own[head] === others[head]) head += 1;
  while (head + tail < shorter && own.at(-1 - tail) === others.at(-1 - tail)) tail += 1;
  const part = (/** @type {number} */ from, to = own.length) => shown(own.slice(from, to).join(""));
  // Rows that part at their first letter are different nodes, and need no mark.
  if (/^[|\s<"]*$/.test(own.slice(0, head).join(""))) return [part(0)];
  const before = head > 2 * SHARED_SHOWN ? [part(0, SHARED_SHOWN), "…", part(head - SHARED_SHOWN, head)] : [part(0, head)];
  return [...before, el("mark", {}, part(head, own.length - tail)), part(own.length - tail)];
}

/** The trees side by side. Signs mark the rows that differ, so colour is not the only cue. @param {Finding} finding */
function treeDifference({ labels, pairs }) {
  const sides = ["ours", "theirs"].slice(0, labels.length);
  const heading = el("tr", {}, ...labels.map((label) => el("th", { scope: "col" }, plain(textOf(label)))));
  const rows = pairs.map((pair) => el("tr", {}, ...sides.map((side, at) => {
    const row = pair[at];
    if (row === null) return el("td", "absent");
    const [text, other] = [textOf(row), pair[1 - at]];
    const cell = row === other ? el("td", {}, shown(text)) : el("td", side, ...contrasted(text, other === null ? "" : textOf(other)));
    cell.classList.toggle("long", text.length > 2 * SHARED_SHOWN);
    return cell;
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
