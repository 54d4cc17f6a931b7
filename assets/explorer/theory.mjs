// Asks for the picture of the current state, and ends on its last value. While answers are quick a
// drag keeps two requests under way, so that the server never waits for the page or the network.

import { ask } from "../shared/client.mjs";
import { byId, fill, mark, write } from "../shared/dom.mjs";
import * as plots from "./plots.mjs";
import * as run from "./run.mjs";
import * as screen from "./screen.mjs";
import * as state from "./state.mjs";

const PATIENCE_MS = 700; // after this the old picture is dimmed
const WORDS_MS = 400; // during a drag, words and numbers change no faster than they can be read
const LANES = 2; // a third only adds answers that are never painted
const QUICK_MS = 150; // a server that takes longer is busy, and a second request would only slow it
/** @typedef {{link: string, draft: boolean, number: number}} Wish */
/** @type {Wish} */
let wanted = { link: null, draft: false, number: 0 };
let asked = wanted;
let answered = wanted;
let underWay = 0;
/** When a second request may follow the latest one. */
let nextTurn = Infinity;
let roundTrip = Infinity;
/** @type {{holds: () => boolean, resolve: () => void}[]} */
const waiters = [];
let lastWords = 0;

/** @param {() => boolean} holds @returns {Promise<void>} */
function until(holds) {
  return new Promise((resolve) => {
    if (holds()) resolve();
    else waiters.push({ holds, resolve });
  });
}

/** Resolves when the picture has caught up with the state. */
export const settled = () => until(() => answered === wanted);

/** Two requests that left together would return within one frame, and only one be painted. */
const hasRoom = () =>
  !underWay || (underWay < LANES && wanted.draft && performance.now() >= nextTurn);

/** Resolves when a new state would be asked for at once. */
export const free = () => until(() => asked === wanted && hasRoom());

/** @param {string} why nothing once the picture is there */
function veil(why) {
  write(byId("solving"), why);
  mark(byId("panels"), "aria-busy", Boolean(why));
}

/** Whether the lag is too long for the curve takes a solve of its own, which may be slow. */
async function checkLag() {
  const mine = wanted;
  const link = screen.shownLink();
  const answer = await ask("_api/lag", { link }, { wanted: () => mine === wanted });
  if (mine !== wanted) return;
  fill("lag-notice", answer.notice ?? null);
  mark(byId("explorer"), "data-theory", "done");
}

/** @param {Wish} wish */
async function request(wish) {
  const began = performance.now();
  const slow = setTimeout(() => veil(byId("solving").textContent || "Solving…"), PATIENCE_MS);
  const brief = wish.draft && began < lastWords + WORDS_MS;
  if (!brief) lastWords = began;
  const options = { wanted: () => wish === wanted, waiting: veil };
  const answer = await ask("_api/theory", { link: wish.link, draft: wish.draft, brief }, options);
  clearTimeout(slow);
  roundTrip = answer ? performance.now() - began : Infinity;
  underWay -= 1;
  advance();
  if (wish.draft) await plots.turn(); // or it would replace a picture that nobody has seen
  const isNews = answer && wish.number > answered.number; // and was not overtaken
  if (isNews) {
    answered = wish;
    veil("");
    if (!answer.problem) screen.show(/** @type {Picture} */ (answer), wish.draft);
    if (wish === wanted) screen.judge(answer);
  }
  advance();
  if (wish !== wanted || wish.draft) return;
  run.resume();
  checkLag();
}

function advance() {
  if (asked !== wanted && hasRoom()) {
    asked = wanted;
    underWay += 1;
    nextTurn = roundTrip < QUICK_MS ? performance.now() + roundTrip / LANES : Infinity;
    if (nextTurn < Infinity) setTimeout(advance, roundTrip / LANES + 1);
    request(wanted);
  }
  // Each is asked once: `hasRoom` reads the clock, so a second answer may differ from the first.
  for (const waiter of waiters.splice(0)) {
    if (waiter.holds()) waiter.resolve();
    else waiters.push(waiter);
  }
}

export function listen() {
  state.subscribe(({ draft }) => {
    const link = state.query();
    if (link === wanted.link && (draft || !wanted.draft) && !screen.refused()) return;
    wanted = { link, draft, number: wanted.number + 1 };
    mark(byId("explorer"), "data-theory", "solving");
    run.pause();
    queueMicrotask(advance);
  });
}
