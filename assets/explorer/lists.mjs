// Edits to the lists that describe the sectors or the factors. Each returns changes to the state.
// A group names in `data-list` the key that has one entry per item, and in `data-with` the keys
// that have either that or one entry for all.

import { get, list } from "./state.mjs";

/** @typedef {import("../shared/dom.mjs").Found} Group */

const SHARES = "assets.shares";

/** The group that holds a control or a button. @param {Element} inner */
export const groupOf = (inner) => /** @type {Group} */ (inner.closest("[data-list]"));

export const count = (/** @type {Group} */ group) =>
  (get(group.dataset.list) ?? "") === ""
    ? Number(group.dataset.fewest)
    : list(group.dataset.list).length;

/** One entry per item, also for a value that all share. @param {Group} group @param {string} key */
export function entries(group, key) {
  const own = (get(key) ?? "").split(",");
  return own.length === 1 ? /** @type {string[]} */ (Array(count(group)).fill(own[0])) : own;
}

/** @param {Group} group @param {string} key @param {string[]} items */
function joined(group, key, items) {
  const forAll = key !== group.dataset.list && key !== SHARES && new Set(items).size <= 1;
  return forAll ? (items[0] ?? "0") : items.join();
}

/** Sums must be within 1e-6 of 1. @param {number} number */
const rounded = (number) => String(Number(number.toPrecision(7)));

/** Shares in these proportions that add up to `total`. @param {string[]} shares @param {number} total */
function scaled(shares, total) {
  const weights = shares.map((share) => (Number(share) > 0 ? Number(share) : 1 / shares.length));
  const sum = weights.reduce((a, b) => a + b, 0);
  return weights.map((weight) => rounded((weight * total) / sum));
}

/** @param {Group} group @param {(items: string[], key: string) => string[]} edit */
function edited(group, edit) {
  const keys = [group.dataset.list, ...group.dataset.with.split(",")];
  return Object.fromEntries(
    keys.map((key) => [key, joined(group, key, edit(entries(group, key), key))]),
  );
}

/** @param {Group} group @param {string} key @param {number} index @param {string} text */
export function withEntry(group, key, index, text) {
  const items = entries(group, key);
  if (key === SHARES && Number(text) > 0 && Number(text) < 1) {
    const others = scaled(items.toSpliced(index, 1), 1 - Number(text));
    return { [key]: others.toSpliced(index, 0, text).join() };
  }
  return { [key]: joined(group, key, items.with(index, text || " ")) }; // "" would be no items
}

/** The new item is larger than the others, so that it shows. @param {Group} group */
export const added = (group) =>
  edited(group, (items, key) => {
    const share = Number(rounded(1 / (items.length + 1)));
    if (key === SHARES) return [...scaled(items, 1 - share), String(share)];
    if (key !== group.dataset.list) return [...items, items.at(-1) ?? get(key)];
    const larger = items.map((item) => (Number(item) || 0) + 2);
    return [...items, rounded(Math.max(Number(group.dataset.start), ...larger))];
  });

/** @param {Group} group @param {number} index */
export const removed = (group, index) =>
  edited(group, (items, key) =>
    key === SHARES ? scaled(items.toSpliced(index, 1), 1) : items.toSpliced(index, 1),
  );
