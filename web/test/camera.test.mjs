// `qrmend/camera`, from the packed tarball, bundled by esbuild.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Project } from "../../bindings/js/test/tarball.mjs";
import { ALLOWED, allowZoom, Film, fitTorch, WIDTH } from "./film.mjs";
import { halvesOf, picture, site } from "./support.mjs";

const project = new Project();
const program = `
  import { configure } from "qrmend";
  import { Camera } from "qrmend/camera";
  import lean from "qrmend/lean.wasm";

  configure({ lean });
  const video = document.querySelector("video");
  const seen = { codes: [], unread: [], errors: [], frames: 0 };
  const camera = new Camera(video, (symbol) => seen.codes.push(symbol), {
    onFrame: (unread) => Object.assign(seen, { unread, frames: seen.frames + 1 }),
    onError: (error) => seen.errors.push(error.code),
  });
  Object.assign(window, { Camera, camera, seen, video });`;
project.bundle("main", program, { loader: { ".wasm": "file" } });
project.write("out/index.html", '<video></video><script type="module" src="main.js"></script>');

const folder = `${project.folder}/out`;
const film = new Film();
const open = await site({ folder, flags: film.flags });
const [left, right] = await Promise.all([picture("left"), picture("right")]);

/** Waits until so many more frames have been searched, and gives the texts so far. */
async function textsAfter(page, frames) {
  const start = await page.evaluate(() => seen.frames);
  await page.waitForFunction((frames) => seen.frames >= frames, start + frames);
  return page.evaluate(() => seen.codes.map((code) => code.text).sort());
}

test("each code is reported once, by a worker, through a pause; a stop forgets them", async (t) => {
  film.show([left, right]);
  const page = await open(t, "", ALLOWED);
  await page.evaluate(() => camera.start());
  assert.deepEqual(await textsAfter(page, 5), ["left", "right"]);
  const [worker] = page.workers();
  const stream = await page.evaluateHandle(() => video.srcObject);

  const frames = await page.evaluate(() => camera.pause() ?? seen.frames);
  await page.waitForTimeout(500);
  const paused = await page.evaluate(() => [camera.state, video.paused, seen.frames]);
  assert.deepEqual(paused, ["paused", true, frames]);
  await page.evaluate(() => camera.start());
  assert.deepEqual(await textsAfter(page, 3), ["left", "right"]);

  await Promise.all([worker.waitForEvent("close"), page.evaluate(() => camera.stop())]);
  assert.equal(await stream.evaluate(({ active }) => active), false);
  await page.evaluate(() => camera.start());
  assert.deepEqual(await textsAfter(page, 3), ["left", "left", "right", "right"]);
  await page.evaluate(() => camera.forget());
  assert.equal((await textsAfter(page, 3)).length, 6);
});

test("only the region is searched, and corners are the whole frame's", async (t) => {
  film.show([left, right]);
  const page = await open(t, "", ALLOWED);
  await page.evaluate(() => {
    camera.region = { x: 0.5, y: 0.25, width: 0.5, height: 0.75 };
    return camera.start();
  });
  assert.deepEqual(await textsAfter(page, 3), ["right"]);
  const { x, y } = await page.evaluate(() => seen.codes[0].corners[0]);
  assert.deepEqual([x, y].map(Math.round), [WIDTH / 2 + 16, 198]);
});

test("a symbol that does not read is placed, and frames do not queue while it is busy", async (t) => {
  film.show([(await halvesOf("https://example.org/qr/walrus/77"))[0]]);
  const page = await open(t, "", ALLOWED);
  await page.evaluate(() => camera.start());
  await page.waitForFunction(() => seen.unread.length > 0);
  const [{ corners, tooSmall }] = await page.evaluate(() => seen.unread);
  assert.deepEqual([Math.round(corners[0].x / 10), tooSmall], [27, false]);

  // The worker is held up for ten of the camera's frames.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    window.mostWaiting = 0;
    let [before, sent] = [undefined, 0];
    Worker.prototype.postMessage = function (...args) {
      // A frame that was sent before this began is not counted.
      before ??= seen.frames;
      mostWaiting = Math.max(mostWaiting, ++sent - (seen.frames - before));
      postMessage.apply(this, args);
    };
  });
  await page.workers()[0].evaluate(() => {
    for (const end = Date.now() + 1000; Date.now() < end; );
  });
  assert.deepEqual(await textsAfter(page, 3), []);
  assert.equal(await page.evaluate(() => mostWaiting), 1);
});

test("a stop while it starts leaves no camera on", async (t) => {
  const page = await open(t, "", ALLOWED);
  const states = await page.evaluate(async () => {
    const { mediaDevices } = navigator;
    const ask = mediaDevices.getUserMedia.bind(mediaDevices);
    let asked;
    mediaDevices.getUserMedia = (constraints) => {
      asked = ask(constraints);
      return asked;
    };
    const starting = camera.start();
    camera.stop();
    await starting;
    await new Promise(setTimeout);
    return [camera.state, (await asked).active, video.srcObject];
  });
  assert.deepEqual(states, ["stopped", false, null]);
});

test("a camera that is refused, missing or unplugged gives a code", async (t) => {
  const codeOf = (page, options) =>
    page.evaluate(
      (options) => new Camera(video, () => {}, options).start().catch((error) => error.code),
      options,
    );
  assert.equal(await codeOf(await open(t, "", { permissions: [] }), {}), "camera_denied");
  const page = await open(t, "", ALLOWED);
  assert.equal(await codeOf(page, { device: "no such id" }), "camera_missing");
  assert.equal(await codeOf(page, { charset: "klingon" }), "invalid_option");
  const outcome = await page.evaluate(async () => {
    await camera.start();
    video.srcObject.getTracks()[0].dispatchEvent(new Event("ended"));
    return [camera.state, seen.errors];
  });
  assert.deepEqual(outcome, ["stopped", ["camera_failed"]]);
});

test("cameras are listed and chosen, with torch and zoom where they have them", async (t) => {
  const flags = ["--use-fake-device-for-media-stream=device-count=2"];
  const page = await (await site({ folder, flags }))(t);
  await allowZoom(page);
  await page.evaluate(() => camera.start());
  const [first, second] = await page.evaluate(() => Camera.list());
  assert.deepEqual(await page.evaluate(() => [camera.device, camera.torch]), [first, null]);
  assert.equal(
    await page.evaluate(() => camera.setTorch(true).catch((error) => error.code)),
    "camera_failed",
  );
  await page.evaluate((id) => camera.setDevice(id), second.id);
  assert.deepEqual(await page.evaluate(() => camera.device), second);
  await textsAfter(page, 2);

  const { value, min, max } = await page.evaluate(() =>
    camera.setZoom(1e6).then(() => camera.zoom),
  );
  assert.ok(min < max && value === max);
  await page.evaluate(fitTorch);
  assert.equal(await page.evaluate(() => camera.setTorch(true).then(() => camera.torch)), true);
});
