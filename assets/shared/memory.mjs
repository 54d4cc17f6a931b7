// Values kept for this tab through a reload, Back or a visit to another page. Storage is refused in
// some private windows, and the pages then work without it.

/** @param {string} key @param {Json | null} value null forgets it */
export function remember(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {}
}

/** @param {string} key @param {() => Storage} storage @returns {Json | null} */
export function recall(key, storage = () => sessionStorage) {
  try {
    return JSON.parse(storage().getItem(key));
  } catch {
    return null;
  }
}
