import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { inFreshWorker, picture, texts, withChannels } from "./support.mjs";

const LEAN = "lean_bg.wasm";
const FULL = "full_bg.wasm";
const blot = (x, y) => x > 9 && x < 18 && y > 9 && y < 18;
const ruin = (x, y) => x > 8 && y > 8;

test("reading frames downloads at most 300 KB", (t) => {
  const root = new URL("..", import.meta.url);
  const gzipped = (bytes) => gzipSync(bytes, { level: 9 }).length;
  const module = gzipped(readFileSync(new URL(`generated/${LEAN}`, root)));
  for (const contents of [
    'export { decode } from "./dist/index.js";',
    'export { Camera } from "./dist/camera.js";',
  ]) {
    const { outputFiles } = buildSync({
      stdin: { contents, resolveDir: fileURLToPath(root) },
      bundle: true,
      minify: true,
      format: "esm",
      // These are imported only with their own modules.
      external: ["node:*", "../generated/full.js", "../generated/documents.js"],
      write: false,
    });
    const total = module + gzipped(outputFiles[0].contents);
    t.diagnostic(`${total} bytes gzipped for ${contents}`);
    assert.ok(total <= 300_000, `${total} bytes`);
  }
});

test("frames with UTF-8, damage or nothing legible need only the lean module", async () => {
  const { symbols, loaded } = await inFreshWorker([
    await picture("https://example.org"),
    await picture("Grüße, 世界 🌍"),
    await picture("Grüße, unlabelled", { eci: false }),
    await picture("under a blot of ink", { level: "H" }, blot),
    await picture("漢字のモードで書いた長い長い文章です", { kanji: true, level: "L" }, ruin),
  ]);
  const expected = [
    "https://example.org",
    "Grüße, 世界 🌍",
    "Grüße, unlabelled",
    "under a blot of ink",
  ];
  assert.deepEqual(texts(symbols), expected);
  assert.deepEqual(loaded, [LEAN]);
});

for (const [name, data, text, options] of [
  ["Kanji mode", "点茗と漢字", "点茗と漢字", { kanji: true }],
  ["Shift JIS", "82b182f182c982bf82cd90a28a45", "こんにちは世界"],
  ["GBK", "bbb6d3adcab9d3c3b6feceacc2eb", "欢迎使用二维码"],
  ["Windows-1251", "cff0e8e2e5f22c20eae0ea20e4e5ebe03f", "Привет, как дела?"],
  ["Windows-1252", "4772fcdf6520617573204bf66c6e", "Grüße aus Köln"],
  ["binary data", "00ff80fe0102", null],
]) {
  test(`${name} is handed over to the full module`, async () => {
    const code = await picture(options ? data : Buffer.from(data, "hex"), options);
    const { symbols, loaded } = await inFreshWorker([code, await picture("and the next")]);
    assert.deepEqual(texts(symbols), [text, "and the next"]);
    if (text !== null) assert.deepEqual(loaded, [LEAN, FULL]);
  });
}

test("memory is flat over 10,000 frames", async () => {
  const frames = [
    await picture("damaged", { level: "H", minVersion: 3 }, blot),
    { data: new Uint8Array(160 * 120).fill(128), width: 160, height: 120 },
  ];
  for (let size = 1; size <= 18; size++) {
    frames.push(withChannels(await picture("x".repeat(4 * size)), [1, 3, 4][size % 3]));
  }
  const { symbols, memory } = await inFreshWorker(frames, 10_000 / frames.length);
  assert.equal(symbols.length, frames.length - 1);
  assert.ok(memory[4] > 0);
  assert.equal(memory.at(-1), memory[4]);
});
