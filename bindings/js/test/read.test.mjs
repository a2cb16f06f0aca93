import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  BarcodeDetector,
  decode,
  encode,
  examine,
  join,
  Merger,
  parseGrid,
  sampleGrid,
} from "qrmend";
import sharp from "sharp";
import { full } from "../dist/modules.js";
import { halvesOf, MARGIN, picture, pngOf, SCALE, texts, withChannels } from "./support.mjs";

const TEXT = "ticket://example.org/walrus/7701";
const png = await encode(TEXT, { format: "png" });
const rounded = (corners) => corners.map(({ x, y }) => [Math.round(x), Math.round(y)]);
const square = (near, far) => [
  [near, near],
  [far, near],
  [far, far],
  [near, far],
];
const points = (corners) => corners.map(([x, y]) => ({ x, y }));
const HELLO_CORNERS = square(MARGIN * SCALE, (MARGIN + 21) * SCALE);

test("a symbol has its text, bytes and corners, from any kind of pixels", async () => {
  const grey = await picture("hello");
  for (const channels of [1, 3, 4]) {
    const [symbol, ...others] = await decode(withChannels(grey, channels));
    assert.deepEqual(others, []);
    assert.deepEqual(symbol.bytes, new TextEncoder().encode("hello"));
    assert.deepEqual(rounded(symbol.corners), HELLO_CORNERS);
    const { text, family, version, level, part } = symbol;
    assert.deepEqual([text, family, version, level, part], ["hello", "qr", "1", "M", null]);
  }
});

test("files are read from bytes, buffers and blobs", async () => {
  const padded = Buffer.concat([Buffer.alloc(5), png]).subarray(5);
  const others = await Promise.all(
    ["jpeg", "webp", "gif"].map((type) => sharp(png).toFormat(type).toBuffer()),
  );
  for (const file of [png, png.buffer, padded, new Blob([png]), ...others]) {
    assert.deepEqual(texts(await decode(file)), [TEXT]);
  }
});

test("the project's ruined code is read, and its repairs are told", async () => {
  const file = readFileSync(new URL("../../../assets/ruined.png", import.meta.url));
  const [symbol] = (await examine(file)).symbols;
  assert.equal(symbol.text, "https://example.org/tickets/4217");
  assert.equal(symbol.blocks.length, 4);
  assert.ok(symbol.blocks.every((block) => block.solved && block.erasures > 0));
  assert.ok(symbol.seen.includes("?") && !symbol.grid.includes("?"));
});

test("a picture with no code gives an empty list", async () => {
  for (const side of [0, 1, 200]) {
    const data = new Uint8Array(side * side);
    assert.deepEqual(await decode({ data, width: side, height: side }), []);
  }
});

test("bad input rejects with an Error, and the next call works", async () => {
  const good = await picture("next");
  for (const [input, options, message] of [
    [undefined, {}, /expected a file's bytes/],
    [{}, {}, /expected a file's bytes/],
    ["ticket.png", {}, /not a string/],
    [new Uint8Array(), {}, /empty/],
    [Buffer.from("some words"), {}, /not an image/],
    [png.slice(0, 60), {}, /truncated/],
    [Buffer.from(await encode(TEXT)), {}, /SVG files are not supported; convert/],
    [await sharp(png).resize(1100).toBuffer(), { maxMegapixels: 1 }, /over the limit/],
    [{ ...good, width: 7 }, {}, /are not 7×116/],
    [{ ...good, height: -1 }, {}, /whole numbers/],
    [{ ...good, data: [...good.data] }, {}, /Uint8Array/],
    [{ grid: "#.\n.#" }, {}, /2 modules wide/],
    [good, { effort: "more" }, /effort must be fast, normal or max/],
    [good, { charset: "klingon" }, /unknown character set/],
    [good, { corners: [{ x: 1, y: 2 }] }, /four points/],
    [good, { families: ["aztec"] }, /families must be/],
    [good, { maxSymbols: 0 }, /maxSymbols must be/],
    [good, { prefix: 7 }, /prefix must be/],
    [good, { strict: "yes" }, /strict must be/],
    [good, { timeout: 0 }, /timeout must be/],
    [good, { timeout: "1s" }, /timeout must be/],
    [good, { stop: true }, /stop must be/],
  ]) {
    await assert.rejects(
      decode(input, options),
      (error) => error instanceof Error && error.code && message.test(error.message),
      `${message}`,
    );
    assert.deepEqual(texts(await decode(good)), ["next"]);
  }
});

test("after a trap the module starts afresh, and a merger carries on", async () => {
  const [engine, merger] = [await full(), new Merger()];
  await merger.add(await picture("before"));
  const unreachable = new WebAssembly.RuntimeError("unreachable");
  assert.throws(
    () =>
      engine.run(() => {
        throw unreachable;
      }),
    { cause: unreachable },
  );
  assert.deepEqual(texts((await merger.add(await picture("after"))).symbols), ["after"]);
  assert.deepEqual(texts(await decode(png)), [TEXT]);
});

test("options hold for one call only", async () => {
  const micro = await picture("12345", { family: "micro" });
  assert.deepEqual(await decode(micro, { families: ["qr"] }), []);
  assert.deepEqual(texts(await decode(micro)), ["12345"]);
  const bytes = await picture(Uint8Array.of(0xe4, 0xe0));
  assert.deepEqual(texts(await decode(bytes, { charset: "windows-1251" })), ["да"]);
  assert.deepEqual(texts(await decode(bytes, { charset: "latin1" })), ["äà"]);
});

test("a grid that falls short says how far, and a prefix completes it", async () => {
  const rows = (await encode(TEXT, { level: "L", format: "grid" })).trim().split("\n");
  const grid = rows.map((row, y) => (y < 9 ? row : row.slice(0, 19).padEnd(25, "?"))).join("\n");
  const { symbols, unread } = await examine({ grid });
  assert.deepEqual(symbols, []);
  const [{ cause, message, blocks, blockMap }] = unread;
  assert.equal(cause, "too_damaged");
  assert.match(message, /found a 25×25 symbol at level L/);
  assert.ok(blocks[0].shortBy > 0);
  assert.deepEqual([blockMap.length, blockMap[0], blockMap[624]], [625, -1, 0]);
  assert.deepEqual(texts(await decode({ grid }, { prefix: "ticket://exa" })), [TEXT]);
  assert.deepEqual(await decode({ grid }, { prefix: "mailto:someone@" }), []);
});

test("a pattern or siblings stand in for what is lost", async () => {
  const label = (serial) => `00${serial};lot=A7;site=north-quay;bay=chilled-goods;qty=12`;
  const isLost = (x, y) => x > 18 && y > 8;
  const ruined = await picture(label(4217), { level: "L" }, isLost);
  const like = await decode(await picture(label(4216), { level: "L" }));
  assert.deepEqual(await decode(ruined), []);
  for (const hint of [{ like }, { pattern: `\\d{6}${label("").slice(2)}` }]) {
    assert.deepEqual(texts(await decode(ruined, hint)), [label(4217)]);
  }
  const refusal = (message) => ({ code: "invalid_option", message });
  await assert.rejects(decode(ruined, { pattern: "(a)\\1" }), refusal(/backreferences/));
  await assert.rejects(decode(ruined, { like: ["text"] }), refusal(/list of symbols/));
});

test("grids are sampled inside given corners, and parsed from CSV", async () => {
  const grid = await encode("hello", { format: "grid" });
  assert.equal(await sampleGrid(await picture("hello"), points(HELLO_CORNERS)), grid);
  assert.equal(await sampleGrid(await picture("hello"), points(square(5, 5)), 1), null);
  const csv = grid.replaceAll("#", "1,").replaceAll(".", "0,").replaceAll(",\n", "\r\n");
  assert.equal(await parseGrid(`\ufeff${csv}`), grid);
});

test("views are merged when none reads alone, and a symbol is given once", async () => {
  const [upper, lower] = await halvesOf(TEXT);
  const merger = new Merger();
  const first = await merger.add(upper);
  assert.deepEqual([first.symbols.length, first.unread.length], [0, 1]);
  const file = await pngOf(lower);
  const [symbol] = (await merger.add(file)).symbols;
  assert.deepEqual([symbol.text, symbol.sources], [TEXT, [0, 1]]);
  const again = await merger.add(png);
  assert.deepEqual([again.symbols, texts(again.repeats)], [[], [TEXT]]);
  merger.reset();
  assert.deepEqual((await merger.add(png)).symbols[0].sources, [0]);
});

test("the parts of a message are joined", async () => {
  const grids = readFileSync(new URL("parts.txt", import.meta.url), "utf8").split("\n\n");
  const parts = (await Promise.all(grids.map((grid) => decode({ grid })))).flat();
  const { text, parityChecked } = await join(parts.toReversed());
  assert.deepEqual([text, parityChecked], ["a message in two parts", true]);
  const withoutGrids = parts.map((part) => ({ ...part, grid: "" }));
  assert.equal((await join(withoutGrids)).text, text);
  await assert.rejects(join(parts.slice(1)), /part 1 of 2 is missing/);
});

test("BarcodeDetector follows the Shape Detection API", async () => {
  assert.deepEqual(await BarcodeDetector.getSupportedFormats(), ["qr_code"]);
  for (const formats of [[], ["unknown"], ["qr"]]) {
    assert.throws(() => new BarcodeDetector({ formats }), TypeError);
  }
  const pixels = withChannels(await picture("hello"), 4);
  const [{ rawValue, format, cornerPoints, boundingBox }] = await new BarcodeDetector().detect(
    pixels,
  );
  assert.deepEqual([rawValue, format, rounded(cornerPoints)], ["hello", "qr_code", HELLO_CORNERS]);
  assert.deepEqual([boundingBox.left, boundingBox.width].map(Math.round), [16, 84]);
  assert.deepEqual(await new BarcodeDetector({ formats: ["ean_13"] }).detect(pixels), []);
  await import("qrmend/polyfill");
  assert.equal(globalThis.BarcodeDetector, BarcodeDetector);
});
