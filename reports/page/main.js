// Wires the parts together.

for (const element of document.querySelectorAll(".scripted")) element.removeAttribute("hidden");

const search = byId("search", HTMLInputElement);
const menus = /** @type {const} */ (["status", "engine", "cause"]);
const workbench = byId("workbench", HTMLElement);
const pane = byId("detail", HTMLElement);
workbench.hidden = !entries.size;
byId("first-screen", HTMLElement).classList.toggle("full", entries.size > 0);
const list = new FindingList(chooseFinding);
const heatMap = new HeatMap((filters) => {
  setFilters(filters);
  workbench.scrollIntoView();
  focusChosen();
});

/** Gives the focus to the chosen row, for when its holder goes away. */
function focusChosen() {
  (list.rows.get(view.finding) ?? pane).focus({ preventScroll: true });
}

/** @param {Partial<Filters>} filters */
function setFilters(filters) {
  // The letters of one search are one step.
  const isStep = !(filters.search && view.search);
  Object.assign(view, filters, { finding: "" });
  render();
  writeView(isStep);
}

/** Keeps the chosen finding, which passes no filter at all as well. */
function clearFilters() {
  Object.assign(view, NO_FILTERS, { finding: entries.has(view.finding) ? view.finding : "" });
  render();
  writeView(true);
  focusChosen();
}

/** @param {string} id @param {boolean} reveal whether it was clicked: the evidence then comes into view, and Back returns */
function chooseFinding(id, reveal) {
  view.finding = id;
  renderFinding();
  writeView(reveal);
  if (reveal && pane.offsetLeft === list.box.offsetLeft) pane.scrollIntoView();
}

function render() {
  const results = searchResults();
  const matches = results.filter(inChosenCell);
  heatMap.paint(results);
  const hadListFocus = list.box.contains(document.activeElement);
  list.reset(matches);
  // A verdict must not reach a bug that a filter hides.
  const listed = new Set(list.bugs);
  for (const bug of selected) if (!listed.has(bug)) selected.delete(bug);
  view.finding ||= list.rows.keys().next().value ?? "";
  if (hadListFocus) focusChosen();
  renderFilters();
  renderFinding();
}

function renderFilters() {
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
  byId("matches", HTMLElement).textContent = countedBugs(list.bugs);
}

/** As the headline counts them. @param {Bug[]} bugs */
function countedBugs(bugs) {
  const changes = bugs.filter((bug) => bug.known_change).length;
  const parts = [(bugs.length > changes || !changes) && counted(bugs.length - changes, "bug"), changes && counted(changes, "known change")];
  return parts.filter(Boolean).join(" and ");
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
    return new Option(`${plain(label)}: ${countedBugs([...bugs])}`, value);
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
fillMenu("status", "Any status", [["first-seen", "first seen in the last run"], ["to-fix", "still to fix"], ...STATUSES.map(selfLabelled)], hasStatus);
fillMenu("engine", "Any engine", [...new Set(data.bugs.map((bug) => bug.engine))].sort().map(selfLabelled),
  ({ bug }, engine) => bug.engine === engine);
fillMenu("cause", "Any cause", data.causes, ({ finding }, cause) => Boolean(finding?.causes.includes(cause)));

search.oninput = () => setFilters({ search: search.value });
byId("clear", HTMLElement).onclick = clearFilters;
for (const [id, by] of [["by-bug", ""], ["by-group", "group"]]) {
  byId(id, HTMLElement).onclick = () => {
    view.by = by;
    render();
    writeView(true);
  };
}
fill(byId("marked-buttons", HTMLElement), [
  withKey(el("button", { type: "button", onclick: copyTriageCommand }, "Copy command"), "t"),
  el("button", { type: "button", onclick: unmarkAll }, "Unmark all"),
]);
byId("select-all", HTMLInputElement).onchange = ACTIONS.X;
byId("to-map", HTMLElement).onclick = ACTIONS.m;
byId("to-list", HTMLElement).onclick = () => {
  workbench.scrollIntoView();
  focusChosen();
};
byId("order", HTMLElement).textContent = data.order;
fill(byId("progress", HTMLElement), Object.entries(data.progress).map(([engine, scores]) => scores.length > 1 && progressPlot(engine, scores)));
const firstSeen = data.bugs.filter((bug) => bug.first_seen && !bug.known_change);
const news = byId("news", HTMLElement);
news.hidden = !firstSeen.length || data.bugs.every((bug) => bug.first_seen || bug.known_change);
news.textContent = `List the ${counted(firstSeen.length, "bug")} first seen in the last run`;
document.documentElement.style.colorScheme = recall("theme");
byId("theme", HTMLElement).onclick = () => {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
  remember("theme", style.colorScheme);
};
const started = document.getElementById("started");
if (started) started.textContent = `The latest began ${dateAndTime(Number(started.dataset.time))}.`;
document.addEventListener("keydown", shortcut);
addEventListener("hashchange", followLink);
followLink();
