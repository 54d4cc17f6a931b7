// The message above the figures.

import { byId, reveal, write } from "../shared/dom.mjs";

/** @param {string} text none hides it */
export function alert(text) {
  write(byId("message"), text);
  reveal(byId("alert"), Boolean(text));
}
