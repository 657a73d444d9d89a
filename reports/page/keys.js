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
};

/** @param {KeyboardEvent} event */
function shortcut(event) {
  // Many keyboards need a modifier for brackets.
  const modified = event.ctrlKey || event.altKey;
  if (event.defaultPrevented || event.metaKey || (modified && !"[]".includes(event.key))) return;
  const focused = event.target instanceof HTMLElement ? event.target : document.body;
  if (focused.matches("input[type=search], input[type=text], select")) {
    if (event.key === "Escape" || (event.key === "Enter" && focused.matches("input"))) {
      event.preventDefault();
      (focused === search ? list.rows.get(view.finding) ?? pane : pane).focus();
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
