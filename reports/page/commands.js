// The verdicts that the reader has marked, and the commands that record them and make tests.

/** @typedef {{verdict: string, note: string}} Mark */

const MARKS_KEY = `marks:${location.pathname}`;

/** By a bug's id. One that the report has caught up with is dropped. @type {Map<string, Mark>} */
const marks = new Map(JSON.parse(recall(MARKS_KEY, true) || "[]"));
for (const [id, { verdict }] of marks) {
  const bug = data.bugs.find((bug) => bug.id === id);
  if (!bug || (bug.verdict === verdict && bug.status !== "new")) marks.delete(id);
}

/** The output folder: where the page lies now, since it may have been moved or downloaded. */
let folder = (() => {
  const [, path] = location.pathname.match(/^(.*)\/report\.html$/) ?? [];
  if (location.protocol !== "file:" || !path) return data.folder;
  try {
    // A Windows path has a slash before its drive.
    return (location.host && `//${location.host}`) + decodeURIComponent(path).replace(/^\/(?=\w:)/, "");
  } catch {
    return data.folder;
  }
})();

/** One word of data for a shell. @param {string} text */
function shellQuote(text) {
  if (/^[\w./:,+-]+$/.test(text)) return text;
  if (plain(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  return `$'${Array.from(new TextEncoder().encode(text), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}'`;
}

/** @param {string} command @param {string[]} ids */
function ladle(command, ids) {
  const out = folder && folder !== "ladle-out" ? ` --out${folder.startsWith("-") ? "=" : " "}${shellQuote(folder)}` : "";
  return `ladle ${command} ${ids.map(shellQuote).join(" ")}${out}`;
}

/** One line for all the marks; empty if none has a verdict. */
function triageCommand() {
  /** @type {Map<string, string[]>} */
  const idsByOptions = new Map();
  for (const [id, { verdict, note }] of marks) {
    const options = `--verdict ${shellQuote(verdict)}${note ? ` --note=${shellQuote(note)}` : ""}`;
    if (verdict && !idsByOptions.get(options)?.push(id)) idsByOptions.set(options, [id]);
  }
  return [...idsByOptions].map(([options, ids]) => `${ladle("triage", ids)} ${options}`).join(" && ");
}

/** @param {Bug} bug @returns {Mark} */
const markOn = (bug) => marks.get(bug.id) ?? { verdict: "", note: "" };

/** @param {Bug} bug @param {Partial<Mark>} change */
function mark(bug, change) {
  marks.set(bug.id, { ...markOn(bug), ...change });
  showMarks();
}

/** Brings every control that shows a mark up to date. */
function showMarks() {
  remember(MARKS_KEY, JSON.stringify([...marks]), true);
  const count = [...marks.values()].filter(({ verdict }) => verdict).length;
  byId("marked", HTMLElement).hidden = !count;
  byId("marked-count", HTMLElement).textContent = `${counted(count, "bug")} marked`;
  byId("triage-command", HTMLElement).textContent = triageCommand();
  for (const control of document.querySelectorAll("[data-bug]")) {
    const verdict = marks.get(control.getAttribute("data-bug") ?? "")?.verdict ?? "";
    if (control instanceof HTMLInputElement) control.checked = control.value === verdict;
    else if (control instanceof HTMLSelectElement) showVerdict(control, verdict);
  }
}

/** @param {HTMLSelectElement} menu @param {string} verdict */
function showVerdict(menu, verdict) {
  menu.value = verdict;
  menu.className = verdict && "chosen";
}

/** For the list, where many bugs can be marked without opening any. @param {Bug} bug */
function verdictMenu(bug) {
  const menu = el("select", { ariaLabel: `Verdict on ${plain(bug.title.join(""))}` },
    new Option("Verdict…", ""), ...data.verdicts.map((verdict) => new Option(verdict)));
  menu.dataset.bug = bug.id;
  menu.onchange = () => mark(bug, { verdict: menu.value });
  showVerdict(menu, markOn(bug).verdict);
  return menu;
}

/** No verdict is chosen in advance: that would be a suggestion. @param {Bug} bug */
function decision(bug) {
  const choices = [...data.verdicts, ""].map((value, at) => {
    const choice = el("input", { type: "radio", name: "verdict", value, checked: value === markOn(bug).verdict });
    choice.dataset.bug = bug.id;
    choice.onchange = () => mark(bug, { verdict: value });
    return el("label", {}, withKey(choice, value ? String(at + 1) : "0"), value || "unmarked");
  });
  const note = el("input", { type: "text", placeholder: "Note (optional)", ariaLabel: "Note", value: markOn(bug).note });
  note.oninput = () => mark(bug, { note: note.value });
  return el("section", "bar decision", el("div", { className: "verdicts", role: "radiogroup", ariaLabel: "Verdict on the bug" }, ...choices), note);
}

/** @param {Bug} bug */
function promotion(bug) {
  const command = el("code", { id: "promote-command" }, ladle("promote", [bug.id]));
  const field = el("input", { type: "text", id: "folder", value: folder, spellcheck: false });
  field.oninput = () => {
    folder = field.value;
    command.textContent = ladle("promote", [bug.id]);
    showMarks();
  };
  return el("div", {},
    el("label", "bar folder muted", "The output folder, for all commands", field),
    el("div", "command", command, copyButton("Copy", "promote command", () => command.textContent ?? "", "p")));
}

function copyTriageCommand() {
  const command = triageCommand();
  if (command) copy(command, "triage command");
  else toast("Mark a verdict first");
}

function unmarkAll() {
  for (const one of marks.values()) one.verdict = "";
  showMarks();
}
