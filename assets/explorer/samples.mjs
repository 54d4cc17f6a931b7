// Puts simulated eigenvalues into the empty trace that the server's figure keeps for them.
// Zero modes are left out of both forms: they are stated as a share.

const MOST_BINS = 220;
const LIVE_BINS = 14; // fixed, so that the bars of one small sample do not jump about
const TICK = 0.045; // of the height: the mark of one eigenvalue under a histogram

/** Real eigenvalues as they are, complex ones as their moduli. @param {Eigenvalues} eigenvalues */
export const magnitudes = ({ re, im }) => (im ? re.map((x, i) => Math.hypot(x, im[i])) : re);

export const isLog = (/** @type {Json} */ axis) => axis.type === "log";

/** A range for a picture without theory: all of the values but a far-flung few.
 * @param {Float64Array} values @param {Json} axis */
function extent(values, axis) {
  const sorted = values.filter((x) => (isLog(axis) ? x > 0 : x !== 0)).sort();
  const at = (/** @type {number} */ share) => sorted[Math.round(share * (sorted.length - 1))] ?? 1;
  if (isLog(axis)) return [Math.log10(at(0.001)) - 0.1, Math.log10(at(1)) + 0.1];
  const reach = at(0.9) - at(0.1) || Math.abs(at(0.5));
  const [low, high] = [Math.max(at(0), at(0.1) - 3 * reach), Math.min(at(1), at(0.9) + 3 * reach)];
  const margin = 0.05 * (high - low || reach);
  return [at(0) > 0 ? Math.max(low - margin, 0) : low - margin, high + margin];
}

/** An eigenvalue of the dynamics is exp(t(−1/τ ± 2πi/P)). See rmtcov/plots/dynamics.py.
 * @param {Float64Array} x @param {Float64Array} y @param {number} lag */
export function timesOnHover(x, y, lag) {
  const steps = (/** @type {number} */ time) => `${Number(time.toPrecision(3))} steps`;
  const alias = lag > 1 ? " or an alias" : "";
  const text = Array.from(x, (re, i) => {
    const [angle, modulus] = [Math.abs(Math.atan2(y[i], re)), Math.hypot(re, y[i])];
    const period = angle ? `period ${steps((2 * Math.PI * lag) / angle)}${alias}` : "no period";
    return `${period}, ${modulus < 1 ? `decay time ${steps(-lag / Math.log(modulus))}` : "no decay"}`;
  });
  return { text, hoverinfo: "all", hovertemplate: "%{x:.3g} %{y:+.3g}i<br>%{text}<extra></extra>" };
}

/** @param {Json} trace @param {Eigenvalues} eigenvalues @param {Json} layout
 * @param {{webgl: boolean, mostPoints: number}} drawing */
export function cloud(trace, { re, im, live }, layout, { webgl, mostPoints }) {
  /** @param {number} _ @param {number} i */
  const nonzero = (_, i) => re[i] !== 0 || im[i] !== 0;
  let [x, y] = [re.filter(nonzero), im.filter(nonzero)];
  layout.xaxis.range ??= extent(x, layout.xaxis);
  layout.yaxis.range ??= extent(y, layout.yaxis);
  const many = x.length > mostPoints;
  let name = trace.name;
  if (many && !webgl) {
    name = `${name} (the first ${mostPoints.toLocaleString("en")})`;
    [x, y] = [x.subarray(0, mostPoints), y.subarray(0, mostPoints)];
  }
  const size = Math.min(5, Math.max(2, 5.4 - 0.5 * Math.log2(x.length / 150)));
  const type = many && webgl ? "scattergl" : "scatter";
  const hover = trace.meta.lag && !live ? timesOnHover(x, y, trace.meta.lag) : {};
  return { ...trace, type, name, x, y, marker: { size, ...trace.marker }, ...hover };
}

/** Counts of places in [0, 1), with a spare entry for the last bin's right side.
 * @param {Float64Array} places @param {number} bins */
function tally(places, bins) {
  const counts = new Float64Array(bins + 1);
  for (const place of places) counts[Math.floor(place * bins)] += 1;
  return counts;
}

/** More bins for more values, and for a density with sharper peaks.
 * @param {Float64Array} places @param {number} fineness */
function binCount(places, fineness) {
  const even = Math.max(12, Math.round(fineness * Math.sqrt(places.length)));
  const peak = (Math.max(...tally(places, even)) * even) / places.length || 1;
  return Math.min(MOST_BINS, Math.round(even * peak ** 0.4));
}

/** The density over the visible range, as a share of all eigenvalues per unit length.
 * @param {Json} trace @param {Eigenvalues} eigenvalues @param {Json} layout */
export function histogram(trace, eigenvalues, layout) {
  const values = magnitudes(eigenvalues);
  const axis = layout.xaxis;
  axis.range ??= extent(values, axis);
  const scale = isLog(axis) ? Math.log10 : Number;
  const low = eigenvalues.im && !isLog(axis) ? Math.max(axis.range[0], 0) : axis.range[0];
  const width = axis.range[1] - low;
  const places = values.filter((x) => x !== 0).map((x) => (scale(x) - low) / width);
  const inside = places.filter((place) => place >= 0 && place < 1);
  const fineness = eigenvalues.im ? 0.5 : 0.75; // moduli scatter more than reals
  const bins = eigenvalues.live ? LIVE_BINS : binCount(inside, fineness);
  const counts = tally(inside, bins);
  const x = counts.map((_, i) => low + (width * i) / bins).map((u) => (isLog(axis) ? 10 ** u : u));
  const y = counts.map((count, i) => (i < bins ? count / values.length / (x[i + 1] - x[i]) : 0));
  y[bins] = y[bins - 1];
  const heights = y.filter((height) => height > 0);
  const [least, most] = [Math.min(...heights, 1e300), Math.max(...heights, 1e-300)];
  layout.yaxis.range ??= isLog(layout.yaxis)
    ? [least / 2, 2 * most].map(Math.log10)
    : [0, 1.1 * most];
  return [{ ...trace, x, y }, ...(eigenvalues.live ? [ticks(trace, values, layout.yaxis)] : [])];
}

/** Each eigenvalue as a stroke at the foot, all in one line, which is the quickest to draw.
 * @param {Json} trace @param {Float64Array} values @param {Json} axis */
export function ticks(trace, values, axis) {
  const [foot, top] = axis.range;
  const ends = [foot, foot + TICK * (top - foot)].map((end) => (isLog(axis) ? 10 ** end : end));
  const shown = Array.from(values).filter(Boolean);
  const [x, y] = [shown.flatMap((x) => [x, x, null]), shown.flatMap(() => [...ends, null])];
  const line = { color: trace.line.color, width: 1.5 };
  return { mode: "lines", name: "Eigenvalues", x, y, line, showlegend: false, hoverinfo: "skip" };
}

/** A note on the eigenvalues that the axes leave out; none if all are in sight.
 * @param {Eigenvalues} eigenvalues @param {Json} layout @param {boolean} inPlane */
export function outsideNote(eigenvalues, { xaxis, yaxis }, inPlane) {
  const within = (/** @type {Json} */ axis) => {
    const [low, high] = isLog(axis) ? [10 ** axis.range[0], 10 ** axis.range[1]] : axis.range;
    return (/** @type {number} */ value) => value >= low && value <= high;
  };
  const [across, upright] = [within(xaxis), within(yaxis)];
  const { re, im } = eigenvalues;
  let [count, outside] = [0, 0];
  magnitudes(eigenvalues).forEach((size, i) => {
    count += Number(size !== 0);
    outside += Number(size !== 0 && !(inPlane ? across(re[i]) && upright(im[i]) : across(size)));
  });
  const [some, total] = [outside, count].map((number) => number.toLocaleString("en"));
  return outside ? `${some} of ${total} beyond the axes` : "";
}
