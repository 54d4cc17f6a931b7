// The explorer in the browser. Controls change the state; the state asks the server for a picture;
// the picture orders a Monte Carlo run, whose eigenvalues are drawn into it.

import * as controls from "./controls.mjs";
import { alert } from "./dom.mjs";
import * as exports from "./exports.mjs";
import * as opening from "./opening.mjs";
import * as player from "./player.mjs";
import * as run from "./run.mjs";
import * as state from "./state.mjs";
import * as theory from "./theory.mjs";
import * as zoom from "./zoom.mjs";

export function start({ values, starts, message }) {
  for (const part of [controls, theory, run, zoom, player, exports, opening]) part.listen();
  alert(message);
  state.declare(starts);
  state.replace(values);
}
