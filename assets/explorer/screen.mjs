// What is on the screen. The address, the history, links and exports are all read from here, never
// from the controls, which may be ahead of the picture or hold a value that was refused.

import { all } from "../shared/dom.mjs";
import * as alerts from "./alert.mjs";
import { offer } from "./offers.mjs";
import * as plots from "./plots.mjs";
import { showProblems } from "./problems.mjs";
import * as run from "./run.mjs";
import * as state from "./state.mjs";
import { reword } from "./words.mjs";

const ADDRESS_PAUSE_MS = 400; // browsers limit how often the address may change
const FRAMED = window.top !== window; // a frame shares its history with the page around it
/** @type {(() => void)[]} */
const listeners = [];
/** @type {Picture} */
let picture = null;
let drafted = false;
let wasRefused = false;
/** The gesture that the history's present entry belongs to.
 * @type {state.Gesture} */
let recorded = null;
let leaving = false;
let address = "";
let pause = 0;

/** @param {() => void} listener runs after each sharp picture */
export const subscribe = (listener) => listeners.push(listener);

/** Whether the server refused the values in the controls. */
export const refused = () => wasRefused;

/** The link of the picture on the screen, with as many samples as it has or is about to have. */
export function shownLink(samples = run.count()) {
  if (!picture?.run || samples === picture.run.samples) return picture?.link ?? "";
  return `${picture.link.replace(/&samples=\d+/, "")}&samples=${samples}`;
}

/** Give the history a new entry, which Back will undo. @param {string} link */
export function addEntry(link) {
  address = `?${link}`;
  history[FRAMED ? "replaceState" : "pushState"](null, "", address);
}

/** Each gesture gets one entry, however many pictures it brings. */
function record() {
  const [link, gesture] = [shownLink(), state.gesture()];
  if (leaving || drafted || address === `?${link}`) return;
  if (gesture.undoable && gesture !== recorded) addEntry(link);
  else history.replaceState(history.state, "", `?${link}`);
  [address, recorded] = [`?${link}`, gesture];
}

/** @param {Picture} next @param {boolean} draft */
export function show(next, draft) {
  if (next.link !== picture?.link) alerts.expire();
  [picture, drafted] = [next, draft];
  for (const [id, children] of Object.entries(next.parts)) reword(id, children, draft);
  offer(next);
  run.adopt(next.run);
  plots.show(next.panels, draft);
  if (draft) return;
  record();
  for (const listener of listeners) listener();
}

/** Hear the server's answer to the latest change. @param {Problem} answer */
export function judge(answer) {
  wasRefused = Boolean(answer.problem);
  if (!wasRefused) state.accept();
  alerts.refuse(showProblems(answer).join(" "));
}

/** Let nothing change by itself: a play and an endless run stop, and a refused value is undone. */
export function holdStill() {
  all(".play[aria-pressed=true]")[0]?.click();
  run.freeze();
  if (wasRefused) state.revert();
}

/** @param {(link: string) => void} open is given the address that Back or Forward has led to */
export function onReturn(open) {
  addEventListener("popstate", () => {
    if (location.search === address) return; // a jump to an anchor
    [address, leaving] = [location.search, true];
    holdStill();
    open(address);
  });
}

/** The entry that Back or Forward led to has been opened. */
export function arrive() {
  leaving = false;
}

export function listen() {
  run.subscribe(() => {
    plots.redraw();
    if (pause) return;
    pause = setTimeout(() => {
      pause = 0;
      if (run.isEndless()) record();
    }, ADDRESS_PAUSE_MS);
  });
}
