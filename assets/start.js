// Gives the page its one true address, and loads a page's modules when Dash has laid it out.
(() => {
  // Dash serves the page at any path. Relative links work only one step below the root.
  const { root, unloaded } = document.documentElement.dataset;
  const { pathname, search, hash } = location;
  const below = `${pathname}/`.startsWith(root) ? pathname.slice(root.length) : pathname;
  const page = below.split("/").filter(Boolean).join("%2F");
  history.replaceState(history.state, "", root + page + search + hash);

  const starter =
    (/** @type {string} */ name) =>
    (/** @type {unknown[]} */ ...data) => {
      import(`${root}assets/${name}/main.mjs`)
        .then((module) => module.start(...data))
        .catch((error) => {
          document.getElementById("connection").textContent = unloaded;
          throw error;
        });
      return window.dash_clientside.no_update;
    };
  const start = { explorer: starter("explorer"), data: starter("data") };
  window.dash_clientside = { ...window.dash_clientside, start };
})();
