// Chromium's fake camera, which plays a file in a loop and opens it anew for each stream.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";

export const [WIDTH, HEIGHT] = [640, 480];
export const ALLOWED = { permissions: ["camera"] };

export class Film {
  #file = join(mkdtempSync(join(tmpdir(), "qrmend-")), "camera.y4m");
  flags = ["--use-fake-device-for-media-stream", `--use-file-for-fake-video-capture=${this.#file}`];

  constructor() {
    after(() => rmSync(join(this.#file, ".."), { recursive: true }));
    this.show([]);
  }

  /** Each frame is a list of grey pictures, side by side about its middle. */
  show(...frames) {
    const header = `YUV4MPEG2 W${WIDTH} H${HEIGHT} F10:1 Ip A1:1 C420jpeg\n`;
    const chroma = Buffer.alloc((WIDTH * HEIGHT) / 2, 128);
    const parts = frames.flatMap((pictures) => [Buffer.from("FRAME\n"), lumaOf(pictures), chroma]);
    writeFileSync(this.#file, Buffer.concat([Buffer.from(header), ...parts]));
  }
}

function lumaOf(pictures) {
  const luma = Buffer.alloc(WIDTH * HEIGHT, 170);
  let left = (WIDTH - pictures.reduce((sum, { width }) => sum + width, 0)) >> 1;
  for (const { data, width, height } of pictures) {
    const corner = ((HEIGHT - height) >> 1) * WIDTH + left;
    for (let y = 0; y < height; y++) {
      luma.set(data.subarray(y * width, (y + 1) * width), corner + y * WIDTH);
    }
    left += width;
  }
  return luma;
}

/** On a phone this comes with the camera. Playwright has no name for it. */
export async function allowZoom(page) {
  const own = await page.context().newCDPSession(page);
  const { browserContextId } = (await own.send("Target.getTargetInfo")).targetInfo;
  const browser = await page.context().browser().newBrowserCDPSession();
  for (const panTiltZoom of [false, true]) {
    const permission = { name: "camera", panTiltZoom };
    await browser.send("Browser.setPermission", {
      permission,
      setting: "granted",
      browserContextId,
    });
  }
}

/** In the page: gives every camera a torch, which the fake one lacks. */
export function fitTorch() {
  const track = MediaStreamTrack.prototype;
  const { getCapabilities, getSettings, applyConstraints } = track;
  track.getCapabilities = function () {
    return { ...getCapabilities.call(this), torch: true };
  };
  track.getSettings = function () {
    return { ...getSettings.call(this), torch: this.torch ?? false };
  };
  track.applyConstraints = async function (constraints) {
    const { torch } = constraints.advanced[0];
    if (torch === undefined) await applyConstraints.call(this, constraints);
    else this.torch = torch;
  };
}
