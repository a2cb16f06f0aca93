// PDF, HEIC and TIFF, and the texts that have fields.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode, examinePages, Merger, parseContent } from "qrmend";
import { HEIC, inFreshWorker, pdfOf, picture, pngOf, texts, tiffOf } from "./support.mjs";

const pdf = pdfOf([await picture("first"), await picture("second")]);
const place = ({ text, page, corners }) => [text, page, Math.round(corners[2].x)];

test("the module for documents is loaded only for them", async () => {
  const plain = await inFreshWorker([await pngOf(await picture("a PNG"))]);
  assert.deepEqual(plain.loaded, ["full_bg.wasm"]);
  const { symbols, loaded } = await inFreshWorker([
    HEIC,
    await tiffOf(await picture("a TIFF")),
    pdf,
  ]);
  assert.deepEqual(texts(symbols), ["a HEIC", "a TIFF", "first", "second"]);
  assert.deepEqual(loaded, ["full_bg.wasm", "documents_bg.wasm"]);
});

test("a PDF's corners are in points, however it is read", async () => {
  const places = [
    ["first", 1, 100],
    ["second", 2, 100],
  ];
  assert.deepEqual((await decode(pdf)).map(place), places);
  assert.deepEqual((await new Merger().add(pdf)).symbols.map(place), places);
  const pages = [];
  for await (const page of examinePages(pdf)) {
    const { width, scale } = page.picture();
    assert.equal(Math.round(width / scale), 116);
    pages.push(page);
  }
  assert.deepEqual(pages.flatMap((page) => page.symbols).map(place), places);
  assert.throws(() => pages[0].picture(), { code: "invalid_input" });
});

test("a document that is cut short is refused, and the next is read", async () => {
  await assert.rejects(decode(HEIC.subarray(0, 200)), { code: "corrupt_file" });
  await assert.rejects(examinePages(pdf.subarray(0, 40)).next(), { code: "corrupt_file" });
  assert.deepEqual(texts(await decode(HEIC)), ["a HEIC"]);
});

test("fields are written, and parsed again", async () => {
  const again = async (fields) =>
    parseContent((await decode(await encode(fields, { format: "png" })))[0].text);
  const wifi = { ssid: "a;b", password: 'c:"d"\\efg', security: "wpa3", hidden: true };
  assert.deepEqual(await again({ kind: "wifi", ...wifi }), { kind: "network", ...wifi, other: [] });
  const { name, phones, addresses } = await again({
    ...{ kind: "vcard", name: "Example, Ada", phones: ["1", "2"], address: ["1 Road", "Town"] },
  });
  assert.deepEqual([name, phones, addresses], ["Ada Example", ["1", "2"], ["1 Road, Town"]]);
  const transfer = { kind: "transfer", payee: "Ada", iban: "DE89 3704 0044 0532 0130 00" };
  const { iban, ibanFault, amount } = await again({ ...transfer, amount: "12.50" });
  assert.deepEqual([iban, ibanFault, amount], ["DE89370400440532013000", null, "12.50"]);
  assert.equal(await parseContent("https://example.org"), null);
});
