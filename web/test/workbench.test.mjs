import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode } from "qrmend";
import {
  assertAccessible,
  button,
  choose,
  DESKTOP,
  download,
  isInView,
  MARGIN,
  message,
  PHONE,
  picture,
  pngOf,
  SCALE,
  screenshot,
  send,
  site,
} from "./support.mjs";

const TEXT = "https://example.org/qr/walrus/77";
const SIDE = 25;
const truth = await encode(TEXT, { level: "L", format: "grid" });
const rows = truth.trim().split("\n");
const isCovered = (x, y) => x > 8 && x < 21 && y > 8 && y < 19;
const open = await site();

const settled = (page) => page.locator('#verdict[aria-busy="false"]').waitFor();

async function isRead(page) {
  await settled(page);
  return message(page).isVisible();
}

async function hidden(page) {
  await settled(page);
  return Number(/(\d+) hidden/.exec(await page.locator("#budget li").textContent())[1]);
}

/** Where a point in an SVG's own units is on the screen. */
function onScreen(page, selector, x, y) {
  const place = (svg, point) =>
    DOMPoint.fromPoint(point).matrixTransform(svg.getScreenCTM()).toJSON();
  return page.locator(selector).evaluate(place, { x, y });
}

async function drag(page, ...points) {
  await page.mouse.move(points[0].x, points[0].y);
  await page.mouse.down();
  for (const { x, y } of points.slice(1)) await page.mouse.move(x, y, { steps: 2 });
  await page.mouse.up();
}

async function dragCorner(page, name, x, y) {
  const box = await button(page, `${name} corner`).boundingBox();
  const from = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  await drag(page, from, await onScreen(page, "#outline", x, y));
}

test("a rescue by hand: modules are painted until the message appears", async (t) => {
  const page = await open(t, "", { viewport: { width: 1280, height: 1000 } });
  await send(page, "drop", {
    "stained.png": await pngOf(await picture(TEXT, { level: "L" }, isCovered)),
  });
  await button(page, "Open the workbench").click();
  const before = await hidden(page);
  assert.ok(before > 10 && !(await isRead(page)));

  const module = (x, y) => onScreen(page, "#board svg", x + 0.5, y + 0.5);
  let y = 9;
  for (; !(await isRead(page)); y++) {
    assert.ok(y < 19, "every module is painted, and there is still no message");
    await page.getByRole("radio", { name: "Light" }).check();
    await drag(page, await module(9, y), await module(20, y));
    await page.getByRole("radio", { name: "Dark" }).check();
    for (let x = 9; x < 21; x++) if (rows[y][x] === "#") await drag(page, await module(x, y));
  }
  assert.equal(await message(page).textContent(), TEXT);
  assert.ok((await hidden(page)) < before);
  assert.notEqual(await page.locator("#board .rebuilt.dark").getAttribute("d"), "");
  const [reprint] = await decode(await download(page, "Reprint as PNG"));
  assert.equal(reprint.grid, truth);
  assert.match(`${await download(page, "Reprint as SVG")}`, /<svg/);

  while (await button(page, "Undo").isEnabled()) await page.keyboard.press("Control+z");
  assert.deepEqual([await hidden(page), await isRead(page)], [before, false]);
  while (await button(page, "Redo").isEnabled()) await page.keyboard.press("Control+y");
  assert.ok(await isRead(page));
});

test("a pattern, or a code like it, completes the grid", async (t) => {
  const label = (serial) => `00${serial};lot=A7;site=north-quay;bay=chilled-goods;qty=12`;
  const page = await open(t, "#workbench", { viewport: { width: 1280, height: 1000 } });
  const ruined = await picture(label(4217), { level: "L" }, (x, y) => x > 18 && y > 8);
  await choose(page, "Open a picture", await pngOf(ruined));
  await page.locator('#snap[aria-busy="false"]').waitFor();
  assert.ok(!(await isRead(page)));
  await page.getByText("More that you know").click();
  await page.locator("#pattern").fill(`\\d{6}${label("").slice(2)}`);
  assert.equal(await message(page).textContent(), label(4217));
  await page.locator("#pattern").fill("(a)\\1");
  await page.getByText("backreferences").waitFor();
  assert.ok(!(await isRead(page)));
  await screenshot(page, "hints");
  await assertAccessible(page);
  const sibling = await picture(label(4216), { level: "L" });
  await choose(page, "Learn from codes like it", await pngOf(sibling));
  assert.equal(await message(page).textContent(), label(4217));
});

test("dragging the corners samples the photo again, whichever way up", async (t) => {
  const page = await open(t, "#workbench", { viewport: { width: 1280, height: 1000 } });
  await choose(page, "Open a picture", await pngOf(await picture(TEXT, { level: "L" })));
  await page.locator('#snap[aria-busy="false"]').waitFor();
  assert.ok(await isRead(page));
  const [near, far] = [MARGIN * SCALE, (MARGIN + SIDE) * SCALE];
  // Each corner moves on to the next one's place, by way of the middle of their edge.
  const names = ["Top left", "Top right", "Bottom right", "Bottom left"];
  const middle = (near + far) / 2;
  for (const [index, place] of [
    [middle, near],
    [far, middle],
    [middle, far],
    [near, middle],
  ].entries()) {
    await dragCorner(page, names[index], ...place);
  }
  assert.ok(!(await isRead(page)));
  for (const [index, place] of [
    [far, near],
    [far, far],
    [near, far],
    [near, near],
  ].entries()) {
    await dragCorner(page, names[index], ...place);
  }
  await page.locator("#size").selectOption("");
  assert.ok(await isRead(page));
  assert.equal(await page.locator("#size option:checked").textContent(), "Best fit: 25 × 25");
  // The symbol now lies on its side, and its modules must still be compared with the right ones.
  assert.equal(await page.locator("#board .corrected.dark").getAttribute("d"), "");
});

test("a finger scrolls by swiping, and paints by tapping or after holding", async (t) => {
  const page = await open(t, "#workbench", PHONE);
  await button(page, "Start a blank grid").click();
  await settled(page);
  const input = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    input.send("Input.dispatchTouchEvent", { type, touchPoints });
  const module = async (x, y) => {
    const point = await onScreen(page, "#board svg", x + 0.5, y + 0.5);
    return { x: point.x, y: point.y };
  };
  const marks = async () => {
    await button(page, "Grid as text").click();
    const text = await page.locator("#grid-text").inputValue();
    await button(page, "Close").click();
    await page.evaluate(() => scrollTo(0, 0));
    return text
      .split("\n")
      .map((row) => row[12])
      .join("")
      .replaceAll("?", "").length;
  };

  await page.touchscreen.tap(...Object.values(await module(12, 2)));
  assert.equal(await marks(), 1);

  const stroke = await Promise.all([14, 12, 10, 8, 5].map((y) => module(12, y)));
  await touch("touchStart", stroke[0]);
  await page.waitForTimeout(1000);
  for (const point of stroke.slice(1)) await touch("touchMove", point);
  await touch("touchEnd");
  assert.deepEqual([await page.evaluate(() => scrollY), await marks()], [0, 11]);

  const swipe = await Promise.all([24, 21, 18, 15].map((y) => module(12, y)));
  // Sent together, so that a slow machine does not make a hold of it.
  await Promise.all([
    touch("touchStart", swipe[0]),
    ...swipe.slice(1).map((point) => touch("touchMove", point)),
  ]);
  await touch("touchEnd");
  await page.waitForFunction(() => scrollY > 0);
  assert.equal(await marks(), 11);
});

test("the tab takes up the picture that was read last", async (t) => {
  const page = await open(t);
  for (const text of ["the first picture", "the second picture"]) {
    await page.getByRole("link", { name: "Read", exact: true }).click();
    await send(page, "drop", { "code.png": await pngOf(await picture(text)) });
    await page.locator("#results").getByText(text).waitFor();
    await page.getByRole("link", { name: "Workbench" }).click();
    await page.locator("#verdict").getByText(text).waitFor();
  }
});

test("a failed read takes the known text on the spot", async (t) => {
  const page = await open(t, "", PHONE);
  await button(page, "Too far gone").click();
  const known = page.locator("#results").getByLabel("It starts with");
  await known.fill("mailto:");
  await known.press("Enter");
  await page.getByText("That start was not enough, or is not right.").waitFor();
  await known.fill("https://example.org/tickets/");
  await button(page, "Try it").click();
  assert.equal(await message(page).textContent(), "https://example.org/tickets/late-show/f9k2");
  await page.getByText(/past the standard's limit/).waitFor();
});

test("a grid is imported, typed in by keyboard, and exported", async (t) => {
  const page = await open(t, "#workbench");
  await button(page, "Import a grid").click();
  await page.getByRole("textbox", { name: "The grid as text" }).fill("#.#\n.#.");
  await button(page, "Use this grid").click();
  await page
    .getByRole("alert")
    .getByText(/3 modules wide/)
    .waitFor();
  await button(page, "Close").click();

  const gapped = rows.map((row, y) => (y < 9 || y > 16 ? row : "?".repeat(SIDE)));
  await send(page, "drop", { "grid.txt": Buffer.from(`\ufeff${gapped.join("\r\n")}`, "utf16le") });
  await page.locator("#bench").waitFor();
  assert.ok(!(await isRead(page)));
  await page.getByRole("application").focus();
  for (let y = 0; y < 9; y++) await page.keyboard.press("ArrowDown");
  await page.keyboard.type(rows.slice(9, 17).join("").replaceAll("#", "1").replaceAll(".", "0"));
  assert.ok(await isRead(page));
  await button(page, "Grid as text").click();
  assert.equal(`${await download(page, "Download")}`, truth);
});

test("a code is written in style, with a verdict, and the download reads back", async (t) => {
  const page = await open(t, "#write");
  await page.getByLabel("Text or link").fill("Grüße <b>aus</b> Köln");
  await page.getByRole("radio", { name: "H 30%" }).check();
  await page.getByRole("radio", { name: "Dots" }).check();
  const logo = { data: new Uint8Array(64 * 64).fill(90), width: 64, height: 64 };
  await choose(page, "Choose a logo", await pngOf(logo));
  await button(page, "Remove").waitFor();
  await page.getByText(/level H/).waitFor();
  await page.getByRole("heading", { name: "It will scan", exact: true }).waitFor();
  const [symbol] = await decode(await download(page, "Download PNG"));
  assert.deepEqual([symbol.text, symbol.level], ["Grüße <b>aus</b> Köln", "H"]);
  assert.match(`${await download(page, "Download SVG")}`, /<image/);

  await page.getByLabel("Ink", { exact: true }).fill("#e0e0e0");
  await page.getByText("It will not scan reliably").waitFor();
  await page.getByLabel("Text or link").fill("x".repeat(3000));
  await page.locator("#save-png:disabled").waitFor();
});

for (const [colorScheme, device] of [
  ["light", DESKTOP],
  ["dark", PHONE],
  ["light", { viewport: { width: 360, height: 740 } }],
]) {
  test(`the example that needs a prefix, with no axe finding: ${colorScheme}, ${device.viewport.width} wide`, async (t) => {
    const page = await open(t, "", { colorScheme, ...device, reducedMotion: "reduce" });
    await button(page, "Read this torn ticket").waitFor();
    await screenshot(page, "start");
    await assertAccessible(page);
    await button(page, "Too far gone").click();
    await button(page, "Open the workbench").waitFor();
    assert.ok(await isInView(button(page, "Try it")));
    await screenshot(page, "failure");
    await assertAccessible(page);
    await button(page, "Open the workbench").click();
    assert.ok(!(await isRead(page)));
    await assertAccessible(page);
    assert.ok(await isInView(page.locator("#prefix")));
    await screenshot(page, "workbench");
    await page.locator("#prefix").fill("https://example.org/tickets/");
    assert.equal(await message(page).textContent(), "https://example.org/tickets/late-show/f9k2");
    await assertAccessible(page);
    await page.getByRole("link", { name: "Write" }).click();
    await page.getByText("It will scan").waitFor();
    await assertAccessible(page);
  });
}
