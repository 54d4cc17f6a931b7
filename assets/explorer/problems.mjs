// Says what is wrong with a value: beside its control, and in that control's own words.

import { all, mark, write } from "../shared/dom.mjs";

/** @typedef {import("../shared/dom.mjs").Found} Control */

/** @type {Control} */
let lastEdited = null;
/** The control that each problem was first blamed on, for as long as the problem lasts.
 * @type {Map<string, Control>} */
let blamed = new Map();

export const edited = () => lastEdited;

/** @param {Control} control */
export function noteEdit(control) {
  lastEdited = control;
}

/** "Memory τ of sector 2". @param {Control} control */
export const labelOf = (control) => all("label, .switch", control)[0].textContent.trim();

/** @param {Control} control @param {string} sentence none takes the message away */
export function flag(control, sentence) {
  write(all(".problem", control)[0], sentence);
  const [box] = all(".box", control);
  if (box) mark(box, "aria-invalid", Boolean(sentence));
}

/** Whether it is neither hidden, scrolled away nor covered. @param {Element} element */
function inSight(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return height > 0 && document.elementFromPoint(x + width / 2, y + height / 2) === element;
}

/** The control of a key of the link, if it has one. @param {string} field @returns {Control} */
function ownerOf(field) {
  const shown = all(".control").filter((control) => !control.closest("[hidden]"));
  const owns = (/** @type {Control} */ control) => {
    const { key = all("[data-toggle]", control)[0]?.dataset.toggle, item } = control.dataset;
    return field === `${key}.${item}` || (field === key && item === undefined);
  };
  const last = shown.includes(lastEdited) ? lastEdited : null;
  const itsOwn = last && [last.dataset.key, "limit"].includes(field);
  return itsOwn ? last : (shown.find(owns) ?? shown.find(({ dataset }) => dataset.key === field));
}

/** Put each field's problem beside its control, and return as sentences those that cannot be seen.
 * @param {Problem} answer */
export function showProblems({ problem, fields = {} }) {
  if (!problem && !blamed.size) return [];
  for (const control of blamed.values()) if (control) flag(control, "");
  const unseen = problem && !Object.keys(fields).length ? [problem] : [];
  const before = blamed;
  blamed = new Map();
  for (const [field, given] of Object.entries(fields)) {
    const text = given.replace(/not ' ?'/, "not empty").replace(/\.?$/, ".");
    const control = before.get(field + text) ?? ownerOf(field);
    blamed.set(field + text, control);
    if (control) flag(control, text[0].toUpperCase() + text.slice(1));
    if (control && inSight(all(".problem", control)[0])) continue;
    unseen.push(field === "limit" ? text : `${control ? labelOf(control) : field} ${text}`);
  }
  return unseen;
}
