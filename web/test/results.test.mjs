// Sheets of many codes, and codes that hold fields.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode } from "qrmend";
import {
  assertAccessible,
  button,
  DESKTOP,
  download,
  isInView,
  PHONE,
  picture,
  pngOf,
  screenshot,
  send,
  sheetOf,
  site,
} from "./support.mjs";

const open = await site();
const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
const IBAN = "DE89370400440532013000";
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

/** The fields of the card for this file, by their labels. */
async function fieldsIn(page, png) {
  await send(page, "drop", { "code.png": png });
  await page.locator("#results .fields").waitFor();
  const [labels, values] = await Promise.all(
    ["dt", "dd > span"].map((part) => page.locator(`#results .fields ${part}`).allTextContents()),
  );
  return Object.fromEntries(labels.map((label, at) => [label, values[at]]));
}

for (const device of [PHONE, DESKTOP]) {
  const { width } = device.viewport;

  test(`60 codes with 14 texts are all outlined, counted and copied: ${width} wide`, async (t) => {
    const page = await open(t, "", { ...device, ...CLIPBOARD });
    const names = Array.from({ length: 60 }, (_, at) => `label ${at % 14}`);
    const sheet = sheetOf(await Promise.all(names.map((name) => picture(name))), 10);
    await send(page, "drop", { "sheet.png": await pngOf(sheet) });
    await page.getByRole("heading", { name: "Read 60 codes, 14 different" }).waitFor();
    assert.equal(await page.locator("#photo .outline.read").count(), 60);
    const times = await page.locator(".times").allTextContents();
    assert.deepEqual(times, [...Array(4).fill("× 5"), ...Array(10).fill("× 4")]);
    assert.ok(await isInView(button(page, "Copy all")));
    await button(page, "Copy all").click();
    await button(page, "Copied").waitFor();
    assert.equal(await clipboard(page), names.slice(0, 14).join("\n"));
    await page.locator(".list summary").nth(1).click();
    await page.getByText("Found 5 times.").waitFor();
    assert.equal(await page.locator("#photo .pointed").count(), 5);
    await screenshot(page, "sheet");
    await assertAccessible(page);
  });

  test(`what the forms write is read back as the same fields: ${width} wide`, async (t) => {
    const page = await open(t, "", { ...device, ...CLIPBOARD });
    for (const [kind, typed, shown] of [
      [
        "Wi-Fi",
        { "Network name": 'Café; "Süd"', Password: "a;b:c\\d,e f" },
        { "Wi-Fi network": 'Café; "Süd"', Password: "a;b:c\\d,e f", Security: "WPA or WPA2" },
      ],
      [
        "Contact",
        { Name: "Ada Example", Organisation: "Nuts, Bolts; Co", Phone: "+44 20 7946 0000" },
      ],
      ["Payment", { "Pay to": "Example e.V.", IBAN, "Amount in euros": "12.50", Message: "Dues" }],
    ]) {
      await page.getByRole("link", { name: "Write" }).click();
      await page.getByRole("radio", { name: kind }).check();
      for (const [name, value] of Object.entries(typed)) {
        await page.getByRole("textbox", { name, exact: true }).fill(value);
      }
      await page.getByText("It will scan").waitFor();
      await screenshot(page, `write-${kind}`);
      await assertAccessible(page);
      const png = await download(page, "Download PNG");
      await page.getByRole("link", { name: "Read", exact: true }).click();
      assert.deepEqual(await fieldsIn(page, png), shown ?? typed);
      await screenshot(page, `read-${kind}`);
      await assertAccessible(page);
    }
    await button(page, "Copy IBAN").click();
    await page.getByText("Copied").waitFor();
    assert.equal(await clipboard(page), IBAN);
  });
}

test("an IBAN that cannot be right is pointed out, in reading and in writing", async (t) => {
  const page = await open(t);
  const wrong = IBAN.replace("89", "98");
  const [{ text }] = await decode(
    await encode({ kind: "transfer", payee: "Example e.V.", iban: IBAN }, { format: "png" }),
  );
  const fields = await fieldsIn(page, await encode(text.replace(IBAN, wrong), { format: "png" }));
  assert.equal(fields.IBAN, wrong);
  assert.match(await page.locator("#results .notice.bad").textContent(), /IBAN/);

  await page.getByRole("link", { name: "Write" }).click();
  await page.getByRole("radio", { name: "Payment" }).check();
  await page.getByRole("textbox", { name: "Pay to" }).fill("Example e.V.");
  await page.getByRole("textbox", { name: "IBAN" }).fill(wrong);
  await page.locator("#scan-verdict").getByText(/IBAN/).waitFor();
  assert.ok(await button(page, "Download PNG").isDisabled());
});
