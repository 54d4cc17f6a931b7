// Keeps the controls in step with the state, in both directions.

import { all, byId, on, write } from "./dom.mjs";
import * as numbers from "./numbers.mjs";
import * as sectors from "./sectors.mjs";
import * as state from "./state.mjs";
import { shownLink } from "./theory.mjs";

const overlays = () => state.list("overlays").filter(Boolean);
const pinKeys = () => state.keys().filter((key) => key.startsWith("pin."));

function holds(condition) {
  const [key, allowed] = condition.split("=");
  return allowed.split(",").includes(state.get(key));
}

function mark(element, active) {
  element.setAttribute(element.matches(".switch") ? "aria-checked" : "aria-pressed", active);
}

function renderSectors() {
  const [cards, count] = [all(".sector"), sectors.count()];
  cards.forEach((card, index) => (card.hidden = index >= count));
  byId("sectors").classList.toggle("single", count === 1);
  byId("add-sector").disabled = count >= cards.length;
  const more = count - cards.length;
  write(byId("more-sectors"), more > 0 ? `${more} more, which have no sliders.` : "");
}

function render() {
  for (const element of all("[data-when]")) element.hidden = !holds(element.dataset.when);
  for (const element of all("[data-choose]")) mark(element, holds(element.dataset.choose));
  for (const element of all("[data-toggle]")) mark(element, state.isOn(element.dataset.toggle));
  for (const element of all("[data-overlay]")) {
    mark(element, overlays().includes(element.dataset.overlay));
  }
  for (const menu of all("select[data-part]")) menu.value = state.get(menu.dataset.part);
  mark(byId("lock"), state.isOn("lock"));
  mark(byId("pin"), pinKeys().length > 0);
  renderSectors();
  numbers.render();
}

/** Show only the views, tools and overlays that this scenario has. */
export function offer(offers, view) {
  for (const element of all("[data-offer]")) {
    (element.closest(".control") ?? element).hidden = !offers.includes(element.dataset.offer);
  }
  byId("overlays").hidden = !byId("overlays").querySelector(".control:not([hidden])");
  for (const tab of all("[data-choose^='view=']")) mark(tab, tab.dataset.offer === view);
}

function choose(key, value) {
  state.update(state.isPart(key) ? state.kindChanges(key, value) : { [key]: value });
}

function togglePin() {
  const own = [...new URLSearchParams(shownLink())].filter(([key]) => state.isScenarioKey(key));
  const changes = pinKeys().length
    ? pinKeys().map((key) => [key, null])
    : own.map(([key, value]) => [`pin.${key}`, value]);
  state.update(Object.fromEntries(changes));
}

export function listen() {
  state.subscribe(render);
  numbers.listen();
  on("click", "[data-choose]", ({ dataset }) => choose(...dataset.choose.split("=")));
  on("change", "select[data-part]", (menu) => choose(menu.dataset.part, menu.value));
  on("click", "[data-toggle]", ({ dataset: { toggle } }) => {
    state.update({ [toggle]: String(!state.isOn(toggle)) });
  });
  on("click", "[data-overlay]", ({ dataset: { overlay } }) => {
    const others = overlays().filter((key) => key !== overlay);
    state.update({ overlays: (overlays().includes(overlay) ? others : [...others, overlay]).join() });
  });
  on("click", "[data-set]", ({ dataset }) => state.update(JSON.parse(dataset.set)));
  on("click", "#add-sector", () => state.update(sectors.added()));
  on("click", "[data-remove]", ({ dataset }) => {
    state.update(sectors.removed(Number(dataset.remove)));
    byId("add-sector").focus();
  });
  on("click", "#pin", togglePin);
}
