// The data page. Its state lives here: a source, the reader's options, a lag and a method. The
// server is asked for one job at a time, and an answer is shown only if it is still the one wanted.

import { ask, save } from "../shared/client.mjs";
import { all, byId, make, mark, on, setProps, write } from "../shared/dom.mjs";
import { recall, remember } from "../shared/memory.mjs";
import { holdPlace } from "./anchor.mjs";
import { makeControls } from "./controls.mjs";

// What the page shows. The file itself stays on the server: only its name and its token are kept.
const KEPT = `rmtcov-data:${document.documentElement.dataset.root}`;

/** In their order. Those run that have a place on the page. @type {Values} */
const JOBS = {
  read: "Reading the file",
  signals: "Looking for signals",
  modes: "Looking for waves",
  lag: "Testing the lag",
  clean: "Cleaning the covariance",
  scan: "Scanning the lags",
  leads: "Looking for leads",
  fit: "Fitting the models",
};
const say = (/** @type {string} */ text) => write(byId("data-status"), text);
const phase = (/** @type {string} */ name) => mark(byId("data-page"), "data-phase", name);
const slots = (job = "") => all(job ? `[data-job="${job}"]` : "[data-job]");

/** @type {{example?: string, token?: string}} */
let source = null;
/** @type {ReturnType<typeof makeControls>} */
let controls = null;
/** For each job, the request that is on the page. @type {Values} */
let shown = {};
let basis = ""; // the source and options that the page shows or waits for
/** The options of the results on the page, which stay until others have been read. @type {Json} */
let drawn = null;
let letGo = () => {};
let asking = false;
let opening = 0;
let timer = 0;

/** @param {string} job */
function request(job) {
  const lag = job === "lag" || job === "leads" ? { lag: controls.lag() } : {};
  const method = job === "clean" ? { method: controls.method() } : {};
  return { job, ...source, options: controls.options(), ...lag, ...method };
}

const wanted = (/** @type {string} */ job) => JSON.stringify(request(job));

/** All that is needed to show the page again, or to make its report. */
const state = () => ({
  ...source,
  name: byId("data-name").textContent,
  credit: byId("data-credit").textContent,
  options: controls.options(),
  lag: controls.lag(),
  method: controls.method(),
});

/** @param {string} text @param {Json[]} buttons Dash components */
function notice(text, buttons = []) {
  const props = { className: "notice error", children: [text, ...buttons] };
  return { namespace: "dash_html_components", type: "Div", props };
}

/** @param {string | null} text @param {string} [option] that may solve it @param {Json[]} [buttons] */
function complain(text, option, buttons) {
  setProps("data-problem", { children: text ? notice(text, buttons) : null });
  document.querySelector("[data-wanted]")?.removeAttribute("data-wanted");
  const box = option && byId(`data-option-${option}`);
  if (box) box.setAttribute("data-wanted", "");
  if (box) box.closest("details")?.setAttribute("open", "");
}

/** Results of other data never stay on the page. @param {string} [spared] a job that has its own */
function clearResults(spared) {
  for (const slot of slots()) {
    if (slot.dataset.job !== spared) setProps(slot.id, { children: null });
  }
}

function startOver() {
  [shown, drawn] = [{}, null];
  complain(null);
  clearResults();
  phase("reading");
}

/** The options have changed. If they are refused, what the last good ones gave is still there. */
function readAgain() {
  if (!drawn) return startOver();
  shown = {};
  complain(null);
  phase("reading");
}

/** @param {string} problem @param {string} [option] @param {Json[]} [buttons] */
function refuse(problem, option, buttons = []) {
  phase(drawn ? "stale" : "refused");
  if (!drawn) return complain(problem, option, buttons);
  const props = { children: "Undo", className: "button", id: "data-undo", type: "button" };
  const undo = { namespace: "dash_html_components", type: "Button", props };
  complain(`${problem} The page still shows the earlier options.`, option, [...buttons, undo]);
}

async function advance() {
  if (!source) return;
  remember(KEPT, state());
  if (basis !== wanted("read")) readAgain();
  basis = wanted("read");
  const halted = ["refused", "stale"].includes(byId("data-page").dataset.phase);
  const jobs = halted ? [] : Object.keys(JOBS);
  const due = jobs.filter((job) => slots(job).length && shown[job] !== wanted(job));
  for (const slot of slots()) mark(slot, "aria-busy", due.includes(slot.dataset.job));
  mark(byId("data-page"), "data-working", due.length > 0);
  if (asking) return;
  say(due.length ? `${JOBS[due[0]]}…` : "");
  if (due.length) await work(due[0]);
}

/** @param {string} job */
async function work(job) {
  const [key, mine] = [wanted(job), basis];
  const sameData = () => Boolean(source) && mine === wanted("read");
  asking = true;
  const reply = await ask("_api/data", request(job), {
    wanted: () => sameData() && key === wanted(job),
    waiting: (why) => say(`${JOBS[job]}. ${why}`),
  });
  asking = false;
  // During a drag, a lag that has been passed is still worth seeing: its caption names it.
  if (reply && sameData() && (key === wanted(job) || job === "lag")) show(job, key, reply);
  later(0);
}

/** @param {number} delay */
function later(delay) {
  clearTimeout(timer);
  timer = setTimeout(advance, delay);
}

/** @param {string} job @param {string} key @param {Json & Problem} reply */
function show(job, key, { props = {}, problem, option, buttons, gone, guesses, longestLag }) {
  if (gone) return giveUp(problem);
  shown[job] = key;
  for (const [id, changes] of Object.entries(props)) setProps(id, changes);
  if (job !== "read") {
    if (problem) for (const slot of slots(job)) setProps(slot.id, { children: notice(problem) });
    return;
  }
  if (guesses) controls.showGuesses(guesses);
  if (problem) return refuse(problem, option, buttons);
  phase("read");
  clearResults(job);
  drawn = JSON.parse(key).options;
  controls.limitLag(longestLag);
}

/** The file did not reach the server, or has expired there. @param {string} problem */
function giveUp(problem) {
  source = null;
  remember(KEPT, null);
  startOver();
  phase("failed");
  mark(byId("data-page"), "data-working", false);
  say("");
  complain(problem);
}

/** Shows an example or an uploaded file, as `state` describes it. @param {Json} wish */
function open(wish) {
  begin(wish);
  source = wish.example ? { example: wish.example } : { token: wish.token };
  later(0);
}

/** @param {Json} wish */
function begin({ name, credit = "", ...preset }) {
  [source, basis] = [null, ""];
  remember(KEPT, null);
  controls.reset(preset);
  letGo();
  startOver();
  mark(byId("data-page"), "data-working", true);
  write(byId("data-name"), name);
  write(byId("data-credit"), credit);
  byId("data-results").scrollIntoView({ behavior: "smooth" });
  return ++opening;
}

/** @param {File} file */
async function upload(file) {
  const mine = begin({ name: file.name });
  const limit = Number(byId("data-page").dataset.limit);
  const megabytes = (/** @type {number} */ bytes) => `${Math.ceil(bytes / 2 ** 20)} MB`;
  const problem =
    `The file has ${megabytes(file.size)}, and this server takes at most ` +
    `${megabytes(limit)}. Zip it, or run rmtcov analyze on your own computer.`;
  say("Uploading…");
  /** @type {Json} */
  const reply = file.size > limit ? { problem } : await ask("_data/upload", file);
  const token = await reply.file?.text();
  if (mine !== opening) return;
  if (token) {
    source = { token };
    return later(0);
  }
  giveUp(reply.problem ?? "The server did not take the file.");
}

/** The file is that of the options on the screen, also if they change while it is being made.
 * @param {HTMLElement} button @param {string} what @param {string} extension */
async function download(button, what, extension) {
  if (!source || button.ariaBusy === "true") return;
  const mine = opening;
  const sameFile = () => Boolean(source) && mine === opening;
  let wish = state();
  const unchanged = () => sameFile() && JSON.stringify(wish) === JSON.stringify(state());
  button.ariaBusy = "true";
  let reply = null;
  while (!reply && sameFile()) {
    wish = state();
    reply = await ask(`_data/${what}`, wish, { wanted: unchanged });
    if (!unchanged()) reply = null;
  }
  button.ariaBusy = "false";
  const stem = wish.example ?? wish.name.replace(/\.[^.]*$/, "");
  if (byId("data-page").dataset.phase === "stale") return; // its message is there already
  if (reply?.problem) complain(reply.problem);
  else if (reply) save(`${stem}-${what}.${extension}`, reply.file);
}

export function start() {
  const page = byId("data-page");
  controls = makeControls(page, later);
  letGo = holdPlace(byId("data-results"));
  const picker = make("input", { type: "file", hidden: true });
  document.body.append(picker);
  picker.addEventListener("change", () => {
    if (picker.files.length) upload(picker.files[0]);
    picker.value = "";
  });
  on("click", "#data-choose", () => picker.click());
  on("click", "#data-download", (button) => download(button, "covariance", "csv"));
  on("click", "#data-report", (button) => download(button, "report", "html"));
  on("click", "#data-undo", () => {
    controls.restore(drawn);
    later(0);
  });
  on("click", "[data-remedy]", ({ dataset }) => {
    controls.set(JSON.parse(dataset.remedy));
    later(0);
  });
  on("click", "[data-example]", ({ firstChild, dataset: { example, credit, options } }) => {
    open({ example, name: firstChild.textContent, credit, options: JSON.parse(options) });
  });
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      page.toggleAttribute("data-dragging", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length) upload(event.dataTransfer.files[0]);
    });
  }
  const last = recall(KEPT);
  if (last) open(last);
  else phase("empty");
}
