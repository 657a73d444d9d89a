// The triage and promote commands, ready to copy.

/** One word of data for a shell. @param {string} text */
function shellQuote(text) {
  return /^[\w./:,+-]+$/.test(text) ? text : `'${plain(text).replaceAll("'", "'\\''")}'`;
}

/** @param {Finding} finding */
function commands(finding) {
  const target = shellQuote(finding.id) + data.out;
  const note = el("input", { type: "text", placeholder: "Note (optional)", ariaLabel: "Note" });
  // No verdict is chosen in advance: that would be a suggestion.
  const choices = data.verdicts.map((value, at) =>
    withKey(el("input", { type: "radio", name: "verdict", value, checked: value === finding.verdict }), String(at + 1)));
  const triage = el("code", { id: "triage-command" });
  const promote = el("code", { id: "promote-command" }, `ladle promote ${target}`);

  function update() {
    const verdict = choices.find((choice) => choice.checked)?.value ?? "VERDICT";
    triage.textContent = `ladle triage ${target} --verdict ${verdict}${note.value ? ` --note=${shellQuote(note.value)}` : ""}`;
  }

  /** @param {HTMLElement} command @param {string} what @param {string} key */
  const line = (command, what, key) => el("div", "command", command, copyButton("Copy", what, () => command.textContent ?? "", key));
  const verdicts = el("div", { className: "verdicts", role: "radiogroup", ariaLabel: "Verdict" },
    ...choices.map((choice) => el("label", {}, choice, choice.value)));
  update();
  return el("div", { oninput: update },
    el("div", "bar", verdicts, note), line(triage, "triage command", "t"), line(promote, "promote command", "p"));
}
