// A lesson: turns from step to step, shows the controls that a step speaks of, reveals its
// prediction and resets it. An embedded figure has its controls chosen in the same way.

import { all, byId, mark, on, reveal } from "../shared/dom.mjs";
import * as state from "./state.mjs";
import { settled } from "./theory.mjs";

/** @type {Record<string, number>} */
const TURNS = { PageDown: 1, PageUp: -1 };
/** @type {Step[]} */
let steps = [];
/** @type {string[]} */
let embedded = null;
/** @type {string[]} */
let spoken;
/** @type {Step} */
let shownStep;

const place = () => steps.findIndex(({ values }) => values.lesson === state.get("lesson"));

/** @param {Opened} opened */
export function adopt(opened) {
  steps = opened.steps ?? [];
  embedded = opened.embedded ?? null;
  forgetGuess();
}

function forgetGuess() {
  byId("lesson").removeAttribute("data-guessed");
  for (const choice of all("[data-guess]")) choice.removeAttribute("aria-pressed");
}

/** @param {Values} values */
function show(values) {
  all(".play[aria-pressed=true]")[0]?.click();
  state.open({ ...values, embed: state.get("embed") }, false);
}

/** Each step is an entry of the history, so that Back returns to the one before.
 * @param {number} by */
function turn(by) {
  const step = place() >= 0 && steps[place() + by];
  if (!step) return;
  forgetGuess();
  history.pushState(null, "", `?lesson=${step.values.lesson}${embedded ? "&embed=true" : ""}`);
  show(step.values);
  byId("side").scrollTop = 0;
}

/** @param {string[] | null} keys of the controls to show; null for all */
function speakOf(keys) {
  if (keys === spoken) return;
  spoken = keys;
  for (const control of all("#controls .control")) {
    const { key, toggle, overlay, part, choose } = {
      ...all("[data-toggle], [data-overlay], [data-part], [data-choose]", control)[0]?.dataset,
      ...control.dataset,
    };
    const name = key ?? toggle ?? overlay ?? part ?? choose?.split("=")[0];
    control.classList.toggle("spoken", Boolean(keys?.includes(name)));
  }
}

/** @param {Step} step */
function isChanged({ values }) {
  const differs = (/** @type {string} */ key) =>
    (values[key] ?? "") !== (state.get(key) ?? "") &&
    Number(values[key]) !== Number(state.get(key));
  return [...Object.keys(values), ...state.keys()].some((key) => key !== "embed" && differs(key));
}

/** On a phone the panels are stacked, and only one is in sight. @param {Step} step */
async function scrollToPanel({ panel }) {
  await settled();
  while (byId("explorer").dataset.paint === "due") await new Promise(requestAnimationFrame);
  const [stage, first, wanted] = [byId("stage"), all(".panel")[0], all(".panel")[panel - 1]];
  stage.scrollTop = wanted.offsetLeft === first.offsetLeft ? wanted.offsetTop - first.offsetTop : 0;
}

function render() {
  const step = steps[place()];
  if (step && step !== shownStep) scrollToPanel(step);
  shownStep = step;
  const everything = byId("all-controls").getAttribute("aria-pressed") === "true";
  const keys = everything ? null : (step?.controls ?? embedded);
  const modes = { "in-lesson": step, focused: keys, embedded, bare: step && !step.numbers };
  for (const [mode, holds] of Object.entries(modes)) {
    byId("explorer").toggleAttribute(`data-${mode}`, Boolean(holds));
  }
  speakOf(keys);
  reveal(byId("reset-step"), Boolean(step) && isChanged(step));
  if (embedded) mark(byId("open-whole"), "href", `./?${state.query().replace("&embed=true", "")}`);
}

export function listen() {
  state.subscribe(render);
  on("click", "a[data-open]", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    turn(Number(link.dataset.open));
  });
  document.addEventListener("keydown", (event) => {
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (!TURNS[event.key] || modified || place() < 0 || byId("exports").open) return;
    event.preventDefault();
    turn(TURNS[event.key]);
  });
  on("click", "[data-guess]", (choice) => {
    const revealed = steps[place()]?.revealed;
    if (!revealed) return;
    forgetGuess();
    mark(choice, "aria-pressed", true);
    mark(byId("lesson"), "data-guessed", choice.dataset.guess);
    show(revealed);
    all(".answer")[0].scrollIntoView({ block: "nearest" });
  });
  on("click", "#reset-step", () => {
    forgetGuess();
    show(steps[place()].values);
    byId("lesson-next").focus();
  });
  on("click", "#all-controls", (button) => {
    mark(button, "aria-pressed", button.getAttribute("aria-pressed") !== "true");
    render();
  });
  on("click", "#leave-lesson", () => state.update({ lesson: "" }));
}
