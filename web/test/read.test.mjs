import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { decode, encode, repair } from "qrmend";
import {
  button,
  choose,
  download,
  halvesOf,
  message,
  pdfOf,
  picture,
  pngOf,
  send,
  site,
  texts,
} from "./support.mjs";

const TEXT = "https://example.org/qr/walrus/77";
const png = (text) => encode(text, { format: "png" });
const halves = await halvesOf(TEXT);
const open = await site();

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
  assert.equal(await page.getByText("not read").count(), 0);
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
  assert.equal(await page.getByText("not read").count(), 0);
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
    ["https://exam\u00adple.org/\u200da\u2060", "https://examU+00ADple.org/U+200DaU+2060"],
    ["\u200ehttps://example.org/\u3164\ufe0f", "U+200Ehttps://example.org/U+3164U+FE0F"],
    ["https://example.org\t.example.net/\u00a0", "https://example.orgU+0009.example.net/U+00A0"],
    ["a family: 👩‍👩‍👧"],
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
  await page.getByText("Cannot read notes.png").waitFor();
});

test("a code that is not read is told of beside one that is", async (t) => {
  const page = await open(t);
  await send(page, "drop", { "good.png": await png("good"), "bad.png": await pngOf(halves[0]) });
  assert.equal(await message(page).textContent(), "good");
  await page.getByText("A code in bad.png was not read").waitFor();
});

test("a read can be cancelled, and the next one works", async (t) => {
  const page = await open(t);
  // The worker is held up in loading its module, so it is certain to be busy.
  await page.context().route("**/documents*.wasm", () => {}, { times: 1 });
  const stalled = page
    .context()
    .waitForEvent("request", (request) => /documents.*wasm/.test(request.url()));
  await send(page, "drop", { "code.pdf": pdfOf([await picture("never read")]) });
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
