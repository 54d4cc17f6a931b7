// The one way to the server's routes (callbacks/api.py). A request holds all that it needs, so any
// may be sent again. Whatever goes wrong comes back in one shape: {problem, fields}.

import { byId, write } from "./dom.mjs";

const SILENCE_MS = 90_000; // longer than the server lets any request wait
const POLL_MS = 150; // asking again is also what keeps the server's work alive
const BUSY_MS = 300;
const TRIPS_KEPT = 20;
const MOST_SERVER_ERRORS = 3;
const UNREACHABLE = "The server cannot be reached. Trying again…";
/** @type {Record<number, string>} */
const REFUSALS = {
  401: "The server wants its password again: reload the page.",
  413: "The server refused the request as too large.",
};

/** @type {number[]} */
let trips = [];

/** The network's share of a request, in ms. A busy page only adds to it, so the least counts. */
export const roundTrip = () => (trips.length ? Math.max(0, Math.min(...trips)) : 0);

/** @param {number} ms */
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms * (1 + Math.random() / 2)));

/** @param {string} text */
const banner = (text) => write(byId("connection"), text);

/**
 * One try: the answer, which is `{file}` unless it is JSON, or else `{status}`, 0 for no reply.
 * `carriedMs` is what its size added to the round trip.
 * @param {string} path @param {object} request a file goes as it is, all else as JSON
 * @returns {Promise<Json>}
 */
async function attempt(path, request) {
  const isFile = request instanceof Blob;
  const began = performance.now();
  try {
    const response = await fetch(path, {
      method: "POST",
      headers: { "Content-Type": `application/${isFile ? "octet-stream" : "json"}` },
      body: isFile ? request : JSON.stringify(request),
      signal: isFile ? null : AbortSignal.timeout(SILENCE_MS),
    });
    const worked = Number(response.headers.get("Server-Timing")?.split("dur=")[1]);
    const outside = () => performance.now() - began - worked;
    if (worked >= 0) trips = [...trips.slice(1 - TRIPS_KEPT), outside()];
    if (response.headers.get("Content-Type") === "application/json") {
      return { ...(await response.json()), carriedMs: outside() - roundTrip() || 0 };
    }
    return response.ok ? { file: await response.blob() } : { status: response.status };
  } catch {
    return { status: 0 };
  }
}

/**
 * The answer, or null if it stopped being `wanted`. A server that is lost, busy or still working
 * is asked again, and `waiting` hears why.
 * @param {string} path @param {object} request
 * @param {{wanted?: () => boolean, waiting?: (why: string) => void}} options
 * @returns {Promise<Json & Problem | null>}
 */
export async function ask(path, request, { wanted = () => true, waiting = () => {} } = {}) {
  let failures = 0;
  while (wanted()) {
    const answer = await attempt(path, request);
    const lost = answer.status === 0 || answer.status > 501;
    // A file may be lost because it is too large for a proxy, so it is not sent for ever.
    const persist = lost && !(request instanceof Blob);
    if (lost) banner(UNREACHABLE);
    else if (byId("connection").textContent === UNREACHABLE) banner("");
    if ("status" in answer) {
      failures += 1;
      if (!persist && (answer.status in REFUSALS || failures >= MOST_SERVER_ERRORS)) {
        const failed = `The server failed to answer (HTTP ${answer.status}).`;
        return {
          problem: REFUSALS[answer.status] ?? (lost ? "The server gave no answer." : failed),
        };
      }
      await pause(Math.min(200 * 2 ** failures, 3000));
    } else if (answer.busy || answer.working) {
      waiting(answer.working ?? "The server is busy with others' work. Waiting for a turn…");
      await pause(answer.working ? POLL_MS : BUSY_MS);
    } else return answer;
  }
  return null;
}

/** Dash reports a callback that found no server only to the console, so this looks beside it. */
export const checkServer = () => ask("_api/ping", {});

/** Offer a file for download. @param {string} name @param {BlobPart} content */
export function save(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
