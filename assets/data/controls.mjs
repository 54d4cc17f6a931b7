// The data page's inputs: native elements, put into the places that the layout leaves for them.

import { all, byId, make } from "../shared/dom.mjs";

/** @param {HTMLElement} page @param {(delay: number) => void} changed */
export function makeControls(page, changed) {
  /** @type {Record<string, import("../shared/dom.mjs").Found>} */
  const inputs = {};
  const seriesList = byId("data-series");
  const seriesBoxes = () => all("input", seriesList);

  for (const place of all("[data-input]", page)) {
    const { input: name, kind } = place.dataset;
    const id = `data-input-${name}`;
    const input = kind === "select" ? make("select", { id }) : make("input", { id, type: kind });
    input.setAttribute("aria-describedby", `data-hint-${name}`);
    input.addEventListener("change", () => changed(0));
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

  // Ticks come in runs, so the analysis waits for a pause.
  seriesList.addEventListener("change", () => changed(700));
  for (const [id, checked] of Object.entries({
    "data-series-all": true,
    "data-series-none": false,
  })) {
    byId(id).addEventListener("click", () => {
      for (const box of seriesBoxes()) box.checked = checked;
      changed(700);
    });
  }

  /** @param {string[]} names */
  function showSeries(names) {
    if (JSON.stringify(names) === JSON.stringify(seriesBoxes().map((box) => box.value))) return;
    const labels = names.map((value) => {
      const label = make("label", { title: value });
      label.append(make("input", { type: "checkbox", value, checked: true }), value);
      return label;
    });
    seriesList.replaceChildren(...labels);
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
        const value = input.type === "checkbox" ? input.checked : input.value.trim();
        if (value) chosen[name] = value;
      }
      const boxes = seriesBoxes();
      const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
      if (ticked.length && ticked.length < boxes.length) chosen.series = ticked;
      return chosen;
    },

    /** @param {Json} preset */
    reset(preset) {
      for (const [name, input] of Object.entries(inputs)) {
        if (input.type === "checkbox") input.checked = false;
        else if (input.type === "text") input.value = preset[name] ?? "";
        else input.replaceChildren(new Option("Auto", ""));
        input.placeholder = "Auto";
      }
      showSeries([]);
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
        showSeries(guesses.series.items.map((/** @type {string[]} */ [name]) => name));
    },

    /** @param {number} longest */
    limitLag(longest) {
      lag.max = longest;
      lagShown.textContent = lag.value;
    },
  };
}
