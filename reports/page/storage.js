// What the reader has chosen, kept across reloads. A browser may refuse, and the page still works.

/** Settings last, and are shared by all reports. Drafts last as long as the tab. @param {boolean} isDraft */
const storageFor = (isDraft) => (isDraft ? sessionStorage : localStorage);

/** @param {string} key */
function recall(key, isDraft = false) {
  try {
    return storageFor(isDraft).getItem(`ladle:${key}`) ?? "";
  } catch {
    return "";
  }
}

/** @param {string} key @param {string} value */
function remember(key, value, isDraft = false) {
  try {
    storageFor(isDraft).setItem(`ladle:${key}`, value);
  } catch {
    // It is then forgotten on a reload.
  }
}
