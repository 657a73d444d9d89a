// Wires the parts together.

for (const element of document.querySelectorAll(".scripted")) element.removeAttribute("hidden");

const search = byId("search", HTMLInputElement);
const menus = /** @type {const} */ (["status", "engine", "cause"]);
const workbench = byId("workbench", HTMLElement);
const pane = byId("detail", HTMLElement);
workbench.hidden = !entries.size;
const list = new FindingList(chooseFinding);
const heatMap = new HeatMap((filters) => {
  setFilters(filters);
  byId("matches", HTMLElement).scrollIntoView({ block: "nearest" });
});

/** @param {Partial<Filters>} filters */
function setFilters(filters) {
  Object.assign(view, filters, { finding: "" });
  render();
  writeView();
}

/** @param {string} id @param {boolean} reveal whether to scroll to the evidence, where it lies below the list */
function chooseFinding(id, reveal) {
  view.finding = id;
  renderFinding();
  writeView();
  if (reveal && pane.offsetLeft === list.box.offsetLeft) pane.scrollIntoView();
}

function render() {
  const results = searchResults();
  const matches = results.filter(inChosenCell);
  heatMap.paint(results);
  list.reset(matches);
  view.finding ||= list.rows.keys().next().value ?? "";
  renderFilters(matches.length);
  renderFinding();
}

/** @param {number} count */
function renderFilters(count) {
  if (search.value !== view.search) search.value = view.search;
  for (const menu of menus) byId(menu, HTMLSelectElement).value = view[menu];
  const clear = byId("clear", HTMLButtonElement);
  const cell = [view.mode, view.class].filter(Boolean).join(" / ");
  clear.textContent = cell ? `Clear: ${plain(cell)}` : "Clear";
  clear.hidden = !(cell || view.search || menus.some((menu) => view[menu]));
  byId("matches", HTMLElement).textContent = `${counted(count, "finding")} in ${counted(list.groups.length, "group")}`;
}

function renderFinding() {
  const entry = entries.get(view.finding);
  const hadFocus = pane.contains(document.activeElement);
  fill(pane, entry ? detail(entry) : [el("p", "empty muted", view.finding && `This report has no finding ${plain(view.finding)}.`)]);
  pane.scrollTop = 0;
  if (hadFocus) pane.focus({ preventScroll: true });
  list.highlight();
}

/**
 * @param {typeof menus[number]} menu
 * @param {string} any the label for no filter
 * @param {[value: string, label: string][]} choices
 * @param {(entry: Entry, value: string) => boolean} has
 */
function fillMenu(menu, any, choices, has) {
  const all = [...entries.values()];
  const select = byId(menu, HTMLSelectElement);
  fill(select, [new Option(any, ""), ...choices.map(([value, label]) => {
    const count = all.filter((entry) => has(entry, value)).length;
    return new Option(`${plain(label)}: ${count.toLocaleString("en")}`, value);
  })]);
  select.onchange = () => setFilters({ [menu]: select.value });
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  // Many keyboards need a modifier for brackets.
  const modified = event.ctrlKey || event.altKey;
  if (event.defaultPrevented || event.metaKey || (modified && !"[]".includes(event.key))) return;
  const focused = event.target instanceof HTMLElement ? event.target : document.body;
  if (focused.matches("input[type=search], input[type=text], select")) {
    if (event.key === "Escape" || (event.key === "Enter" && focused === search)) {
      event.preventDefault();
      (focused === search ? list.rows.get(view.finding) ?? pane : pane).focus();
    }
    return;
  }
  const key = (focused.matches(".row") && { ArrowDown: "j", ArrowUp: "k" }[event.key]) || event.key;
  const control = [...pane.querySelectorAll("[aria-keyshortcuts]")].find((element) => element.ariaKeyShortcuts === key);
  if (key === "/") search.focus();
  else if (key === "Escape") setFilters(NO_FILTERS);
  else if (key === "j" || key === "k") {
    workbench.scrollIntoView({ block: "nearest" });
    list.step(key === "j" ? 1 : -1);
  } else if (control instanceof HTMLElement) {
    control.click();
    control.closest("section")?.scrollIntoView({ block: "nearest" });
  } else return;
  event.preventDefault();
}

function followLink() {
  readView();
  const { finding } = view;
  render();
  if (location.hash) (finding && pane.offsetLeft === list.box.offsetLeft ? pane : workbench).scrollIntoView();
}

/** @param {string} value @returns {[string, string]} */
const selfLabelled = (value) => [value, value];
fillMenu("status", "Any status", [["latest", "new since the last run"], ...STATUSES.map(selfLabelled)], hasStatus);
fillMenu("engine", "Any engine", [...new Set(data.groups.map((group) => group.engine))].sort().map(selfLabelled),
  ({ group }, engine) => group.engine === engine);
fillMenu("cause", "Any cause", data.causes, ({ finding }, cause) => finding.causes.includes(cause));

search.oninput = () => setFilters({ search: search.value });
byId("clear", HTMLElement).onclick = () => {
  setFilters(NO_FILTERS);
  // The button is gone now, and the focus must not go with it.
  list.rows.get(view.finding)?.focus({ preventScroll: true });
};
byId("theme", HTMLElement).onclick = () => {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
};
const started = document.getElementById("started");
if (started) {
  const time = new Date(Number(started.dataset.time));
  started.textContent = `The latest run began ${time.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}.`;
}
document.addEventListener("keydown", shortcut);
addEventListener("hashchange", followLink);
followLink();
