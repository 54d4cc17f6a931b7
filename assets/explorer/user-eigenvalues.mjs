// The eigenvalues of the user's data, over a model of them. handover.js hands them
// over from the data page. They stay in this tab's storage, and reach no link and no server.

import { byId, on, reveal, write } from "../shared/dom.mjs";
import { recall, remember } from "../shared/memory.mjs";
import * as plots from "./plots.mjs";
import * as run from "./run.mjs";
import { histogram, magnitudes, outsideNote, ticks, timesOnHover } from "./samples.mjs";
import * as state from "./state.mjs";

/** The data's eigenvalues under one estimator.
 * @typedef {{kind: string, lag: number, whiten: boolean, ewma: number, re: number[],
 *   im: number[] | null}} Spectrum */
/** `link` is the address that they were last shown at; the model's eigenvalues are theirs / `scale`.
 * @typedef {{spectra: Spectrum[], n: number, steps: number, scale: number, link: string}} Own */

const HANDED = "rmtcov-handed";
const KEPT = "rmtcov-own";
const NAME = "Your data";
const COLOUR = "#c463a0";
const LONGER = 10; // the slider reaches this many times the data's steps
const ROOM = 1.1; // around the eigenvalue that lies furthest out
/** @type {Own} */
let own = null;

/** @param {Json | null} found @returns {Own | null} */
const ofThisLink = (found) =>
  found?.spectra && found.link === location.search ? /** @type {Own} */ (found) : null;

function keep() {
  if (own) remember(KEPT, { ...own, link: location.search });
}

/** They belong to the page as it opens. A file that is loaded later is another model. */
export function adopt() {
  const first = !byId("explorer").dataset.theory;
  const handed = first && ofThisLink(recall(HANDED, () => localStorage));
  if (handed) localStorage.removeItem(HANDED);
  own = handed || (first ? ofThisLink(recall(KEPT)) : null);
  if (!own) return;
  // Real panels are often longer than the slider of r allows for. It runs over log₁₀ r.
  const slider = byId("r-slider");
  slider.min = Math.min(slider.min, Number(Math.log10(own.n / own.steps / LONGER).toFixed(2)));
}

/** Those of the data's eigenvalues that this kind of estimator, as it is set, would give, if any.
 * @param {string} kind @returns {Eigenvalues | null} */
function under(kind) {
  const [lag, whiten, ewma] = ["lag", "whiten", "ewma"].map((it) =>
    state.evaluate(`estimator.${it}`),
  );
  // Side by side, an equal-time scenario is compared with the lag 1.
  const shifts = (/** @type {Spectrum} */ it) =>
    kind === "equal-time" || (it.lag === (lag || 1) && it.whiten === Boolean(whiten));
  const found = own?.spectra.find((it) => it.kind === kind && it.ewma === ewma && shifts(it));
  if (!found) return null;
  const scaled = (/** @type {number[]} */ values) =>
    Float64Array.from(values, (x) => x / own.scale);
  return { re: scaled(found.re), im: found.im && scaled(found.im), n: own.n };
}

/** @param {Spectrum} spectrum */
function inWords({ kind, lag, whiten }) {
  if (kind === "equal-time") return "at equal times";
  const how = `${kind === "symmetrised" ? "symmetrised " : ""}at lag ${lag}`;
  return `${how} with the dynamics ${whiten ? "on" : "off"}`;
}

/** Data that the model misses must not be lost outside its frame.
 * @param {Json} axis @param {Float64Array} values */
function widen(axis, values) {
  if (!axis.range) return;
  const log = axis.type === "log";
  const places = log ? values.filter((x) => x > 0).map(Math.log10) : values;
  const [least, most] = [Math.min(...places), Math.max(...places)];
  const ends = log ? [least - 0.1, most + 0.1] : [least * (least < 0 ? ROOM : 1), most * ROOM];
  axis.range = [Math.min(axis.range[0], ends[0]), Math.max(axis.range[1], ends[1])];
}

const ownIn = (/** @type {Panel} */ { source }) =>
  source !== null && under(run.estimatorOf(source));
const isPlane = (/** @type {Panel} */ { figure }) =>
  figure.data.some((trace) => trace.meta?.role === "cloud");

/** @param {Json} layout @param {Panel} panel */
function makeRoom(layout, panel) {
  const values = ownIn(panel);
  if (!values || state.get(panel.zoomKey)) return;
  widen(layout.xaxis, isPlane(panel) ? values.re : magnitudes(values));
  if (isPlane(panel)) widen(layout.yaxis, values.im);
}

/** @param {Figure} figure @param {Panel} panel */
function addTo({ data, layout }, panel) {
  const values = ownIn(panel);
  if (!values) return;
  const sizes = magnitudes(values);
  if (isPlane(panel)) {
    const marker = { color: COLOUR, size: 7, line: { color: "white", width: 0.8 } };
    const [x, y] = [values.re, values.im].map((part) => part.filter((_, i) => sizes[i] !== 0));
    const lag = panel.figure.data.find((trace) => trace.meta?.lag)?.meta.lag;
    const hidden = state.get(panel.zoomKey) && outsideNote(values, layout, true);
    const name = hidden ? `${NAME} (${hidden})` : NAME;
    data.push({ name, mode: "markers", x, y, marker, ...(lag && timesOnHover(x, y, lag)) });
  } else {
    const bars = { name: NAME, mode: "lines", line: { color: COLOUR, width: 2, shape: "hv" } };
    data.push(...histogram(bars, values, layout), ticks(bars, sizes, layout.yaxis));
  }
}

function describe() {
  reveal(byId("own"), Boolean(own));
  if (!own) return;
  const count = (/** @type {number} */ number) => Math.round(number).toLocaleString("en");
  const steps = own.n / Number(state.get("r"));
  const size = `Purple: your ${count(own.n)} series over ${count(own.steps)} steps.`;
  const times = Number((steps / own.steps).toPrecision(2));
  let more = `The curve is what ${count(steps)} steps would give, ${times} times as many.`;
  if (!(Math.abs(steps - own.steps) > 0.5))
    more = "Move r to see what more or less data would give.";
  const drawn = under(state.get("estimator"));
  const weights = own.spectra[0].ewma ? `ϑ = ${own.spectra[0].ewma}` : "flat weights";
  const absent = `Your eigenvalues are drawn ${own.spectra.map(inWords).join(" and ")}, with ${weights}.`;
  write(byId("own-words"), drawn ? `${size} ${more}` : absent);
}

export function listen() {
  plots.reframe(makeRoom);
  plots.amend(addTo);
  state.subscribe(describe);
  addEventListener("pagehide", keep);
  on("click", "#forget-own", () => {
    own = null;
    remember(KEPT, null);
    describe();
    plots.redraw();
  });
}
