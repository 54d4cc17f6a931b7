// Asks for the picture of the current state: one request at a time, ending on the last value.

import { ask } from "./channel.mjs";
import { offer } from "./controls.mjs";
import { alert, byId, fill } from "./dom.mjs";
import { showProblems } from "./numbers.mjs";
import * as plots from "./plots.mjs";
import * as run from "./run.mjs";
import * as state from "./state.mjs";

const PATIENCE_MS = 700; // after this the old picture is dimmed
let wanted = null;
let working = null;
let complained = false;
let link = "";

/** The link of the picture on the screen. */
export const shownLink = () => link;

/** Resolves when the picture has caught up with the state. */
export const settled = () => Promise.resolve(working);

function complain(problems) {
  const unplaced = showProblems(problems);
  if (unplaced.length || complained) alert(unplaced.join("; "));
  complained = unplaced.length > 0;
}

function show(answer, request) {
  link = answer.link;
  for (const [id, children] of Object.entries(answer.parts)) fill(id, children);
  offer(answer.offers, answer.view);
  run.adopt(answer.run);
  plots.show(answer.panels);
  // Browsers limit how often the address may change, so a drag leaves it alone.
  if (!request.draft) history.replaceState(null, "", `?${link}`);
}

async function work() {
  byId("explorer").dataset.theory = "solving";
  let request;
  do {
    request = wanted;
    const slow = setTimeout(() => (byId("panels").ariaBusy = "true"), PATIENCE_MS);
    const answer = await ask("theory", request, () => request === wanted);
    clearTimeout(slow);
    byId("panels").ariaBusy = "false";
    if (!answer) continue;
    if (!answer.problems) show(answer, request);
    if (request === wanted) complain(answer.problems ?? {});
  } while (request !== wanted);
  working = null;
  if (request.draft) return;
  run.resume();
  byId("explorer").dataset.theory = "done";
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
