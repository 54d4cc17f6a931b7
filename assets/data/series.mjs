// The list of series to keep. It can be searched, and a list of names can be pasted into the search.

import { all, byId, make, mark, reveal, write } from "../shared/dom.mjs";

/** @typedef {{series?: string[], exclude?: string[]}} Choice */

const TICKS_MS = 700; // ticks come in runs, so the analysis waits for a pause
const MOST_NAMED = 5; // of the names that were not found

/**
 * The names that hold the text; or else, if it is a list, those that it lists.
 * @param {string[]} names @param {string} text @returns {{found: string[], unknown: string[]}}
 */
function search(names, text) {
  const plain = (/** @type {string} */ name) => name.trim().toLowerCase();
  const holding = names.filter((name) => plain(name).includes(plain(text)));
  const pieces = text.split(/[,;]/.test(text) ? /[,;]/ : /\s/);
  const listed = pieces.map((it) => it.replace(/^[\s["']+|[\s\]"']+$/g, "")).filter(Boolean);
  if (holding.length || !listed.length) return { found: holding, unknown: [] };
  const [asked, known] = [listed, names].map((each) => new Set(each.map(plain)));
  return {
    found: names.filter((name) => asked.has(plain(name))),
    unknown: listed.filter((name) => !known.has(plain(name))),
  };
}

/** @param {(delay: number) => void} changed */
export function makeSeries(changed) {
  const list = byId("data-series");
  const boxes = () => all("input", list);
  const names = () => boxes().map((box) => box.value);
  const query = make("input", { id: "data-series-search", type: "text", autocomplete: "off" });
  /** The choice, while the file's names are not known yet. @type {Choice} */
  let awaited = {};

  function filter() {
    const { found, unknown } = search(names(), query.value);
    const kept = new Set(found);
    for (const box of boxes()) reveal(box.parentElement, kept.has(box.value));
    const more = unknown.length > MOST_NAMED ? ` and ${unknown.length - MOST_NAMED} more` : "";
    const lost = unknown.length
      ? ` Not found: ${unknown.slice(0, MOST_NAMED).join(", ")}${more}.`
      : "";
    const count = `${found.length} of ${names().length} shown.${lost}`;
    write(byId("data-series-found"), query.value.trim() ? count : "");
    byId("data-series-only").disabled = !query.value.trim() || !found.length;
  }

  /** @param {Choice} choice */
  function tick({ series, exclude = [] }) {
    const [kept, dropped] = [new Set(series), new Set(exclude)];
    for (const box of boxes())
      box.checked &&= (!series || kept.has(box.value)) && !dropped.has(box.value);
  }

  /** What each button makes of a tick. @type {Record<string, (shown: boolean, was: boolean) => boolean>} */
  const buttons = {
    all: (shown, was) => shown || was,
    none: (shown, was) => !shown && was,
    only: (shown) => shown,
  };
  for (const [name, ticked] of Object.entries(buttons)) {
    byId(`data-series-${name}`).addEventListener("click", () => {
      for (const box of boxes()) box.checked = ticked(!box.parentElement.hidden, box.checked);
      changed(TICKS_MS);
    });
  }
  list.addEventListener("change", () => changed(TICKS_MS));
  byId("data-series-place").append(query);
  mark(query, "aria-describedby", "data-series-found");
  query.addEventListener("input", filter);
  query.addEventListener(
    "keydown",
    ({ key }) => key === "Enter" && byId("data-series-only").click(),
  );
  // A box of one line would run the cells of a spreadsheet together.
  query.addEventListener("paste", (event) => {
    event.preventDefault();
    const text = event.clipboardData
      .getData("text")
      .trim()
      .replace(/[\r\n\t]+/g, ", ");
    query.setRangeText(text, query.selectionStart, query.selectionEnd, "end");
    filter();
  });

  return {
    /** @param {string[]} next none while the file is not read */
    show(next) {
      if (next.length && JSON.stringify(next) === JSON.stringify(names())) return;
      const labels = next.map((value) => {
        const label = make("label", { title: value });
        label.append(make("input", { type: "checkbox", value, checked: true }), value);
        return label;
      });
      list.replaceChildren(...labels);
      tick(awaited);
      awaited = {};
      query.value = "";
      filter();
    },

    /** The shorter way to say which are ticked. All and none both mean all. @returns {Choice} */
    chosen() {
      if (!boxes().length) return awaited;
      const [series, exclude] = [true, false].map((ticked) =>
        boxes()
          .filter((box) => box.checked === ticked)
          .map((box) => box.value),
      );
      if (!series.length || !exclude.length) return {};
      return exclude.length < series.length ? { exclude } : { series };
    },

    /** Untick what the choice leaves out. @param {Choice} choice */
    narrow({ series, exclude }) {
      if (!boxes().length) awaited = { ...(series && { series }), ...(exclude && { exclude }) };
      else if (exclude && !boxes().some((box) => box.checked))
        for (const box of boxes()) box.checked = true;
      tick({ series, exclude });
    },

    tickAll() {
      for (const box of boxes()) box.checked = true;
    },
  };
}
