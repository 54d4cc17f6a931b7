// The data page's inputs: native elements, put into the places that the layout leaves for them.

import { all, byId, make } from "../shared/dom.mjs";
import { makeSeries } from "./series.mjs";

/** @param {HTMLElement} page @param {(delay: number) => void} changed */
export function makeControls(page, changed) {
  /** @type {Record<string, import("../shared/dom.mjs").Found>} */
  const inputs = {};
  const seriesList = makeSeries(changed);

  for (const place of all("[data-input]", page)) {
    const { input: name, kind } = place.dataset;
    const id = `data-input-${name}`;
    const input = kind === "select" ? make("select", { id }) : make("input", { id, type: kind });
    input.setAttribute("aria-describedby", `data-hint-${name}`);
    input.addEventListener("change", () => {
      if (kind === "text") input.defaultValue = input.value; // what is half typed does not count
      changed(0);
    });
    inputs[name] = input;
    place.append(input);
  }

  const lag = make("input", { id: "data-lag", type: "range", min: 1, max: 20, value: 1 });
  const lagShown = make("span", {
    className: "data-lag-value",
    textContent: "1",
    ariaHidden: true,
  });
  byId("data-lag-place").append(lag, lagShown);
  lag.addEventListener("input", () => {
    lagShown.textContent = lag.value;
    changed(0);
  });
  byId("data-method").addEventListener("change", () => changed(0));

  function clear() {
    for (const input of Object.values(inputs)) {
      if (input.type === "checkbox") input.checked = false;
      else if (input.type === "text") input.value = input.defaultValue = "";
      else input.value = "";
    }
  }

  /** Sets the options given, and leaves the others. @param {Json} options */
  function set({ series, exclude, ...others }) {
    for (const [name, value] of Object.entries(others)) {
      const input = inputs[name];
      if (!input) continue; // remembered from another version of the page
      const text = [value].flat().join(", ");
      if (input.type === "checkbox") input.checked = value;
      else if (input.type === "text") input.value = input.defaultValue = text;
      else {
        if (!all("option", input).some((item) => item.value === text)) input.add(new Option(text));
        input.value = text;
      }
    }
    seriesList.narrow({ series, exclude });
  }

  /** @param {Json} select @param {string} auto @param {string[][]} items */
  function showChoices(select, auto, items) {
    const { value } = select;
    const kept = value && !items.some(([item]) => item === value) ? [[value, value]] : [];
    const choices = [["", auto], ...items, ...kept];
    select.replaceChildren(...choices.map(([item, label]) => new Option(label, item)));
    select.value = value;
  }

  return {
    lag: () => Number(lag.value),
    method: () => byId("data-method").value,

    // The reader's options, without those left to it.
    options() {
      /** @type {Json} */
      const chosen = {};
      for (const [name, input] of Object.entries(inputs)) {
        const value =
          input.type === "checkbox" ? input.checked : (input.defaultValue ?? input.value).trim();
        if (value) chosen[name] = value;
      }
      return { ...chosen, ...seriesList.chosen() };
    },

    set,

    /** Sets these options, and no others. @param {Json} options */
    restore(options) {
      clear();
      seriesList.tickAll();
      set(options);
    },

    /** Starts again for another file. @param {{options?: Json, lag?: number, method?: string}} preset */
    reset({ options = {}, lag: steps = 1, method }) {
      for (const input of Object.values(inputs)) {
        if (input.tagName === "SELECT") input.replaceChildren(new Option("Auto", ""));
        input.placeholder = "Auto";
      }
      clear();
      seriesList.show([]);
      set(options);
      const methods = byId("data-method");
      methods.value = method;
      methods.selectedIndex = Math.max(0, methods.selectedIndex);
      Object.assign(lag, { max: Math.max(lag.max, steps), value: steps });
      lagShown.textContent = lag.value;
    },

    /** An input left empty shows what the reader guessed. @param {Json} guesses */
    showGuesses(guesses) {
      for (const [name, input] of Object.entries(inputs)) {
        const { guess, items, hidden } = guesses[name];
        const auto = guess && !input.value ? `Auto: ${guess}` : "Auto";
        if (input.type === "text") input.placeholder = auto;
        else if (input.type !== "checkbox") showChoices(input, auto, items);
        byId(`data-option-${name}`).hidden = hidden && !input.value;
      }
      if (guesses.series.items.length)
        seriesList.show(guesses.series.items.map((/** @type {string[]} */ [name]) => name));
    },

    /** @param {number} longest */
    limitLag(longest) {
      lag.max = longest;
      lagShown.textContent = lag.value;
    },
  };
}
