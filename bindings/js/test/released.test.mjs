// What the package offered in 0.1.0. Programs rely on all of it: add to the package, but do not
// change this file, or `released.ts`, which does the same for the types.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as qrmend from "qrmend";
import sharp from "sharp";

const { BarcodeDetector, Merger, check, decode, encode, examine, join } = qrmend;
const { parseGrid, repair, sampleGrid } = qrmend;

const TEXT = "ticket://example.org/walrus/7701";
const png = await encode(TEXT, { level: "L", format: "png", scale: 4 });
const grid = await encode(TEXT, { level: "L", format: "grid" });
const pixels = await pixelsOf(png);
const corners = [
  { x: 16, y: 16 },
  { x: 116, y: 16 },
  { x: 116, y: 116 },
  { x: 16, y: 116 },
];

async function pixelsOf(file) {
  const raw = sharp(file).toColourspace("srgb").ensureAlpha().raw();
  const { data, info } = await raw.toBuffer({ resolveWithObject: true });
  return { data: new Uint8ClampedArray(data), width: info.width, height: info.height };
}

function hidden(isHidden) {
  const row = (cells, y) => cells.replace(/./g, (cell, x) => (isHidden(x, y) ? "?" : cell));
  return { grid: grid.split("\n").map(row).join("\n") };
}

/** The object has these fields, and may have more. A constructor stands for any value of its kind. */
function assertHas(object, fields) {
  for (const [name, expected] of Object.entries(fields)) {
    if (typeof expected === "function") assert.equal(object[name]?.constructor, expected, name);
    else assert.deepEqual(object[name], expected, name);
  }
}

const PLACED = { corners: Array, family: "qr", version: "2", mirrored: false, page: 1 };
const SYMBOL = {
  ...PLACED,
  text: TEXT,
  bytes: new TextEncoder().encode(TEXT),
  grid,
  charset: "UTF-8",
  charsetGuessed: false,
  level: "L",
  mask: Number,
  inverted: false,
  part: null,
  symbologyIdentifier: "]Q1",
};
const BLOCK = { parity: 10, errors: 0, erasures: 0, known: 0, solved: true, shortBy: 0 };

test("decode takes every kind of input", async () => {
  const grey = pixels.data.filter((_, at) => at % 4 === 0);
  const rgb = Uint8Array.from(pixels.data.filter((_, at) => at % 4 < 3));
  const others = ["jpeg", "webp", "gif"].map((type) => sharp(png).toFormat(type).toBuffer());
  const files = [png, png.buffer, new DataView(png.buffer), new Blob([png])];
  const rasters = [pixels, { ...pixels, data: grey }, { ...pixels, data: rgb }];
  for (const input of [...files, ...(await Promise.all(others)), ...rasters]) {
    const [symbol, ...rest] = await decode(input);
    assertHas(symbol, SYMBOL);
    const rounded = symbol.corners.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
    assert.deepEqual([rounded, rest], [corners, []]);
    assertHas((await decode(symbol))[0], SYMBOL);
  }
  assert.deepEqual(await decode({ data: new Uint8Array(), width: 0, height: 0 }), []);
});

test("every option is taken, also from one object for all calls, or left undefined", async () => {
  // A grey square. A logo that is itself a code would be read too.
  const logo = Buffer.from(
    "iVBORw0KGgoAAAANSUhEUgAAAAgAAAAICAAAAADhZOFXAAAAEElEQVR42mNsYIAAJgaKGAAmCACQtTEKkQAAAABJRU5ErkJggg==",
    "base64",
  );
  const options = {
    ...{ effort: "max", prefix: "https://", corners, charset: "utf-8", families: ["qr", "model1"] },
    ...{ maxSymbols: 1, maxMegapixels: 1, format: "png", scale: 8, dpi: 300, margin: 4 },
    ...{ foreground: "#123", background: "#fffffe", finderColor: "#000000ff", shape: "rounded" },
    ...{ finderShape: "square", logo, logoSize: 10, caption: "a walrus", width: undefined },
    ...{ level: "H", family: "qr", minVersion: 5, mask: 3, eci: true, kanji: false, gs1: false },
  };
  const blank = Object.fromEntries(Object.keys(options).map((name) => [name, undefined]));
  const written = await encode(TEXT, options);
  assertHas((await decode(written, options))[0], { text: TEXT, version: "5", level: "H", mask: 3 });
  for (const given of [options, blank]) {
    assertHas((await examine(png, given)).symbols[0], SYMBOL);
    assertHas((await check(png, given))[0], SYMBOL);
    assertHas((await new Merger(given).add(png)).symbols[0], SYMBOL);
    assert.equal((await repair(written, given)).length, 1);
  }
  for (const effort of ["fast", "normal"]) assertHas((await decode(pixels, { effort }))[0], SYMBOL);
  assert.match(await encode(TEXT, { width: "25mm", shape: "dots" }), /width="25mm"/);
  // `map` passes an index where the options go.
  assertHas((await Promise.all([png, pixels].map(decode)))[1][0], SYMBOL);
  assert.match((await Promise.all(["a", "b"].map(encode)))[1], /<svg/);
});

test("text in other character sets is read from pixels", async () => {
  const read = async (data, written, options) =>
    (await decode(await pixelsOf(await encode(data, { ...written, format: "png" })), options))[0];
  assertHas(await read("点茗", { kanji: true }), { text: "点茗", charset: "Shift_JIS" });
  const bytes = Buffer.from("4772fcdf6520617573204bf66c6e", "hex");
  assertHas(await read(bytes), { text: "Grüße aus Köln", charsetGuessed: true });
  assertHas(await read(Uint8Array.of(0xe4, 0xe0), {}, { charset: "windows-1251" }), { text: "да" });
  assertHas(await read(Uint8Array.of(0, 255, 128)), { text: null, charset: null });
  assertHas(await read("123", { family: "micro" }), { family: "micro", text: "123" });
  assertHas(await read("123", { family: "rmqr", minVersion: "R7x43" }), { family: "rmqr" });
});

test("examine tells of repairs and failures", async () => {
  const { symbols, unread, warnings } = await examine(png);
  assertHas(symbols[0], { ...SYMBOL, seen: grid });
  assertHas(symbols[0].blocks[0], BLOCK);
  assert.deepEqual([unread, warnings], [[], []]);

  const short = hidden((x, y) => x > 18 && y > 8);
  assertHas((await examine(short)).unread[0], {
    ...PLACED,
    ...{ cause: "too_damaged", message: String, level: "L", legible: String, seen: String },
    ...{ blocks: Array, blockMap: Int8Array },
  });
  for (const prefix of ["ticket://exa", new TextEncoder().encode("ticket://exa")]) {
    assertHas((await decode(short, { prefix }))[0], SYMBOL);
  }
});

test("a merger gives each symbol once, until it is reset", async () => {
  const half = (top) => hidden((x, y) => x > 8 && y >= top && y < top + 8);
  const merger = new Merger();
  const first = await merger.add(half(9));
  assert.deepEqual([first.symbols, first.unread.length], [[], 1]);
  const [symbol] = (await merger.add(half(17))).symbols;
  assertHas(symbol, { ...SYMBOL, sources: [0, 1], seen: String, blocks: Array });
  assert.deepEqual((await merger.add(png)).symbols, []);
  assert.equal(merger.reset(), undefined);
  assertHas((await merger.add(png)).symbols[0], { sources: [0] });
});

test("stored grids are read, and joined as symbols or as they are", async () => {
  const stored = readFileSync(new URL("parts.txt", import.meta.url), "utf8").split("\n\n");
  const grids = stored.map((grid) => ({ grid }));
  const parts = (await Promise.all(grids.map((grid) => decode(grid)))).flat();
  assertHas(parts[1].part, { index: 1, total: 2, parity: Number });
  const message = { text: "a message in two parts", bytes: Uint8Array };
  assertHas(await join(parts.toReversed()), message);
  assertHas(await join(grids, { charset: "latin1" }), message);
  assertHas(await join(JSON.parse(JSON.stringify(parts))), message);
  await assert.rejects(join(parts.slice(1)), Error);
});

test("encode and repair give each format", async () => {
  const matrix = grid
    .trim()
    .split("\n")
    .map((row) => [...row].map((cell) => cell === "#"));
  assert.deepEqual(await encode(SYMBOL.bytes, { level: "L", format: "matrix" }), matrix);
  assert.deepEqual(await repair(png, { format: "matrix" }), [matrix]);
  assert.deepEqual(await repair({ grid }, { format: "grid" }), [grid]);
  assert.deepEqual(await repair(pixels), [await encode(TEXT, { level: "L", format: "svg" })]);
  assert.deepEqual(await repair(png, { format: "png", scale: 4 }), [png]);
});

test("check judges a picture", async () => {
  const [symbol] = await check(pixels, { dpi: 254 });
  assertHas(symbol, { ...SYMBOL, passes: true, flaws: [], contrast: Number, quietZone: Number });
  assertHas(symbol, { modulePixels: Number, moduleMillimetres: Number });
  assertHas(symbol.correction, { left: Number, capacity: Number });
  const [faint] = await check(await encode(TEXT, { format: "png", foreground: "#ddd" }));
  assertHas(faint.flaws[0], { name: "low_contrast", message: String, fatal: true });
});

test("grids are sampled and parsed", async () => {
  assert.equal(await sampleGrid(pixels, corners), grid);
  assert.equal(await sampleGrid(png, corners, 2), grid);
  assert.equal(await sampleGrid(png, Array(4).fill(corners[0]), "2"), null);
  assert.equal(await parseGrid(grid.replaceAll("#", "1").replaceAll(".", "0")), grid);
});

test("bad input rejects with the same kind of error", async () => {
  for (const [call, kind] of [
    [() => decode("ticket.png"), TypeError],
    [() => decode({ ...pixels, width: 7 }), RangeError],
    [() => decode(png.slice(0, 60)), Error],
    [() => decode(pixels, { effort: "more" }), Error],
    [() => check({ grid }), TypeError],
    [() => check(png, { dpi: 0 }), RangeError],
    [() => encode(42), TypeError],
    [() => encode("\ud83d"), RangeError],
    [() => encode("x".repeat(3000)), Error],
    [() => join("parts"), TypeError],
    [() => parseGrid(7), TypeError],
  ]) {
    await assert.rejects(call, kind);
  }
});

test("BarcodeDetector and its polyfill", async () => {
  assert.deepEqual(await BarcodeDetector.getSupportedFormats(), ["qr_code"]);
  assert.throws(() => new BarcodeDetector({ formats: [] }), TypeError);
  for (const input of [pixels, new Blob([png])]) {
    const [code] = await new BarcodeDetector({ formats: new Set(["qr_code"]) }).detect(input);
    assertHas(code, { rawValue: TEXT, format: "qr_code", cornerPoints: Array });
    const { x, y, width, height, left, top, right, bottom } = code.boundingBox;
    const sides = [x, y, width, height, left, top, right, bottom].map(Math.round);
    assert.deepEqual(sides, [16, 16, 100, 100, 16, 16, 116, 116]);
  }
  await import("qrmend/polyfill");
  assert.equal(globalThis.BarcodeDetector, BarcodeDetector);
});
