// Requests to the server's callbacks, as promises. Each holds all that it needs, so any may be sent
// again. They go straight to Dash's endpoint: through its renderer a request costs as much time as
// drawing the answer, and its failure cannot be seen.

const SILENCE_MS = 330_000; // longer than the server lets a job run
const MOST_SERVER_ERRORS = 5;
const queues = new Map();

const pause = (ms) => new Promise((resume) => setTimeout(resume, ms * (1 + Math.random() / 2)));

async function attempt(name, request) {
  const [input, output] = [`${name}-ask`, `${name}-got`];
  const body = JSON.stringify({
    output: `${output}.data`,
    outputs: { id: output, property: "data" },
    inputs: [{ id: input, property: "data", value: request }],
    changedPropIds: [`${input}.data`],
  });
  try {
    const response = await fetch("_dash-update-component", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body,
      signal: AbortSignal.timeout(SILENCE_MS),
    });
    if (!response.ok) return { failed: true, status: response.status };
    return (await response.json()).response[output].data;
  } catch {
    return { failed: true };
  }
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
