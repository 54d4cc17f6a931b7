// The explorer in the browser. Controls change the state; the state asks the server for a picture;
// the picture orders a Monte Carlo run, whose eigenvalues are drawn into it.

import { alert } from "./alert.mjs";
import * as controls from "./controls.mjs";
import * as exports from "./exports.mjs";
import * as lecture from "./lecture.mjs";
import * as lesson from "./lesson.mjs";
import * as opening from "./opening.mjs";
import * as own from "./own.mjs";
import * as player from "./player.mjs";
import * as plots from "./plots.mjs";
import * as run from "./run.mjs";
import * as state from "./state.mjs";
import * as theory from "./theory.mjs";
import * as zoom from "./zoom.mjs";

let started = false;

/**
 * Runs when the page appears, and again for each link or file that is opened in it.
 * @param {Opened} opened
 * @param {{starts: Starts, growth: Rule}} declared
 */
export function start(opened, declared) {
  if (!started) {
    state.declare(declared);
    for (const part of [plots, controls, theory, run, zoom, player]) part.listen();
    for (const part of [exports, opening, lesson, lecture, own]) part.listen();
  }
  started = true;
  alert(opened.message);
  if (!opened.values) return;
  lesson.adopt(opened);
  own.adopt();
  state.open(opened.values, opened.fixed);
}
