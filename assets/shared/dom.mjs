// Short ways to reach the page.

/** The caller knows which element it is. @typedef {HTMLElement & Json} Found */

/** @param {string} id @returns {Found} */
export const byId = (id) => document.getElementById(id);

/** @param {string} selector @param {ParentNode} root @returns {Found[]} */
export const all = (selector, root = document) => Array.from(root.querySelectorAll(selector));

/** @param {string} tag @param {object} props @returns {Found} */
export const make = (tag, props) => Object.assign(document.createElement(tag), props);

/** @param {string} id of a Dash component @param {object} props */
export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

/**
 * Call `handle` for events inside any element that matches `selector`.
 * @param {string} type @param {string} selector
 * @param {(element: Found, event: Json) => unknown} handle
 */
export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target instanceof Element && event.target.closest(selector);
    if (element) handle(/** @type {Found} */ (element), event);
  });
}

/** Text is changed in place if it can be, since a new node makes the browser style its ancestors.
 * @param {Node} element @param {string} text */
export function write(element, text) {
  const inPlace = text && element.childNodes.length === 1 && element.firstChild instanceof Text;
  if (element.textContent !== text) (inPlace ? element.firstChild : element).textContent = text;
}

/** Set an attribute only if it changes, which spares the browser's styling during a drag.
 * @param {Element} element @param {string} name @param {unknown} value */
export function mark(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** @param {Element} element @param {boolean} visible */
export const reveal = (element, visible) => element.toggleAttribute("hidden", !visible);

const filled = new Map();

/** Give a Dash component new children, unless it has those already.
 * @param {string} id @param {unknown} children */
export function fill(id, children) {
  const text = JSON.stringify(children);
  if (filled.get(id) === text) return;
  filled.set(id, text);
  setProps(id, { children });
}
