// Where a grid's modules lie in a picture.

import type { Corners, Placed, Point } from "qrmend";

/** A text grid's modules, row by row. */
export interface Modules {
  width: number;
  height: number;
  cells: string;
}

export function modulesOf(grid: string): Modules {
  const rows = grid.trim().split("\n");
  return { width: rows[0]?.length ?? 0, height: rows.length, cells: rows.join("") };
}

/** The corners of a symbol's upright grid: top left, top right, bottom right, bottom left. */
export function gridCorners({ corners: [a, b, c, d], mirrored }: Placed): Corners {
  return mirrored ? [a, d, c, b] : [a, b, c, d];
}

/** The perspective that takes a rectangle of this size at the origin to these corners. */
export function perspective([a, b, c, d]: Corners, width: number, height: number): DOMMatrix {
  const [skewX, skewY] = [a.x - b.x + c.x - d.x, a.y - b.y + c.y - d.y];
  const area = (b.x - c.x) * (d.y - c.y) - (d.x - c.x) * (b.y - c.y);
  const g = (skewX * (d.y - c.y) - (d.x - c.x) * skewY) / area;
  const h = ((b.x - c.x) * skewY - skewX * (b.y - c.y)) / area;
  const across = [b.x - a.x + g * b.x, b.y - a.y + g * b.y, 0, g];
  const down = [d.x - a.x + h * d.x, d.y - a.y + h * d.y, 0, h];
  const ofUnitSquare = new DOMMatrix([...across, ...down, 0, 0, 1, 0, a.x, a.y, 0, 1]);
  return ofUnitSquare.scale(1 / width, 1 / height);
}

export function project(matrix: DOMMatrix, x: number, y: number): Point {
  const point = matrix.transformPoint({ x, y });
  return { x: point.x / point.w, y: point.y / point.w };
}

export function square(x: number, y: number, width: number, height = width): Corners {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

export function centreOf(corners: Corners): Point {
  const mean = (axis: keyof Point): number => corners.reduce((sum, at) => sum + at[axis], 0) / 4;
  return { x: mean("x"), y: mean("y") };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Whether a symbol lies about where these corners are. */
export function isAt(symbol: Placed, corners: Corners): boolean {
  const centre = centreOf(corners);
  return distance(centreOf(symbol.corners), centre) < distance(corners[0], centre) / 2;
}

export function isConvex(corners: Corners): boolean {
  const turns = corners.map((a, index) => {
    const [b, c] = [corners[(index + 1) % 4] ?? a, corners[(index + 2) % 4] ?? a];
    return Math.sign((b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x));
  });
  return turns.every((turn) => turn !== 0 && turn === turns[0]);
}

export function pathOf(corners: Corners): string {
  return `M${corners.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(" ")}z`;
}

/** What the repair made of a module, as a class of the style sheets, or nothing if it was sound. */
export function repairOf(seen: string | undefined, truth: string | undefined): string | undefined {
  if (seen === truth) return undefined;
  return `${seen === "?" ? "rebuilt" : "corrected"} ${truth === "#" ? "dark" : "light"}`;
}
