// Edits to the lists that describe the sectors. Each returns changes to the state.

import { list } from "./state.mjs";

const VARIANCES = "assets.variances";
const SHARES = "assets.shares";
const TAU = "assets.tau";

export const count = () => list(VARIANCES).length;

/** One entry per sector, also for a τ that all of them share. */
export const entries = (key) =>
  list(key).length === 1 ? Array(count()).fill(list(key)[0]) : list(key);

const joined = (key, items) => (key === TAU && new Set(items).size === 1 ? items[0] : items.join());
const rounded = (number) => Number(number.toPrecision(7)); // sums must be within 1e-6 of 1

/** Shares in these proportions that add up to `total`. */
function scaled(shares, total) {
  const weights = shares.map((share) => (Number(share) > 0 ? Number(share) : 1 / shares.length));
  const sum = weights.reduce((a, b) => a + b);
  return weights.map((weight) => rounded((weight * total) / sum));
}

export function withEntry(key, index, text) {
  if (key === SHARES && Number(text) > 0 && Number(text) < 1) {
    const others = scaled(entries(key).toSpliced(index, 1), 1 - Number(text));
    return { [key]: others.toSpliced(index, 0, text).join() };
  }
  return { [key]: joined(key, entries(key).with(index, text)) };
}

export function added() {
  const share = rounded(1 / (count() + 1));
  const largest = Math.max(...list(VARIANCES).map((variance) => Number(variance) || 0));
  return {
    [VARIANCES]: [...list(VARIANCES), rounded(largest + 2)].join(),
    [SHARES]: [...scaled(list(SHARES), 1 - share), share].join(),
    [TAU]: joined(TAU, [...entries(TAU), entries(TAU).at(-1)]),
  };
}

export function removed(index) {
  const without = (key) => entries(key).toSpliced(index, 1);
  return {
    [VARIANCES]: without(VARIANCES).join(),
    [SHARES]: scaled(without(SHARES), 1).join(),
    [TAU]: joined(TAU, without(TAU)),
  };
}
