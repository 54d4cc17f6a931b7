// A lesson: turns from step to step, shows the controls that a step speaks of, reveals its
// prediction and resets it. An embedded figure has its controls chosen in the same way.

import { all, byId, make, mark, on, reveal } from "../shared/dom.mjs";
import * as run from "./run.mjs";
import * as screen from "./screen.mjs";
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
/** The choice made for the step's prediction. @type {{index?: number, verdict: string}} */
let guess = null;
/** Whether a state was opened whose prediction may have been answered before. */
let returning = false;
/** The rule that shows, in a frame, the numbers and buttons that a step names. */
const namedRule = make("style", {});

const place = () => steps.findIndex(({ values }) => values.lesson === state.get("lesson"));

/** @param {Opened} opened */
export function adopt(opened) {
  steps = opened.steps ?? [];
  embedded = opened.embedded ?? null;
  returning = true;
  forgetGuess();
}

/** The answer's picture must never stand under the question alone, after a reload, Back or a link.
 * @param {Step} step */
async function recallGuess(step) {
  if (!step.revealed) return;
  guess = history.state?.guess ?? (differs(step.revealed) ? null : { verdict: "unasked" });
  if (!guess) return;
  mark(byId("lesson"), "data-guessed", guess.verdict);
  await painted();
  const choice = step === shownStep && all("[data-guess]")[guess?.index];
  if (choice) mark(choice, "aria-pressed", true);
}

/** The guess belongs to the history's entry for the picture on the screen. */
function keepGuess() {
  const isItsEntry = location.search === `?${screen.shownLink()}`;
  const isNews = history.state?.guess?.index !== guess?.index;
  if (isItsEntry && isNews) history.replaceState({ guess }, "");
}

function forgetGuess() {
  guess = null;
  byId("lesson").removeAttribute("data-guessed");
  for (const choice of all("[data-guess]")) choice.removeAttribute("aria-pressed");
}

/** @param {Values} values @param {boolean} undoable */
function show(values, undoable) {
  screen.holdStill();
  state.open({ ...values, embed: state.get("embed") }, { undoable });
}

/** Show a step with its question unanswered. @param {Step} step @param {boolean} undoable */
function showFresh({ values }, undoable) {
  forgetGuess();
  show(values, undoable);
}

/** Each step is an entry of the history, so that Back returns to the one before.
 * @param {number} by */
function turn(by) {
  const step = place() >= 0 && steps[place() + by];
  if (!step) return;
  screen.addEntry(`lesson=${step.values.lesson}${embedded ? "&embed=true" : ""}`);
  showFresh(step, false);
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

/** Whether the state is other than these values. @param {Values} values */
function differs(values) {
  const other = (/** @type {string} */ key) =>
    (values[key] ?? "") !== (state.get(key) ?? "") &&
    Number(values[key]) !== Number(state.get(key));
  return [...Object.keys(values), ...state.keys()].some((key) => key !== "embed" && other(key));
}

async function painted() {
  await settled();
  while (byId("explorer").dataset.paint === "due") await new Promise(requestAnimationFrame);
}

/** A narrow frame has room for one panel, and buttons to choose it. @param {number} index */
function choosePanel(index) {
  for (const panel of all(".panel"))
    panel.classList.toggle("chosen", +panel.dataset.panel === index);
  for (const tab of all("[data-picture]"))
    mark(tab, "aria-pressed", +tab.dataset.picture === index);
}

/** On a phone the panels are stacked, and only one is in sight. @param {Step} step */
async function scrollToPanel({ panel }) {
  await painted();
  const [stage, first, wanted] = [byId("stage"), all(".panel")[0], all(".panel")[panel - 1]];
  const stacked = !embedded && wanted.offsetLeft === first.offsetLeft;
  stage.scrollTop = stacked ? wanted.offsetTop - first.offsetTop : 0;
}

/** @param {Step} [step] */
function enter(step) {
  shownStep = step;
  document.title = `${step?.title ?? "Explorer"} · rmtcov`;
  const named = (step?.named ?? []).map((name) => `[data-label="${CSS.escape(name)}"]`);
  namedRule.textContent = `#stage :is(${named}) { --named: block; }`;
  choosePanel((step?.panel ?? 1) - 1);
  if (step) scrollToPanel(step);
}

function render() {
  const step = steps[place()];
  if (step !== shownStep || returning) enter(step);
  if (step && returning) recallGuess(step);
  returning = false;
  const everything = byId("all-controls").getAttribute("aria-pressed") === "true";
  const keys = everything ? null : (step?.controls ?? embedded);
  const modes = { "in-lesson": step, focused: keys, embedded, bare: step && !step.numbers };
  for (const [mode, holds] of Object.entries(modes)) {
    byId("explorer").toggleAttribute(`data-${mode}`, Boolean(holds));
  }
  speakOf(keys);
  reveal(byId("reset-step"), Boolean(step) && differs(step.values));
}

function linkToWhole() {
  const link = screen.shownLink().replace("&embed=true", "");
  if (embedded) mark(byId("open-whole"), "href", `./?${link}`);
}

export function listen() {
  document.head.append(namedRule);
  state.subscribe(render);
  screen.subscribe(keepGuess);
  for (const source of [screen, run]) source.subscribe(linkToWhole);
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
    guess = { index: all("[data-guess]").indexOf(choice), verdict: choice.dataset.guess };
    show(revealed, true);
    settled().then(keepGuess); // another choice brings no new picture
    all(".answer")[0].scrollIntoView({ block: "nearest" });
  });
  on("click", "#reset-step", () => {
    showFresh(steps[place()], true);
    byId("lesson-next").focus();
  });
  on("click", "#lesson-again", () => {
    turn(-place());
    byId("lesson-next").focus();
  });
  on("click", "[data-picture]", ({ dataset }) => choosePanel(Number(dataset.picture)));
  on("click", "#all-controls", (button) => {
    mark(button, "aria-pressed", button.getAttribute("aria-pressed") !== "true");
    render();
  });
  on("click", "#leave-lesson", () => state.update({ lesson: "" }));
}
