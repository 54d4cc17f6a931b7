// Asks for the picture of the current state: one request at a time, ending on the last value.
// Painting waits for the next frame, so the next request travels meanwhile.

import { ask } from "../shared/client.mjs";
import { byId, fill, mark, write } from "../shared/dom.mjs";
import { alert } from "./alert.mjs";
import { offer } from "./controls.mjs";
import { showProblems } from "./numbers.mjs";
import * as plots from "./plots.mjs";
import * as run from "./run.mjs";
import * as state from "./state.mjs";

const PATIENCE_MS = 700; // after this the old picture is dimmed
const WORDS_MS = 250; // during a drag, words and numbers change no faster than they can be read
/** @type {{link: string, draft: boolean}} */
let wanted = null;
/** @type {Promise<void>} */
let working = null;
let complained = false;
let link = "";
let lastWords = 0;

/** The link of the picture on the screen. */
export const shownLink = () => link;

/** Resolves when the picture has caught up with the state. */
export const settled = () => Promise.resolve(working);

/** @param {string} why nothing once the picture is there */
function veil(why) {
  write(byId("solving"), why);
  mark(byId("panels"), "aria-busy", Boolean(why));
}

/** @param {Problem} answer */
function complain(answer) {
  const unplaced = showProblems(answer);
  if (unplaced.length || complained) alert(unplaced.join("; "));
  complained = unplaced.length > 0;
}

/** @param {Picture} picture @param {boolean} draft */
function show(picture, draft) {
  link = picture.link;
  for (const [id, children] of Object.entries(picture.parts)) fill(id, children);
  offer(picture);
  run.adopt(picture.run);
  plots.show(picture.panels);
  // Browsers limit how often the address may change, so a drag leaves it alone.
  if (!draft) history.replaceState(history.state, "", `?${link}`);
}

/** Whether the lag is too long for the curve takes a solve of its own, which may be slow. */
async function checkLag() {
  const mine = wanted;
  const answer = await ask("_api/lag", { link }, { wanted: () => mine === wanted });
  if (mine !== wanted) return;
  fill("lag-notice", answer.notice ?? null);
  mark(byId("explorer"), "data-theory", "done");
}

async function work() {
  mark(byId("explorer"), "data-theory", "solving");
  let request = wanted;
  do {
    request = wanted;
    const slow = setTimeout(() => veil(byId("solving").textContent || "Solving…"), PATIENCE_MS);
    const options = { wanted: () => request === wanted, waiting: veil };
    const brief = request.draft && performance.now() < lastWords + WORDS_MS;
    if (!brief) lastWords = performance.now();
    const answer = await ask("_api/theory", { ...request, brief }, options);
    clearTimeout(slow);
    if (!answer) continue;
    veil("");
    if (!answer.problem) show(/** @type {Picture} */ (answer), request.draft);
    if (request === wanted) complain(answer);
  } while (request !== wanted);
  working = null;
  if (request.draft) return;
  run.resume();
  checkLag();
}

export function listen() {
  state.subscribe(({ draft }) => {
    const link = state.query();
    if (link === wanted?.link && (draft || !wanted.draft) && !complained) return;
    wanted = { link, draft };
    run.pause();
    working ??= Promise.resolve().then(work);
  });
}
