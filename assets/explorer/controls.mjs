// Keeps the controls in step with the state, in both directions.

import { all, byId, mark, on, reveal, write } from "../shared/dom.mjs";
import * as lists from "./lists.mjs";
import * as numbers from "./numbers.mjs";
import { shownLink } from "./screen.mjs";
import * as state from "./state.mjs";

/** @typedef {import("../shared/dom.mjs").Found} Found */

const pinKeys = () => state.keys().filter((key) => key.startsWith("pin."));

/** @param {string} condition "key=a,b" */
function holds(condition) {
  const [key, allowed] = condition.split("=");
  return allowed.split(",").includes(state.get(key));
}

/** @param {Found} element @param {boolean} active */
function press(element, active) {
  mark(element, element.matches(".switch") ? "aria-checked" : "aria-pressed", active);
}

/** A group has cards for a few items. Where one item is the fewest, one alone needs no card.
 * @param {Found} group */
function renderList(group) {
  const count = lists.count(group);
  const alone = count === 1 && group.dataset.fewest === "1";
  for (const single of all(".single", group)) reveal(single, alone);
  const cards = all(".item", group);
  if (!cards.length) return;
  for (const [index, card] of cards.entries()) reveal(card, index < count && !alone);
  all("[data-add]", group)[0].disabled = count >= cards.length;
  const more = count - cards.length;
  write(all(".more", group)[0], more > 0 ? `${more} more, which have no sliders.` : "");
}

/** @param {state.Pace} pace */
function render({ draft }) {
  if (!draft) renderChoices(); // a drag changes numbers only
  numbers.render(draft);
}

function renderChoices() {
  for (const element of all("[data-when]")) reveal(element, holds(element.dataset.when));
  for (const element of all("#controls [data-choose]"))
    press(element, holds(element.dataset.choose));
  for (const element of all("[data-toggle]")) press(element, state.isOn(element.dataset.toggle));
  for (const element of all("[data-overlay]")) {
    press(element, state.list("overlays").includes(element.dataset.overlay));
  }
  for (const menu of all("select[data-part]")) {
    if (menu.value !== state.get(menu.dataset.part)) menu.value = state.get(menu.dataset.part);
  }
  press(byId("lock"), state.isOn("lock"));
  press(byId("pin"), pinKeys().length > 0);
  all("[data-list]").forEach(renderList);
}

/** Change some keys, where a part's new kind brings its fields along. @param {Values} changes */
function change(changes) {
  const parts = Object.keys(changes).filter(state.isPart);
  const fields = parts.map((part) => state.kindChanges(part, changes[part]));
  state.update(Object.assign({}, ...fields, changes));
}

function togglePin() {
  const own = [...new URLSearchParams(shownLink())].filter(([key]) => state.isScenarioKey(key));
  const changes = pinKeys().length
    ? pinKeys().map((key) => [key, /** @type {string} */ (null)])
    : own.map(([key, value]) => [`pin.${key}`, value]);
  state.update(Object.fromEntries(changes));
}

export function listen() {
  state.subscribe(render);
  numbers.listen();
  on("click", "[data-choose]", ({ dataset }) => {
    change(Object.fromEntries([dataset.choose.split("=")]));
  });
  on("change", "select[data-part]", (menu) => change({ [menu.dataset.part]: menu.value }));
  on("click", "[data-set]", ({ dataset }) => change(JSON.parse(dataset.set)));
  on("click", "[data-toggle]", ({ dataset: { toggle } }) => {
    state.update({ [toggle]: String(!state.isOn(toggle)) });
  });
  on("click", "[data-overlay]", ({ dataset: { overlay } }) => {
    const chosen = new Set(state.list("overlays"));
    if (!chosen.delete(overlay)) chosen.add(overlay);
    state.update({ overlays: [...chosen].join() });
  });
  on("click", "[data-add]", (button) => state.update(lists.added(lists.groupOf(button))));
  on("click", "[data-remove]", (button) => {
    state.update(lists.removed(lists.groupOf(button), Number(button.dataset.remove)));
    all("[data-add]", lists.groupOf(button))[0].focus();
  });
  on("click", "#pin", togglePin);
}
