// Runs inside an exported page: shows the stored picture for each position of its slider.
(() => {
  const byId = (/** @type {string} */ id) => /** @type {Json} */ (document.getElementById(id));
  const { label, frames, start } = JSON.parse(byId("content").textContent);
  const config = { displayModeBar: false, showSendToCloud: false, responsive: true };
  const slider = byId("slider");

  /** @type {{heading: HTMLElement, plot: HTMLElement}[]} */
  const places = frames[start].panels.map(() => {
    const [figure, heading, plot] = ["figure", "h2", "div"].map((it) => document.createElement(it));
    Object.assign(plot, { className: "plot", role: "img" });
    figure.append(heading, plot);
    byId("panels").append(figure);
    return { heading, plot };
  });

  /** The axes of the first picture, widened where another needs it, so that a change is seen.
   * @param {Json} layout @param {Json} first */
  function onFirstAxes(layout, first) {
    for (const name of ["xaxis", "yaxis"]) {
      const [own, usual] = [layout[name].range, first[name].range];
      if (!own || !usual || own[0] > own[1] || layout[name].fixedrange) continue;
      layout[name].range = [Math.min(own[0], usual[0]), Math.max(own[1], usual[1])];
    }
    return layout;
  }

  function show() {
    const { panels, notes, pieces, value } = structuredClone(frames[slider.value]);
    places.forEach(({ heading, plot }, index) => {
      const { title, summary, figure } = panels[index];
      heading.textContent = title;
      plot.ariaLabel = summary;
      const layout = onFirstAxes(figure.layout, frames[start].panels[index].figure.layout);
      window.Plotly.react(plot, figure.data, layout, config);
    });
    byId("value").textContent = slider.ariaValueText = String(value);
    byId("notes").textContent = notes.join(" ");
    byId("parameters").textContent = pieces.join(" · ");
  }

  document.title = byId("title").textContent =
    `The spectrum as the ${label[0].toLowerCase()}${label.slice(1)} changes`;
  byId("label").textContent = label;
  Object.assign(slider, { max: frames.length - 1, value: start, oninput: show });
  show();
})();
