// Plays a parameter: its slider moves to the end, one step for each picture that arrives.

import { on } from "./dom.mjs";
import { moveTo, sliderOf } from "./numbers.mjs";
import * as state from "./state.mjs";
import { settled } from "./theory.mjs";

const FRAMES = 70;
const SHORTEST_SWEEP_MS = 7000;
let playing = null;

function markPlaying(button, active) {
  button.setAttribute("aria-pressed", active);
  button.querySelector(".icon").className = `icon icon-${active ? "stop" : "play"}`;
}

async function play(button) {
  const mine = (playing = { button });
  const control = button.closest(".number");
  const slider = sliderOf(control);
  const [min, max, step] = [slider.min, slider.max, slider.step].map(Number);
  const stride = step * Math.ceil((max - min) / step / FRAMES);
  const isSeed = control.dataset.key === "seed"; // its picture is the samples, which take longer
  const frameMs = isSeed ? 1500 : (SHORTEST_SWEEP_MS * stride) / (max - min);
  let position = slider.valueAsNumber < max ? slider.valueAsNumber : min - stride;
  markPlaying(button, true);
  while (playing === mine && position < max) {
    position = Math.min(isSeed ? position + 1 : position + stride, max);
    moveTo(control, position, { draft: !isSeed });
    await Promise.all([settled(), new Promise((resume) => setTimeout(resume, frameMs))]);
  }
  if (playing === mine) stop();
}

function stop() {
  if (!playing) return;
  markPlaying(playing.button, false);
  playing = null;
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
  on("pointerdown", ".number input, [data-open], #stop", stop);
  on("keydown", ".number input", stop);
}
