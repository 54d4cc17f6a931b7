// Starts the explorer when its page appears. Its modules are loaded only then.
(() => {
  const main = new URL("explorer/main.mjs", document.currentScript.src).href;
  const start = (data) => {
    import(main).then((explorer) => explorer.start(data));
    return window.dash_clientside.no_update;
  };
  window.dash_clientside = { ...window.dash_clientside, explorer: { start } };
})();
