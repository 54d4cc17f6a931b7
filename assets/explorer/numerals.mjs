// Reads a number as people type it: 1,000 or 1 000 or 1.000,5 or 0,25 or 1/3 or 5%.

const COMMA_GROUPS = /^[-+−]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const POINT_GROUPS = /^[-+−]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const ONE_MARK = /^[^.,]*[.,][^.,]*$/;

/**
 * The text as a link has it, or why it could be read in two ways. What is no number is left as it
 * is, for the server to quote.
 * @param {string} typed @param {boolean} whole whether only a whole number makes sense
 * @returns {{text?: string, doubt?: string}}
 */
export function readNumber(typed, whole) {
  const text = typed.trim().replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
  const mayBeDecimal = !whole && ONE_MARK.test(text);
  if (COMMA_GROUPS.test(text)) {
    const [large, small] = ["", "."].map((mark) => text.replaceAll(",", mark));
    return mayBeDecimal ? { doubt: `Write ${large} or ${small}.` } : { text: large };
  }
  if (POINT_GROUPS.test(text) && !mayBeDecimal) {
    return { text: text.replaceAll(".", "").replace(",", ".") };
  }
  const plain = text.replaceAll(",", ".");
  const [, top, bottom = "100"] = plain.match(/^(-?[\d.]+) *(?:\/ *([\d.]+)|%)$/) ?? [];
  const share = Number(top) / Number(bottom);
  return { text: Number.isFinite(share) ? String(Number(share.toPrecision(15))) : plain };
}
