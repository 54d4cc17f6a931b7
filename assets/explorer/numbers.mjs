// A numeric control: its slider and its box. The two inputs are made here, because
// each change of a Dash input would cost as much as painting a picture.

import { all, make, mark, on } from "../shared/dom.mjs";
import * as lists from "./lists.mjs";
import { readNumber } from "./numerals.mjs";
import * as plots from "./plots.mjs";
import { edited, flag, noteEdit } from "./problems.mjs";
import * as state from "./state.mjs";

/** @typedef {import("../shared/dom.mjs").Found} Control */

const TYPING_PAUSE_MS = 450;
const SLIDER_PAUSE_MS = 250;
let pending = 0;
/** @type {string} */
let pictured = null;
/** The control whose box holds a text that was not taken. @type {Control} */
let rejected = null;
/** The controls in sight when the hand last rested, each with the text that it shows.
 * @type {Map<Control, string>} */
let rendered = new Map();

export const sliderOf = (/** @type {Control} */ control) => all(".slider", control)[0];
const boxOf = (/** @type {Control} */ control) => all(".box", control)[0];
const shown = () => all(".number").filter((control) => !control.closest("[hidden]"));

/** The value as text; null for one that differs between the sectors. @param {Control} control */
export function textOf(control) {
  const { key, item, follows } = control.dataset;
  if (item !== undefined) return lists.entries(lists.groupOf(control), key)[Number(item)];
  if (follows) return state.get(key) ?? String(state.evaluate(JSON.parse(follows)) || 1);
  return state.list(key).length > 1 ? null : state.get(key);
}

/** The changes that give a control this value. @param {Control} control @param {string} text */
export function changesFor(control, text) {
  const { key, item } = control.dataset;
  return item === undefined
    ? { [key]: text }
    : lists.withEntry(lists.groupOf(control), key, +item, text);
}

/** @param {Control} control @param {string} text @param {state.Pace} [pace] */
function assign(control, text, pace) {
  noteEdit(control);
  state.update(changesFor(control, text), { ...pace, by: control });
}

/** Why a value that a link may hold is of no use here, if so.
 * @param {Control} control @param {string} text */
function objection(control, text) {
  const next = state.after(changesFor(control, text));
  const bound = state.bounds()[control.dataset.key];
  const most = bound && state.evaluate(bound.most, next);
  return Number(text) > most && bound.text.replace("{}", most.toLocaleString("en"));
}

/** @param {Control} control @param {boolean} [finished] whether the box may show how it was read */
function takeTyped(control, finished) {
  clearTimeout(pending);
  const { text, doubt } = readNumber(boxOf(control).value, Boolean(control.dataset.integer));
  const problem = doubt ?? objection(control, text);
  if (!problem && finished) boxOf(control).value = text;
  if (!problem) return assign(control, text);
  forgetRejected();
  flag(control, problem);
  rejected = control;
}

function forgetRejected() {
  if (!rejected) return;
  flag(rejected, "");
  rendered.set(rejected, "");
  rejected = null;
}

/** The value at a position of the slider. @param {Control} control @param {number} position */
export function valueAt(control, position) {
  const { log, least } = control.dataset;
  const value = Number(log ? (10 ** position).toPrecision(3) : position.toPrecision(10));
  return String(value && value < Number(least) ? least : value);
}

/** Go to a position of the slider. @param {Control} control @param {number} position
 * @param {{draft: boolean, step?: number}} pace `step` is the slider's own, unless it is given */
export function moveTo(control, position, { draft, step = Number(sliderOf(control).step) }) {
  const [min, max] = [sliderOf(control).min, sliderOf(control).max].map(Number);
  const linkAt = (/** @type {number} */ other) =>
    String(new URLSearchParams(state.after(changesFor(control, valueAt(control, other)))));
  const along = draft ? { control, position, min, max, step, linkAt } : null;
  assign(control, valueAt(control, position), { draft, along });
}

/** @param {Control} control @param {string} value from `textOf` */
function show(control, value) {
  const slider = sliderOf(control);
  const { key, log, reach } = control.dataset;
  const number = value?.trim() ? Number(value) : NaN;
  const level = value === null ? state.evaluate(key) : number;
  const position = log ? Math.log10(level) : level;
  const top = reach && state.evaluate(JSON.parse(reach));
  if (Number.isFinite(top)) mark(slider, "max", top);
  if (Number.isFinite(position)) {
    if (Math.abs(slider.value - position) > 0.51 * slider.step) slider.value = position;
    slider.style.setProperty(
      "--filled",
      String((position - slider.min) / (slider.max - slider.min)),
    );
  }
  mark(slider, "aria-valuetext", value ?? "differs by sector");
  if (!pictured) showInBox(control, value);
}

/** @param {Control} control @param {string} value from `textOf` */
function showInBox(control, value) {
  const [box, number] = [boxOf(control), Number(value)];
  const tooLong = value?.length > 7 && Number.isFinite(number) && !Number.isInteger(number);
  const text = tooLong ? String(Number(number.toPrecision(4))) : (value ?? "mixed");
  const typing = document.activeElement === box && edited() === control;
  if (box.value !== text && !typing) box.value = text;
}

/** A draft trails the thumb a little, and the boxes give its values for as long as it is shown.
 * @param {string | null} link of the draft; none returns the boxes to the state */
export function label(link) {
  if (link === pictured) return;
  pictured = link;
  state.asIf(link ?? state.query(), () => {
    for (const control of rendered.keys()) showInBox(control, textOf(control));
  });
}

/** A drag has sixty steps a second, so it touches only what it may have changed.
 * @param {boolean} draft */
export function render(draft) {
  forgetRejected();
  if (!draft) rendered = new Map(shown().map((control) => [control, ""]));
  for (const [control, before] of rendered) {
    const text = textOf(control);
    if (before && before === text && !control.dataset.reach) continue;
    rendered.set(control, text);
    show(control, text);
  }
}

/** @param {() => void} action @param {number} ms */
function later(action, ms) {
  clearTimeout(pending);
  pending = setTimeout(action, ms);
}

/** @param {Control} control */
function addInputs(control) {
  const { name, min, max, step } = control.dataset;
  const slider = make("input", { type: "range", min, max, step });
  const box = make("input", { type: "text", spellcheck: false, autocomplete: "off" });
  for (const [kind, input] of Object.entries({ slider, box })) {
    Object.assign(input, { id: `${name}-${kind}`, className: kind });
    mark(input, "aria-describedby", `${name}-hint ${name}-problem`);
  }
  all(".inputs", control)[0].append(slider, box);
}

export function listen() {
  let repeating = false; // a key that is held down makes one gesture
  const release = () => {
    plots.holdAxes(false);
    later(() => state.update({}), 0);
  };
  all(".number").forEach(addInputs);
  on("input", ".number", (control, { target }) => {
    if (target.type !== "range") return later(() => takeTyped(control), TYPING_PAUSE_MS);
    plots.holdAxes(true);
    moveTo(control, Number(target.value), { draft: true });
    later(() => state.update({}), SLIDER_PAUSE_MS); // a resting hand also gets the sharp picture
  });
  on("change", ".number", (control, { target }) => {
    if (target.type === "range") release();
    else takeTyped(control, true);
    if (!repeating) state.release();
  });
  on("keydown", ".number", (control, { key, target, repeat }) => {
    repeating = repeat;
    if (key !== "Enter" || target.type !== "text") return;
    takeTyped(control, true); // also a value that is the same
    state.release();
  });
  on("keyup", ".slider", () => {
    repeating = false;
    state.release();
  });
  on("pointerdown", ".number", state.release);
  on("pointerup", ".slider", release); // a drag that ends where it began is no change
}
