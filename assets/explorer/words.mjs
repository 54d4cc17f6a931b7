// The words and numbers beside a draft. Dash would take as long to change them as a picture takes
// to paint, so where only their text differs, that is rewritten in place.

import { all, byId, fill } from "../shared/dom.mjs";

/** What Dash was last given for each component, and the nodes that were rewritten since.
 * @type {Map<string, {shape: string, texts: string[], nodes?: Node[]}>} */
const given = new Map();

/** Dash components as their texts and tooltips, and all the rest. @param {unknown} children */
function split(children) {
  const [texts, titles] = /** @type {string[][]} */ ([[], []]);
  const shape = JSON.stringify([children], (key, value) => {
    if (!value || typeof value !== "string" || !/^(children|title|\d+)$/.test(key)) return value;
    (key === "title" ? titles : texts).push(value);
    return true;
  });
  return { shape, texts: [...texts, ...titles] };
}

/** The node of each text, unless Dash has made something else of them, or nothing yet.
 * @param {string} id @param {string[]} texts */
function nodesOf(id, texts) {
  const walker = document.createTreeWalker(byId(id), NodeFilter.SHOW_TEXT);
  /** @type {Node[]} */
  const found = [];
  while (walker.nextNode()) found.push(walker.currentNode);
  found.push(...all("[title]", byId(id)).map((element) => element.getAttributeNode("title")));
  const values = found.map(({ nodeValue }) => nodeValue);
  const same = JSON.stringify(values) === JSON.stringify(texts);
  return same ? found : null;
}

/** @param {Node[]} nodes @param {string[]} texts */
function rewrite(nodes, texts) {
  for (const [i, node] of nodes.entries()) {
    if (node.nodeValue !== texts[i]) node.nodeValue = texts[i];
  }
}

/** As `fill`. @param {string} id @param {unknown} children @param {boolean} draft */
export function reword(id, children, draft) {
  const [old, next] = [given.get(id), split(children)];
  if (draft && old?.shape === next.shape && byId(id)) {
    old.nodes ??= nodesOf(id, old.texts);
    if (old.nodes) return rewrite(old.nodes, next.texts);
  }
  if (old?.nodes) rewrite(old.nodes, old.texts); // React changes only what it knows to differ
  given.set(id, next);
  fill(id, children);
}
