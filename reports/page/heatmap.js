// Insertion mode by token class: where tokens arrived, and where findings are.

/** About as many as fit on a laptop. Every class with a finding is shown, even beyond these. */
const COLUMNS = 34;

/** @typedef {{mode: string, class: string, tokens: number, findings: number, fresh: number}} Cell */

class HeatMap {
  /** By mode, then token class; only what was reached or has findings. @type {Map<string, Map<string, Cell>>} */
  cells = new Map();
  /** What can be chosen: cells, and headings, whose mode or class is empty. @type {Map<HTMLElement, Cell>} */
  targets = new Map();
  /** @type {Entry[]} */
  results = [];
  table = byId("heatmap", HTMLTableElement);
  everyClass = byId("all-classes", HTMLInputElement);

  /** @param {(filters: Partial<Filters>) => void} choose */
  constructor(choose) {
    for (const [mode, classes] of Object.entries(data.cells)) {
      for (const [name, tokens] of Object.entries(classes)) this.cell(mode, name).tokens = tokens;
    }
    // A mode that no token reached gets its blank row.
    const ruled = MODES.filter((mode) => rulesOf(mode).length);
    for (const mode of ruled) this.cells.set(mode, this.cells.get(mode) ?? new Map());
    const placed = data.groups.filter((group) => group.mode && group.class);
    for (const group of placed) this.cell(group.mode, group.class);
    this.troubled = new Set(placed.map((group) => group.class));
    const rank = (/** @type {string} */ mode) => (MODES.includes(mode) ? MODES.indexOf(mode) : MODES.length);
    this.modes = [...this.cells.keys()].sort((a, b) => rank(a) - rank(b));
    this.classes = this.sortedClasses();

    byId("map", HTMLElement).hidden = byId("to-map", HTMLElement).hidden = !this.modes.length;
    byId("all-classes-label", HTMLElement).textContent = `Every token class (${this.classes.length})`;
    this.usualColumns = Math.max(COLUMNS, this.troubled.size);
    this.everyClass.disabled = this.classes.length <= this.usualColumns;
    this.everyClass.checked = this.everyClass.disabled || recall("every-class") === "yes";
    this.everyClass.onchange = () => {
      remember("every-class", this.everyClass.checked ? "yes" : "");
      this.build();
    };
    this.table.onclick = (event) => this.withTarget(event, (cell) => {
      choose(isChosen(cell) ? { mode: "", class: "" } : { mode: cell.mode, class: cell.class });
    });
    this.table.onkeydown = (event) => this.withTarget(event, (_, element) => this.press(event, element));
    this.table.onmouseover = (event) => this.withTarget(event, (cell) => this.point(cell));
    this.table.addEventListener("focusin", (event) => this.withTarget(event, (cell, element) => {
      for (const other of this.targets.keys()) other.tabIndex = other === element ? 0 : -1;
      this.point(cell);
    }));
    this.build();
  }

  /** Goes to the chosen cell, or else to the first that has findings. */
  focus() {
    byId("map", HTMLDetailsElement).open = true;
    const targets = [...this.targets];
    const [element] = targets.find(([, cell]) => isChosen(cell)) ?? targets.find(([, cell]) => cell.findings) ?? targets[0] ?? [];
    element?.focus();
  }

  /** @param {string} mode @param {string} name */
  cell(mode, name) {
    const row = this.cells.get(mode) ?? new Map();
    if (!row.has(name)) row.set(name, emptyCell(mode, name));
    this.cells.set(mode, row);
    return /** @type {Cell} */ (row.get(name));
  }

  /** Classes with new findings come first, then those with any; within each, the most reached. */
  sortedClasses() {
    /** @type {Map<string, number>} */
    const reach = new Map();
    for (const row of this.cells.values()) {
      for (const [name, { tokens }] of row) reach.set(name, (reach.get(name) ?? 0) + tokens);
    }
    const fresh = new Set(data.groups.filter((group) => group.findings.some((f) => f.status === "new")).map((group) => group.class));
    const weight = (/** @type {string} */ name) => Number(fresh.has(name)) + Number(this.troubled.has(name));
    return [...reach].sort(([a, x], [b, y]) => weight(b) - weight(a) || y - x).map(([name]) => name);
  }

  build() {
    const classes = this.everyClass.checked ? this.classes : this.classes.slice(0, this.usualColumns);
    this.targets.clear();
    /** @param {HTMLElement} element @param {Cell | undefined} cell */
    const target = (element, cell) => {
      if (cell) this.targets.set(element, cell);
      if (cell) element.tabIndex = this.targets.size === 1 ? 0 : -1;
      return element;
    };
    const columns = classes.map((name) => target(el("th", { scope: "col" }, el("span", {}, plain(name))), emptyCell("", name)));
    const rows = this.modes.map((mode) => el("tr", {},
      target(el("th", { scope: "row" }, plain(mode), ruleCoverage(mode)), emptyCell(mode, "")),
      ...classes.map((name) => target(el("td"), this.cells.get(mode)?.get(name)))));
    fill(this.table, [el("tr", {}, el("td", "corner", "rules reached"), ...columns), ...rows]);
    this.paint(this.results);
  }

  /** Shows where these entries are. @param {Entry[]} results */
  paint(results) {
    this.results = results;
    for (const cell of this.targets.values()) cell.findings = cell.fresh = 0;
    for (const { finding, group } of results) {
      const cell = group && this.cells.get(group.mode)?.get(group.class);
      if (!cell) continue;
      cell.findings += 1;
      cell.fresh += Number(finding.status === "new");
    }
    for (const [element, cell] of this.targets) {
      element.ariaSelected = String(isChosen(cell));
      if (!cell.mode || !cell.class) continue;
      const count = cell.fresh || cell.findings;
      element.className = heatOf(cell);
      element.textContent = count > 999 ? `${Math.floor(count / 1000)}k` : count ? String(count) : "";
      element.title = describe(cell);
    }
  }

  /** @param {Event} event @param {(cell: Cell, element: HTMLElement) => void} act */
  withTarget(event, act) {
    const element = event.target instanceof Element && event.target.closest("td, th");
    const cell = element instanceof HTMLElement && this.targets.get(element);
    if (cell) act(cell, element);
  }

  /** Lights up the cell's headings, and says what it holds. @param {Cell} cell */
  point(cell) {
    byId("readout", HTMLElement).textContent = describe(cell);
    for (const [element, other] of this.targets) {
      if (element.localName === "th") element.classList.toggle("lit", other.mode ? other.mode === cell.mode : other.class === cell.class);
    }
  }

  /** Arrow keys jump over empty cells. @param {KeyboardEvent} event @param {HTMLElement} element */
  press(event, element) {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (!move && event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    if (!move) return element.click();
    let row = /** @type {HTMLTableRowElement} */ (element.parentElement).rowIndex;
    let column = /** @type {HTMLTableCellElement} */ (element).cellIndex;
    let next;
    do next = this.table.rows[row += move[0]]?.cells[column += move[1]];
    while (next && !this.targets.has(next));
    next?.focus();
  }
}

/** @param {string} mode @param {string} name @returns {Cell} */
function emptyCell(mode, name) {
  return { mode, class: name, tokens: 0, findings: 0, fresh: 0 };
}

/** @param {Cell} cell */
function isChosen(cell) {
  return cell.mode === view.mode && cell.class === view.class;
}

/** @param {Cell} cell */
function heatOf({ tokens, findings, fresh }) {
  if (fresh) return `new heat-${1 + Number(fresh >= 3) + Number(fresh >= 20)}`;
  if (findings) return "settled";
  return tokens ? `reached heat-${1 + Number(tokens >= 100) + Number(tokens >= 10_000)}` : "";
}

/** @param {Cell} cell */
function describe(cell) {
  if (!cell.mode || !cell.class) return plain(cell.mode || cell.class);
  const findings = `${counted(cell.findings, "finding")}${cell.fresh ? `, ${cell.fresh} new` : ""}`;
  return plain(`${cell.mode} / ${cell.class}: ${findings}; reached by ${counted(cell.tokens, "token")}`);
}

/** The mode's own rules, each with how often it ran. @param {string} mode */
function rulesOf(mode) {
  return Object.entries(data.rules).filter(([rule]) => rule.startsWith(`${mode}: `));
}

/** How many of the mode's own rules ran. @param {string} mode */
function ruleCoverage(mode) {
  const hits = rulesOf(mode);
  const reached = hits.filter(([, count]) => count > 0).length;
  return el("small", reached < hits.length ? "gap" : "", hits.length ? `${reached}/${hits.length}` : "");
}
