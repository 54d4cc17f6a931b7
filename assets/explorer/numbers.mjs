// A numeric control: its slider, its box and the message beside them.

import { all, on, setProps, write } from "./dom.mjs";
import * as sectors from "./sectors.mjs";
import * as state from "./state.mjs";

const TYPING_PAUSE_MS = 450;
const SLIDER_PAUSE_MS = 250;
let pending = null;
let lastEdited = null;

export const sliderOf = (control) => control.querySelector(".slider input");
const boxOf = (control) => control.querySelector(".box input");
const shown = () => all(".number").filter((control) => !control.closest("[hidden]"));

/** The control's value as text; null for a τ that differs between the sectors. */
function valueOf({ dataset: { key, sector } }) {
  if (sector !== undefined) return sectors.entries(key)[sector];
  if (key === "distribution.theta") {
    return state.get(key) ?? String(Math.sqrt(state.get("distribution.mu")) || 1);
  }
  return state.list(key).length > 1 ? null : state.get(key);
}

function assign(control, text, options) {
  const { key, sector } = control.dataset;
  lastEdited = control;
  const changes = sector === undefined ? { [key]: text } : sectors.withEntry(key, +sector, text);
  state.update(changes, options);
}

/** Set the control to a position of its slider. */
export function moveTo(control, position, options) {
  const value = control.dataset.log ? (10 ** position).toPrecision(3) : position.toPrecision(10);
  assign(control, String(Number(value)), options);
}

function highest({ dataset: { key, high } }) {
  if (key === "assets.shares") return 0.95; // the other sectors need a share too
  if (key !== "estimator.lag" || !state.isOn("estimator.finite_lag")) return Number(high);
  const half = Math.floor(Math.round(state.get("n") / state.get("r")) / 2);
  return Number.isFinite(half) ? Math.max(half, 2) : Number(high);
}

function show(control) {
  const [slider, box, value] = [sliderOf(control), boxOf(control), valueOf(control)];
  const number = value?.trim() ? Number(value) : NaN;
  const level = value === null ? Math.max(...state.list(control.dataset.key)) : number;
  const position = control.dataset.log ? Math.log10(level) : level;
  const max = highest(control);
  if (Number(slider.max) !== max) setProps(slider.id, { max });
  if (Number.isFinite(position)) {
    const reachable = Math.min(Math.max(position, slider.min), max);
    const there = slider.ariaValueText && Math.abs(slider.value - reachable) <= 0.51 * slider.step;
    if (!there) setProps(slider.id, { value: reachable });
    control.style.setProperty("--filled", (position - slider.min) / (max - slider.min));
  }
  slider.ariaValueText = value ?? "differs by sector";
  const tooLong = value?.length > 7 && Number.isFinite(number) && !Number.isInteger(number);
  const text = tooLong ? String(Number(number.toPrecision(4))) : (value ?? "mixed");
  const typing = document.activeElement === box && lastEdited === control;
  if (box.value !== text && !typing) setProps(box.id, { value: text });
}

export const render = () => shown().forEach(show);

/** Put each problem beside its control, and return those that have none. */
export function showProblems(problems) {
  const placed = new Map();
  const unplaced = [];
  for (const [field, text] of Object.entries(problems)) {
    const owns = ({ dataset: { key, sector } }) =>
      field === `${key}.${sector}` || (field === key && sector === undefined);
    const edited = shown().includes(lastEdited) ? lastEdited : null;
    const itsOwn = edited && [edited.dataset.key, "limit"].includes(field);
    const control = itsOwn ? edited : (shown().find(owns) ?? (field !== "server" && edited));
    const sentence = text[0].toUpperCase() + text.slice(1).replace("not ''", "not empty");
    if (control) placed.set(control, sentence);
    else unplaced.push(["limit", "server"].includes(field) ? text : `${field} ${text}`);
  }
  for (const control of all(".number")) {
    write(control.querySelector(".problem"), placed.get(control) ?? "");
    boxOf(control).setAttribute("aria-invalid", placed.has(control));
  }
  return unplaced;
}

function later(action, ms) {
  clearTimeout(pending);
  pending = setTimeout(action, ms);
}

export function listen() {
  const typed = (control) => {
    clearTimeout(pending);
    assign(control, boxOf(control).value.trim().replaceAll(",", "."));
  };
  for (const control of all(".number")) {
    const notes = all(".hint, .problem", control).map((note) => note.id);
    for (const input of all("input", control)) {
      input.setAttribute("aria-describedby", notes.join(" "));
    }
  }
  on("input", ".number", (control, { target }) => {
    if (target.type !== "range") return later(() => typed(control), TYPING_PAUSE_MS);
    moveTo(control, Number(target.value), { draft: true });
    later(() => state.update({}), SLIDER_PAUSE_MS); // a resting hand also gets the sharp picture
  });
  on("change", ".number", (control, { target }) => {
    if (target.type === "range") later(() => state.update({}), 0);
    else typed(control);
  });
}
