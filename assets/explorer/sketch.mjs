// Paints a figure's lines and points on a canvas over the axes that Plotly has already drawn. That
// takes a few milliseconds where Plotly takes fifty, and so is how a drag is shown.

import { all, make, mark } from "../shared/dom.mjs";
import { decode } from "./arrays.mjs";
import { areaOf, isPlain } from "./axes.mjs";
import { isLog } from "./samples.mjs";

/** @type {Record<string, number[]>} */
const DASHES = { dot: [3, 3], dash: [9, 9], dashdot: [9, 3, 3, 3] };
/** Corners for a marker of size 2, as Plotly has them; any other is a disk. @type {Record<string, string>} */
const SYMBOLS = {
  diamond: "M1.3 0L0 1.3L-1.3 0L0-1.3Z",
  "triangle-up": "M-1.15.5H1.15L0-1Z",
  x: "M0 .57l.57.57l.57-.57l-.57-.57l.57-.57l-.57-.57l-.57.57l-.57-.57l-.57.57l.57.57l-.57.57l.57.57Z",
};
const SHORTEST = 1.5; // pixels; a shorter piece of a line costs as much, and does not show
const FAR = 1e5; // pixels; a canvas drops a path that reaches much further
/** @type {Json} */
const NOWHERE = { x: [null], y: [null] };

/** @param {Json} layout */
export const rangesOf = ({ xaxis, yaxis }) => String([xaxis?.range, yaxis?.range]);

/** All that only Plotly can draw: the legend, the words, and axes that are not plain.
 * @param {Figure} figure */
export function frameOf({ data, layout }) {
  const named = data.filter((trace) => trace.showlegend !== false).map((trace) => trace.name);
  const { xaxis, yaxis, width, height, font, annotations, shapes } = layout;
  const plain = isPlain(xaxis) && isPlain(yaxis) && !annotations && !shapes;
  const axes = plain || [rangesOf(layout), isLog(xaxis ?? {}), isLog(yaxis ?? {})];
  return JSON.stringify([named, axes, width, height, font, annotations, shapes]);
}

/** A trace with no points, from which Plotly makes its entry in the legend. @param {Json} trace */
export const legendOnly = (trace) => ({ ...trace, type: "scatter", ...NOWHERE });

/** @param {Figure} figure */
export const canSketch = ({ data }) =>
  data.every(
    ({ type = "scatter", fill = "toself", mode, marker }) =>
      type.startsWith("scatter") &&
      ["toself", "tozeroy"].includes(fill) &&
      (mode === "lines" || (mode === "markers" && typeof marker.color === "string")),
  );

/** From values to pixels; NaN where a line breaks.
 * @param {Json} axis @param {number} start @param {number} length */
function scaleOf(axis, start, length) {
  const [low, high] = axis.range;
  const place = (/** @type {number} */ value) => {
    const share = ((isLog(axis) ? Math.log10(value) : value) - low) / (high - low);
    return value === null ? NaN : Math.max(-FAR, Math.min(FAR, start + length * share));
  };
  return (/** @type {Packed | ArrayLike<number>} */ values) =>
    Array.from("bdata" in values ? decode(values) : values, place);
}

/** @param {CanvasRenderingContext2D} pen @param {Json} trace @param {number[]} x @param {number[]} y
 * @param {number} foot */
function paintLine(pen, { line, fill, fillcolor }, x, y, foot) {
  const path = new Path2D();
  let broken = true;
  for (let i = 0, last = 0; i < x.length; i++) {
    const gap = Number.isNaN(x[i] + y[i]);
    const near = Math.abs(x[i] - x[last]) + Math.abs(y[i] - y[last]) < SHORTEST;
    if (near && !broken && Number.isFinite(x[i + 1])) continue;
    last = i;
    if (!broken && !gap && line.shape === "hv") path.lineTo(x[i], y[i - 1]);
    if (!gap) path[broken ? "moveTo" : "lineTo"](x[i], y[i]);
    broken = gap;
  }
  const area = fill === "tozeroy" ? new Path2D(path) : path;
  if (area !== path) for (const end of [x.at(-1), x[0]]) area.lineTo(end, foot);
  Object.assign(pen, { fillStyle: fillcolor, strokeStyle: line.color, lineWidth: line.width });
  if (fill) pen.fill(area);
  pen.setLineDash(DASHES[line.dash] ?? []);
  pen.stroke(path);
}

/** @param {CanvasRenderingContext2D} pen @param {Json} trace @param {number[]} x @param {number[]} y */
function paintMarkers(pen, { marker: { symbol, size = 6, color, opacity = 1 } }, x, y) {
  const shape = new Path2D(SYMBOLS[symbol] ?? "M1 0A1 1 0 1 1-1 0A1 1 0 1 1 1 0");
  const whole = pen.getTransform();
  Object.assign(pen, { fillStyle: color, globalAlpha: opacity });
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(x[i] + y[i])) continue;
    pen.transform(size / 2, 0, 0, size / 2, x[i], y[i]);
    pen.fill(shape);
    pen.setTransform(whole);
  }
}

/** Paint the traces, in place of those that Plotly drew in `plot` on the same axes.
 * @param {HTMLElement} plot @param {Figure} figure */
export function sketch(plot, { data, layout }) {
  const canvas =
    all(".sketch", plot)[0] ?? plot.appendChild(make("canvas", { className: "sketch" }));
  const [width, height] = [layout.width, layout.height].map((side) => side * devicePixelRatio);
  mark(canvas, "width", Math.round(width));
  mark(canvas, "height", Math.round(height));
  plot.querySelector(".scatterlayer")?.replaceChildren(); // thousands of dots slow every query
  const [left, top, across, down] = areaOf(plot);
  const [toX, toY] = [
    scaleOf(layout.xaxis, left, across),
    scaleOf(layout.yaxis, top + down, -down),
  ];
  const inside = new Path2D(`M${left} ${top}h${across}v${down}H${left}Z`);
  /** @type {CanvasRenderingContext2D} */
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, layout.width, layout.height);
  for (const trace of data) {
    pen.save();
    if (trace.cliponaxis !== false) pen.clip(inside);
    const paint = trace.mode === "markers" ? paintMarkers : paintLine;
    paint(pen, trace, toX(trace.x), toY(trace.y), top + down);
    pen.restore();
  }
}
