// A finger on a flat plot scrolls the page. Plotly would zoom, so it never hears of the touch; a tap
// still reaches it, as a click. A three-dimensional scene is turned by a finger.
for (const type of ["touchstart", "touchmove", "touchend"]) {
  document.addEventListener(
    type,
    (event) => {
      if (event.target instanceof Element && event.target.closest(".graph .draglayer")) {
        event.stopPropagation();
      }
    },
    { capture: true, passive: true },
  );
}
