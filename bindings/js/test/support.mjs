import { once } from "node:events";
import { readFileSync } from "node:fs";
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

/** Two pictures of a 25×25 symbol, neither of which reads alone. */
export function halvesOf(text) {
  const hide = (top) => (x, y) => x > 8 && x < 25 && y >= top && y < top + 8;
  return Promise.all([9, 17].map((top) => picture(text, { level: "L" }, hide(top))));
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

/** Grey pictures side by side, in cells as large as the largest. */
export function sheetOf(pictures, columns) {
  const cell = Math.max(...pictures.flatMap(({ width, height }) => [width, height]));
  const [width, height] = [columns * cell, Math.ceil(pictures.length / columns) * cell];
  const data = new Uint8Array(width * height).fill(255);
  for (const [index, one] of pictures.entries()) {
    const corner = Math.floor(index / columns) * cell * width + (index % columns) * cell;
    for (let y = 0; y < one.height; y++) {
      data.set(one.data.subarray(y * one.width, (y + 1) * one.width), corner + y * width);
    }
  }
  return { data, width, height };
}

/** A page for each grey picture, at a point a pixel. */
export function pdfOf(pictures) {
  const stream = (entries, content) =>
    `<< ${entries} /Length ${content.length} >>\nstream\n${content}\nendstream`;
  const pages = pictures.flatMap(({ data, width, height }, at) => [
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${width} ${height}] /Contents ${4 + 3 * at} 0 R
      /Resources << /XObject << /Code ${5 + 3 * at} 0 R >> >> >>`,
    stream("", `${width} 0 0 ${height} 0 0 cm /Code Do`),
    stream(
      `/Subtype /Image /Width ${width} /Height ${height} /ColorSpace /DeviceGray /BitsPerComponent 8`,
      Buffer.from(data).toString("latin1"),
    ),
  ]);
  const kids = pictures.map((_, at) => `${3 + 3 * at} 0 R`).join(" ");
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Kids [${kids}] /Count ${pictures.length} >>`,
    ...pages,
  ];
  let [body, table] = ["%PDF-1.4\n", "0000000000 65535 f \n"];
  for (const [at, object] of objects.entries()) {
    table += `${`${body.length}`.padStart(10, "0")} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  const size = objects.length + 1;
  const trailer = `trailer\n<< /Size ${size} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(`${body}xref\n0 ${size}\n${table}${trailer}`, "latin1");
}

export function tiffOf({ data, width, height }) {
  return sharp(data, { raw: { width, height, channels: 1 } })
    .tiff({ compression: "lzw" })
    .toBuffer();
}

/** `picture("a HEIC")`, as libheif saved it. sharp has no encoder for that. */
export const HEIC = readFileSync(new URL("code.heic", import.meta.url));
