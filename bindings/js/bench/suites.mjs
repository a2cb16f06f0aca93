// npm run bench -- FOLDER...: reads and CPU time beside zxing-wasm and jsQR, on the same RGBA pixels.
//
// A folder has a manifest.jsonl, with a line a picture: {"file", "group", "codes": [{"text", "corners"}]}.
// --readers qrmend,zxing-wasm leaves jsQR out, which takes most of the time; --every N takes every
// Nth picture; --native PROGRAM also compares each file's payloads with that build's.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import jsQR from "jsqr";
import { decode } from "qrmend";
import sharp from "sharp";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";

// By default zxing-wasm fetches its module from a CDN.
const zxing = fileURLToPath(import.meta.resolve("zxing-wasm/reader/zxing_reader.wasm"));
prepareZXingModule({ overrides: { wasmBinary: readFileSync(zxing) } });

const READERS = {
  qrmend: (pixels) => decode(pixels),
  "qrmend-fast": (pixels) => decode(pixels, { effort: "fast" }),
  "zxing-wasm": async (pixels) =>
    (await readBarcodes(pixels, { formats: ["QRCode"] })).map(({ text, position }) => ({
      text,
      corners: Object.values(position),
    })),
  jsQR: ({ data, width, height }) => {
    const code = jsQR(data, width, height);
    const { topLeftCorner, bottomRightCorner } = code?.location ?? {};
    return code ? [{ text: code.data, corners: [topLeftCorner, bottomRightCorner] }] : [];
  },
};

function isInside(outline, { corners }) {
  const mean = (axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
  const sides = outline.map(([ax, ay], index) => {
    const [bx, by] = outline[(index + 1) % outline.length];
    return (bx - ax) * (mean("y") - ay) > (by - ay) * (mean("x") - ax);
  });
  return new Set(sides).size === 1;
}

/** Each labelled code counts once. A symbol is wrong if its text differs from the label where it lies. */
function judge(codes, symbols) {
  const [read, wrong] = [new Set(), []];
  for (const symbol of symbols) {
    const here = codes.filter((code) => !code.corners || isInside(code.corners, symbol));
    const agreeing = here.filter((code) => (code.text ?? symbol.text) === symbol.text);
    const match = agreeing.find((code) => !read.has(code));
    if (match) read.add(match);
    if (agreeing.length === 0 && (here.length > 0 || codes.length === 0)) wrong.push(symbol);
  }
  return { read: read.size, wrong: wrong.length };
}

async function pixelsOf(path) {
  const picture = sharp(path, { failOn: "none", autoOrient: true })
    .toColourspace("srgb")
    .ensureAlpha();
  const { data, info } = await picture.raw().toBuffer({ resolveWithObject: true });
  const bytes = new Uint8ClampedArray(data.buffer, data.byteOffset, data.length);
  return { data: bytes, width: info.width, height: info.height };
}

async function measure(folder, rows, names) {
  const groups = {};
  const totals = Object.fromEntries(names.map((name) => [name, { read: 0, wrong: 0, seconds: 0 }]));
  // Loading and first compiling are not counted.
  const first = await pixelsOf(join(folder, rows[0].file));
  for (const name of names) await READERS[name](first);
  for (const [index, { file, group, codes }] of rows.entries()) {
    const pixels = await pixelsOf(join(folder, file));
    groups[group] ??= Object.fromEntries(["codes", ...names].map((name) => [name, 0]));
    groups[group].codes += codes.length;
    for (const name of index % 2 ? names.toReversed() : names) {
      const start = process.cpuUsage();
      const symbols = await READERS[name](pixels);
      const { user, system } = process.cpuUsage(start);
      const { read, wrong } = judge(codes, symbols);
      groups[group][name] += read;
      totals[name].read += read;
      totals[name].wrong += wrong;
      totals[name].seconds += (user + system) / 1e6;
    }
  }
  for (const total of Object.values(totals)) total.seconds = Number(total.seconds.toFixed(2));
  console.table(groups);
  console.table(totals);
}

async function compare(program, folder, rows) {
  const args = ["decode", "--json", ...rows.map((row) => row.file)];
  const { stdout } = spawnSync(program, args, { cwd: folder, encoding: "utf8", maxBuffer: 1e9 });
  const payloads = (symbols) => JSON.stringify(symbols.map(({ text }) => text ?? null).sort());
  let same = 0;
  for (const { file, symbols = [] } of stdout.trim().split("\n").map(JSON.parse)) {
    const ours = await decode(readFileSync(join(folder, file))).catch(() => []);
    if (payloads(ours) === payloads(symbols)) same += 1;
    else console.log(`${file}: ${payloads(ours)}, natively ${payloads(symbols)}`.slice(0, 300));
  }
  console.log(`${same} of ${rows.length} files give the same payloads as ${program}`);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    readers: { type: "string", default: "qrmend,zxing-wasm,jsQR" },
    every: { type: "string", default: "1" },
    native: { type: "string" },
  },
});
for (const folder of positionals) {
  const lines = readFileSync(join(folder, "manifest.jsonl"), "utf8").trim().split("\n");
  const rows = lines.filter((_, index) => index % Number(values.every) === 0).map(JSON.parse);
  console.log(basename(folder));
  if (values.readers) await measure(folder, rows, values.readers.split(","));
  if (values.native) await compare(resolve(values.native), folder, rows);
}
