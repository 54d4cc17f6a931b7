// What a browser does for a page that is there at once, and cannot do for one that Dash lays out
// later: name its tab, go to its anchor, and return to the place where it was left.
(() => {
  const key = () => `rmtcov-scrolled:${location.pathname}`;
  const [visit] = /** @type {Json[]} */ (performance.getEntriesByType("navigation"));

  /** Storage is refused in some private windows; a page then opens at its top. */
  function placeLeft() {
    try {
      return visit?.type === "navigate" ? 0 : Number(sessionStorage.getItem(key()));
    } catch {
      return 0;
    }
  }

  function goToPlace() {
    if (placeLeft()) scrollTo(0, placeLeft());
    else if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
  }

  let moved = false;
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(type, () => (moved = true), { once: true, passive: true });
  }

  const watcher = new MutationObserver(() => {
    if (!document.querySelector("main")) return;
    watcher.disconnect();
    const heading = document.querySelector(".page h1");
    if (heading) document.title = `${heading.textContent} · rmtcov`;
    goToPlace();
    document.fonts.ready.then(() => moved || goToPlace()); // the typeface changes where lines break
  });
  watcher.observe(document.body, { childList: true, subtree: true });

  addEventListener("pagehide", () => {
    try {
      if (document.querySelector("main")) sessionStorage.setItem(key(), String(scrollY));
    } catch {}
  });
})();
