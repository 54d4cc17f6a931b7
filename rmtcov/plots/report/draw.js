// Draws the report's figures, which stand in the order of their places on the page.
const figures = JSON.parse(document.getElementById("drawing").textContent);
const config = {
  responsive: true,
  showSendToCloud: false,
  displaylogo: false,
  modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
  toImageButtonOptions: { format: "svg" },
};
document.querySelectorAll(".graph").forEach((place, k) => {
  Plotly.newPlot(place, figures[k].data, figures[k].layout, config);
});
// A finger on a figure scrolls the page, where Plotly would zoom.
for (const type of ["touchstart", "touchmove", "touchend"]) {
  document.addEventListener(type, (event) => event.stopPropagation(), { capture: true });
}
