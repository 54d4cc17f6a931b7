// What one page hands to the next through the browser's storage, and never through the server:
// the explorer's last scenario, and the eigenvalues of the user's data.
(() => {
  const LAST = "rmtcov-last-link";
  const HANDED = "rmtcov-handed"; // explorer/own.mjs takes it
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
    } else if (link instanceof HTMLAnchorElement && link.dataset.scale) {
      const own = JSON.parse(find("[data-own]").getAttribute("data-own"));
      const about = { link: link.search, scale: Number(link.dataset.scale), at: Date.now() };
      localStorage.setItem(HANDED, JSON.stringify({ ...own, ...about }));
    }
  }

  for (const type of ["click", "auxclick", "contextmenu"]) {
    document.addEventListener(type, ({ target }) => {
      const link = target instanceof Element && target.closest("a");
      if (link) attempt(() => prepare(link));
    });
  }
  attempt(() => {
    const unclaimed = JSON.parse(localStorage.getItem(HANDED));
    if (unclaimed && Date.now() > unclaimed.at + HANDED_FOR_MS) localStorage.removeItem(HANDED);
  });
})();
