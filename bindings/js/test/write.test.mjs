import assert from "node:assert/strict";
import { test } from "node:test";
import jsQR from "jsqr";
import { check, decode, encode, repair } from "qrmend";
import sharp from "sharp";
import { picture, texts } from "./support.mjs";

const TEXT = "https://example.org/größe";
const logo = {
  data: Uint8Array.from({ length: 3 * 64 }, (_, at) => (at % 3 ? 0 : 200)),
  width: 8,
  height: 8,
};

async function readByPeer(file) {
  const { data, info } = await sharp(file)
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return jsQR(new Uint8ClampedArray(data), info.width, info.height)?.data;
}

test("another reader reads our SVG and PNG, plain and styled", async () => {
  const styled = { shape: "rounded", foreground: "#123", background: "#fffbe8", logo, scale: 8 };
  for (const options of [{ scale: 4 }, styled]) {
    assert.equal(await readByPeer(Buffer.from(await encode(TEXT, options))), TEXT);
    assert.equal(await readByPeer(await encode(TEXT, { ...options, format: "png" })), TEXT);
  }
});

test("the symbol's options are kept", async () => {
  const options = { level: "Q", minVersion: 5, mask: 3, gs1: true };
  const [symbol] = await decode(await encode("0109501101530003", { ...options, format: "png" }));
  const { level, version, mask, symbologyIdentifier } = symbol;
  assert.deepEqual([level, version, mask, symbologyIdentifier], ["Q", "5", 3, "]Q3"]);
  const strip = await encode("0123456789", { family: "rmqr", format: "matrix" });
  assert.deepEqual(
    [strip.length, strip[0].length, strip[0][0], strip[1][1]],
    [11, 27, true, false],
  );
  assert.equal(
    (await sharp(await encode("x", { format: "png", width: 300 })).metadata()).width,
    300,
  );
});

test("colours have their CSS names, and a logo's size may be a fraction", async () => {
  const named = { foreground: "navy", background: "rgb(255 250 240)", logo, logoSize: "1/4" };
  const plain = { foreground: "#000080", background: "#fffaf0", logo, logoSize: 25 };
  assert.equal(await encode(TEXT, named), await encode(TEXT, plain));
});

test("bytes come back as they were", async () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  assert.deepEqual((await decode(await encode(bytes, { format: "png" })))[0].bytes, bytes);
});

test("what cannot be written rejects, and names the cause", async () => {
  for (const [data, options, message] of [
    [42, {}, /expected a string/],
    ["\ud83d", {}, /surrogate/],
    ["x".repeat(3000), {}, /bytes/],
    ["x", { level: "Z" }, /option level/],
    ["x", { format: "gif" }, /option format/],
    ["x", { scale: 1.5 }, /option scale/],
    ["x", { margin: -1 }, /option margin/],
    ["x", { foreground: "reddish" }, /option foreground/],
    ["x", { logo: new Uint8Array(9) }, /not an image/],
  ]) {
    await assert.rejects(encode(data, options), message);
  }
});

test("repair gives the original, module for module, from a picture or a symbol", async () => {
  const options = { level: "H", mask: 5 };
  const blotted = await picture(TEXT, options, (x, y) => x > 9 && x < 20 && y > 9 && y < 20);
  const original = await encode(TEXT, { ...options, format: "matrix" });
  assert.deepEqual(await repair(blotted, { format: "matrix" }), [original]);
  const [symbol] = await decode(blotted);
  const [png] = await repair(symbol, { format: "png" });
  assert.equal(await readByPeer(png), TEXT);
});

test("check passes a good code and names the flaw of a bad one", async () => {
  const good = await check(await picture(TEXT), { dpi: 254 });
  assert.deepEqual([texts(good), good[0].passes, good[0].flaws], [[TEXT], true, []]);
  assert.equal(good[0].moduleMillimetres.toFixed(1), "0.4");
  const [faint] = await check(await encode(TEXT, { format: "png", foreground: "#ddd" }));
  assert.deepEqual([faint.passes, faint.flaws[0].name], [false, "low_contrast"]);
});
