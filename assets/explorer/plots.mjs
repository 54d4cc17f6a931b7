// Draws the panels: the server's figures, with the simulated eigenvalues added. Plotly is called
// directly. While a drag holds the axes still, only the traces change, and `sketch` paints them.

import { all, byId, make, mark, reveal, write } from "../shared/dom.mjs";
import { drawTicks, eraseTicks, hold } from "./axes.mjs";
import * as run from "./run.mjs";
import { cloud, histogram, outsideNote } from "./samples.mjs";
import { canSketch, frameOf, legendOnly, rangesOf, sketch } from "./sketch.mjs";

export const PLOTLY = "_dash-component-suites/plotly/package_data/plotly.min.js";
const CONFIG = {
  displayModeBar: false,
  doubleClick: false,
  showTips: false,
  showSendToCloud: false,
};
const SVG_POINTS = 6000; // beyond this SVG is slow, and WebGL is worth starting
const NARROW = 400; // pixels; below this a legend is set smaller
const NARROW_LEGEND = 10 / 12; // of the type, which a lecture enlarges
/** @type {Panel[]} */
let panels = [];
let painted = panels;
/** What Plotly last drew around each panel's traces. @type {string[]} */
const frames = [];
let scheduled = false;
let holding = false;
let drafted = false;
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
  if (old) hold(axes, old, panel.kind);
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
  const before = (holding || drafted) && painted[index]?.kind === panel.kind ? plot.layout : null;
  const figure = compose(panel, { webgl: many && hasWebgl(), mostPoints: SVG_POINTS }, before);
  const { data, layout } = figure;
  if (layout.scene && innerWidth < innerHeight) shrink(figure);
  const font = { size: NARROW_LEGEND * layout.font.size };
  if (plot.clientWidth < NARROW) layout.legend = { ...layout.legend, font };
  Object.assign(layout, { width: plot.clientWidth, height: plot.clientHeight });
  const sketched = Boolean(before) && canSketch(figure);
  if (!sketched || frameOf(figure) !== frames[index]) {
    layout.datarevision = sketched ? 0 : performance.now(); // a sketch has erased Plotly's traces
    eraseTicks(plot);
    await window.Plotly.react(plot, sketched ? data.map(legendOnly) : data, layout, CONFIG);
    frames[index] = frameOf(figure); // now with the ranges that equal scales have given it
  } else if (rangesOf(layout) !== rangesOf(before)) drawTicks(plot, layout);
  if (sketched) sketch(plot, figure);
  plot.classList.toggle("sketched", sketched);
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
    if (!drafted) write(byId(`summary-${index}`), panels[index]?.summary ?? "");
  });
  const [isNew, drawings] = [painted !== panels, panels.map(drawPanel)];
  painted = panels;
  await Promise.all(drawings);
  if (isNew) performance.mark("rmtcov:picture", { detail: { drafted } });
  if (!scheduled) mark(byId("explorer"), "data-paint", "done");
}

/** Draw at the next frame, once however often it is asked for. */
export function redraw() {
  if (!scheduled) requestAnimationFrame(draw);
  scheduled = true;
  mark(byId("explorer"), "data-paint", "due");
}

/** Resolves once the frame that is due, if one is, has been drawn. */
export const turn = async () => scheduled && new Promise(requestAnimationFrame);

/** @param {Panel[]} next @param {boolean} draft */
export function show(next, draft) {
  panels = next;
  drafted = draft;
  redraw();
}

/** During a drag or a play the axes stay; they fit the sharp picture that follows.
 * @param {boolean} still */
export function holdAxes(still) {
  if (holding && !still && !drafted) redraw();
  holding = still;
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
