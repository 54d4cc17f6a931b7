// Monte Carlo as a chain of short requests. The page holds the eigenvalues and asks for each batch,
// so the server keeps no state, a closed tab asks no more, and a lost batch is simply asked again.

import { ask } from "../shared/client.mjs";
import { byId, fill, mark, on, reveal, write } from "../shared/dom.mjs";
import { alert } from "./alert.mjs";
import { decode, encode } from "./arrays.mjs";
import * as state from "./state.mjs";

/** Batches may bring spare samples.
 * @typedef {{re: Float64Array, im: Float64Array, count: number, batches: number}} Source */

/** @type {Order} */
let order = null;
/** @type {{key: string, sources: Source[], failed?: boolean}} */
let held = null;
let paused = true;
let endless = false;
let working = false;
/** @type {{key?: string, count?: number}} */
let compared = {};
/** @type {Json[]} */
let fitted = [];
/** @type {(() => unknown)[]} */
const listeners = [];

const target = () => (endless ? order.most : Math.min(order.samples, order.most));
const drawn = () => (order ? Math.min(target(), ...held.sources.map(({ count }) => count)) : 0);
const active = () => Boolean(order) && !paused && !held.failed && drawn() < target();

/**
 * The eigenvalues on show for one of the view's scenarios; `im` is null when they are real. Until
 * the run has a sample, they are those of the small one that flows with the sliders.
 * @param {number} source @returns {Eigenvalues | null}
 */
export function eigenvalues(source) {
  if (!drawn()) {
    const batch = order?.live?.[source];
    const re = batch && decode(batch.re);
    return re ? { re, im: batch.im && decode(batch.im), n: re.length, live: true } : null;
  }
  const { re, im } = held.sources[source];
  const size = drawn() * order.n;
  return { re: re.subarray(0, size), im: im?.subarray(0, size) ?? null, n: order.n };
}

/** @param {() => unknown} listener runs when there is more to draw */
export const subscribe = (listener) => listeners.push(listener);

function announce() {
  for (const listener of listeners) listener();
}

/** The number of samples with which a link gives this very picture. */
export const count = () => order && (endless ? drawn() : target());
export const isEndless = () => endless;

/** End a run that has no end of its own. */
export function freeze() {
  if (endless && order) stop();
}

/** What the eigenvalues' file needs, once there are any. */
export const table = () => (drawn() ? order.table : null);
export const estimatorOf = (/** @type {number} */ source) => order?.table.estimators[source];
export const fittedTraces = () => fitted;

/** Take the order that belongs to a new picture. Points of another scenario go at once.
 * @param {Order} next */
export function adopt(next) {
  order = next;
  if (order && order.key !== held?.key) {
    /** @returns {Source} */
    const empty = () => ({ re: new Float64Array(), im: null, count: 0, batches: 0 });
    held = { key: order.key, sources: Array.from({ length: order.sources }, empty) };
    endless = false;
  }
  if (order?.comparison !== compared.key || !drawn()) {
    compared = {};
    fitted = [];
    fill("distance", order?.waiting ?? null);
  }
  render();
}

export function pause() {
  paused = true;
}

export function resume() {
  paused = false;
  if (held) held.failed = false;
  render();
  if (!working) work();
}

/** @param {Source} source @param {Json} batch */
function append(source, batch) {
  /** @param {Float64Array} old @param {Packed} packed */
  const longer = (old, packed) => {
    const more = decode(packed);
    const both = new Float64Array((old?.length ?? 0) + more.length);
    both.set(old ?? []);
    both.set(more, both.length - more.length);
    return both;
  };
  source.re = longer(source.re, batch.re);
  source.im = batch.im && longer(source.im, batch.im);
  source.count += batch.count;
  source.batches += 1;
}

async function fetchBatch() {
  const mine = held;
  const source = mine.sources.reduce((a, b) => (b.count < a.count ? b : a));
  const request = { link: order.link, source: mine.sources.indexOf(source), k: source.batches };
  const batch = await ask("_api/batch", request, { wanted: () => held === mine && active() });
  if (!batch || held !== mine) return;
  if (!batch.problem) return append(source, batch);
  mine.failed = true;
  alert(`The simulation stopped: ${batch.problem}`);
}

/** Compare with the theory when the run rests, and whenever it has doubled. */
function comparisonIsDue() {
  if (paused || !drawn() || !order.comparison || compared.count === drawn()) return false;
  return !active() || drawn() >= Math.max(50, 2 * (compared.count ?? 0));
}

async function compare() {
  const mine = { key: order.comparison, count: drawn() };
  compared = mine;
  const values = held.sources.map((_, source) => {
    const { re, im } = eigenvalues(source);
    return { re: encode(re), im: im && encode(im) };
  });
  const wanted = () => compared === mine;
  const answer = await ask("_api/distance", { link: order.link, values }, { wanted });
  if (!answer || compared !== mine) return;
  if (answer.problem) return alert(answer.problem);
  fill("distance", answer.numbers);
  fitted = answer.traces;
  if (fitted.length) announce();
}

async function work() {
  working = true;
  while (active() || comparisonIsDue()) {
    render();
    if (comparisonIsDue()) await compare();
    else {
      await fetchBatch();
      announce();
    }
  }
  working = false;
  if (endless && !paused) stop();
  render();
}

function render() {
  const unfinished = Boolean(order) && !held.failed && drawn() < target();
  const busy = unfinished || working || comparisonIsDue();
  mark(byId("explorer"), "data-run", busy ? "running" : "done");
  reveal(byId("run"), Boolean(order));
  if (!order) return;
  const full = drawn() >= order.most;
  const of = unfinished && !endless ? ` of ${target()}` : "";
  const noun = drawn() === 1 && !of ? "sample" : "samples";
  const count = `${drawn()}${of} ${noun}${full ? " (the most)" : ""}`;
  write(byId("run-status"), !drawn() && paused && order.live ? "One small sample" : count);
  byId("progress").value = target() ? drawn() / target() : 0;
  byId("stop").disabled = !unfinished;
  byId("one-more").disabled = endless || full;
  byId("keep-running").disabled = endless || full;
}

/** The count goes into the state, so that the link gives this very picture. */
function stop() {
  const samples = drawn();
  endless = false;
  order = { ...order, samples };
  state.update({ samples: String(samples) }, { by: "run" });
  state.release();
  render();
}

export function listen() {
  on("click", "#stop", () => {
    stop();
    byId("keep-running").focus();
  });
  on("click", "#one-more", () => state.update({ samples: String(order.samples + 1) }));
  on("click", "#keep-running", () => {
    endless = true;
    state.begin("run");
    if (!paused) resume();
    byId("stop").focus();
  });
}
