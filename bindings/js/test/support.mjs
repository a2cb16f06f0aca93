import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { encode } from "qrmend";
import sharp from "sharp";

export const SCALE = 4;
export const MARGIN = 4;

/** A code as grey pixels. `hide(x, y)` says which modules are covered. */
export async function picture(data, options = {}, hide = () => false) {
  const rows = await encode(data, { ...options, format: "matrix" });
  const [width, height] = [rows[0].length, rows.length].map((side) => (side + 2 * MARGIN) * SCALE);
  const grey = Uint8Array.from({ length: width * height }, (_, at) => {
    const [x, y] = [at % width, at / width].map((pixel) => Math.floor(pixel / SCALE) - MARGIN);
    return hide(x, y) || rows[y]?.[x] ? 0 : 255;
  });
  return { data: grey, width, height };
}

export function withChannels({ data, width, height }, channels) {
  const byte = (_, at) => (at % channels === 3 ? 255 : data[Math.floor(at / channels)]);
  return { data: Uint8ClampedArray.from({ length: channels * data.length }, byte), width, height };
}

export function pngOf({ data, width, height }) {
  return sharp(data, { raw: { width, height, channels: 1 } })
    .png()
    .toBuffer();
}

export const texts = (symbols) => symbols.map((symbol) => symbol.text);

/** Decodes the pictures, over and over, in a worker that has loaded nothing yet. See `fresh.mjs`. */
export async function inFreshWorker(pictures, rounds = 1) {
  const url = new URL("fresh.mjs", import.meta.url);
  const [result] = await once(new Worker(url, { workerData: { pictures, rounds } }), "message");
  return result;
}
