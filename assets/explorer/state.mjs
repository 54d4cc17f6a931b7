// The state: the keys and values of a link, as text. The server checks and interprets them.

const PARTS = ["assets", "distribution", "estimator"];
const listeners = [];
const remembered = {};
let starts = {};
let values = {};

export const isScenarioKey = (key) => ["r", "n", ...PARTS].includes(key.split(".")[0]);
export const get = (key) => values[key];
export const isOn = (key) => values[key] === "true";
export const list = (key) => (values[key] ?? "").split(",");
export const keys = () => Object.keys(values);
export const query = () => new URLSearchParams(values).toString();

/** `listener({draft})` runs after every change; a draft is a step of a drag or an animation. */
export const subscribe = (listener) => listeners.push(listener);

export function declare(startsByKind) {
  starts = startsByKind;
}

export function replace(next, { draft = false } = {}) {
  values = next;
  for (const listener of listeners) listener({ draft });
}

/** Change some keys; null removes one. */
export function update(changes, options) {
  const changed = (key) => key in changes && changes[key] !== values[key];
  const next = { ...values, ...changes };
  const newScenario = Object.keys(changes).some((key) => isScenarioKey(key) && changed(key));
  if (newScenario) next.preset = "";
  if (newScenario && next.lock !== "true") next.zoom = next.zoom2 = "";
  if (changed("estimator") || changed("log") || (changed("view") && !sameAxes(values, next))) {
    Object.assign(next, { zoom: "", zoom2: "", lock: "false" });
  }
  replace(Object.fromEntries(Object.entries(next).filter(([, value]) => value !== null)), options);
}

const sameAxes = (...states) =>
  states.every((state) => ["spectrum", "map", "surface"].includes(state.view));

/** The changes that give a part another kind, with the values that its fields last had. */
export function kindChanges(part, kind) {
  const changes = { [part]: kind };
  for (const [key, { shared }] of Object.entries(starts[values[part]])) {
    remembered[shared] = values[key];
    changes[key] = null;
  }
  for (const [key, { shared, value }] of Object.entries(starts[kind])) {
    changes[key] = remembered[shared] ?? value;
  }
  if (kind === "power-law") changes["assets.tau"] = changes["assets.tau"].split(",")[0];
  return changes;
}

export const isPart = (key) => PARTS.includes(key);
