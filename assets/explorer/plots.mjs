// Draws the panels: the server's figures, with the simulated eigenvalues added.

import { all, byId, setProps, write } from "./dom.mjs";
import * as run from "./run.mjs";
import { cloud, histogram } from "./samples.mjs";

const SVG_POINTS = 6000; // beyond this SVG is slow, and WebGL is worth starting
let panels = [];
let scheduled = false;
let revision = 0;
let webgl;

export const shown = () => panels;
export const plotOf = (index) => byId(`plot-${index}`).querySelector(".js-plotly-plot");

function hasWebgl() {
  webgl ??= Boolean(document.createElement("canvas").getContext("webgl"));
  return webgl;
}

/** Without WebGL a surface is seen from above: its heights go into the map sent beside it. */
function flattened({ flat, ...figure }) {
  const [map, ...lines] = flat.data;
  return { ...flat, data: [{ ...map, z: figure.data[0].z }, ...lines] };
}

/** A whole figure; `drawing` is {webgl, mostPoints}. */
export function compose(panel, drawing) {
  const figure = panel.figure.flat && !hasWebgl() ? flattened(panel.figure) : panel.figure;
  const layout = structuredClone(figure.layout);
  const data = figure.data.flatMap((trace) => {
    const role = trace.meta?.role;
    if (!role) return [{ ...trace }];
    if (role === "fitted") return run.fittedTraces();
    const eigenvalues = run.eigenvalues(panel.source);
    if (!eigenvalues) return [];
    return [(role === "cloud" ? cloud : histogram)(trace, eigenvalues, layout, drawing)];
  });
  return { data, layout };
}

/** A scene is fitted to its height, which on an upright screen would cut off its sides. */
function shrink({ data, layout }) {
  for (const side of "xyz") layout.scene.aspectratio[side] *= 0.75;
  data[0].showscale = false;
}

function draw() {
  scheduled = false;
  const touch = matchMedia("(pointer: coarse)").matches;
  panels.forEach((panel, index) => {
    const many = (run.sourceCount() && run.eigenvalues(0)?.re.length) > SVG_POINTS;
    const figure = compose(panel, { webgl: many && hasWebgl(), mostPoints: SVG_POINTS });
    if (touch && !figure.layout.scene) figure.layout.dragmode = false; // fingers scroll the page
    if (innerWidth < innerHeight && figure.layout.scene) shrink(figure);
    // The revision tells Plotly that the data are new, and anyone else which figure is awaited.
    all(".panel")[index].dataset.revision = figure.layout.datarevision = ++revision;
    setProps(`plot-${index}`, { figure });
  });
}

export function redraw() {
  if (!scheduled) queueMicrotask(draw);
  scheduled = true;
}

export function show(next) {
  panels = next;
  all(".panel").forEach((element, index) => {
    element.hidden = index >= panels.length;
    element.dataset.kind = panels[index]?.kind ?? "";
    write(byId(`title-${index}`), panels[index]?.title ?? "");
    write(byId(`summary-${index}`), panels[index]?.summary ?? "");
  });
  redraw();
}
