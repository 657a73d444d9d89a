// The filters and the chosen finding. They live in the URL's fragment, so every view has a link.

const NO_FILTERS = { search: "", status: "", engine: "", cause: "", mode: "", class: "" };

/** @typedef {typeof NO_FILTERS} Filters */

const view = { ...NO_FILTERS, finding: "" };

function readView() {
  const params = new URLSearchParams(location.hash.slice(1));
  Object.assign(view, Object.fromEntries(Object.keys(view).map((key) => [key, params.get(key) ?? ""])));
}

function writeView() {
  const params = new URLSearchParams(Object.entries(view).filter(([, value]) => value));
  history.replaceState(null, "", `#${params}`);
}

/** @param {Finding} finding */
const linkTo = (finding) => `#finding=${encodeURIComponent(finding.id)}`;

/** @param {Entry} entry @param {string} status or `latest` */
function hasStatus({ finding }, status) {
  return status === "latest" ? finding.latest : finding.status === status;
}

/** The entries that pass every filter but the heat map's own. */
function searchResults() {
  const terms = view.search.toLowerCase().split(/\s+/).filter(Boolean);
  return [...entries.values()].filter((entry) => {
    const { finding, group } = entry;
    return (!view.status || hasStatus(entry, view.status))
      && (!view.engine || group.engine === view.engine)
      && (!view.cause || finding.causes.includes(view.cause))
      && terms.every((term) => (entry.words ??= wordsOf(entry)).includes(term));
  });
}

/** @param {Entry} entry */
function inChosenCell({ group }) {
  return (!view.mode || group.mode === view.mode) && (!view.class || group.class === view.class);
}
