// What is on the workbench. A sheet is never changed, so that undo is a list of sheets.

import type { Corners, ExaminedSymbol, Unread } from "qrmend";
import type { Photo } from "../files.ts";
import { gridCorners, type Modules, modulesOf, square } from "../geometry.ts";

export interface Sheet {
  photo: Photo | undefined;
  /** Where the grid's own corners lie in the photo. */
  corners: Corners;
  /** `undefined` takes the size that fits best. */
  version: string | undefined;
  /** What was sampled or imported. */
  base: Modules;
  /** Whether the corners or the version have changed since `base` was sampled. */
  stale: boolean;
  /** The user's own marks, by the grid's size and then by module. They outlast a change of size. */
  marks: ReadonlyMap<string, ReadonlyMap<number, string>>;
  /** The symbol that the photo itself gave, which holds until the corners move. */
  read: ExaminedSymbol | undefined;
}

const MOST_UNDONE = 500;

export class History {
  #past: Sheet[] = [];
  #future: Sheet[] = [];
  now: Sheet | undefined;

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Starts a step. The rest of a stroke or a drag only sets `now`. */
  push(sheet: Sheet): void {
    if (this.now) this.#past = [...this.#past.slice(-MOST_UNDONE), this.now];
    this.#future = [];
    this.now = sheet;
  }

  undo(): void {
    this.#shift(this.#past, this.#future);
  }

  redo(): void {
    this.#shift(this.#future, this.#past);
  }

  #shift(from: Sheet[], to: Sheet[]): void {
    const sheet = from.pop();
    if (!sheet || !this.now) return;
    to.push(this.now);
    this.now = sheet;
  }
}

export function sheetOfGrid(base: Modules): Sheet {
  const corners = square(0, 0, base.width, base.height);
  const unmarked = { marks: new Map(), read: undefined, stale: false };
  return { photo: undefined, corners, version: versionOf(base), base, ...unmarked };
}

/** With no symbol to go by, the corners start as a square in the middle. */
export function sheetOfPhoto(photo: Photo, symbol: ExaminedSymbol | Unread | undefined): Sheet {
  if (symbol) {
    const read = "grid" in symbol ? symbol : undefined;
    return { ...sheetOfGrid(modulesOf(symbol.seen)), photo, corners: gridCorners(symbol), read };
  }
  const side = 0.6 * Math.min(photo.width, photo.height);
  const corners = square((photo.width - side) / 2, (photo.height - side) / 2, side);
  return { ...sheetOfGrid(blank(25, 25)), photo, corners, version: undefined, stale: true };
}

export function marksOf({ base, marks }: Sheet): ReadonlyMap<number, string> {
  return marks.get(versionOf(base)) ?? new Map();
}

/** `undefined` takes the user's marks away. */
export function painted(sheet: Sheet, modules: number[], cell: string | undefined): Sheet {
  const own = new Map(marksOf(sheet));
  for (const index of modules) {
    if (cell) own.set(index, cell);
    else own.delete(index);
  }
  return { ...sheet, marks: new Map(sheet.marks).set(versionOf(sheet.base), own) };
}

export function cellsOf(sheet: Sheet): string[] {
  const marks = marksOf(sheet);
  return [...sheet.base.cells].map((cell, index) => marks.get(index) ?? cell);
}

export function gridOf(sheet: Sheet): string {
  const { width } = sheet.base;
  const endOfRow = (index: number): string => (index % width === width - 1 ? "\n" : "");
  return cellsOf(sheet).reduce((text, cell, index) => text + cell + endOfRow(index), "");
}

export function versionOf({ width, height }: Pick<Modules, "width" | "height">): string {
  if (width !== height) return `R${Math.min(width, height)}x${Math.max(width, height)}`;
  return width < 21 ? `M${(width - 9) / 2}` : `${(width - 17) / 4}`;
}

/** All unknown but the finders, which give a grid that is typed from nothing its way up. */
export function blank(width: number, height: number): Modules {
  const far = width - 4;
  const finders =
    width === height && width >= 21
      ? [
          [3, 3],
          [far, 3],
          [3, far],
        ]
      : [[3, 3]];
  const cells = Array.from({ length: width * height }, (_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    const rings = finders.map(([left = 0, top = 0]) =>
      Math.max(Math.abs(x - left), Math.abs(y - top)),
    );
    return "##.#."[Math.min(...rings)] ?? "?";
  });
  return { width, height, cells: cells.join("") };
}
