// The export dialog, and the link on the clipboard. Files are put together in the page.

import { ask } from "./channel.mjs";
import { alert, all, byId, on, write } from "./dom.mjs";
import { compose, plotOf, shown } from "./plots.mjs";
import * as run from "./run.mjs";
import { settled, shownLink } from "./theory.mjs";

const PAGE = { width: 720, height: 540 };
const PNG_SCALE = 3; // 300 dots per inch at a width of 18 cm
const VECTOR_POINTS = 50_000;

function save(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function fromServer(what) {
  const answer = await ask("export", { link: shownLink(), what });
  if (!answer.problems) return answer;
  byId("exports").close();
  alert(`Nothing was exported: ${Object.values(answer.problems).join("; ")}`);
  return null;
}

/** On white, in a font that every reader has, with every point as a vector. */
async function saveFigure(format, index) {
  const panel = shown()[index];
  const { data, layout } = compose(panel, { webgl: false, mostPoints: VECTOR_POINTS });
  Object.assign(layout, {
    paper_bgcolor: "white",
    font: { family: "Helvetica, Arial, sans-serif", size: 16, color: "black" },
    margin: { l: 76, r: 20, t: 44, b: 60 },
  });
  if (layout.scene) layout.scene.camera = plotOf(index).layout.scene.camera;
  const options = { ...PAGE, format, scale: format === "png" ? PNG_SCALE : 1 };
  const image = await window.Plotly.toImage({ data, layout }, options);
  save(`rmtcov-${panel.kind}.${format}`, await (await fetch(image)).blob());
}

/** The server writes the header; the rows are the very eigenvalues on the screen. */
async function saveEigenvalues() {
  const answer = await fromServer("eigenvalues");
  if (!answer) return;
  const rows = answer.estimators.flatMap((estimator, source) => {
    const { re = [], im, n } = run.eigenvalues(source) ?? {};
    return Array.from(re, (x, i) => `${estimator},${Math.floor(i / n)},${x},${im?.[i] ?? 0}\n`);
  });
  save(answer.name, answer.text + rows.join(""));
}

async function download(what) {
  const [format, index] = what.split("-");
  if (index) return saveFigure(format, Number(index));
  if (what === "eigenvalues") return saveEigenvalues();
  const answer = await fromServer(what);
  if (answer) save(answer.name, answer.text);
}

async function openDialog() {
  all("[id^=figure-row]").forEach((row, index) => {
    row.hidden = index >= shown().length;
    write(row.firstChild, shown()[index]?.title ?? "");
  });
  document.querySelector("[data-export=eigenvalues]").disabled = !run.eigenvalues(0);
  write(byId("snippet"), "");
  byId("exports").showModal();
  if (shownLink()) write(byId("snippet"), (await fromServer("snippet"))?.text ?? "");
}

/** Plain HTTP on a lab's network has no clipboard API, so the old command stands behind it. */
async function copy(button, text) {
  let copied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  if (!copied) {
    const box = Object.assign(document.createElement("textarea"), { value: text });
    button.after(box);
    box.select();
    copied = document.execCommand("copy");
    box.remove();
    button.focus();
  }
  if (!copied) return window.prompt("Copy this:", text);
  const label = button.querySelector(".button-label");
  label.dataset.usual ??= label.textContent;
  button.classList.add("copied");
  write(label, "Copied");
  setTimeout(() => {
    button.classList.remove("copied");
    write(label, label.dataset.usual);
  }, 1500);
}

export function listen() {
  on("click", "#export", openDialog);
  on("click", "#close-exports", () => byId("exports").close());
  on("click", "[data-export]", ({ dataset }) => download(dataset.export));
  on("click", "#copy-code", (button) => copy(button, byId("snippet").textContent));
  on("click", "#copy-link", async (button) => {
    await settled();
    copy(button, `${location.origin}${location.pathname}?${shownLink()}`);
  });
}
