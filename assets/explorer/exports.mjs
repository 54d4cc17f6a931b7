// The export dialog, and the link on the clipboard. Images and the eigenvalues' table are put
// together here; Dash callbacks write the other files.

import { ask, checkServer, save } from "../shared/client.mjs";
import { all, byId, make, on, setProps, write } from "../shared/dom.mjs";
import { listSliders, savePage } from "./offline.mjs";
import { compose, plotOf, shown } from "./plots.mjs";
import * as run from "./run.mjs";
import { holdStill, shownLink, subscribe } from "./screen.mjs";
import { settled } from "./theory.mjs";

const PAGE = { width: 720, height: 540 };
const PNG_SCALE = 3; // 300 dots per inch at a width of 18 cm
const VECTOR_POINTS = 50_000;
const FOOTNOTE = { size: 11, lineHeight: 14.3, letters: 128 };
const EMBEDDED = 'width="100%" height="520" style="border: 0" title="An interactive spectrum"';

/** The link that the dialog's files are made from. @type {string} */
let exported = null;

const complain = (/** @type {string} */ problem) =>
  setProps("export-problem", { children: problem });
const address = () => `${location.origin}${location.pathname}?${shownLink()}`;

/** Short pieces, joined into lines that fit under a figure. @param {string[]} pieces */
function footnote(pieces) {
  const lines = [""];
  for (const word of pieces
    .join(" · ")
    .replaceAll(": ·", ":")
    .split(/(?<=[·,] )/)) {
    if (lines.at(-1).length + word.length > FOOTNOTE.letters) lines.push("");
    lines[lines.length - 1] += word;
  }
  return lines;
}

/** On white, in a font that every reader has, with every point as a vector and the parameters below.
 * @param {string} format @param {number} index */
async function saveFigure(format, index) {
  const panel = shown()[index];
  const { data, layout } = compose(panel, { webgl: false, mostPoints: VECTOR_POINTS });
  const { pieces, problem } = await ask("_api/provenance", { link: shownLink() });
  if (problem) return complain(problem);
  const held = panel.source !== null && run.table() && run.eigenvalues(panel.source);
  const samples = held ? [`${held.re.length / held.n} samples`] : [];
  const lines = footnote([panel.title, ...samples, ...pieces]);
  const below = 60 + (lines.length + 0.5) * FOOTNOTE.lineHeight;
  const corner = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top" };
  const note = { ...corner, xshift: -66, yshift: -60, align: "left", showarrow: false };
  const font = { size: FOOTNOTE.size, color: "#444" };
  Object.assign(layout, {
    annotations: [...(layout.annotations ?? []), { ...note, font, text: lines.join("<br>") }],
    paper_bgcolor: "white",
    font: { family: "Helvetica, Arial, sans-serif", size: 16, color: "black" },
    margin: { l: 76, r: 20, t: 44, b: below },
  });
  if (layout.scene) layout.scene.camera = plotOf(index).layout.scene.camera;
  const options = { ...PAGE, format, scale: format === "png" ? PNG_SCALE : 1 };
  const image = await window.Plotly.toImage({ data, layout }, options);
  save(`rmtcov-${panel.kind}.${format}`, await (await fetch(image)).blob());
}

/** The server writes the header; the rows are the very eigenvalues on the screen. */
function saveEigenvalues() {
  const { header, estimators } = run.table();
  const rows = estimators.flatMap((estimator, source) => {
    const { re, im, n } = run.eigenvalues(source);
    return Array.from(re, (x, i) => `${estimator},${Math.floor(i / n)},${x},${im?.[i] ?? 0}\n`);
  });
  const { re, n } = run.eigenvalues(0); // an unfinished run has fewer samples than it asked for
  const linked = header.replace(/^# link: .*/m, () => `# link: ?${shownLink(re.length / n)}`);
  save("rmtcov-eigenvalues.csv", linked + rows.join(""));
}

/** @param {HTMLElement} button */
async function download(button) {
  const what = button.dataset.export;
  complain("");
  if (what === "page") return complain(await savePage(button));
  const [format, index] = what.split("-");
  if (index) return saveFigure(format, Number(index));
  return what === "eigenvalues" ? saveEigenvalues() : checkServer();
}

/** The picture may still arrive, and its samples too, while the dialog is open. */
function fillDialog() {
  all("[id^=figure-row]").forEach((row, index) => {
    row.hidden = index >= shown().length;
    write(row.firstChild, shown()[index]?.title ?? "");
  });
  byId("export-eigenvalues").disabled = !run.table();
  if (exported === shownLink()) return;
  listSliders();
  exported = shownLink();
  setProps("snippet", { children: "" });
  setProps("exported", { data: { link: exported, at: Date.now() } });
}

function openDialog() {
  holdStill();
  exported = null;
  complain("");
  fillDialog();
  byId("exports").showModal();
}

/** Plain HTTP on a lab's network has no clipboard API, so the old command stands behind it.
 * @param {HTMLElement} button @param {string} text */
async function copy(button, text) {
  let copied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  if (!copied) {
    const box = make("textarea", { value: text });
    button.after(box);
    box.select();
    copied = document.execCommand("copy");
    box.remove();
    button.focus();
  }
  if (!copied) return window.prompt("Copy this:", text);
  const [label] = all(".button-label", button);
  label.dataset.usual ??= label.textContent;
  button.classList.add("copied");
  write(label, "Copied");
  setTimeout(() => {
    button.classList.remove("copied");
    write(label, label.dataset.usual);
  }, 1500);
}

export function listen() {
  for (const follow of [subscribe, run.subscribe])
    follow(() => byId("exports").open && fillDialog());
  on("click", "#export", openDialog);
  on("click", "#close-exports", () => byId("exports").close());
  on("click", "[data-export]", download);
  on("click", "#copy-embed", (button) => {
    const source = `${address()}&embed=true`.replaceAll("&", "&amp;");
    copy(button, `<iframe src="${source}" ${EMBEDDED}></iframe>`);
  });
  on("click", "#copy-code", (button) => copy(button, byId("snippet").textContent));
  on("click", "#copy-link", async (button) => {
    holdStill();
    await settled();
    copy(button, address());
  });
}
