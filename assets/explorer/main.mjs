// The explorer in the browser. Controls change the state; the state asks the server for a picture;
// the picture orders a Monte Carlo run, whose eigenvalues are drawn into it.

import * as alerts from "./alert.mjs";
import * as controls from "./controls.mjs";
import * as exports from "./exports.mjs";
import * as lecture from "./lecture.mjs";
import * as lesson from "./lesson.mjs";
import * as opening from "./opening.mjs";
import * as phases from "./phases.mjs";
import * as player from "./player.mjs";
import * as plots from "./plots.mjs";
import * as run from "./run.mjs";
import * as screen from "./screen.mjs";
import * as state from "./state.mjs";
import * as theory from "./theory.mjs";
import * as userEigenvalues from "./user-eigenvalues.mjs";
import * as zoom from "./zoom.mjs";

let started = false;

/**
 * Runs when the page appears, and again for each link or file that is opened in it.
 * @param {Opened} opened
 * @param {Declared} declared
 */
export function start(opened, declared) {
  if (!started) {
    state.declare(declared);
    for (const part of [plots, controls, theory, run, zoom, phases, player]) part.listen();
    for (const part of [alerts, screen, exports, opening, lesson, lecture, userEigenvalues])
      part.listen();
  }
  started = true;
  screen.arrive();
  if (!opened.values) return alerts.alert(opened.message);
  alerts.announce(opened.message);
  lesson.adopt(opened);
  if (opened.origin !== "history") userEigenvalues.adopt();
  state.open(opened.values, { fixed: opened.fixed, undoable: opened.origin === "file" });
}
