// The groups and their findings. Only a few of each are built until more are asked for.

const FIRST_ROWS = 3;
const PAGE = 50;

class FindingList {
  box = byId("list", HTMLElement);
  /** The matching findings of each group, the most urgent first. @type {[Group, Finding[]][]} */
  groups = [];
  groupLimit = PAGE;
  /** @type {Map<Group, number>} */
  rowLimits = new Map();
  /** The rows that are built, in order. @type {Map<string, HTMLElement>} */
  rows = new Map();

  /** @param {(id: string, reveal: boolean) => void} choose */
  constructor(choose) {
    this.choose = choose;
  }

  /** @param {Entry[]} matches */
  reset(matches) {
    /** @type {Map<Group, Finding[]>} */
    const groups = new Map();
    for (const { group, finding } of matches) {
      if (!groups.get(group)?.push(finding)) groups.set(group, [finding]);
    }
    const urgency = (/** @type {Finding} */ f) => (f.latest ? -1 : STATUSES.indexOf(f.status));
    for (const findings of groups.values()) findings.sort((a, b) => urgency(a) - urgency(b));
    this.groups = [...groups];
    this.groupLimit = PAGE;
    this.rowLimits.clear();
    this.build();
    this.box.scrollTop = 0;
  }

  build() {
    const chosenGroup = this.groups.findIndex(([group]) => group === entries.get(view.finding)?.group);
    this.groupLimit = Math.max(this.groupLimit, chosenGroup + 1);
    this.rows.clear();
    const sections = this.groups.slice(0, this.groupLimit).map(([group, findings]) => this.section(group, findings));
    const rest = this.groups.length - this.groupLimit;
    fill(this.box, [
      ...sections,
      rest > 0 && this.more(counted(rest, "more group"), () => (this.groupLimit += PAGE)),
      !sections.length && el("p", "empty muted", "No finding matches."),
    ]);
  }

  /** @param {Group} group @param {Finding[]} findings */
  section(group, findings) {
    const limit = this.rowLimits.get(group) ?? FIRST_ROWS;
    const rows = findings.filter((finding, at) => at < limit || finding.id === view.finding);
    const rest = findings.length - rows.length;
    return el("section", "group",
      el("h3", {}, plain(group.place)),
      el("p", "muted", `${plain(group.failure)} · ${counted(group.count, "hit")}`),
      ...rows.map((finding) => this.row(finding)),
      rest > 0 && this.more(counted(rest, "more finding"), () => this.rowLimits.set(group, limit + PAGE)));
  }

  /** @param {Finding} finding */
  row(finding) {
    const row = el("a", { className: "row", href: linkTo(finding), tabIndex: -1 },
      badge(finding), marked(finding.input, finding.span, 24), finding.options && el("small", "muted", plain(finding.options)));
    row.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.choose(finding.id, true);
    };
    this.rows.set(finding.id, row);
    return row;
  }

  /** A button that shows more, and moves to the first row that it adds. @param {string} label @param {() => void} widen */
  more(label, widen) {
    const onclick = () => {
      const before = new Set(this.rows.keys());
      widen();
      this.build();
      const id = [...this.rows.keys()].find((id) => !before.has(id)) ?? view.finding;
      this.choose(id, false);
      this.rows.get(id)?.focus({ preventScroll: true });
    };
    return el("button", { type: "button", className: "more", onclick }, label);
  }

  /** Marks the chosen row, which is the only one that Tab stops at. */
  highlight() {
    const hadFocus = document.activeElement?.matches(".row");
    for (const [id, row] of this.rows) {
      row.ariaCurrent = id === view.finding ? "true" : null;
      row.tabIndex = id === view.finding ? 0 : -1;
    }
    const row = this.rows.get(view.finding);
    if (!row) return;
    if (hadFocus) row.focus({ preventScroll: true });
    // Scrolls the list alone: scrollIntoView would move the page too.
    const lowest = row.offsetTop + row.offsetHeight + 40 - this.box.clientHeight;
    this.box.scrollTop = Math.min(Math.max(this.box.scrollTop, lowest), row.offsetTop - 60);
  }

  /** Moves to a neighbouring row. @param {number} by */
  step(by) {
    const ids = [...this.rows.keys()];
    const next = ids[ids.indexOf(view.finding) + by];
    if (next) this.choose(next, false);
    else if (by > 0 && this.box.lastChild instanceof HTMLButtonElement) this.box.lastChild.click();
  }
}

/** @param {Finding} finding */
function badge(finding) {
  const title = finding.latest ? "New since the last run" : finding.verdict ?? finding.causes.join(", ");
  return el("span", { className: `badge ${finding.status}${finding.latest ? " latest" : ""}`, title: plain(title) }, finding.status);
}
