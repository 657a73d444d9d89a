// The filters and the chosen finding. They live in the URL's fragment, so every view has a link.

const NO_FILTERS = { search: "", status: "", engine: "", cause: "", mode: "", class: "" };

/** @typedef {typeof NO_FILTERS} Filters */

/** `by` is `group` for the list by groups. */
const view = { by: "", ...NO_FILTERS, finding: "" };

function readView() {
  const params = new URLSearchParams(location.hash.slice(1));
  Object.assign(view, Object.fromEntries(Object.keys(view).map((key) => [key, params.get(key) ?? ""])));
  const wanted = view.finding || params.get("bug");
  if (!wanted) return;
  const fitting = idsStartingWith(wanted, !view.finding);
  view.finding = fitting.length === 1 ? fitting[0] : wanted;
}

/**
 * The entries that the start of an id names. That of a bug names the finding that it shows first.
 * @param {string} start
 * @param {boolean} prefersBug for an id that a bug shares with a finding
 */
function idsStartingWith(start, prefersBug = false) {
  const findings = [...entries.keys()].map((id) => [id, id]);
  const bugs = data.bugs.map((bug) => [bug.id, bug.findings[0] ?? bug.id]);
  const named = prefersBug ? [...findings, ...bugs] : [...bugs, ...findings];
  const fitting = named.filter(([id]) => id.startsWith(start.toLowerCase()));
  return [...new Set(new Map(fitting.map(([id, entry]) => [id, entry])).values())];
}

/** The present view, with this finding chosen. @param {string} finding */
function linkTo(finding) {
  return `#${new URLSearchParams(Object.entries({ ...view, finding }).filter(([, value]) => value))}`;
}

/** @param {boolean} isStep whether Back should return to the view before it */
function writeView(isStep) {
  const link = linkTo(view.finding);
  history[isStep && link !== location.hash ? "pushState" : "replaceState"](null, "", link);
}

/** @param {Entry} entry @param {string} status or `first-seen`, or `to-fix` */
function hasStatus({ bug }, status) {
  if (status === "first-seen") return bug.first_seen && !bug.known_change;
  return status === "to-fix" ? bug.to_fix : bug.status === status;
}

/** A word matches only where one begins, so that "hang" does not find "change". @param {string} term */
function searchPattern(term) {
  return new RegExp((/^[a-z]/.test(term) ? "(?<![a-z])" : "") + term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
}

/** The entries that pass every filter but the heat map's own. */
function searchResults() {
  const terms = view.search.toLowerCase().split(/\s+/).filter(Boolean).map(searchPattern);
  return [...entries.values()].filter((entry) =>
    (!view.status || hasStatus(entry, view.status))
    && (!view.engine || entry.bug.engine === view.engine)
    && (!view.cause || entry.finding?.causes.includes(view.cause))
    && terms.every((term) => term.test(entry.words ??= wordsOf(entry))));
}

/** @param {Entry} entry */
function inChosenCell({ group }) {
  return (!view.mode || group?.mode === view.mode) && (!view.class || group?.class === view.class);
}
