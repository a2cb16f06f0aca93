import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { decode, encode, repair } from "qrmend";
import {
  button,
  choose,
  download,
  message,
  picture,
  pngOf,
  send,
  site,
  texts,
} from "./support.mjs";

const TEXT = "https://example.org/qr/walrus/77";
const png = (text) => encode(text, { format: "png" });
const halves = await Promise.all(
  [9, 17].map((top) =>
    picture(TEXT, { level: "L" }, (x, y) => x > 8 && x < 25 && y >= top && y < top + 8),
  ),
);

/** The camera shows the two halves in turn, so only merging can read it. */
function filmOfHalves() {
  const folder = mkdtempSync(join(tmpdir(), "qrmend-"));
  after(() => rmSync(folder, { recursive: true }));
  const { width, height } = halves[0];
  const frames = halves.flatMap(({ data }) => [
    "FRAME\n",
    data,
    Buffer.alloc(data.length / 2, 128),
  ]);
  const parts = [`YUV4MPEG2 W${width} H${height} F3:1 Ip A1:1 C420jpeg\n`, ...frames];
  writeFileSync(join(folder, "camera.y4m"), Buffer.concat(parts.map((part) => Buffer.from(part))));
  return join(folder, "camera.y4m");
}

const open = await site(
  "--use-fake-device-for-media-stream",
  `--use-file-for-fake-video-capture=${filmOfHalves()}`,
);

test("the examples read in one click, and the reprint reads back", async (t) => {
  const page = await open(t);
  await button(page, "Read this torn ticket").click();
  assert.equal(await message(page).textContent(), "https://example.org/tickets/4217");
  await page.getByText(/after rebuilding \d+ damaged bytes/).waitFor();
  assert.deepEqual(texts(await decode(await download(page, "Reprint as PNG"))), [
    "https://example.org/tickets/4217",
  ]);
  await button(page, "Glare, twice").click();
  await page.getByText("Merged from 2 views").waitFor();
});

test("a dropped file is read, outlined and copied", async (t) => {
  const page = await open(t, "", { permissions: ["clipboard-read", "clipboard-write"] });
  await send(page, "drop", { "code.png": await pngOf(await picture(TEXT, { level: "L" })) });
  assert.equal(await message(page).textContent(), TEXT);
  const box = await page.locator("#photo .outline.read").evaluate((path) => {
    const { x, y, width, height } = path.getBBox();
    return [x, y, width, height].map(Math.round);
  });
  assert.deepEqual(box, [16, 16, 100, 100]);
  assert.equal(
    await page.getByRole("link", { name: "Open example.org" }).getAttribute("href"),
    TEXT,
  );
  await button(page, "Copy").click();
  await button(page, "Copied").waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), TEXT);
});

test("a pasted picture that falls short is merged with one that is picked next", async (t) => {
  const page = await open(t);
  await send(page, "paste", { "upper.png": await pngOf(halves[0]) });
  await page.getByText(/25×25 symbol at level L, but its block needs/).waitFor();
  await choose(page, "Add to 1 picture", await pngOf(halves[1]));
  assert.equal(await message(page).textContent(), TEXT);
  await page.getByText("Merged from 2 views").waitFor();
});

test("the camera's frames are merged, and then it is switched off", async (t) => {
  const page = await open(t, "", { permissions: ["camera"] });
  const stream = await page.evaluateHandle(() => {
    const seen = {};
    const video = document.querySelector("video");
    video.addEventListener("play", () => Object.assign(seen, { stream: video.srcObject }));
    return seen;
  });
  await button(page, "Use the camera").click();
  assert.equal(await message(page).textContent(), TEXT);
  await page.getByText(/Merged from \d+ views/).waitFor();
  assert.equal(await stream.evaluate(({ stream }) => stream.active), false);
});

test("a payload is text, and only http and https become links", async (t) => {
  const page = await open(t);
  const dialogs = [];
  page.on("dialog", (dialog) => dialogs.push(dialog.message()));
  const markup = '<img src=x onerror="alert(1)"><script>alert(2)</script>';
  for (const [payload, shown = payload] of [
    [markup],
    ["javascript:alert(3)"],
    ["data:text/html,<b>bold</b>"],
    ["https://example.org/\u202egpj.exe", "https://example.org/U+202Egpj.exe"],
    [Uint8Array.of(0, 255, 128), "00 ff 80"],
  ]) {
    await send(page, "drop", { "code.png": await png(payload) });
    assert.equal(await message(page).textContent(), shown);
    assert.equal(await page.locator("#results :is(a, img, script, b)").count(), 0);
  }
  assert.deepEqual([dialogs, page.context().pages().length], [[], 1]);
});

test("the parts of a long message are joined as they come", async (t) => {
  const page = await open(t);
  const grids = readFileSync(new URL("../../bindings/js/test/parts.txt", import.meta.url), "utf8");
  const [[first], [second]] = await Promise.all(
    grids.split("\n\n").map((grid) => repair({ grid }, { format: "png" })),
  );
  await send(page, "drop", { "1.png": first });
  await page.getByText("Part 2 of 2 is missing").waitFor();
  await send(page, "drop", { "2.png": second });
  assert.equal(await message(page).textContent(), "a message in two parts");
});

test("a file that is no picture is named, and the others are read", async (t) => {
  const page = await open(t);
  await send(page, "drop", { "notes.png": "not a picture", "code.png": await png("still read") });
  assert.equal(await message(page).textContent(), "still read");
  await page.getByText("cannot open notes.png").waitFor();
});

test("a code that is not read is told of beside one that is", async (t) => {
  const page = await open(t);
  await send(page, "drop", { "good.png": await png("good"), "bad.png": await pngOf(halves[0]) });
  assert.equal(await message(page).textContent(), "good");
  await page.getByText("A code in bad.png was not read").waitFor();
});

test("a camera that is refused is explained", async (t) => {
  const page = await open(t, "", { permissions: [] });
  await button(page, "Use the camera").click();
  await page.getByText(/The camera (is not allowed|did not start)/).waitFor();
});

test("a read can be cancelled, and the next one works", async (t) => {
  const page = await open(t);
  // The worker is held up in loading its module, so it is certain to be busy.
  const stalled = new Promise((resolve) =>
    page.context().route("**/*.wasm", resolve, { times: 1 }),
  );
  await send(page, "drop", { "code.png": await png("never read") });
  await stalled;
  const ended = page.workers()[0].waitForEvent("close");
  await button(page, "Cancel").click();
  await Promise.all([ended, page.getByText("Cancelled.").waitFor()]);
  await send(page, "drop", { "code.png": await png("read") });
  assert.equal(await message(page).textContent(), "read");
});

test("after one visit it works offline", async (t) => {
  const page = await open(t, "", { serviceWorkers: "allow" });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.context().setOffline(true);
  await page.reload();
  await button(page, "Read this torn ticket").click();
  assert.equal(await message(page).textContent(), "https://example.org/tickets/4217");
  await page.getByRole("link", { name: "Write" }).click();
  await page.getByText("It will scan").waitFor();
});

test("the package reads what a browser draws with the lean module alone", async (t) => {
  const page = await open(t);
  const asked = [];
  await page.route("**/package/**", (route) => {
    const file = route.request().url().split("/package/")[1];
    asked.push(file);
    return route.fulfill({ path: join(import.meta.dirname, "../../bindings/js", file) });
  });
  const read = await page.evaluate(
    async (bytes) => {
      const { BarcodeDetector, decode } = await import("/package/dist/index.js");
      const blob = new Blob([new Uint8Array(bytes)]);
      const image = Object.assign(new Image(), { src: URL.createObjectURL(blob) });
      await image.decode();
      const canvas = Object.assign(document.createElement("canvas"), { width: 400, height: 400 });
      const context = canvas.getContext("2d");
      context.drawImage(image, 10, 10);
      const bitmap = await createImageBitmap(blob);
      const frame = new VideoFrame(canvas, { timestamp: 0 });
      const results = [];
      for (const input of [image, canvas, context.getImageData(0, 0, 400, 400), bitmap, frame]) {
        results.push((await decode(input))[0].text);
      }
      const detector = new BarcodeDetector({ formats: ["qr_code"] });
      const [{ rawValue, boundingBox }] = await detector.detect(blob);
      const refusal = await detector
        .detect(document.createElement("video"))
        .catch((error) => error.name);
      return [...results, rawValue, boundingBox instanceof DOMRectReadOnly, refusal];
    },
    [...(await png("drawn"))],
  );
  assert.deepEqual(read, [...Array(6).fill("drawn"), true, "InvalidStateError"]);
  assert.deepEqual(
    asked.filter((file) => file.endsWith(".wasm")),
    ["generated/qrmend_reader_bg.wasm"],
  );

  const rows = await encode("only a browser opens a BMP", { format: "matrix" });
  const bmp = [...bmpOf(rows)];
  const opened = await page.evaluate(async (bytes) => {
    const { decode } = await import("/package/dist/index.js");
    return (await decode(new Uint8Array(bytes)))[0].text;
  }, bmp);
  assert.equal(opened, "only a browser opens a BMP");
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
  return file;
}
