// Opens another state without loading the page again: one from the history, or a scenario file.

import { checkServer } from "../shared/client.mjs";
import { byId, make, on, setProps } from "../shared/dom.mjs";
import { onReturn, shownLink } from "./screen.mjs";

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
      link: shownLink(),
      name: file.name,
      file: (await file.slice(0, 4 * LONGEST_TEXT).text()).slice(0, LONGEST_TEXT),
    });
  };
  input.click();
}

export function listen() {
  onReturn((link) => open({ link }));
  on("click", "#load", chooseFile);
}
