// Dash reports a failed request only to the console. This says so on the page, on every page, and
// raises "request-failed" with the request's body so that its sender can try again.
(() => {
  const send = window.fetch.bind(window);
  let probe = null;

  function say(text) {
    const banner = document.getElementById("connection");
    if (banner && banner.textContent !== text) banner.textContent = text;
  }

  // A page that does not try again by itself still learns when the server is back.
  async function awaitServer() {
    const answer = await send("healthz", { cache: "no-store" }).catch(() => null);
    if (probe === null) return;
    if (answer?.ok) say("The server is answering again. If something is missing, repeat it.");
    else probe = setTimeout(awaitServer, 3000);
  }

  function report(body, status) {
    const said = {
      0: "The server cannot be reached. Trying again…",
      401: "The server wants its password again: reload the page.",
      413: "The server refused the request as too large.",
    };
    say(said[status] ?? `The server failed to answer (HTTP ${status}).`);
    clearTimeout(probe);
    probe = status === 0 || status > 501 ? setTimeout(awaitServer, 3000) : null;
    dispatchEvent(new CustomEvent("request-failed", { detail: { body, status } }));
  }

  window.fetch = async (resource, options) => {
    if (!String(resource).includes("_dash-update-component")) return send(resource, options);
    try {
      const response = await send(resource, options);
      if (!response.ok) report(options.body, response.status);
      else {
        await response.clone().arrayBuffer(); // a worker may die halfway through its answer
        clearTimeout(probe);
        probe = null;
        say("");
      }
      return response;
    } catch (error) {
      report(options.body, 0);
      throw error;
    }
  };
})();
