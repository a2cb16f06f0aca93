// The Workbench view. Every change makes a new sheet, which is sampled and read again.

import type { ExaminedSymbol, QrSymbol, Unread } from "qrmend";
import { openPhoto } from "../documents.ts";
import { byId, coalesced, html, onClick } from "../dom.ts";
import { photosOf, TOO_FAR_GONE } from "../examples.ts";
import { bitmapOf, type Photo, PICTURES, pick } from "../files.ts";
import { distance, gridCorners, isAt, modulesOf } from "../geometry.ts";
import { helper, Remote } from "../remote.ts";
import { currentView, goTo, onView } from "../views.ts";
import { Board } from "./board.ts";
import { Brush } from "./brush.ts";
import { showBudget } from "./budget.ts";
import { setUpGridText, showGridText } from "./grid-text.ts";
import { Hints } from "./hints.ts";
import { Outline } from "./outline.ts";
import {
  blank,
  gridOf,
  History,
  type Sheet,
  sheetOfGrid,
  sheetOfPhoto,
  versionOf,
} from "./sheet.ts";
import { type Verdict, verdictCard, verdictOf, verdictSummary } from "./verdict.ts";

const history = new History();
const board = new Board();
const outline = new Outline((corners, isNewStep) => resample({ corners }, isNewStep));
const hints = new Hints(() => settle());
const size = byId<HTMLSelectElement>("size");
/** A search of the whole photo may take seconds, so it has a worker of its own that can be ended. */
const searcher = new Remote();

type Shown = QrSymbol | Unread;

let offered: { photo: Photo; symbol: Shown | null } | undefined;
let verdict: Verdict | undefined;
let pointedBlock: number | undefined;
let heldPhoto: Photo | undefined;

export function setUpWorkbench(): void {
  new Brush(board, now, change);
  setUpGridText(openGrid);
  const actions: Record<string, () => unknown> = {
    open: async () => {
      const [file] = await pick(PICTURES);
      if (file) await openOnBench(await openPhoto(file));
    },
    example: async () =>
      Promise.all((await photosOf(TOO_FAR_GONE)).map((photo) => openOnBench(photo))),
    text: () => showGridText(history.now ? gridOf(history.now) : ""),
    blank: () => change(sheetOfGrid(blank(25, 25)), true),
  };
  for (const button of document.querySelectorAll<HTMLElement>("[data-do]")) {
    button.addEventListener("click", () => actions[button.dataset.do ?? ""]?.());
  }
  onClick("undo", () => travel("undo"));
  onClick("redo", () => travel("redo"));
  onClick("snap", () => (byId("snap").ariaBusy === "true" ? searcher.cancel() : snap(true)));
  onClick("summary", () => byId("verdict").scrollIntoView({ block: "center" }));
  addEventListener("keydown", undoByKey);
  onView((view) => {
    if (view !== "workbench" || !offered || offered.photo === history.now?.photo) return;
    void openOnBench(offered.photo, offered.symbol);
  });

  const sides = Array.from({ length: 40 }, (_, index) => 21 + 4 * index).concat(11, 13, 15, 17);
  size.append(new Option("Best fit", ""), ...sides.map((side) => sizeOption(side, side)));
  size.addEventListener("change", resize);
  for (const slider of ["zoom", "overlay"]) {
    const input = byId<HTMLInputElement>(slider);
    const apply = (): void => board.element.style.setProperty(`--${slider}`, input.value);
    input.addEventListener("input", apply);
    apply();
  }
}

/** What the Read view shows, which the workbench takes up when its tab is next opened. */
export function offerToBench(offer: typeof offered): void {
  offered = offer;
}

/** Without a symbol's modules as seen, the photo is searched. `null` says that it has been, in vain. */
export async function openOnBench(photo: Photo, symbol?: Shown | null, known = ""): Promise<void> {
  const seen = symbol && "seen" in symbol ? (symbol as ExaminedSymbol | Unread) : undefined;
  const sheet = sheetOfPhoto(photo, seen);
  start(symbol ? { ...sheet, corners: gridCorners(symbol) } : sheet, known);
  outline.frame(Boolean(symbol));
  if (!seen && symbol !== null) await snap(Boolean(symbol));
}

/** A grid of the size of the one on the bench keeps its photo. */
export async function openGrid(text: string): Promise<void> {
  const sheet = sheetOfGrid(modulesOf(await helper.call("parseGrid", text)));
  const { photo, corners, base } = history.now ?? sheet;
  const fits = base.width === sheet.base.width && base.height === sheet.base.height;
  if (fits && photo) {
    offered = undefined;
    goTo("workbench");
    change({ ...sheet, photo, corners }, true);
  } else start(sheet);
}

function start(sheet: Sheet, known = ""): void {
  searcher.cancel();
  offered = undefined;
  hints.reset(known);
  verdict = undefined;
  showVerdict(html("p", { class: "notice" }, "Reading…"));
  showBudget([], draw);
  byId("snap-note").hidden = true;
  byId("bench").classList.toggle("unplaced", sheet.stale);
  goTo("workbench");
  change(sheet, true);
}

function now(): Sheet {
  if (!history.now) throw new Error("nothing is on the workbench");
  return history.now;
}

function change(sheet: Sheet, isNewStep: boolean): void {
  if (isNewStep) history.push(sheet);
  else history.now = sheet;
  draw();
  void settle();
}

function resample(changes: Partial<Sheet>, isNewStep: boolean): void {
  change({ ...now(), ...changes, stale: true, read: undefined }, isNewStep);
}

function resize(): void {
  const [width = 0, height = 0] = size.selectedOptions[0]?.text.match(/\d+/g)?.map(Number) ?? [];
  const version = size.value || undefined;
  if (now().photo) resample({ version }, true);
  else change({ ...now(), version, base: blank(width, height) }, true);
}

function travel(direction: "undo" | "redo"): void {
  history[direction]();
  change(now(), false);
}

function undoByKey(event: KeyboardEvent): void {
  const isInField = event.target instanceof HTMLInputElement && event.target.type === "text";
  const isTyping = isInField || byId<HTMLDialogElement>("grid-dialog").open;
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if (currentView() !== "workbench" || !history.now || isTyping) return;
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? "redo" : "undo");
}

/** Lets the reader place the grid, which follows bends that four corners cannot. */
async function snap(isNearCorners: boolean): Promise<void> {
  const { photo, corners } = now();
  if (!photo) return;
  const button = Object.assign(byId("snap"), { ariaBusy: "true", textContent: "Stop searching" });
  try {
    const known = { ...(await hints.options()), corners: isNearCorners ? corners : undefined };
    const [, { symbols, unread }] = await Promise.all([
      searcher.call("hold", bitmapOf(photo)),
      searcher.call("search", { ...known, effort: "max" }),
    ]);
    const symbol = [...symbols, ...unread].find((one) => !isNearCorners || isAt(one, corners));
    byId("snap-note").hidden = Boolean(symbol);
    if (!symbol || now().corners !== corners) return;
    // Marks are kept by module, so they hold only while the grid keeps its way up.
    const placed = sheetOfPhoto(photo, symbol);
    const moves = corners.map((corner, index) => distance(corner, placed.corners[index] ?? corner));
    const isSameWayUp = Math.max(...moves) < distance(corners[0], corners[2]) / 4;
    change(isSameWayUp ? { ...placed, marks: now().marks } : placed, isNearCorners);
    outline.frame(true);
  } finally {
    Object.assign(button, { ariaBusy: "false", textContent: "Snap to the code" });
  }
}

/** Samples the photo if the corners have moved, and then reads the grid. */
const settle = coalesced(async () => {
  byId("verdict").ariaBusy = "true";
  if (now().stale) await sample(now());
  const [sheet, edition] = [now(), hints.edition];
  if (sheet.stale) return;
  const report = await helper.call("examineGrid", gridOf(sheet), await hints.options());
  if (now().base !== sheet.base) return;

  // The photo's greys can give a symbol that its black, white and unknown modules do not.
  const { read, base } = sheet;
  const fromPhoto = report.symbols.length === 0 && read;
  verdict = fromPhoto
    ? { base, symbol: read, truth: [...modulesOf(read.grid).cells] }
    : verdictOf(base, report);
  pointedBlock = undefined;
  showVerdict(verdictCard(verdict, fromPhoto ? "It was read from the picture itself." : ""));
  showBudget((verdict.symbol ?? verdict.unread)?.blocks ?? [], (block) => {
    pointedBlock = block;
    draw();
  });
  draw();
  byId("verdict").ariaBusy = `${now() !== sheet || hints.edition !== edition}`;
});

async function sample({ photo, corners, version }: Sheet): Promise<void> {
  if (photo && photo !== heldPhoto) {
    await helper.call("hold", bitmapOf(photo));
    heldPhoto = photo;
  }
  const grid = await helper.call("sample", corners, version);
  const sheet = now();
  if (!sheet.stale || sheet.photo !== photo) return;
  // In a drag, the modules of a moment ago are better to look at than none.
  const stale = sheet.corners !== corners || sheet.version !== version;
  const base = grid ? modulesOf(grid) : blank(sheet.base.width, sheet.base.height);
  history.now = { ...sheet, base, stale };
  draw();
}

/** A card that says the same is left alone, so that a screen reader does not repeat it. */
function showVerdict(card: HTMLElement): void {
  const key = `${card.textContent}${verdict?.symbol?.grid}`;
  const holder = byId("verdict");
  if (holder.dataset.key !== key) holder.replaceChildren(card);
  holder.dataset.key = key;
  byId("summary").replaceChildren(verdictSummary(verdict));
}

function draw(): void {
  const sheet = now();
  const { photo, base, version } = sheet;
  byId("bench-start").hidden = true;
  byId("bench").hidden = false;
  byId("placing").hidden = !photo;
  byId<HTMLInputElement>("overlay").disabled = !photo;
  byId<HTMLButtonElement>("undo").disabled = !history.canUndo;
  byId<HTMLButtonElement>("redo").disabled = !history.canRedo;

  const [bestFit, ...sizes] = size.options;
  if (!sizes.some((option) => option.value === versionOf(base)))
    size.append(sizeOption(base.width, base.height));
  const text = version ? "Best fit" : `Best fit: ${base.width} × ${base.height}`;
  Object.assign(bestFit ?? {}, { text, disabled: !photo });
  size.value = version ?? "";

  outline.show(sheet);
  board.show(sheet, verdict?.base === base ? verdict : undefined, pointedBlock);
}

function sizeOption(width: number, height: number): HTMLOptionElement {
  const value = versionOf({ width, height });
  return html("option", { value }, `${width} × ${height}, version ${value}`);
}
