// What the page shows, kept for this tab through a reload, Back or a visit to another page. The
// file itself stays on the server: only its name and its token are here.

const KEY = `rmtcov-data:${document.documentElement.dataset.root}`;

/** @param {Json | null} state null forgets it */
export function remember(state) {
  try {
    if (state) sessionStorage.setItem(KEY, JSON.stringify(state));
    else sessionStorage.removeItem(KEY);
  } catch {
    // Storage is refused in some private windows; the page then works without it.
  }
}

/** @returns {Json | null} */
export function recall() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY));
  } catch {
    return null;
  }
}
