// The state: the keys and values of a link, as text. The server checks and interprets them.

import { recall, remember } from "../shared/memory.mjs";

/** A draft is a step of a drag or of a play. Changes in a row `by` one control are one gesture.
 * @typedef {{draft?: boolean, by?: unknown, along?: Along}} Pace */
/** What Back undoes at once. @typedef {{undoable: boolean, by?: unknown}} Gesture */

const GROWN = "rmtcov-grown"; // a link holds N, but not that the page chose it
const GROWN_KEPT = 100; // of the latest N and r, for Back to find
const PARTS = ["assets", "distribution", "estimator"];
/** @type {Record<string, (...operands: number[]) => number>} */
const OPERATIONS = {
  sqrt: Math.sqrt,
  floor: Math.floor,
  round: Math.round,
  max: Math.max,
  min: Math.min,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  if: (condition, yes, no) => (condition ? yes : no),
};
/** @type {((pace: Pace) => unknown)[]} */
const listeners = [];
/** @type {Values} */
const remembered = {};
/** @type {Values} */
let values = {};
/** @type {Declared} */
let declared;
/** What was opened, for as long as N has not been set by hand. @type {{n: number, r: number}} */
let origin = null;
/** @type {Gesture} */
let current = { undoable: false };
/** The last values that the server drew. @type {{values: Values, origin: typeof origin}} */
let accepted = null;

export const isPart = (/** @type {string} */ key) => PARTS.includes(key);
export const isScenarioKey = (/** @type {string} */ key) =>
  ["r", "n", ...PARTS].includes(key.split(".")[0]);
export const get = (/** @type {string} */ key) => values[key];
export const isOn = (/** @type {string} */ key) => values[key] === "true";
export const list = (/** @type {string} */ key) => (values[key] ? values[key].split(",") : []);
export const keys = () => Object.keys(values);
export const bounds = () => declared.bounds;
export const gesture = () => current;
export const query = () => new URLSearchParams(values).toString();

/** @param {(pace: Pace) => unknown} listener runs after every change */
export const subscribe = (listener) => listeners.push(listener);

/** @param {typeof declared} declarations */
export function declare(declarations) {
  declared = declarations;
}

/** A rule from the parameters' declarations. A list counts as its largest entry, no value as 0.
 * @param {Rule} rule @returns {number} */
export function evaluate(rule, given = values) {
  if (typeof rule === "number") return rule;
  if (typeof rule !== "string") {
    return OPERATIONS[String(rule[0])](...rule.slice(1).map((each) => evaluate(each, given)));
  }
  return given[rule] === "true" ? 1 : Math.max(...(given[rule] ?? "").split(",").map(Number)) || 0;
}

/** What `read` finds with the values of another link. @template T
 * @param {string} link @param {() => T} read */
export function asIf(link, read) {
  const own = values;
  values = Object.fromEntries(new URLSearchParams(link));
  try {
    return read();
  } finally {
    values = own;
  }
}

const sizeOf = (/** @type {Values} */ { n, r }) => `${n} ${r}`;

/** @param {Values} next @param {Pace} pace */
function replace(next, { draft = false, along } = {}) {
  values = next;
  if (!draft) {
    const others = Object.entries(recall(GROWN) ?? {}).filter(([size]) => size !== sizeOf(next));
    remember(GROWN, Object.fromEntries([...others.slice(-GROWN_KEPT), [sizeOf(next), origin]]));
  }
  for (const listener of listeners) listener({ draft, along });
}

/** @param {Values} next @param {{fixed?: boolean, undoable?: boolean}} how `fixed`: its N is
 * somebody's choice. */
export function open(next, { fixed = false, undoable = false }) {
  const resumed = recall(GROWN)?.[sizeOf(next)] ?? null;
  origin = fixed ? resumed : { n: Number(next.n), r: Number(next.r) };
  current = { undoable };
  replace(next);
}

/** The server has drawn the present values. */
export function accept() {
  accepted = { values, origin };
}

/** Go back to the values that were last drawn. */
export function revert() {
  if (!accepted) return;
  origin = accepted.origin;
  replace(accepted.values);
}

/** @param {number} number */
function isPrime(number) {
  for (let factor = 2; factor * factor <= number; factor++) if (number % factor === 0) return false;
  return true;
}

/**
 * N grows with r until T is long, or as long as it was. That T is prime: a wrapped lag that shares
 * a factor with T would turn the spectrum into a star.
 * @param {Values} next
 */
function grown(next) {
  const r = Number(next.r);
  let steps = Math.floor(Math.min(evaluate(declared.growth, next) / r, origin.n / origin.r));
  if (!(r > origin.r && steps > 1)) return String(origin.n);
  while (!isPrime(steps)) steps -= 1;
  return String(Math.max(origin.n, Math.round(r * steps)));
}

/** The values with some keys changed; null removes one. @param {Values} changes */
export function after(changes) {
  const changed = (/** @type {string} */ key) => key in changes && changes[key] !== values[key];
  const next = { ...values, ...changes };
  if (origin && changed("r") && !("n" in changes)) next.n = grown(next);
  const newScenario = Object.keys(changes).some((key) => isScenarioKey(key) && changed(key));
  if (newScenario) next.preset = "";
  if (newScenario && next.lock !== "true") next.zoom = next.zoom2 = "";
  const sameAxes = [values, next].every(({ view }) =>
    ["spectrum", "map", "surface"].includes(view),
  );
  if (changed("estimator") || changed("log") || changed("axes") || (changed("view") && !sameAxes)) {
    Object.assign(next, { zoom: "", zoom2: "", lock: "false" });
  }
  return Object.fromEntries(Object.entries(next).filter(([, value]) => value !== null));
}

/** @param {Values} changes @param {Pace} [pace] */
export function update(changes, pace) {
  if ("n" in changes) origin = null;
  if (Object.keys(changes).length) begin(pace?.by);
  replace(after(changes), pace);
}

/** Start a gesture, unless one by this control is under way. @param {unknown} by */
export function begin(by) {
  if (!by || by !== current.by) current = { undoable: true, by };
}

/** The hand has let go, so the same control's next change is another gesture. */
export function release() {
  current.by = null;
}

/** The changes that give a part another kind, with the values that its fields last had.
 * @param {string} part @param {string} kind */
export function kindChanges(part, kind) {
  const changes = { [part]: kind };
  for (const [key, { shared }] of Object.entries(declared.starts[values[part]])) {
    remembered[shared] = values[key];
    changes[key] = null;
  }
  for (const [key, { shared, value, single }] of Object.entries(declared.starts[kind])) {
    const kept = remembered[shared] ?? value;
    changes[key] = single ? (kept?.split(",")[0] ?? null) : kept;
  }
  return changes;
}
