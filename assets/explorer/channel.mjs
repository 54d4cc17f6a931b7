// Requests to the server's callbacks, as promises. A request is put in the store "<name>-ask" and
// its answer comes to "<name>-got". Requests hold all that they need, so any may be sent again.

import { setProps } from "./dom.mjs";

const SILENCE_MS = 330_000; // longer than the server lets a job run
const MOST_SERVER_ERRORS = 5;
const queues = new Map();
const waiting = new Map();
let lastId = 0;

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms * (1 + Math.random() / 2)));

export function receive(answer) {
  waiting.get(answer.id)?.(answer);
}

addEventListener("request-failed", ({ detail }) => {
  const id = JSON.parse(detail.body).inputs?.[0]?.value?.id;
  receive({ id, failed: true, status: detail.status });
});

function attempt(name, request) {
  const id = ++lastId;
  return new Promise((resolve) => {
    const timer = setTimeout(() => receive({ id, failed: true }), SILENCE_MS);
    waiting.set(id, (answer) => {
      clearTimeout(timer);
      waiting.delete(id);
      resolve(answer);
    });
    setProps(`${name}-ask`, { data: { ...request, id } });
  });
}

async function persist(name, request, wanted) {
  let failures = 0;
  let errors = 0;
  while (wanted()) {
    const answer = await attempt(name, request);
    if (!answer.failed && !answer.busy) return answer;
    if (answer.status >= 400 && answer.status <= 500 && ++errors === MOST_SERVER_ERRORS) {
      return { problems: { server: `The server failed on this request (HTTP ${answer.status}).` } };
    }
    await pause(answer.busy ? 300 : Math.min(400 * 2 ** failures++, 3000));
  }
  return null;
}

/** The answer, or null if it stopped being `wanted`. A channel has one request in flight. */
export function ask(name, request, wanted = () => true) {
  const turn = Promise.resolve(queues.get(name)).then(() => persist(name, request, wanted));
  queues.set(name, turn);
  return turn;
}
