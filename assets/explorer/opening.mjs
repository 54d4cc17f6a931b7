// Opens another state without loading the page again: a lesson's step, or a scenario file.

import { checkServer } from "../shared/client.mjs";
import { byId, make, on, setProps } from "../shared/dom.mjs";
import { alert } from "./alert.mjs";

const LONGEST_TEXT = 100_001; // enough for the server to see that a file is too long

/** A callback answers, through `main.start`. @param {object} data */
function open(data) {
  setProps("opening", { data: { ...data, at: Date.now() } });
  checkServer();
}

function chooseFile() {
  const input = make("input", { type: "file", accept: ".json" });
  input.onchange = async () => {
    const [file] = input.files;
    byId("exports").close();
    open({
      name: file.name,
      file: (await file.slice(0, 4 * LONGEST_TEXT).text()).slice(0, LONGEST_TEXT),
    });
  };
  input.click();
}

export function listen() {
  on("click", "a[data-open]", (link, event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    open({ link: link.search });
  });
  on("click", "#load", chooseFile);
  on("click", "#dismiss", () => alert(""));
}
