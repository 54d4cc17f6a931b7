// Plays a parameter: its slider moves to the end, as fast as the server takes its steps.

import { all, mark, on } from "../shared/dom.mjs";
import { currentPace, isOverdue } from "./drafts.mjs";
import { moveTo, sliderOf } from "./numbers.mjs";
import { holdAxes } from "./plots.mjs";
import * as state from "./state.mjs";

/** @typedef {import("../shared/dom.mjs").Found} Found */

const SWEEP_MS = 5000; // from end to end, if the pictures come fast enough
const FEWEST_STEPS = 250; // nearly one for each frame; a coarser slider is played between its steps
const LONGEST_STEP_MS = 75; // slow pictures lengthen the sweep rather than skip most of it
const SEED_MS = 1500; // its picture is the samples, which take longer
/** @type {{button: Found}} */
let playing = null;

const pause = (/** @type {number} */ ms) => new Promise((resume) => setTimeout(resume, ms));

/** @param {Found} button @param {boolean} active */
function markPlaying(button, active) {
  mark(button, "aria-pressed", active);
  all(".icon", button)[0].className = `icon icon-${active ? "stop" : "play"}`;
}

/** @param {Found} button */
async function play(button) {
  const mine = { button };
  const control = /** @type {Found} */ (button.closest(".number"));
  const slider = sliderOf(control);
  const [min, max, coarse] = [slider.min, slider.max, slider.step].map(Number);
  const enough = (/** @type {number} */ parts) => (parts * (max - min)) / coarse >= FEWEST_STEPS;
  const step = control.dataset.integer ? coarse : coarse / ([1, 2, 5].find(enough) ?? 10);
  const isSeed = control.dataset.key === "seed";
  const stepMs = isSeed ? SEED_MS : (SWEEP_MS * step) / (max - min);
  let position = slider.valueAsNumber < max ? slider.valueAsNumber : min - step;
  let took = 0;
  playing = mine;
  markPlaying(button, true);
  holdAxes(true);
  while (playing === mine && position < max) {
    const began = performance.now();
    const steps = Math.max(1, Math.floor(Math.min(took, LONGEST_STEP_MS) / stepMs));
    position = Math.min(position + steps * step, max);
    moveTo(control, position, { draft: !isSeed, step });
    const slow = currentPace() > LONGEST_STEP_MS;
    await pause(Math.max(stepMs, slow ? currentPace() : 0));
    while (isOverdue()) await pause(LONGEST_STEP_MS);
    took = performance.now() - began;
  }
  if (playing === mine) stop();
}

function stop() {
  if (!playing) return;
  markPlaying(playing.button, false);
  playing = null;
  holdAxes(false);
  state.update({});
}

export function listen() {
  on("click", ".play", (button) => {
    const same = playing?.button === button;
    stop();
    if (!same) play(button);
  });
  // A change that hides or takes over the playing control ends the animation.
  state.subscribe(() => playing?.button.closest("[hidden]") && stop());
  on("pointerdown", ".number input, [data-open], [data-zoom], .plot, #stop", stop);
  on("keydown", ".number input, .plot", stop);
}
