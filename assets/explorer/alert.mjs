// The message above the figures. It goes when its cause does.

import { byId, on, reveal, write } from "../shared/dom.mjs";
import * as state from "./state.mjs";

/** What is wrong with a value in the controls, with the picture, and with the next picture. */
const said = { refusal: "", present: "", coming: "" };

function render() {
  const text = said.refusal || said.coming || said.present;
  write(byId("message"), text);
  reveal(byId("undo"), Boolean(said.refusal));
  reveal(byId("alert"), Boolean(text));
}

/** @param {Partial<typeof said>} changes */
function say(changes) {
  Object.assign(said, changes);
  render();
}

/** Say something of the picture on the screen, until another replaces it. @param {string} text */
export const alert = (text) => say({ present: text, coming: "" });

/** The same for a picture that has yet to come. @param {string} text */
export const announce = (text) => say({ present: "", coming: text });

/** Another picture has come. */
export function expire() {
  if (said.present || said.coming) alert(said.coming);
}

/** Say why the picture does not follow the controls; "" once it does. @param {string} text */
export function refuse(text) {
  if (text !== said.refusal) say({ refusal: text });
}

export function listen() {
  on("click", "#dismiss", () => say({ refusal: "", present: "", coming: "" }));
  on("click", "#undo", () => state.revert());
}
