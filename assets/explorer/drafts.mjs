// The pictures of a drag, which are kept, so that the way back is free. One that is asked for when
// the hand reaches it comes a round trip late, so a distant server is asked ahead, several at once.
// benchmarks/server/load_page.py asks by the same rules.

import { ask, roundTrip } from "../shared/client.mjs";
import * as state from "./state.mjs";

/** By this the server tells one dragging page from several. */
export const PAGE = Math.random().toString(36).slice(2);
const FRAME_MS = 1000 / 60;
const LANES = 4; // requests under way; a browser has six connections, and the samples need some
const NEAR_MS = 25; // with a shorter round trip, guessing gains nothing over the hand's own position
const NEAR_LANES = 2; // there a third request only slows the other two
const PER_TRIP = 2; // requests in a round trip, which leaves lanes for the time that solving takes
const MOST_AT_ONCE = 8; // as in callbacks/explorer/drawing.py
const FURTHEST_MS = 400; // beyond this a hand cannot be foreseen
const FIRST_PACE_MS = 100; // at most; the last drag may have been of a far slower picture
const SPEED_MS = 130; // the hand's speed is its mean over so long
const REST_MS = 60; // without a move, after which the hand gets the very position that it is at
const MOST_KEPT = 512; // two sliders from end to end

/** A slider's positions are numbered from its left end, and `speed` is in positions per ms. The
 * hand's way has been asked for until the time `foreseen`.
 * @typedef {{along: Along, links: string[], moves: {at: number, index: number}[], speed: number,
 *   shownIndex: number, shownLink?: string, foreseen: number, sentAt: number,
 *   answered?: boolean, ended?: boolean}} Drag
 * @type {Drag} */
let drag = null;
/** By link, the one used longest ago first. @type {Map<string, Picture & Problem>} */
const kept = new Map();
/** @type {Set<{drag: Drag, links: string[], sentAt: number}>} */
const underWay = new Set();
let pace = FRAME_MS; // between two pictures, as the server and the line can afford
let latency = 0;
let timer = 0;
/** @type {{show: (answer: Picture & Problem, link: string) => void, waiting: (why: string) => void}} */
let viewer;

/** @param {typeof viewer} handlers */
export function connect(handlers) {
  viewer = handlers;
}

export const currentPace = () => pace;
const isNear = () => roundTrip() < NEAR_MS;
const expectedWait = () => Math.max(latency, roundTrip() + pace);

/** Whether a request takes so long that another would only slow it. A drag's first answer is
 * awaited, since it tells the pace. */
export function isOverdue() {
  const oldest = [...underWay].find((lane) => lane.drag === drag);
  const allowed = drag?.answered ? 2 * expectedWait() + REST_MS : roundTrip();
  return Boolean(oldest) && performance.now() - oldest.sentAt >= allowed;
}

const hand = () => drag.moves.at(-1);

/** @param {number} index */
function linkAt(index) {
  const { min, step, linkAt } = drag.along;
  drag.links[index] ??= linkAt(Number((min + index * step).toFixed(12)));
  return drag.links[index];
}

/** @param {number} index */
function isCovered(index) {
  const link = linkAt(index);
  return kept.has(link) || [...underWay].some(({ links }) => links.includes(link));
}

/**
 * The position to ask for while the hand is between two times from now, unless one is covered.
 * Numbers that are divisible by a high power of two come first, so that users ask for the same
 * pictures and find them in the server's cache.
 * @param {number} from @param {number} to
 */
function positionBetween(from, to) {
  const { min, max, step } = drag.along;
  const [way, last] = [Math.sign(drag.speed), Math.floor((max - min) / step + 1e-6)];
  const place = (/** @type {number} */ time) => {
    const index = hand().index + way * Math.ceil(Math.abs(drag.speed) * (time - hand().at));
    return Math.max(0, Math.min(last, index));
  };
  const count = Math.max(1, Math.abs(place(to) - place(from)));
  const passed = Array.from({ length: count }, (_, i) => place(from) + way * i);
  if (passed.some(isCovered)) return null;
  const roundness = (/** @type {number} */ index) => index & -index || Infinity;
  const soon = passed.slice(0, Math.ceil(count * Math.min(1, REST_MS / (to - from))));
  return soon.reduce((best, index) => (roundness(index) > roundness(best) ? index : best));
}

/** What to ask for next, if it is time. @param {number} now */
function duePositions(now) {
  if (isNear() || !drag.speed || now - hand().at >= REST_MS) {
    const early = now < drag.sentAt + pace - FRAME_MS / 2; // moves come once in a frame
    return early || isCovered(hand().index) ? [] : [hand().index];
  }
  const arrival = now + Math.min(expectedWait(), FURTHEST_MS);
  const count = Math.min(MOST_AT_ONCE, Math.max(1, Math.ceil(roundTrip() / PER_TRIP / pace)));
  if (drag.foreseen > arrival + FRAME_MS) return [];
  const start = Math.max(drag.foreseen, arrival - FRAME_MS);
  drag.foreseen = start + count * pace;
  const times = Array.from({ length: count }, (_, i) => start + i * pace);
  return times.map((time) => positionBetween(time, time + pace)).filter((it) => it !== null);
}

/** @param {string[]} links */
async function request(links) {
  const [mine, lane] = [drag, { drag, links, sentAt: performance.now() }];
  underWay.add(lane);
  const since = Math.round(Number.isFinite(mine.sentAt) ? lane.sentAt - mine.sentAt : pace);
  mine.sentAt = lane.sentAt;
  const options = { wanted: () => !mine.ended, waiting: viewer.waiting };
  const answer = await ask("_api/drafts", { links, since, page: PAGE }, options);
  underWay.delete(lane);
  if (answer?.drafts) {
    latency = performance.now() - lane.sentAt;
    pace = Math.max(FRAME_MS, answer.pace, answer.carriedMs / answer.drafts.length);
    mine.answered = true;
    for (const [i, draft] of answer.drafts.entries()) kept.set(links[i], draft);
    for (const link of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(link);
  } else if (answer) mine.ended = true; // the sharp picture meets the same trouble, and reports it
  advance();
}

/** Show the picture nearest to the hand among those that it has passed, and so never one ahead. */
function showNearest() {
  const way = Math.sign(drag.shownIndex - hand().index) || 1;
  for (let index = hand().index; index !== drag.shownIndex + way; index += way) {
    const link = linkAt(index);
    if (link === drag.shownLink) return;
    const answer = kept.get(link);
    if (!answer) continue;
    kept.delete(link);
    kept.set(link, answer);
    Object.assign(drag, { shownIndex: index, shownLink: link });
    return viewer.show(answer, link);
  }
}

function advance() {
  clearTimeout(timer);
  if (!drag) return;
  if (!drag.ended && underWay.size < (isNear() ? NEAR_LANES : LANES) && !isOverdue()) {
    const links = new Set(duePositions(performance.now()).map(linkAt));
    if (links.size) request([...links]);
  }
  showNearest();
  if (drag && !drag.ended && !isCovered(hand().index)) timer = setTimeout(advance, REST_MS);
}

/** The hand has moved, and the state with it. @param {Along} along */
export function follow(along) {
  const [at, index] = [performance.now(), Math.round((along.position - along.min) / along.step)];
  if (drag?.ended || drag?.along.control !== along.control || drag.along.step !== along.step) {
    forget();
    pace = Math.min(pace, FIRST_PACE_MS);
    const times = { foreseen: -Infinity, sentAt: -Infinity };
    drag = { along, links: [], moves: [], speed: 0, shownIndex: index, ...times };
  }
  const { moves } = drag;
  if (Math.sign(index - hand()?.index) === -Math.sign(drag.speed))
    moves.splice(0, moves.length - 1);
  moves.push({ at, index });
  while (moves.length > 2 && at - moves[0].at > SPEED_MS) moves.shift();
  const [first] = moves;
  drag.speed = (index - first.index) / Math.max(at - first.at, FRAME_MS);
  drag.along = along;
  drag.links[index] = state.query();
  advance();
}

/** Ask no more, but show what is still under way. */
export function end() {
  if (drag) drag.ended = true;
}

/** Show no more either. */
export function forget() {
  end();
  drag = null;
}
