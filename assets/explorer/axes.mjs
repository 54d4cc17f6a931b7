// Axes during a drag: they stay, and widen only when they must. Plotly takes the time of several
// pictures to change an axis, so the ticks of plain linear ones are then drawn here.

import { all } from "../shared/dom.mjs";
import { isLog } from "./samples.mjs";

const HEADROOM = 0.8; // of an axis that must widen, so that it seldom has to
const MARGIN = 0.03; // of a window, which is empty and so need not fit
const SPIKE = 0.45; // of a radial density's height, which mostly holds the spike at zero
const TICK_SPACING = { x: 80, y: 40 }; // pixels at least, as Plotly has them
const PLAIN = [0.01, 5000]; // the reach of an axis whose labels are short and need no exponent

const length = (/** @type {Json} */ { range }) => range[1] - range[0];

/** The axis on the screen, widened only if the new one does not fit in it.
 * @param {Json} old @param {Json} next @param {number} spare share of it */
function held(old, next, spare) {
  if (!old?.range || !next || next.fixedrange || isLog(old) !== isLog(next)) return next;
  const [low, high] = old.range;
  const [from, to] = next.range ?? old.range;
  const floor = !isLog(next) && from >= 0 ? 0 : -Infinity;
  const room = (HEADROOM * (high - low)) / (floor ? 2 : 1); // shared, if both ends can move
  const slack = spare * (to - from);
  const range = [
    from + slack < low ? Math.max(floor, Math.min(from, low - room)) : low,
    to - slack > high ? Math.max(to, high + room) : high,
  ];
  return { ...old, range };
}

/** Give `axes` the ranges of `old`, or wider ones. @param {Json} axes @param {Json} old
 * @param {string} kind of the panel */
export function hold(axes, old, kind) {
  axes.xaxis = held(old.xaxis, axes.xaxis, MARGIN);
  axes.yaxis = held(old.yaxis, axes.yaxis, kind === "radial" ? SPIKE : MARGIN);
  const names = ["xaxis", "yaxis"];
  const tied = axes.yaxis?.scaleanchor && names.every((it) => old[it]?.range && axes[it].range);
  if (!tied) return;
  const factors = names.map((name) => length(axes[name]) / length(old[name]));
  names.forEach((name, index) => {
    const [low, high] = axes[name].range;
    const more = ((Math.max(...factors) / factors[index] - 1) * (high - low)) / 2;
    axes[name].range = [low - more, high + more];
  });
}

/** Whether `drawTicks` can draw this axis. @param {Json} axis */
export function isPlain(axis) {
  if (!axis?.range || isLog(axis) || axis.tickvals || axis.dtick) return false;
  return length(axis) > PLAIN[0] && Math.max(...axis.range.map(Math.abs)) < PLAIN[1];
}

/** The left, top, width and height of the space between a plot's axes. @param {Element} plot */
export function areaOf(plot) {
  const { x, y, width, height } = /** @type {SVGRectElement} */ (plot.querySelector(".nsewdrag"));
  return [x, y, width, height].map((side) => side.baseVal.value);
}

/** Round values along an axis, as a share of its length and as text.
 * @param {Json} axis @param {number} room for how many */
function ticks(axis, room) {
  const rough = length(axis) / (Math.min(Math.max(room, 4), 9) + 1);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([2, 5].find((factor) => factor * decade > rough) ?? 10);
  const [first, last] = [Math.ceil(axis.range[0] / step), Math.floor(axis.range[1] / step)];
  return Array.from({ length: last - first + 1 }, (_, i) => {
    const value = Number(((first + i) * step).toPrecision(12));
    return { share: (value - axis.range[0]) / length(axis), text: `${value}`.replace("-", "−") };
  });
}

/** Take away what `drawTicks` has drawn. @param {Element} plot */
export function eraseTicks(plot) {
  all(".widened", plot)[0]?.remove();
  plot.classList.remove("reticked");
}

/** Show these ranges in place of those that Plotly drew.
 * @param {HTMLElement & Json} plot @param {Json} layout */
export function drawTicks(plot, { xaxis, yaxis, font }) {
  const [left, top, across, down] = areaOf(plot);
  const foot = top + down;
  const xs = ticks(xaxis, across / TICK_SPACING.x).map(({ share, text }) => {
    const x = left + share * across;
    return `<path class="xgrid" d="M${x} ${top}V${foot}"/><path class="xtick" d="M${x} ${foot}v5"/>
      <g class="xtick"><text x="${x}" y="${foot + 7}" dy="1em" text-anchor="middle">${text}</text></g>`;
  });
  const ys = ticks(yaxis, down / TICK_SPACING.y).map(({ share, text }) => {
    const y = foot - share * down;
    return `<path class="ygrid" d="M${left} ${y}h${across}"/><path class="ytick" d="M${left} ${y}h-5"/>
      <g class="ytick"><text x="${left - 7}" y="${y}" dy=".35em" text-anchor="end">${text}</text></g>`;
  });
  eraseTicks(plot);
  const drawing = `<svg class="widened" font-size="${font.size}">${xs.join("")}${ys.join("")}</svg>`;
  plot.insertAdjacentHTML("afterbegin", drawing);
  plot.classList.add("reticked");
  Object.assign(plot.layout, { xaxis, yaxis }); // where zooming and the next picture read them
}
