// The straightened photo, with the grid drawn over it.

import { byId, filled, html, svg } from "../dom.ts";
import { perspective, repairOf } from "../geometry.ts";
import { cellsOf, marksOf, type Sheet } from "./sheet.ts";
import type { Verdict } from "./verdict.ts";

/** Modules of the photo that show round the grid. */
const MARGIN = 1;

/** Bottom first. Each module is a stroke of no length, so that the style sheet sets its size. */
const LAYERS = [
  "seen dark",
  "seen light",
  "spare",
  "unknown",
  "rebuilt dark",
  "rebuilt light",
  "corrected dark",
  "corrected light",
  "own dark",
  "own light",
  "painted",
  "elsewhere",
];

export class Board {
  readonly element = byId("board");
  readonly grid = svg("svg", { "aria-hidden": "true" });
  readonly #photo = html("img", { alt: "", draggable: "false" });
  readonly #layers = new Map(LAYERS.map((name) => [name, svg("path", { class: name })]));
  readonly #lines = svg("path", { class: "lines" });
  readonly #cursor = svg("rect", { class: "cursor" });
  #sheet: Sheet | undefined;

  constructor() {
    this.grid.append(...this.#layers.values(), this.#lines, this.#cursor);
    this.element.append(this.#photo, this.grid);
    new ResizeObserver(() => this.#straighten()).observe(this.element);
  }

  /** With a block given, the modules of the others are dimmed. */
  show(sheet: Sheet, verdict: Verdict | undefined, block: number | undefined): void {
    this.#sheet = sheet;
    const { width, height } = sheet.base;
    const [across, down] = [width + 2 * MARGIN, height + 2 * MARGIN];
    filled(this.grid, { viewBox: `${-MARGIN} ${-MARGIN} ${across} ${down}` });
    this.element.style.aspectRatio = `${across} / ${down}`;
    this.element.classList.toggle("bare", !sheet.photo);
    this.#straighten();

    const paths = new Map<string, string>();
    const marks = marksOf(sheet);
    for (const [index, cell] of cellsOf(sheet).entries()) {
      const layers = [layerOf(cell, index, marks.has(index), verdict)];
      if (marks.has(index)) layers.push("painted");
      if (block !== undefined && verdict?.blockMap && verdict.blockMap[index] !== block) {
        layers.push("elsewhere");
      }
      const dot = `M${index % width}.5 ${Math.floor(index / width)}.5h0`;
      for (const layer of layers) paths.set(layer, (paths.get(layer) ?? "") + dot);
    }
    for (const [name, layer] of this.#layers) filled(layer, { d: paths.get(name) ?? "" });
    const columns = Array.from({ length: width + 1 }, (_, x) => `M${x} 0v${height}`);
    const rows = Array.from({ length: height + 1 }, (_, y) => `M0 ${y}h${width}`);
    filled(this.#lines, { d: [...columns, ...rows].join("") });
  }

  showCursor(x: number, y: number, side: number): SVGElement {
    return filled(this.#cursor, { x, y, width: side, height: side });
  }

  /** The browser does the warping, so it keeps up with a drag and is sharp at any zoom. */
  #straighten(): void {
    const photo = this.#sheet?.photo;
    this.#photo.hidden = !photo;
    if (!this.#sheet || !photo) return;
    const { corners, base } = this.#sheet;
    if (this.#photo.src !== photo.image.src) {
      filled(this.#photo, { src: photo.image.src, width: photo.width, height: photo.height });
    }
    const module = this.element.getBoundingClientRect().width / (base.width + 2 * MARGIN);
    const toGrid = perspective(corners, base.width, base.height).inverse();
    const toBoard = new DOMMatrix().scale(module).translate(MARGIN, MARGIN).multiply(toGrid);
    this.#photo.style.transform = `${toBoard}`;
  }
}

function layerOf(
  cell: string,
  index: number,
  isOwn: boolean,
  verdict: Verdict | undefined,
): string {
  const repair = verdict?.truth && repairOf(cell, verdict.truth[index]);
  if (repair) return repair;
  if (cell !== "?") return `${isOwn ? "own" : "seen"} ${cell === "#" ? "dark" : "light"}`;
  const block = verdict?.blockMap?.[index];
  if (block === undefined) return "unknown";
  return verdict?.unread?.blocks[block]?.solved === false ? "unknown" : "spare";
}
