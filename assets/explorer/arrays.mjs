// Arrays of doubles to and from the {dtype, bdata} form in which they travel.

const CHUNK = 0x8000; // fromCharCode takes only so many arguments

/** @param {Packed} packed */
export function decode({ dtype, bdata }) {
  const text = atob(bdata);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return dtype === "f4"
    ? Float64Array.from(new Float32Array(bytes.buffer))
    : new Float64Array(bytes.buffer);
}

/** @param {Float64Array} values @returns {Packed} */
export function encode(values) {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  let text = "";
  for (let i = 0; i < bytes.length; i += CHUNK) {
    text += String.fromCharCode(...bytes.subarray(i, i + CHUNK));
  }
  return { dtype: "f8", bdata: btoa(text) };
}
