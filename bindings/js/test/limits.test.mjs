// How sure a read is, and how long a search may take.

import assert from "node:assert/strict";
import { mock, test } from "node:test";
import { check, decode, examine, examinePages, Merger, repair } from "qrmend";
import { pdfOf, picture, pngOf, sheetOf, texts } from "./support.mjs";

const NAMES = Array.from({ length: 16 }, (_, at) => `label ${at}`);
const sheet = sheetOf(await Promise.all(NAMES.map((name) => picture(name))), 4);

/** Says to stop from its nth call on. */
function after(calls) {
  const stop = () => ++stop.calls >= calls;
  return Object.assign(stop, { calls: 0 });
}

test("a read says whether it went past the standard's limit, and strict refuses those", async () => {
  const text = "https://example.org/qr/walrus/77";
  const clean = await picture(text, { level: "L" });
  const rows = (await decode(clean))[0].grid.trim().split("\n");
  const grid = rows.map((row, y) => (y < 9 ? row : row.slice(0, 19).padEnd(25, "?"))).join("\n");
  const prefix = "https://example";
  const [sure] = await decode(clean, { strict: true });
  assert.deepEqual([sure.withinLimit, sure.evidence], [true, null]);
  const [daring] = await decode({ grid }, { prefix });
  assert.ok(daring.text === text && !daring.withinLimit && daring.evidence > 20);
  assert.deepEqual(await decode({ grid }, { prefix, strict: true }), []);
});

test("a search that is stopped half way keeps what it read, and says so", async () => {
  const counter = after(Infinity);
  const whole = await decode(sheet, { stop: counter });
  assert.deepEqual([texts(whole), whole.cutShort], [NAMES, undefined]);
  const counts = [];
  for (let calls = 1; calls <= counter.calls; calls += Math.ceil(counter.calls / 40)) {
    const some = await decode(sheet, { stop: after(calls) });
    assert.ok(some.cutShort && some.every(({ text }) => NAMES.includes(text)));
    counts.push(some.length);
  }
  assert.ok(counts[0] === 0 && counts.some((count) => count > 0), `${counts}`);
  assert.deepEqual(texts(await decode(sheet)), NAMES);
});

test("every call that reads takes the limits", async () => {
  const file = await pngOf(sheet);
  const merge = (input, options) => new Merger(options).add(input);
  for (const call of [decode, examine, check, repair, merge]) {
    for (const input of [sheet, file]) {
      assert.equal((await call(input, { stop: after(2) })).cutShort, true, call.name);
      assert.ok(!(await call(input, { timeout: 600_000 })).cutShort, call.name);
    }
  }
});

test("each page has its own time", async (t) => {
  // A clock that ticks when it is asked, so that the machine's speed does not matter.
  let now = 0;
  mock.method(performance, "now", () => ++now);
  t.after(() => mock.restoreAll());
  const pdf = pdfOf([await picture("first"), await picture("second"), await picture("third")]);
  await decode(pdf, { timeout: 1e9 });
  const timeout = now / 2;
  assert.deepEqual(texts(await decode(pdf, { timeout })), ["first", "second", "third"]);
  const pages = [];
  for await (const { page, cutShort } of examinePages(pdf, { timeout: 1.5 })) {
    pages.push([page, cutShort]);
  }
  assert.deepEqual(pages, [
    [1, true],
    [2, true],
    [3, true],
  ]);
});

test("what stop throws reaches the caller, and the next call works", async () => {
  const [controller, reason] = [new AbortController(), new RangeError("enough")];
  controller.abort(reason);
  await assert.rejects(decode(sheet, { stop: () => controller.signal.throwIfAborted() }), reason);
  assert.deepEqual(texts(await decode(sheet)), NAMES);
});
