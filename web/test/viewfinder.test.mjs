import assert from "node:assert/strict";
import { test } from "node:test";
import { ALLOWED, allowZoom, Film, fitTorch } from "./film.mjs";
import {
  assertAccessible,
  button,
  DESKTOP,
  halvesOf,
  isInView,
  message,
  PHONE,
  picture,
  screenshot,
  site,
} from "./support.mjs";

const TEXT = "https://example.org/qr/walrus/77";
const halves = await halvesOf(TEXT);
const film = new Film();
const open = await site({ flags: film.flags });

test("frames that do not read alone are merged, and then the camera is switched off", async (t) => {
  film.show(...[0, 0, 0, 1, 1, 1, 1].map((half) => [halves[half]]));
  const page = await open(t, "", ALLOWED);
  const stream = await page.evaluateHandle(() => {
    const seen = {};
    const video = document.querySelector("video");
    video.addEventListener("play", () => Object.assign(seen, { stream: video.srcObject }));
    return seen;
  });
  await button(page, "Use the camera").click();
  assert.equal(await message(page).textContent(), TEXT);
  assert.equal(await stream.evaluate(({ stream }) => stream.active), false);
});

for (const device of [PHONE, DESKTOP]) {
  const { width, height } = device.viewport;

  test(`it fills the screen, with its controls, and says why it failed: ${width} wide`, async (t) => {
    film.show([halves[0]]);
    const page = await open(t, "", { ...ALLOWED, ...device });
    await allowZoom(page);
    await page.evaluate(fitTorch);
    await button(page, "Use the camera").click();
    await page.getByText("There is a code.").waitFor();
    assert.deepEqual(await page.locator("#video").boundingBox(), { x: 0, y: 0, width, height });
    assert.equal(await page.locator("#camera-outlines .unread").count(), 1);
    await button(page, "Torch").click();
    await page.getByRole("button", { name: "Torch", pressed: true }).waitFor();
    for (const control of ["zoom", "torch", "pause", "continue", "close"]) {
      assert.ok(await isInView(page.locator(`#camera-${control}`)), control);
    }
    await screenshot(page, "viewfinder");
    await button(page, "Pause").click();
    await page.getByText("Paused.").waitFor();
    await assertAccessible(page);
    await button(page, "Resume").click();
    await page.getByText("There is a code.").waitFor();
    await button(page, "Close").click();
    await page.getByRole("heading", { name: "Not read yet" }).waitFor();
  });
}

test("it can go on scanning, and gives each code once", async (t) => {
  const names = ["first", "second", "third"];
  const codes = await Promise.all(names.map((name) => picture(name)));
  film.show([]);
  const page = await open(t, "", { ...ALLOWED, ...PHONE });
  await button(page, "Use the camera").click();
  await page.getByLabel("Keep scanning").check();
  await button(page, "Close").click();
  film.show(...codes.flatMap((code) => Array(4).fill([code])), []);
  await button(page, "Use the camera").click();
  await button(page, "Done: 3 codes").waitFor();
  // The film comes round again.
  await page.waitForTimeout(1500);
  await screenshot(page, "scanning");
  await button(page, "Done: 3 codes").click();
  await page.getByRole("heading", { name: "Read 3 codes" }).waitFor();
  assert.deepEqual((await page.locator(".list .line").allTextContents()).sort(), names);
});

test("a camera that is refused is explained", async (t) => {
  const page = await open(t, "", { permissions: [] });
  await button(page, "Use the camera").click();
  await page.getByText("The camera is not allowed").waitFor();
});
