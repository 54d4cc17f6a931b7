// What one page hands to the next through the browser's storage, and never through the server:
// the explorer's last scenario, the eigenvalues of the user's data, and the analysis they came from.
(() => {
  const LAST = "rmtcov-last-link";
  const HANDED = "rmtcov-handed"; // explorer/user-eigenvalues.mjs takes it
  const ANALYSIS = `rmtcov-data:${document.documentElement.dataset.root}`; // data/main.mjs keeps it
  const HANDED_FOR_MS = 600_000;
  // Storage is refused in some private windows; nothing is carried then.
  const attempt = (/** @type {() => unknown} */ use) => {
    try {
      use();
    } catch {}
  };
  const find = (/** @type {string} */ selector) => document.querySelector(selector);

  addEventListener("pagehide", () => {
    if (!find(".masthead ~ main #explorer[data-theory]")) return;
    const finished = find("#lesson-next:not([data-open])");
    const link = finished ? location.search.replace(/&lesson=[^&]*/, "") : location.search;
    attempt(() => sessionStorage.setItem(LAST, link));
  });

  /** @param {Element} link */
  function prepare(link) {
    if (link.id === "to-explorer") {
      const last = find("#explorer") ? location.search : sessionStorage.getItem(LAST);
      link.setAttribute("href", `./${last ?? ""}`);
    } else if (link instanceof HTMLAnchorElement && link.matches("#data-page [target=_blank]")) {
      const about = { link: link.search, at: Date.now() };
      const hand = (/** @type {string} */ key, /** @type {object} */ content) =>
        localStorage.setItem(key, JSON.stringify({ ...content, ...about }));
      hand(ANALYSIS, { kept: sessionStorage.getItem(ANALYSIS) });
      if (!link.dataset.scale) return;
      const holder = link.matches("[data-own]") ? link : find("[data-own]:not(a)");
      const own = JSON.parse(holder.getAttribute("data-own"));
      hand(HANDED, { ...own, scale: Number(link.dataset.scale) });
    }
  }

  for (const type of ["click", "auxclick", "contextmenu"]) {
    document.addEventListener(type, ({ target }) => {
      const link = target instanceof Element && target.closest("a");
      if (link) attempt(() => prepare(link));
    });
  }
  attempt(() => {
    const analysis = JSON.parse(localStorage.getItem(ANALYSIS));
    if (analysis?.link === location.search) {
      sessionStorage.setItem(ANALYSIS, analysis.kept);
      localStorage.removeItem(ANALYSIS);
    }
    for (const key of [HANDED, ANALYSIS]) {
      const unclaimed = JSON.parse(localStorage.getItem(key));
      if (unclaimed && Date.now() > unclaimed.at + HANDED_FOR_MS) localStorage.removeItem(key);
    }
  });
})();
