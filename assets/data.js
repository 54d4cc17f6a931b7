// The data page. Its state lives here: a source, the reader's options, a lag and a method. The
// server is asked for one job at a time, and an answer is shown only if it is still the one wanted.
(() => {
  const JOBS = {
    read: "Reading the file",
    signals: "Looking for signals",
    lag: "Testing the lag",
    clean: "Cleaning the covariance",
    scan: "Scanning the lags",
    fit: "Fitting the models",
  };
  const byId = (id) => document.getElementById(id);
  const set = (id, props) => dash_clientside.set_props(id, props);
  const say = (text) => (byId("data-status").textContent = text);
  const phase = (name) => (byId("data-page").dataset.phase = name);

  let source = null; // {example} or {token}
  let controls = null;
  let shown = {}; // for each job, the request that is on the page
  let asked = null; // the request in flight
  let basis = null; // the source and options that the page shows or waits for
  let serial = 0;
  let opening = 0;
  let timer = null;

  function request(job) {
    const lag = job === "lag" ? { lag: controls.lag() } : {};
    const method = job === "clean" ? { method: controls.method() } : {};
    return { job, ...source, options: controls.options(), ...lag, ...method };
  }

  const wanted = (job) => JSON.stringify(request(job));
  const slots = (job) => document.querySelectorAll(job ? `[data-job="${job}"]` : "[data-job]");

  function notice(text) {
    const props = { className: "notice error", children: text };
    return { namespace: "dash_html_components", type: "Div", props };
  }

  function complain(text, option) {
    set("data-problem", { children: text ? notice(text) : null });
    document.querySelector("[data-wanted]")?.removeAttribute("data-wanted");
    const box = option && byId(`data-option-${option}`);
    box?.setAttribute("data-wanted", "");
    if (box?.closest("details")) box.closest("details").open = true;
    if (text) byId("data-problem").scrollIntoView({ block: "center" });
  }

  // Results of other data never stay on the page.
  function startOver() {
    shown = {};
    complain(null);
    for (const slot of slots()) {
      slot.style.minHeight = slot.id === "data-preview" ? `${slot.offsetHeight}px` : "";
      set(slot.id, { children: null });
    }
    phase("reading");
  }

  function advance() {
    if (!source) return;
    if (basis !== wanted("read")) startOver();
    basis = wanted("read");
    const jobs = byId("data-page").dataset.phase === "refused" ? [] : Object.keys(JOBS);
    const due = jobs.filter((job) => shown[job] !== wanted(job));
    for (const slot of slots()) slot.setAttribute("aria-busy", due.includes(slot.dataset.job));
    byId("data-page").dataset.working = due.length > 0;
    if (asked) return;
    say(due.length ? `${JOBS[due[0]]}…` : "");
    if (!due.length) return;
    asked = { id: ++serial, job: due[0], key: wanted(due[0]), basis };
    set("data-ask", { data: { id: asked.id, ...request(asked.job) } });
  }

  function later(delay) {
    clearTimeout(timer);
    timer = setTimeout(advance, delay);
  }

  function receive(reply) {
    if (!asked || reply?.id !== asked.id) return;
    const { job, key } = asked;
    const sameData = source && asked.basis === wanted("read");
    asked = null;
    if (reply.busy) {
      say("The server is busy with others' work. Waiting for a turn…");
      return later(500 + 500 * Math.random());
    }
    // During a drag, a lag that has been passed is still worth seeing: its caption names it.
    if (sameData && (key === wanted(job) || job === "lag")) show(job, key, reply);
    later(0);
  }

  function show(job, key, { props = {}, problem, option, guesses, longestLag }) {
    shown[job] = key;
    for (const [id, changes] of Object.entries(props)) set(id, changes);
    if (job !== "read") {
      if (problem) for (const slot of slots(job)) set(slot.id, { children: notice(problem) });
      return;
    }
    phase(problem ? "refused" : "read");
    byId("data-preview").style.minHeight = "";
    if (guesses) controls.showGuesses(guesses);
    if (problem) complain(problem, option);
    else controls.limitLag(longestLag);
  }

  function begin(name, credit = "", preset = {}) {
    source = basis = null;
    controls.reset(preset);
    startOver();
    byId("data-page").dataset.working = true;
    byId("data-name").textContent = name;
    byId("data-credit").textContent = credit;
    byId("data-results").scrollIntoView({ behavior: "smooth" });
    return ++opening;
  }

  async function post(route, body, type) {
    const headers = { "Content-Type": type };
    const response = await fetch(`_data/${route}`, { method: "POST", body, headers }).catch(() => {
      throw new Error("The server cannot be reached. Try again in a moment.");
    });
    if (response.ok) return response;
    const plain = response.headers.get("Content-Type")?.startsWith("text/plain");
    const reason = response.status === 413 ? "the file is too large" : `HTTP ${response.status}`;
    throw new Error(plain ? await response.text() : `The server refused: ${reason}.`);
  }

  async function upload(file) {
    const mine = begin(file.name);
    const limit = Number(byId("data-page").dataset.limit);
    const megabytes = (bytes) => `${Math.ceil(bytes / 2 ** 20)} MB`;
    try {
      if (file.size > limit) {
        throw new Error(
          `The file has ${megabytes(file.size)}, and this server takes at most ` +
            `${megabytes(limit)}. Zip it, or run rmtcov analyze on your own computer.`,
        );
      }
      say("Uploading…");
      const token = await (await post("upload", file, "application/octet-stream")).text();
      if (mine === opening) source = { token };
      later(0);
    } catch (error) {
      if (mine !== opening) return;
      phase("failed");
      byId("data-page").dataset.working = false;
      say("");
      complain(error.message);
    }
  }

  async function download() {
    const stem = source.example ?? byId("data-name").textContent.replace(/\.[^.]*$/, "");
    try {
      const response = await post("covariance", wanted("clean"), "application/json");
      const href = URL.createObjectURL(await response.blob());
      const download = `${stem}-covariance.csv`;
      Object.assign(document.createElement("a"), { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      complain(error.message);
    }
  }

  function mount() {
    const page = byId("data-page");
    controls = rmtcovDataControls(page, later);
    const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
    document.body.append(picker);
    picker.addEventListener("change", () => {
      if (picker.files.length) upload(picker.files[0]);
      picker.value = "";
    });
    page.addEventListener("click", ({ target }) => {
      const example = target.closest("[data-example]");
      if (target.closest("#data-choose")) picker.click();
      if (target.closest("#data-download") && source) download();
      if (!example) return;
      const { credit, options } = example.dataset;
      begin(example.firstChild.textContent, credit, JSON.parse(options));
      source = { example: example.dataset.example };
      later(0);
    });
    for (const type of ["dragover", "dragleave", "drop"]) {
      addEventListener(type, (event) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        page.toggleAttribute("data-dragging", type === "dragover");
        if (type === "drop" && event.dataTransfer.files.length) upload(event.dataTransfer.files[0]);
      });
    }
    // A lost server is asked again. A fault in the server would only happen again.
    addEventListener("request-failed", ({ detail: { body, status } }) => {
      if (!asked || !String(body).includes("data-ask")) return;
      if (status !== 0 && status < 502) {
        return receive({ id: asked.id, problem: `The server failed on this step (HTTP ${status}).` });
      }
      asked = null;
      later(2000);
    });
    phase("empty");
    return true;
  }

  window.dash_clientside = { ...window.dash_clientside, data: { mount, receive } };
})();
