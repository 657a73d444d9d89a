// The commands that record verdicts, run a finding again and make tests.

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
  for (const bug of pendingBugs()) {
    const options = `--verdict ${shellQuote(verdictOn(bug))}${noteOn(bug) === bug.note ? "" : ` --note=${shellQuote(noteOn(bug))}`}`;
    if (!idsByOptions.get(options)?.push(bug.id)) idsByOptions.set(options, [bug.id]);
  }
  return [...idsByOptions].map(([options, ids]) => `${ladle("triage", ids)} ${options}`).join(" && ");
}

/** What saves the input, runs it again, and makes the bug a test. @param {Bug} bug @param {Finding} finding */
function commands(bug, finding) {
  const box = el("div");
  /** @param {string} name @param {string} text */
  const line = (name, text, key = "") =>
    el("div", "command", el("code", { id: `${name}-command` }, text), copyButton("Copy", `${name} command`, () => text, key));
  const write = () => fill(box, [
    line("save", finding.save),
    line("replay", ladle("replay", [finding.id]) + bug.engine_option),
    line("promote", ladle("promote", [bug.id]), "p"),
  ]);
  const field = el("input", { type: "text", id: "folder", value: folder, spellcheck: false });
  field.oninput = () => {
    folder = field.value;
    write();
    showMarks();
  };
  write();
  return el("div", {}, el("label", "bar folder muted", "The output folder, for all commands", field), box);
}

function copyTriageCommand() {
  const command = triageCommand();
  if (command) copy(command, "triage command");
  else toast("Mark a verdict first");
}
