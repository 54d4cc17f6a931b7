// The phase diagram. Its figure comes blank; this fills in the cells while the view stays open,
// lets the two axes be chosen, and moves the sliders to a cell that is clicked.

import { ask } from "../shared/client.mjs";
import { all, byId, make, mark, on, reveal } from "../shared/dom.mjs";
import { alert } from "./alert.mjs";
import { changesFor } from "./numbers.mjs";
import * as plots from "./plots.mjs";
import * as screen from "./screen.mjs";
import * as state from "./state.mjs";

/** `grid` names the diagram that the cells belong to.
 * @type {{grid?: string, batches?: number, cells?: Json, labels?: Json[], finished?: boolean}} */
let held = {};
let filling = Promise.resolve();
let offered = "";

/** @returns {{grid: string, axes: string[], choices: Values} | undefined} */
const about = () => plots.shown().find(({ kind }) => kind === "phase")?.figure.layout.meta;

async function fill() {
  while (about() && !(held.grid === about().grid && held.finished)) {
    if (held.grid !== about().grid) held = { grid: about().grid, batches: 0 };
    mark(byId("explorer"), "data-phases", "filling");
    const request = { link: screen.shownLink(), batches: held.batches + 1 };
    const wanted = () => about()?.grid === held.grid;
    const answer = await ask("_api/phases", request, { wanted });
    if (!answer || !wanted()) break; // a drag has moved on, and its end starts this again
    if (answer.problem) {
      alert(`The phase diagram stopped: ${answer.problem}`);
      break;
    }
    held = { ...held, ...answer, batches: request.batches };
    plots.redraw();
  }
  if (about()?.grid === held.grid) mark(byId("explorer"), "data-phases", "done");
}

/** @param {Figure} figure @param {Panel} panel */
function addCells({ data, layout }, { kind }) {
  if (kind !== "phase" || layout.meta.grid !== held.grid || !held.cells) return;
  data[0] = { ...held.cells };
  layout.annotations = structuredClone(held.labels);
}

function renderMenus() {
  const { axes, choices } = about() ?? {};
  if (offered === JSON.stringify([axes, choices])) return;
  offered = JSON.stringify([axes, choices]);
  reveal(byId("phase-axes"), Boolean(axes));
  all("#phase-axes select").forEach((menu, index) => {
    menu.replaceChildren(
      ...Object.entries(choices ?? {}).map(([key, name]) => new Option(name, key)),
    );
    menu.value = axes?.[index];
  });
}

/** Choosing the other axis' slider swaps the two. @param {HTMLElement & Json} menu */
function choose(menu) {
  const [index, axes] = [all("#phase-axes select").indexOf(menu), [...about().axes]];
  if (axes[1 - index] === menu.value) axes.reverse();
  state.update({ axes: axes.with(index, menu.value).join(), zoom: "" });
}

/** @param {string} axis such as "r" or "assets.tau.1" @param {number} value */
function changesAt(axis, value) {
  const [, key, item] = axis.match(/^(.*?)(?:\.(\d+))?$/);
  const control = item && all(`.number[data-key="${key}"][data-item="${item}"]`)[0];
  return control ? changesFor(control, String(value)) : { [key]: String(value) };
}

/** The diagram keeps its zoom. @param {{points: {x: number, y: number}[]}} click */
function goTo({ points: [{ x, y }] }) {
  if (!about()) return;
  const [[across, up], zoom, by] = [about().axes, state.get("zoom"), Symbol("click")];
  state.update(changesAt(across, x), { draft: true, by }); // the two may be entries of one list
  state.update(changesAt(up, y), { draft: true, by });
  state.update({ zoom }, { by });
}

const wired = new WeakSet();

/** A plot has events only once it is drawn, so it is wired when the pointer first comes. */
function wire() {
  const plot = plots.plotOf(0);
  if (!plot?.on || wired.has(plot)) return;
  wired.add(plot);
  plot.on("plotly_click", goTo);
}

export function listen() {
  const menus = make("div", { id: "phase-axes", hidden: true });
  for (const name of ["Across", "Up"]) {
    menus.appendChild(make("label", { textContent: name })).append(make("select", {}));
  }
  byId("plot-0").after(menus);
  plots.amend(addCells);
  screen.subscribe(() => {
    renderMenus();
    filling = filling.then(fill);
  });
  on("change", "#phase-axes select", choose);
  for (const type of ["pointermove", "pointerover"]) on(type, "#plot-0", wire);
}
