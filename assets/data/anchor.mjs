// Holds the control in use at its place on the screen, while results above it come and go.

/** @param {HTMLElement} results */
export function holdPlace(results) {
  /** @type {Element} */
  let anchor = null;
  let top = 0;
  const measure = () => {
    top = anchor?.getBoundingClientRect().top ?? 0;
  };
  for (const type of ["input", "click"]) {
    results.addEventListener(type, ({ target }) => {
      anchor = target instanceof Element ? target.closest("details, .data-option") : null;
      measure();
    });
  }
  addEventListener("scroll", measure);
  new ResizeObserver(() => {
    const box = anchor?.getBoundingClientRect();
    const wasInSight = box?.height && top + box.height > 0 && top < innerHeight;
    if (wasInSight) scrollBy(0, box.top - top);
    measure();
  }).observe(results);
  return () => {
    anchor = null;
  };
}
