// The verdicts and notes that the reader has marked, and the bugs that are selected for one verdict.

/** What is left out stays as it is recorded. @typedef {{verdict?: string, note?: string}} Mark */

const MARKS_KEY = `marks:${location.pathname}`;

/** By a bug's id. @type {Map<string, Mark>} */
const marks = new Map(JSON.parse(recall(MARKS_KEY, true) || "[]"));
/** @type {Set<Bug>} */
const selected = new Set();
const bugsById = new Map(data.bugs.map((bug) => [bug.id, bug]));

// A mark that the report has caught up with, or whose bug is fixed, has done its work.
for (const id of marks.keys()) {
  const bug = bugsById.get(id);
  if (!bug || bug.status === "fixed" || (verdictOn(bug) && !isPending(bug))) marks.delete(id);
}

/** The verdict that covers the whole bug. @param {Bug} bug */
function recordedVerdict(bug) {
  return (bug.status === "triaged" && bug.verdict) || "";
}

/** @param {Bug} bug */
function verdictOn(bug) {
  return marks.get(bug.id)?.verdict || recordedVerdict(bug);
}

/** @param {Bug} bug */
function noteOn(bug) {
  return marks.get(bug.id)?.note ?? bug.note;
}

/** Whether a command would change what is recorded. @param {Bug} bug */
function isPending(bug) {
  return Boolean(verdictOn(bug)) && (verdictOn(bug) !== recordedVerdict(bug) || noteOn(bug) !== bug.note);
}

/** In the order in which they were marked. */
function pendingBugs() {
  return [...marks.keys()].flatMap((id) => bugsById.get(id) ?? []).filter(isPending);
}

/** @param {Iterable<Bug>} bugs @param {Mark} change */
function mark(bugs, change) {
  for (const { id } of bugs) marks.set(id, { ...marks.get(id), ...change });
  showMarks();
}

/** @param {Bug[]} bugs @param {boolean} isSelected */
function select(bugs, isSelected) {
  for (const bug of bugs) isSelected ? selected.add(bug) : selected.delete(bug);
  showMarks();
}

/** @param {string} verdict empty to unmark */
function markSelected(verdict) {
  const bugs = [...selected];
  selected.clear();
  mark(bugs, { verdict });
  focusChosen();
}

function unmarkAll() {
  marks.clear();
  showMarks();
  renderFinding();
  focusChosen();
}

/** Brings every control that shows a mark or the selection up to date. */
function showMarks() {
  remember(MARKS_KEY, JSON.stringify([...marks]), true);
  const count = pendingBugs().length;
  byId("pending", HTMLElement).hidden = !count;
  byId("marked-count", HTMLElement).textContent = `${counted(count, "bug")} marked`;
  byId("triage-command", HTMLElement).textContent = triageCommand();
  for (const control of document.querySelectorAll("[data-bug]")) {
    const bug = bugsById.get(control.getAttribute("data-bug") ?? "");
    if (!bug) continue;
    if (!(control instanceof HTMLInputElement)) {
      control.textContent = isPending(bug) ? plain(textOf(bug.choices[data.verdicts.indexOf(verdictOn(bug))])) : "";
    } else control.checked = control.type === "checkbox" ? selected.has(bug) : control.value === verdictOn(bug);
  }
  showSelection();
}

function showSelection() {
  const listed = list.bugs.length;
  const all = byId("select-all", HTMLInputElement);
  all.checked = listed > 0 && selected.size === listed;
  all.indeterminate = selected.size > 0 && !all.checked;
  byId("selected-count", HTMLElement).textContent = selected.size ? `${selected.size} of ${listed} selected:` : `Select all ${listed}`;
  fill(byId("selected-verdicts", HTMLElement), data.verdicts.map((verdict, at) => {
    const words = [...new Set([...selected].map((bug) => textOf(bug.choices[at])))];
    const label = words.length > 1 ? "The other parsers are wrong" : plain(words[0] ?? "");
    return selected.size > 0 && el("button", { type: "button", value: verdict, onclick: () => markSelected(verdict) }, label);
  }));
}

/** No verdict is chosen in advance: that would be a suggestion. @param {Bug} bug */
function decision(bug) {
  const choices = [...data.verdicts, ...(recordedVerdict(bug) ? [] : [""])].map((value, at) => {
    const choice = el("input", { type: "radio", name: "verdict", value, checked: value === verdictOn(bug) });
    choice.dataset.bug = bug.id;
    choice.onchange = () => mark([bug], { verdict: value });
    return el("label", { title: `Key: ${value ? at + 1 : 0}` }, choice, value ? plain(textOf(bug.choices[at])) : "Undecided");
  });
  const note = el("input", { type: "text", placeholder: "Note (optional)", ariaLabel: "Note", value: noteOn(bug) });
  note.oninput = () => mark([bug], { note: note.value });
  return el("section", "bar decision", el("div", { className: "verdicts", role: "radiogroup", ariaLabel: "Verdict on the bug" }, ...choices), note);
}
