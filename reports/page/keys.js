// The keyboard.

/** @type {Record<string, () => void>} */
const ACTIONS = {
  "/": () => search.focus(),
  Escape: () => clearFilters(),
  j: () => list.step(1),
  k: () => list.step(-1),
  J: () => list.stepSection(1),
  K: () => list.stepSection(-1),
  t: copyTriageCommand,
  m: () => heatMap.focus(),
  x: () => select(chosenBugs(), !chosenBugs().some((bug) => selected.has(bug))),
  X: () => select(list.bugs, selected.size < list.bugs.length),
  ...Object.fromEntries(["", ...data.verdicts].map((verdict, key) =>
    [key, () => (selected.size ? markSelected(verdict) : mark(chosenBugs(), { verdict }))])),
};

/** The bug that is shown, if any. */
function chosenBugs() {
  const bug = entries.get(view.finding)?.bug;
  return bug ? [bug] : [];
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  // Many keyboards need a modifier for brackets.
  const modified = event.ctrlKey || event.altKey;
  if (event.defaultPrevented || event.metaKey || (modified && !"[]".includes(event.key))) return;
  const focused = event.target instanceof HTMLElement ? event.target : document.body;
  if (focused.matches("input[type=search], input[type=text], select")) {
    if (event.key === "Escape" || (event.key === "Enter" && focused.matches("input"))) {
      event.preventDefault();
      if (pane.contains(focused)) pane.focus();
      else focusChosen();
    }
    return;
  }
  const key = (focused.matches(".row") && { ArrowDown: "j", ArrowUp: "k" }[event.key]) || event.key;
  const control = [...pane.querySelectorAll("[aria-keyshortcuts]")].find((element) => element.ariaKeyShortcuts === key);
  if (Object.hasOwn(ACTIONS, key)) {
    if (/^[jk]$/i.test(key)) workbench.scrollIntoView({ block: "nearest" });
    ACTIONS[key]();
  } else if (control instanceof HTMLElement) {
    control.click();
    control.closest("section")?.scrollIntoView({ block: "nearest" });
  } else return;
  event.preventDefault();
}
