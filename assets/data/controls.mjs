// The data page's inputs: native elements, put into the places that the layout leaves for them.

import { all, byId, make } from "../shared/dom.mjs";

/** @param {HTMLElement} page @param {(delay: number) => void} changed */
export function makeControls(page, changed) {
  /** @type {Record<string, import("../shared/dom.mjs").Found>} */
  const inputs = {};
  const seriesList = byId("data-series");
  const seriesBoxes = () => all("input", seriesList);
  /** The choice of series, while the file's names are not known yet. @type {Json} */
  let awaited = {};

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
    if (names.length) tick(awaited);
    awaited = {};
  }

  /** @param {{series?: string[], exclude?: string[]}} choice */
  function tick({ series, exclude = [] }) {
    const [kept, dropped] = [new Set(series), new Set(exclude)];
    for (const box of seriesBoxes())
      box.checked &&= (!series || kept.has(box.value)) && !dropped.has(box.value);
  }

  /** The shorter way to say which series are ticked. All and none both mean all. */
  function chosenSeries() {
    const boxes = seriesBoxes();
    if (!boxes.length) return awaited;
    const [series, exclude] = [true, false].map((ticked) =>
      boxes.filter((box) => box.checked === ticked).map((box) => box.value),
    );
    if (!series.length || !exclude.length) return {};
    return exclude.length < series.length ? { exclude } : { series };
  }

  /** Sets the options given, and leaves the others. @param {Json} options */
  function set({ series, exclude, ...others }) {
    for (const [name, value] of Object.entries(others)) {
      const input = inputs[name];
      if (!input) continue; // remembered from another version of the page
      const text = [value].flat().join(", ");
      if (input.type === "checkbox") input.checked = value;
      else if (input.type === "text") input.value = text;
      else {
        if (!all("option", input).some((item) => item.value === text)) input.add(new Option(text));
        input.value = text;
      }
    }
    if (!seriesBoxes().length) awaited = { ...(series && { series }), ...(exclude && { exclude }) };
    else if (exclude && !seriesBoxes().some((box) => box.checked))
      for (const box of seriesBoxes()) box.checked = true;
    tick({ series, exclude });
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
      return { ...chosen, ...chosenSeries() };
    },

    set,

    /** Starts again with these options. The lag and the method stay, unless given.
     * @param {{options?: Json, lag?: number, method?: string}} preset */
    reset(preset) {
      for (const input of Object.values(inputs)) {
        if (input.type === "checkbox") input.checked = false;
        else if (input.type === "text") input.value = "";
        else input.replaceChildren(new Option("Auto", ""));
        input.placeholder = "Auto";
      }
      showSeries([]);
      set(preset.options ?? {});
      if (preset.method) byId("data-method").value = preset.method;
      if (preset.lag) {
        lag.max = Math.max(lag.max, preset.lag);
        lag.value = preset.lag;
        lagShown.textContent = lag.value;
      }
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
