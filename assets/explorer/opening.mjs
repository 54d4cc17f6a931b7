// Opens another state without loading the page again: a lesson's step, or a scenario file.

import { ask } from "./channel.mjs";
import { alert, byId, on } from "./dom.mjs";
import * as state from "./state.mjs";

const LARGEST_FILE = 100_000;

async function open(request, failure) {
  const answer = await ask("open", request);
  const problems = Object.values(answer.problems ?? {}).join("; ");
  alert(problems ? `${failure}: ${problems}` : answer.message);
  if (!problems) state.replace(answer.values);
}

function chooseFile() {
  const input = Object.assign(document.createElement("input"), { type: "file", accept: ".json" });
  input.onchange = async () => {
    const [file] = input.files;
    const failure = `${file.name} was not loaded`;
    byId("exports").close();
    if (file.size > LARGEST_FILE) alert(`${failure}: a scenario file has at most 100 kB.`);
    else open({ file: await file.text() }, failure);
  };
  input.click();
}

export function listen() {
  on("click", "a[data-open]", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    open({ link: link.search }, "The step did not open");
  });
  on("click", "#load", chooseFile);
  on("click", "#dismiss", () => alert(""));
}
