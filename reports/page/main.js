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
  workbench.scrollIntoView();
});

/** @param {Partial<Filters>} filters */
function setFilters(filters) {
  Object.assign(view, filters, { finding: "" });
  render();
  writeView();
}

/** Keeps the chosen finding, which passes no filter at all as well. */
function clearFilters() {
  Object.assign(view, NO_FILTERS, { finding: entries.has(view.finding) ? view.finding : "" });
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
  renderFilters(matches);
  renderFinding();
}

/** @param {Entry[]} matches */
function renderFilters(matches) {
  if (search.value !== view.search) search.value = view.search;
  for (const menu of menus) {
    const select = byId(menu, HTMLSelectElement);
    // A link may come from another report, and name what this one lacks.
    if (![...select.options].some(({ value }) => value === view[menu])) select.add(new Option(`${plain(view[menu])}: none here`, view[menu]));
    select.value = view[menu];
    select.hidden = select.length < 2;
  }
  byId("by-bug", HTMLElement).ariaPressed = String(view.by !== "group");
  byId("by-group", HTMLElement).ariaPressed = String(view.by === "group");
  const clear = byId("clear", HTMLButtonElement);
  const cell = [view.mode, view.class].filter(Boolean).join(" / ");
  clear.textContent = cell ? `Clear: ${plain(cell)}` : "Clear";
  clear.hidden = !(cell || view.search || menus.some((menu) => view[menu]));
  const findings = counted(matches.filter(({ finding }) => finding).length, "finding");
  byId("matches", HTMLElement).textContent = `${counted(list.sections.length, view.by === "group" ? "group" : "bug")}, ${findings}`;
}

function renderFinding() {
  const entry = entries.get(view.finding);
  const hadFocus = pane.contains(document.activeElement);
  fill(pane, entry ? detail(entry) : [el("p", "empty muted", view.finding && whyNotShown(view.finding))]);
  pane.scrollTop = 0;
  if (hadFocus) pane.focus({ preventScroll: true });
  list.highlight();
}

/** @param {string} id */
function whyNotShown(id) {
  const count = idsStartingWith(id).length;
  return count ? `${counted(count, "id")} start with ${plain(id)}: give more of it.` : `This report has no bug or finding ${plain(id)}.`;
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
    const bugs = new Set(all.filter((entry) => has(entry, value)).map(({ bug }) => bug));
    return new Option(`${plain(label)}: ${counted(bugs.size, "bug")}`, value);
  })]);
  select.onchange = () => setFilters({ [menu]: select.value });
}

function followLink() {
  readView();
  const { finding } = view;
  render();
  if (finding && pane.offsetLeft === list.box.offsetLeft) pane.scrollIntoView();
}

/** @param {string} value @returns {[string, string]} */
const selfLabelled = (value) => [value, value];
fillMenu("status", "Any status", [["latest", "new since the last run"], ...STATUSES.map(selfLabelled)], hasStatus);
fillMenu("engine", "Any engine", [...new Set(data.bugs.map((bug) => bug.engine))].sort().map(selfLabelled),
  ({ bug }, engine) => bug.engine === engine);
fillMenu("cause", "Any cause", data.causes, ({ finding }, cause) => Boolean(finding?.causes.includes(cause)));

search.oninput = () => setFilters({ search: search.value });
byId("clear", HTMLElement).onclick = () => {
  clearFilters();
  // The button is gone now, and the focus must not go with it.
  list.rows.get(view.finding)?.focus({ preventScroll: true });
};
for (const [id, by] of [["by-bug", ""], ["by-group", "group"]]) {
  byId(id, HTMLElement).onclick = () => {
    view.by = by;
    render();
    writeView();
  };
}
fill(byId("marked-buttons", HTMLElement), [
  withKey(el("button", { type: "button", onclick: copyTriageCommand }, "Copy command"), "t"),
  el("button", { type: "button", onclick: unmarkAll }, "Unmark all"),
]);
const newBugs = data.bugs.filter((bug) => bug.status === "new");
const latestBugs = newBugs.filter((bug) => bug.findings.some((id) => entries.get(id)?.finding?.latest));
const news = byId("news", HTMLElement);
news.hidden = !latestBugs.length || latestBugs.length === newBugs.length;
news.textContent = `It added findings to ${counted(latestBugs.length, "new bug")}.`;
document.documentElement.style.colorScheme = recall("theme");
byId("theme", HTMLElement).onclick = () => {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
  remember("theme", style.colorScheme);
};
const started = document.getElementById("started");
if (started) {
  const time = new Date(Number(started.dataset.time));
  started.textContent = `The latest run began ${time.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}.`;
}
document.addEventListener("keydown", shortcut);
addEventListener("hashchange", followLink);
showMarks();
followLink();
