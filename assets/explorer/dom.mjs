// Short ways to reach the page.

export const byId = (id) => document.getElementById(id);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

/** Call `handle(element, event)` for events inside any element that matches `selector`. */
export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(element, event);
  });
}

export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Show a message above the figures, or hide it if `text` is empty. */
export function alert(text) {
  write(byId("message"), text);
  byId("alert").hidden = !text;
}

const filled = new Map();

/** Give a Dash component new children, unless it has those already. */
export function fill(id, children) {
  const text = JSON.stringify(children);
  if (filled.get(id) === text) return;
  filled.set(id, text);
  setProps(id, { children });
}
