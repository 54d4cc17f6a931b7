// Light or dark: the system's choice until the button is pressed, and then the user's.
(() => {
  const root = document.documentElement;
  const KEY = "rmtcov-theme";
  // Storage is refused in some private windows; the choice then lasts for this page.
  const withStorage = (/** @type {(storage: Storage) => unknown} */ use) => {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  };

  const saved = withStorage((storage) => storage.getItem(KEY));
  if (saved) root.dataset.theme = String(saved);

  document.addEventListener("click", (event) => {
    if (!(event.target instanceof Element && event.target.closest("#theme"))) return;
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
    withStorage((storage) => storage.setItem(KEY, root.dataset.theme));
  });
})();
