// The picture, with each symbol's outline and the modules that were rebuilt.

import type { Placed } from "qrmend";
import { byId, filled, svg } from "../dom.ts";
import type { Photo } from "../files.ts";
import {
  gridCorners,
  modulesOf,
  pathOf,
  perspective,
  project,
  repairOf,
  square,
} from "../geometry.ts";
import type { Finding, Read } from "./findings.ts";

/** More symbols than this are too small on the screen for their modules to show. */
const MOST_IN_DETAIL = 6;

/** Draws the picture, and over it what was found there. The `pointed` symbols stand out. */
export function showPhoto(photo: Photo, finding?: Finding, pointed: Read[] = []): void {
  const { width, height, image } = photo;
  const { symbols = [], unread = [], elsewhere = [] } = finding ?? {};
  const repairs = symbols.length <= MOST_IN_DETAIL ? symbols.flatMap(repairsOf) : [];
  // Of those with no format, only the closest is worth a look.
  const missed = unread.filter((symbol, index) => symbol.level || index === 0);
  byId("rebuilt-choice").hidden = repairs.length === 0;
  filled(byId("photo"), { viewBox: `0 0 ${width} ${height}` }).replaceChildren(
    svg("rect", { width, height, fill: "white" }),
    svg("image", { href: image.src, width, height, preserveAspectRatio: "none" }),
    svg("g", { class: "repairs" }, ...repairs),
    ...symbols.map((symbol) => outline(symbol, pointed.includes(symbol) ? "read pointed" : "read")),
    ...elsewhere.map((symbol) => outline(symbol, "read")),
    ...missed.map((symbol) => outline(symbol, "unread")),
  );
}

export function outline({ corners }: Pick<Placed, "corners">, kind: string): SVGElement {
  return svg("path", { class: `outline ${kind}`, d: pathOf(corners) });
}

function repairsOf(symbol: Read): SVGElement[] {
  const isRepaired = symbol.blocks?.some(
    (block) => block.errors + block.erasures + block.known > 0,
  );
  if (!isRepaired || !symbol.seen) return [];
  const { width, height, cells } = modulesOf(symbol.grid);
  const seen = modulesOf(symbol.seen).cells;
  const toPhoto = perspective(gridCorners(symbol), width, height);
  const paths = new Map<string, string>();
  for (let index = 0; index < cells.length; index++) {
    const kind = repairOf(seen[index], cells[index]);
    if (!kind) continue;
    const module = square(index % width, Math.floor(index / width), 1);
    const corners = module.map(({ x, y }) => project(toPhoto, x, y)) as typeof module;
    paths.set(kind, (paths.get(kind) ?? "") + pathOf(corners));
  }
  return [...paths].map(([kind, d]) => svg("path", { class: kind, d }));
}
