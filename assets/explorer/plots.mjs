// Draws the panels: the server's figures, with the simulated eigenvalues added. Plotly is called
// directly. While a drag holds the axes still, only the traces change, and `sketch` paints them.

import { all, byId, make, mark, reveal, write } from "../shared/dom.mjs";
import * as run from "./run.mjs";
import { cloud, histogram, isLog, outsideNote } from "./samples.mjs";
import { canSketch, frameOf, sketch } from "./sketch.mjs";

export const PLOTLY = "_dash-component-suites/plotly/package_data/plotly.min.js";
const CONFIG = {
  displayModeBar: false,
  doubleClick: false,
  showTips: false,
  showSendToCloud: false,
};
const SVG_POINTS = 6000; // beyond this SVG is slow, and WebGL is worth starting
const HEADROOM = 0.8; // of an axis that must widen during a drag, so that it seldom has to
const NARROW = 400; // pixels; below this a legend is set smaller
const NARROW_LEGEND = { font: { size: 10 } };
const MARGIN = 0.03; // of a window, which is empty and so need not fit
const SPIKE = 0.45; // of a radial density's height, which mostly holds the spike at zero
/** @type {Panel[]} */
let panels = [];
let painted = panels;
/** What Plotly last drew around each panel's traces. @type {string[]} */
const frames = [];
let scheduled = false;
let holding = false;
/** @type {boolean} */
let webgl;

/** @type {((figure: Figure, panel: Panel) => void)[]} */
const amendments = [];
/** @type {((layout: Json, panel: Panel) => void)[]} */
const reframings = [];

/** @param {(figure: Figure, panel: Panel) => void} change is made to every composed figure */
export const amend = (change) => amendments.push(change);
/** @param {(layout: Json, panel: Panel) => void} change is made before histograms are binned */
export const reframe = (change) => reframings.push(change);
export const shown = () => panels;
export const plotOf = (/** @type {number} */ index) => all(`#plot-${index} > .graph`)[0];

function hasWebgl() {
  webgl ??= Boolean(document.createElement("canvas").getContext("webgl"));
  return webgl;
}

/** Without WebGL a surface is seen from above: its heights go into the map sent beside it.
 * @param {Figure} figure */
function flattened({ data, flat }) {
  const [map, ...lines] = flat.data;
  return { ...flat, data: [{ ...map, z: data[0].z }, ...lines] };
}

/**
 * A whole figure, on the axes of `before` if that layout is given.
 * @param {Panel} panel @param {{webgl: boolean, mostPoints: number}} drawing @param {Json} [before]
 * @returns {Figure}
 */
export function compose(panel, drawing, before) {
  const figure = panel.figure.flat && !hasWebgl() ? flattened(panel.figure) : panel.figure;
  const layout = structuredClone(figure.layout);
  const [axes, old] = [layout, before].map((each) => each?.scene ?? each);
  if (old) {
    axes.xaxis = held(old.xaxis, axes.xaxis, MARGIN);
    axes.yaxis = held(old.yaxis, axes.yaxis, panel.kind === "radial" ? SPIKE : MARGIN);
  }
  const eigenvalues = panel.source === null ? null : run.eigenvalues(panel.source);
  for (const change of reframings) change(layout, panel);
  const data = figure.data.flatMap((trace) => {
    const role = trace.meta?.role;
    if (!role) return [{ ...trace }];
    if (role === "fitted") return run.fittedTraces();
    if (!eigenvalues) return [];
    return (role === "cloud" ? cloud : histogram)(trace, eigenvalues, layout, drawing);
  });
  for (const change of amendments) change({ data, layout }, panel);
  return { data, layout };
}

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

/** A scene is fitted to its height, which on an upright screen would cut off its sides.
 * @param {Figure} figure */
function shrink({ data, layout }) {
  for (const side of "xyz") layout.scene.aspectratio[side] *= 0.75;
  data[0].showscale = false;
}

/** @param {Panel} panel @param {number} index */
async function drawPanel(panel, index) {
  const plot = plotOf(index);
  const eigenvalues = panel.source === null ? null : run.eigenvalues(panel.source);
  const many = eigenvalues?.re.length > SVG_POINTS;
  const before = holding && painted[index]?.kind === panel.kind ? plot.layout : null;
  const figure = compose(panel, { webgl: many && hasWebgl(), mostPoints: SVG_POINTS }, before);
  const { data, layout } = figure;
  if (!layout.scene && matchMedia("(pointer: coarse)").matches) layout.dragmode = false; // fingers scroll
  if (layout.scene && innerWidth < innerHeight) shrink(figure);
  if (plot.clientWidth < NARROW) layout.legend = { ...layout.legend, ...NARROW_LEGEND };
  Object.assign(layout, { width: plot.clientWidth, height: plot.clientHeight });
  if (before && canSketch(figure) && frameOf(figure) === frames[index]) sketch(plot, figure);
  else {
    plot.classList.remove("sketched");
    await window.Plotly.react(plot, data, layout, CONFIG);
    frames[index] = frameOf(figure); // now with the ranges that equal scales have given it
  }
  const inPlane = data.some((trace) => trace.meta?.role === "cloud");
  write(
    byId(`outside-${index}`),
    eigenvalues ? outsideNote(eigenvalues, plot.layout, inPlane) : "",
  );
}

async function draw() {
  scheduled = false;
  if (!window.Plotly || !panels.length) return;
  all(".panel").forEach((element, index) => {
    reveal(element, index < panels.length);
    mark(element, "data-kind", panels[index]?.kind ?? "");
    write(byId(`title-${index}`), panels[index]?.title ?? "");
    write(byId(`summary-${index}`), panels[index]?.summary ?? "");
  });
  const [isNew, drawings] = [painted !== panels, panels.map(drawPanel)];
  painted = panels;
  await Promise.all(drawings);
  if (isNew) performance.mark("rmtcov:picture");
  if (!scheduled) mark(byId("explorer"), "data-paint", "done");
}

/** Draw at the next frame, once however often it is asked for. */
export function redraw() {
  if (!scheduled) requestAnimationFrame(draw);
  scheduled = true;
  mark(byId("explorer"), "data-paint", "due");
}

/** @param {Panel[]} next */
export function show(next) {
  panels = next;
  redraw();
}

/** During a drag or a play the axes stay; afterwards they fit the picture again.
 * @param {boolean} hold */
export function holdAxes(hold) {
  if (holding && !hold) redraw();
  holding = hold;
}

export function listen() {
  document.head.append(make("script", { src: PLOTLY, onload: redraw }));
  const resized = new ResizeObserver(redraw);
  for (const [index, place] of all(".plot").entries()) {
    place.append(make("div", { className: "graph" }));
    place.after(make("p", { id: `outside-${index}`, className: "outside" }));
    resized.observe(place);
  }
}
