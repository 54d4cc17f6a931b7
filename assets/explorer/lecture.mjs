// Lecture mode: the whole screen, and type that can be read from the back of a room.

import { byId, mark, on } from "../shared/dom.mjs";
import * as plots from "./plots.mjs";

const LARGER = 1.45; // than the usual type and margins; teaching.css does the same for the page
const LEAST_FIT = 0.7; // of the equation's type; one that is longer still scrolls
const FIT_STEP = 0.05;
const root = document.documentElement;
const active = () => root.hasAttribute("data-lecture");

/** @param {boolean} wanted */
function present(wanted) {
  if (wanted === active()) return;
  root.toggleAttribute("data-lecture", wanted);
  mark(byId("lecture"), "aria-pressed", wanted);
  plots.redraw();
  // Where the full screen is refused, as on some phones, the large type stays.
  if (wanted) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

/** An exported image sets its own type afterwards. @param {Figure} figure */
function enlarge({ data, layout }) {
  if (!active()) return;
  layout.font.size *= LARGER;
  for (const side of "lbt") layout.margin[side] *= 1 + (LARGER - 1) / 2;
  for (const trace of data) {
    if (trace.line?.width) trace.line = { ...trace.line, width: LARGER * trace.line.width };
  }
}

/** Nobody scrolls a slide, so the equation's type shrinks until it fits. */
function fitEquation() {
  const box = byId("equation-text");
  const overflows = () => box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth;
  for (let fit = 1; active() && fit > LEAST_FIT - FIT_STEP / 2; fit -= FIT_STEP) {
    box.style.setProperty("--fit", String(fit));
    if (!overflows()) return;
  }
}

export function listen() {
  const changes = { childList: true, characterData: true, subtree: true };
  new MutationObserver(fitEquation).observe(byId("equation-text"), changes);
  new ResizeObserver(fitEquation).observe(byId("viewer"));
  plots.amend(enlarge);
  on("click", "#lecture", () => present(!active()));
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || present(false));
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape" && !byId("exports").open) present(false);
  });
}
