// One HTML file in which a slider works with no server. It holds Plotly, and a finished picture
// for each position of that slider; offline/page.js shows them.

import { ask, save } from "../shared/client.mjs";
import { all, byId, make, write } from "../shared/dom.mjs";
import { changesFor, sliderOf, textOf, valueAt } from "./numbers.mjs";
import { PLOTLY, shown } from "./plots.mjs";
import { labelOf } from "./problems.mjs";
import * as state from "./state.mjs";

/** @typedef {import("../shared/dom.mjs").Found} Control */

const MOST_POSITIONS = 41;
const FIXED = ["n", "samples"]; // the page draws small samples of its own size

/** Offer every slider on which the picture has a place. One that differs by sector has none. */
export function listSliders() {
  const menu = byId("page-slider");
  const chosen = menu.value;
  // Any slider but its own two would have a whole phase diagram solved for each position.
  const axes = shown().find(({ kind }) => kind === "phase")?.figure.layout.meta.axes;
  const controls = all(".number").filter((control) => {
    const { key, item } = control.dataset;
    const cheap = !axes || axes.includes(key) || axes.includes(`${key}.${item}`);
    return cheap && !control.closest("[hidden]") && !FIXED.includes(key) && textOf(control);
  });
  const option = (/** @type {Control} */ control) => {
    const { name } = control.dataset;
    return make("option", { value: name, text: labelOf(control), selected: name === chosen });
  };
  menu.replaceChildren(...controls.map(option));
}

/** Values along the slider, and the present one. @param {Control} control @param {string} now */
function valuesOf(control, now) {
  const { min, max, step } = sliderOf(control);
  const stride = step * Math.ceil((max - min) / step / (MOST_POSITIONS - 1) - 1e-9);
  const count = Math.ceil((max - min) / stride - 1e-9) + 1;
  const along = Array.from({ length: count }, (_, k) =>
    Number(valueAt(control, Math.min(max, Number(min) + k * stride))),
  );
  return [...new Set([...along, Number(now)].filter(Number.isFinite))].sort((a, b) => a - b);
}

/** @param {string | URL} path */
async function source(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.text();
}

/** @param {Json} content */
async function assemble(content) {
  const beside = (/** @type {string} */ name) => new URL(`offline/${name}`, import.meta.url);
  const [page, script, plotly] = await Promise.all(
    [beside("page.html"), beside("page.js"), PLOTLY].map(source),
  );
  const file = new DOMParser().parseFromString(page, "text/html");
  const texts = { content: JSON.stringify(content).replaceAll("<", "\\u003c"), plotly, script };
  for (const [id, text] of Object.entries(texts)) {
    file.getElementById(id).textContent = text.replaceAll("</script", "<\\/script");
  }
  return `<!DOCTYPE html>\n${file.documentElement.outerHTML}`;
}

/** Solve each position in turn, for as long as the dialog stays open.
 * @param {HTMLElement} button @returns {Promise<string>} what went wrong, if anything */
export async function savePage(button) {
  const [control] = all(`.number[data-name="${byId("page-slider").value}"]`);
  const now = Number(textOf(control));
  const zooms = { zoom: state.get("zoom"), zoom2: state.get("zoom2") };
  const values = valuesOf(control, String(now));
  const [label] = all(".button-label", button);
  const usual = label.textContent;
  const wanted = () => byId("exports").open;
  const frames = [];
  let problem = "";
  if (button.ariaBusy === "true") return "";
  button.ariaBusy = "true";
  try {
    for (const [index, value] of values.entries()) {
      write(label, `${index + 1} of ${values.length}`);
      const changes = value === now ? {} : changesFor(control, String(value));
      const link = String(new URLSearchParams({ ...state.after(changes), ...zooms }));
      const frame = await ask("_api/frame", { link }, { wanted });
      if (!frame) return "";
      if (frame.problem)
        problem = frame.problem; // such as a lag beyond T: the slider skips it
      else frames.push({ ...frame, value });
    }
    if (!frames.length) return problem;
    const start = Math.max(0, frames.map(({ value }) => value).indexOf(now));
    save("rmtcov-view.html", await assemble({ label: labelOf(control), frames, start }));
    const lost = values.length - frames.length;
    return lost
      ? `The page lacks ${lost} of the slider's ${values.length} positions: ${problem}`
      : "";
  } catch (error) {
    return `The page could not be put together (${error}). Try again.`;
  } finally {
    button.ariaBusy = "false";
    write(label, usual);
  }
}
