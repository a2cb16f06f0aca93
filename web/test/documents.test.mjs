// PDF, HEIC and TIFF in the page, and the download of its modules.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  HEIC,
  message,
  PHONE,
  pdfOf,
  picture,
  pngOf,
  screenshot,
  send,
  site,
  tiffOf,
} from "./support.mjs";

const open = await site();

test("they open through a module that is fetched only then", async (t) => {
  const page = await open(t, "", PHONE);
  const asked = [];
  page.context().on("request", (request) => asked.push(request.url()));
  await send(page, "drop", { "code.png": await pngOf(await picture("a PNG")) });
  assert.equal(await message(page).textContent(), "a PNG");
  assert.ok(!asked.some((url) => /documents.*wasm/.test(url)));

  const blank = { data: new Uint8Array(100).fill(255), width: 10, height: 10 };
  for (const [name, file, text] of [
    ["photo.heic", HEIC, "a HEIC"],
    ["scan.tif", await tiffOf(await picture("a TIFF")), "a TIFF"],
    ["letter.pdf", pdfOf([blank, await picture("a PDF")]), "a PDF"],
  ]) {
    await send(page, "drop", { [name]: file });
    assert.equal(await message(page).textContent(), text);
    const share = (path) => path.getBBox().width / path.ownerSVGElement.viewBox.baseVal.width;
    const outlined = await page.locator("#photo .outline.read").evaluate(share);
    assert.equal(Math.round(29 * outlined), 21, name);
  }
  await page.getByText("On page 2.").waitFor();
  await screenshot(page, "pdf");
  assert.equal(asked.filter((url) => /documents.*wasm/.test(url)).length, 1);
});

test("on a slow link the download shows its progress", async (t) => {
  const page = await open(t, "", PHONE);
  const network = await page.context().newCDPSession(page);
  const limit = (downloadThroughput) => {
    const conditions = { offline: false, latency: 0, uploadThroughput: -1, downloadThroughput };
    return network.send("Network.emulateNetworkConditions", conditions);
  };
  await network.send("Network.enable");
  await network.send("Network.setCacheDisabled", { cacheDisabled: true });
  await limit(150_000);
  await page.reload();
  await button(page, "Read this torn ticket").click();
  await page
    .locator("#progress")
    .getByText(/Downloading the reader: [1-9]\d?%/)
    .waitFor();
  await screenshot(page, "download");
  await limit(-1);
  assert.equal(await message(page).textContent(), "https://example.org/tickets/4217");
  assert.equal(await page.locator(".download:visible").count(), 0);
});

test("a download that fails is told of, and tried again", async (t) => {
  const page = await open(t);
  await page.context().route("**/documents*.wasm", (route) => route.abort(), { times: 1 });
  const files = { "letter.pdf": pdfOf([await picture("a PDF")]) };
  await send(page, "drop", files);
  await page.getByText("The reader could not be downloaded.").waitFor();
  await send(page, "drop", files);
  assert.equal(await message(page).textContent(), "a PDF");
});
