// Keeps the picture in step with the state: drafts while a slider moves, and then the sharp picture
// of its last value.

import { ask } from "../shared/client.mjs";
import { byId, fill, mark, write } from "../shared/dom.mjs";
import * as drafts from "./drafts.mjs";
import { label } from "./numbers.mjs";
import * as run from "./run.mjs";
import * as screen from "./screen.mjs";
import * as state from "./state.mjs";

const PATIENCE_MS = 700; // after this the old picture is dimmed
/** @typedef {{link: string, draft: boolean, number: number}} Wish */
/** @type {Wish} */
let wanted = { link: null, draft: false, number: 0 };
let answered = wanted;
let lastShown = 0; // the number of the wish at that moment
let asking = false;
let patience = 0;
/** @type {(() => void)[]} */
const waiters = [];

/** Resolves when the picture has caught up with the state. @returns {Promise<void>} */
export const settled = () =>
  new Promise((resolve) => (answered === wanted ? resolve() : waiters.push(resolve)));

/** A dimmed picture is out of date, so the boxes no longer give its values.
 * @param {string} why nothing once the picture is there */
function veil(why) {
  write(byId("solving"), why);
  mark(byId("panels"), "aria-busy", Boolean(why));
  if (why) label(null);
}

const waiting = (/** @type {string} */ why) => answered === wanted || veil(why);

function awaitPicture() {
  patience ||= setTimeout(() => veil(byId("solving").textContent || "Solving…"), PATIENCE_MS);
}

/** @param {Picture & Problem} answer @param {Wish} wish that it answers */
function show(answer, wish) {
  lastShown = wish.number;
  clearTimeout(patience);
  patience = 0;
  veil("");
  label(wish.draft && !answer.problem ? wish.link : null);
  if (!answer.problem) screen.show(answer, wish.draft);
  if (wish.link !== wanted.link || wish.draft !== wanted.draft) return awaitPicture();
  answered = wanted;
  screen.judge(answer);
  for (const resolve of waiters.splice(0)) resolve();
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

/** One at a time, and of the wishes that came meanwhile only the last. */
async function askSharp() {
  if (asking || wanted.draft || answered === wanted) return;
  const wish = wanted;
  asking = true;
  const options = { wanted: () => wish === wanted, waiting };
  const answer = await ask("_api/theory", { link: wish.link, page: drafts.PAGE }, options);
  asking = false;
  if (wish === wanted) drafts.forget();
  const isNews = answer && wish.number >= lastShown && !wanted.draft; // and was not overtaken
  if (isNews) show(/** @type {Picture} */ (answer), wish);
  if (answered !== wanted) return askSharp();
  if (!isNews) return;
  run.resume();
  checkLag();
}

export function listen() {
  drafts.connect({
    show: (answer, link) => show(answer, { ...wanted, link, draft: true }),
    waiting,
  });
  state.subscribe(({ along }) => {
    const [link, draft] = [state.query(), Boolean(along)];
    const same = link === wanted.link;
    if (same && (draft || !wanted.draft) && !screen.refused()) return;
    wanted = { link, draft, number: wanted.number + 1 };
    mark(byId("explorer"), "data-theory", "solving");
    run.pause();
    awaitPicture();
    if (draft) return drafts.follow(along);
    drafts.end();
    if (!same) {
      drafts.forget();
      label(null);
    }
    queueMicrotask(askSharp);
  });
}
