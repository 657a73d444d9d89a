// The bugs or the groups, with their findings. Only a few of each are built until more are asked for.

const FIRST_ROWS = { bug: 1, group: 3 };
const PAGE = 50;

/** @typedef {Bug | Group} Heading */

class FindingList {
  box = byId("list", HTMLElement);
  /** The matching entries under each heading, the most urgent first. @type {[Heading, Entry[]][]} */
  sections = [];
  /** The bugs of those entries. @type {Bug[]} */
  bugs = [];
  sectionLimit = PAGE;
  /** @type {Map<Heading, number>} */
  rowLimits = new Map();
  /** The rows that are built, in order. @type {Map<string, HTMLElement>} */
  rows = new Map();

  /** @param {(id: string, reveal: boolean) => void} choose */
  constructor(choose) {
    this.choose = choose;
  }

  /** @param {Entry[]} matches */
  reset(matches) {
    const byGroup = view.by === "group";
    /** @type {Map<Heading | undefined, Entry[]>} */
    const members = new Map();
    for (const entry of matches) {
      const heading = byGroup ? entry.group : entry.bug;
      if (!members.get(heading)?.push(entry)) members.set(heading, [entry]);
    }
    const urgency = (/** @type {Entry} */ { finding, bug }) => STATUSES.indexOf((finding ?? bug).status);
    const size = (/** @type {Entry} */ { finding }) => finding?.input.length ?? 0;
    this.sections = (byGroup ? data.groups : data.bugs).flatMap((heading) => {
      const own = members.get(heading);
      if (byGroup) own?.sort((a, b) => urgency(a) - urgency(b) || size(a) - size(b));
      return own ? [/** @type {[Heading, Entry[]]} */ ([heading, own])] : [];
    });
    this.bugs = [...new Set(matches.map(({ bug }) => bug))];
    this.sectionLimit = PAGE;
    this.rowLimits.clear();
    this.build();
    this.box.scrollTop = 0;
  }

  chosenSection() {
    return this.sections.findIndex(([, own]) => own.some(({ id }) => id === view.finding));
  }

  build() {
    this.sectionLimit = Math.max(this.sectionLimit, this.chosenSection() + 1);
    this.rows.clear();
    const hadFocus = this.box.contains(document.activeElement);
    const sections = this.sections.slice(0, this.sectionLimit).map(([heading, own]) => this.section(heading, own));
    const rest = this.sections.length - this.sectionLimit;
    fill(this.box, [
      ...sections,
      rest > 0 && this.more(counted(rest, view.by === "group" ? "more group" : "more bug"), () => (this.sectionLimit += PAGE)),
      !sections.length && el("p", "empty muted", "Nothing matches."),
    ]);
    if (hadFocus) focusChosen();
  }

  /** @param {Heading} heading @param {Entry[]} own */
  section(heading, own) {
    const limit = this.rowLimits.get(heading) ?? FIRST_ROWS["place" in heading ? "group" : "bug"];
    const rows = own.filter(({ id }, at) => at < limit || id === view.finding);
    const rest = own.length - rows.length;
    const isGroup = "place" in heading;
    const about = isGroup ? `${heading.engine} · ${counted(new Set(own.map(({ bug }) => bug)).size, "bug")}` : circumstances(heading);
    const link = this.link(el("a", {}, ...(isGroup ? [plain(heading.place)] : title(heading.title))), own[0].id);
    return el("section", "group",
      el("h3", {}, !isGroup && selectionBox(heading), link),
      el("div", "bar about", el("span", "muted", plain(about)), !isGroup && markLabel(heading)),
      ...rows.map((entry) => this.row(entry)),
      rest > 0 && this.more(counted(rest, "more finding"), () => this.rowLimits.set(heading, limit + PAGE)));
  }

  /** @param {Entry} entry */
  row({ id, bug, finding }) {
    const row = finding
      ? el("a", "row", badge(finding, bug), marked(finding.input, finding.span, 24), finding.options && el("small", "muted", plain(finding.options)))
      : el("a", "row", badge(bug, bug), el("span", "muted", "no finding in this folder"));
    this.rows.set(id, row);
    return this.link(row, id);
  }

  /** @param {HTMLAnchorElement} link @param {string} id */
  link(link, id) {
    link.href = linkTo(id);
    link.tabIndex = -1;
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.choose(id, true);
    };
    return link;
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
    return el("button", { type: "button", className: "more", tabIndex: -1, onclick }, label);
  }

  /** Marks the chosen row, which is the only thing in the list that Tab stops at. */
  highlight() {
    const hadFocus = document.activeElement?.matches(".row");
    if (!this.rows.has(view.finding)) this.unfold();
    for (const [id, row] of this.rows) {
      row.ariaCurrent = id === view.finding ? "true" : null;
      row.tabIndex = id === view.finding ? 0 : -1;
    }
    showMarks();
    const row = this.rows.get(view.finding);
    if (!row) return;
    if (hadFocus) row.focus({ preventScroll: true });
    // Scrolls the list alone: scrollIntoView would move the page too.
    const lowest = row.offsetTop + row.offsetHeight + 40 - this.box.clientHeight;
    this.box.scrollTop = Math.min(Math.max(this.box.scrollTop, lowest), row.offsetTop - 80);
  }

  /** Builds the chosen row, if it is behind a button for more. */
  unfold() {
    const [heading, own] = this.sections[this.chosenSection()] ?? [];
    if (!heading) return;
    this.rowLimits.set(heading, own.findIndex(({ id }) => id === view.finding) + PAGE);
    this.build();
  }

  /** Moves to a neighbouring finding, built or not. @param {number} by */
  step(by) {
    const all = this.sections.flatMap(([, own]) => own);
    const next = all[all.findIndex(({ id }) => id === view.finding) + by];
    if (next) this.choose(next.id, false);
  }

  /** Moves to a neighbouring bug or group. @param {number} by */
  stepSection(by) {
    const next = this.sections[this.chosenSection() + by];
    if (next) this.choose(next[1][0].id, false);
  }
}

/** @param {Finding | Bug} subject @param {Bug} bug */
function badge({ status }, bug) {
  return el("span", `badge ${status}`, bug.to_fix && status === bug.status ? "to fix" : status);
}

/** @param {TextId[]} parts text and code by turns */
function title(parts) {
  return parts.map((part, at) => el(at % 2 ? "code" : "span", {}, plain(textOf(part))));
}

/** @param {Bug} bug */
function circumstances({ engine, labels, first_seen }) {
  const isTelling = first_seen && !data.bugs.every((bug) => bug.first_seen);
  return [engine, ...labels, ...(isTelling ? ["first seen in the last run"] : [])].join(" · ");
}

/** @param {Bug} bug */
function selectionBox(bug) {
  const box = el("input", { type: "checkbox", tabIndex: -1, ariaLabel: `Select ${plain(titleText(bug.title))}`, title: "Key: x" });
  box.dataset.bug = bug.id;
  box.onchange = () => select([bug], box.checked);
  return box;
}

/** Shows the verdict that is marked on the bug. @param {Bug} bug */
function markLabel(bug) {
  const label = el("span", "mark");
  label.dataset.bug = bug.id;
  return label;
}
