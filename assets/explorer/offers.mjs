// Shows only the views, tools and overlays that the scenario on the screen has.

import { all, byId, mark, reveal } from "../shared/dom.mjs";

let offered = "";

/** @param {Picture} picture */
export function offer({ offers, view }) {
  if (offered === String([view, offers])) return;
  offered = String([view, offers]);
  for (const element of all("[data-offer]")) {
    reveal(element.closest(".control") ?? element, offers.includes(element.dataset.offer));
  }
  reveal(byId("overlays"), all("#overlays .control:not([hidden])").length > 0);
  for (const tab of all("[data-choose^='view=']")) {
    mark(tab, "aria-pressed", tab.dataset.offer === view);
  }
}
