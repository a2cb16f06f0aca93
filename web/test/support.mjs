// The built page on a loopback server, in the machine's own Chromium.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { preview } from "vite";

export * from "../../bindings/js/test/support.mjs";

function executable() {
  const folders = process.env.PATH.split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find((path) => existsSync(path));
  assert.ok(found, "install Chromium, or name it in $CHROMIUM");
  return found;
}

async function launch(folder, flags) {
  const server = await preview({
    ...{ configFile: false, appType: "mpa", build: { outDir: folder } },
    logLevel: "silent",
    preview: { host: "127.0.0.1", port: 0 },
  });
  const quiet = ["background-networking", "component-update", "sync", "quic", "gpu"];
  const browser = await chromium.launch({
    executablePath: executable(),
    args: [...quiet.map((feature) => `--disable-${feature}`), "--no-first-run", ...flags],
  });
  const origin = `http://127.0.0.1:${server.httpServer.address().port}`;
  return { browser, origin, close: () => Promise.all([browser.close(), server.close()]) };
}

/** Gives `open(t, path, options)`. Its test fails if the page throws, or asks for more than its own files. */
export async function site({ folder = join(import.meta.dirname, "../dist"), flags = [] } = {}) {
  const { browser, origin, close } = await launch(folder, flags);
  after(close);
  return async (t, path = "", options = {}) => {
    const context = await browser.newContext({ serviceWorkers: "block", ...options });
    context.setDefaultTimeout(60_000);
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      const isOwn = request
        .url()
        .replace(/^blob:/, "")
        .startsWith(`${origin}/`);
      if (!isOwn || request.method() !== "GET") faults.push(request.url());
    });
    t.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    const page = await context.newPage();
    await page.goto(`${origin}/${path}`);
    return page;
  };
}

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
export const DESKTOP = { viewport: { width: 1280, height: 800 } };

/** With $SCREENSHOTS naming a folder, keeps a picture of the screen there. */
export async function screenshot(page, name) {
  if (!process.env.SCREENSHOTS) return;
  const { width } = page.viewportSize();
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${width}.png`) });
}

/** Whether all of it is on the screen without scrolling. */
export async function isInView(locator) {
  const { y, height } = await locator.boundingBox();
  return y >= 0 && y + height <= locator.page().viewportSize().height;
}

/** Sends files, given as `{name: bytes}`, in a drop or a paste event. */
export function send(page, event, files) {
  const entries = Object.entries(files).map(([name, bytes]) => [
    name,
    Uint8Array.from(Buffer.from(bytes)),
  ]);
  const dispatch = ([event, entries]) => {
    const data = new DataTransfer();
    for (const [name, bytes] of entries) data.items.add(new File([bytes], name));
    const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
    document.body.dispatchEvent(new (event === "drop" ? DragEvent : ClipboardEvent)(event, init));
  };
  return page.evaluate(dispatch, [event, entries]);
}

export const button = (page, name) => page.getByRole("button", { name });
export const message = (page) => page.locator(".payload:not(.unverified):visible").first();

export async function choose(page, name, buffer) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, name).click(),
  ]);
  await chooser.setFiles({ name: "chosen.png", mimeType: "image/png", buffer });
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path());
}

export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const findings = violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target)}`);
  assert.deepEqual(findings, []);
  const overflow = () =>
    document.documentElement.scrollWidth - document.documentElement.clientWidth;
  assert.equal(await page.evaluate(overflow), 0, "the page scrolls sideways");
}
