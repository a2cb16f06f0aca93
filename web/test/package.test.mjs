// The packed tarball in a browser: as it is, and bundled by esbuild.

import assert from "node:assert/strict";
import { test } from "node:test";
import { encode } from "qrmend";
import { Project } from "../../bindings/js/test/tarball.mjs";
import { site } from "./support.mjs";

const project = new Project();
const open = await site({ folder: project.folder });
const png = await encode("drawn", { format: "png" });

/** A page with the package's exports as globals, and the list of wasm files that it has asked for. */
async function openPlain(t, head = "") {
  const program = `import "./node_modules/qrmend/dist/polyfill.js";
    Object.assign(window, await import("./node_modules/qrmend/dist/index.js"));`;
  project.write("plain.js", program);
  project.write("plain.html", `${head}<script type="module" src="plain.js"></script>`);
  const page = await open(t, "plain.html");
  await page.waitForFunction(() => window.decode);
  const asked = [];
  page.on("request", (request) => asked.push(...(request.url().match(/\w+\.wasm$/) ?? [])));
  return [page, asked];
}

for (const format of ["esm", "iife"]) {
  test(`an ${format} bundle works with the URLs of its wasm, the polyfill's worker too`, async (t) => {
    const program = `
      import { configure, decode } from "qrmend";
      import "qrmend/polyfill";
      import full from "qrmend/full.wasm";
      import lean from "qrmend/lean.wasm";
      configure({ lean, full });
      window.decode = decode;`;
    project.bundle(format, program, { format, loader: { ".wasm": "file" } });
    const type = format === "esm" ? "module" : "";
    project.write("out/index.html", `<script type="${type}" src="${format}.js"></script>`);
    const page = await open(t, "out/index.html");
    const texts = await page.evaluate(async (png) => {
      const [{ rawValue }] = await new BarcodeDetector().detect(new Blob([png]));
      return [rawValue, (await decode(png))[0].text];
    }, png);
    assert.deepEqual(texts, ["drawn", "drawn"]);
    assert.ok(page.workers().some((worker) => worker.url().startsWith("blob:")));
  });
}

test("what a browser draws is read with the lean module alone", async (t) => {
  const [page, asked] = await openPlain(t);
  const read = await page.evaluate(async (png) => {
    const blob = new Blob([png]);
    const image = Object.assign(new Image(), { src: URL.createObjectURL(blob) });
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), { width: 400, height: 400 });
    const context = canvas.getContext("2d");
    context.drawImage(image, 10, 10);
    const bitmap = await createImageBitmap(blob);
    const frame = new VideoFrame(canvas, { timestamp: 0 });
    const detector = new BarcodeDetector({ formats: ["qr_code"] });
    const results = [];
    for (const input of [image, canvas, context.getImageData(0, 0, 400, 400), bitmap, frame]) {
      results.push((await decode(input))[0].text, (await detector.detect(input))[0].rawValue);
    }
    const [{ rawValue, boundingBox }] = await detector.detect(blob);
    const refusal = await detector
      .detect(document.createElement("video"))
      .catch((error) => error.name);
    return [...results, rawValue, boundingBox instanceof DOMRectReadOnly, refusal];
  }, png);
  assert.deepEqual(read, [...Array(11).fill("drawn"), true, "InvalidStateError"]);
  assert.deepEqual(asked, ["lean_bg.wasm"]);
});

for (const [where, head, instances] of [
  ["off the page's thread", "", 0],
  [
    "on it, if the page allows no worker",
    `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'">`,
    1,
  ],
]) {
  test(`the polyfill reads ${where}`, async (t) => {
    const [page] = await openPlain(t, head);
    const outcome = await page.evaluate(async (png) => {
      const { instantiate } = WebAssembly;
      let instances = 0;
      WebAssembly.instantiate = (...args) => ++instances && instantiate(...args);
      const [{ rawValue }] = await new BarcodeDetector().detect(new Blob([png]));
      return [rawValue, instances];
    }, png);
    assert.deepEqual(outcome, ["drawn", instances]);
  });
}

test("an SVG is read, with its corners in its own units", async (t) => {
  const [page] = await openPlain(t);
  const read = await page.evaluate(async () => {
    const svg = new Blob([await encode("vector", { scale: 2 })]);
    const lists = [await decode(svg), await check(svg), (await new Merger().add(svg)).symbols];
    return lists.map(([{ text, corners }]) => [text, Math.round(corners[2].x)]);
  });
  assert.deepEqual(read, Array(3).fill(["vector", 50]));
});

test("a file that only the browser opens is read", async (t) => {
  const [page] = await openPlain(t);
  const bmp = bmpOf(await encode("a BMP", { format: "matrix" }));
  assert.equal(await page.evaluate(async (bmp) => (await decode(bmp))[0].text, bmp), "a BMP");
});

/** 32 bits a pixel, and 4 pixels a module with a margin of 4. */
function bmpOf(rows) {
  const side = 4 * (rows.length + 8);
  const file = Buffer.alloc(54 + 4 * side * side, 255).fill(0, 0, 54);
  file.write("BM");
  const fields = { 2: file.length, 10: 54, 14: 40, 18: side, 22: -side, 26: 0x20_0001 };
  for (const [offset, value] of Object.entries(fields)) file.writeInt32LE(value, Number(offset));
  for (let at = 0; at < side * side; at++) {
    const [x, y] = [at % side, at / side].map((pixel) => Math.floor(pixel / 4) - 4);
    if (rows[y]?.[x]) file.fill(0, 54 + 4 * at, 57 + 4 * at);
  }
  return Uint8Array.from(file);
}
