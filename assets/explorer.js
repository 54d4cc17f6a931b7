// The door from Dash's clientside callbacks to the explorer's modules, which load on first use.
(() => {
  const main = new URL("explorer/main.mjs", document.currentScript.src).href;
  const forward = (name) => (value) => {
    if (value) import(main).then((explorer) => explorer[name](value));
    return window.dash_clientside.no_update;
  };
  window.dash_clientside = {
    ...window.dash_clientside,
    explorer: { start: forward("start"), receive: forward("receive") },
  };
})();
