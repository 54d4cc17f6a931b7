// Zooming by mouse, button or key puts the visible region into the state, to be solved again.

import { on } from "../shared/dom.mjs";
import { plotOf, shown } from "./plots.mjs";
import { isLog } from "./samples.mjs";
import * as state from "./state.mjs";

/** @type {Record<string, {factor?: number, shift?: number[]}>} */
const ACTIONS = {
  in: { factor: 0.5 },
  out: { factor: 2 },
  ArrowLeft: { shift: [-0.25, 0] },
  ArrowRight: { shift: [0.25, 0] },
  ArrowDown: { shift: [0, -0.25] },
  ArrowUp: { shift: [0, 0.25] },
};
/** @type {Values} */
const SHORTCUTS = { "+": "in", "=": "in", "-": "out", 0: "reset" };
const keyOf = (/** @type {number} */ index) => shown()[index]?.zoomKey ?? "zoom";
const indexOf = (/** @type {Element} */ element) =>
  Number(element.closest(".panel").getAttribute("data-panel"));

/** Both axes; none while the panel has nothing drawn. @param {number} index @returns {Json[]} */
function axesOf(index) {
  const layout = plotOf(index)?.layout;
  const axes = ["xaxis", "yaxis"].map((name) => (layout?.scene ?? layout)?.[name]);
  return axes.every((axis) => axis?.range) ? axes : [];
}

/** "x0,x1,y0,y1" in the units of the data, with the digits that the width needs. @param {Json[]} axes */
function windowText(axes) {
  const ends = axes.flatMap((axis) => {
    const [low, high] = axis.range.map((/** @type {number} */ end) =>
      isLog(axis) ? 10 ** end : end,
    );
    const lost = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / Math.abs(high - low));
    const digits = Math.min(15, 4 + Math.max(0, Math.ceil(lost)));
    return [low, high].sort((a, b) => a - b).map((end) => Number(end.toPrecision(digits)));
  });
  return ends.every(Number.isFinite) && ends[0] < ends[1] && ends[2] < ends[3] ? ends.join() : "";
}

/** Zoom about the origin if it is in sight, where the fine structure is; else about the middle.
 * @param {Json} axis @param {number} factor @param {number} shift */
function moved(axis, factor, shift) {
  const [low, high] = axis.range;
  const centre = !isLog(axis) && low <= 0 && high >= 0 ? 0 : (low + high) / 2;
  const move = (/** @type {number} */ end) =>
    centre + (end - centre) * factor + shift * (high - low);
  return { type: axis.type, range: axis.range.map(move) };
}

/** @param {number} index @param {string} action */
function act(index, action) {
  if (action === "reset") return state.update({ [keyOf(index)]: "", lock: "false" });
  const { factor = 1, shift = [0, 0] } = ACTIONS[action];
  const keepsHeight = ["density", "radial"].includes(shown()[index]?.kind);
  const [x, y] = axesOf(index);
  if (!x) return;
  const axes = [moved(x, factor, shift[0]), moved(y, keepsHeight ? 1 : factor, shift[1])];
  state.update({ [keyOf(index)]: windowText(axes) });
}

function toggleLock() {
  const lock = !state.isOn("lock");
  const windows = shown().map((_, index) => [keyOf(index), lock ? windowText(axesOf(index)) : ""]);
  state.update({ lock: String(lock), ...Object.fromEntries(windows) });
}

const wired = new WeakSet();

/** A plot has events only once it is drawn, so it is wired when the pointer first comes.
 * @param {Element} element */
function wire(element) {
  const index = indexOf(element);
  const plot = plotOf(index);
  if (!plot?.on || wired.has(plot)) return;
  wired.add(plot);
  plot.on("plotly_doubleclick", () => act(index, "reset"));
  plot.on("plotly_relayout", (/** @type {Json} */ changes) => {
    if (!Object.keys(changes).some((key) => /^[xy]axis\.range/.test(key))) return;
    state.update({ [keyOf(index)]: windowText(axesOf(index)) });
  });
}

export function listen() {
  on("pointermove", ".plot", wire);
  on("pointerover", ".plot", wire);
  on("click", "[data-zoom]", (button) => act(indexOf(button), button.dataset.zoom));
  on("click", "#lock", toggleLock);
  on("keydown", ".plot", (plot, event) => {
    const action = SHORTCUTS[event.key] ?? (event.key.startsWith("Arrow") && event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act(indexOf(plot), action);
  });
}
