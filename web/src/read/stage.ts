// The picture, with each symbol's outline and the modules that were rebuilt.

import type { ExaminedSymbol, Placed } from "qrmend";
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

/** More symbols than this are too small on the screen for their modules to show. */
const MOST_IN_DETAIL = 6;

export function showPhoto(
  photo: Photo,
  symbols: ExaminedSymbol[] = [],
  unread: Placed[] = [],
): void {
  const { width, height, image } = photo;
  const repairs = symbols.length <= MOST_IN_DETAIL ? symbols.flatMap(repairsOf) : [];
  byId("rebuilt-choice").hidden = repairs.length === 0;
  showLayers(
    width,
    height,
    svg("rect", { width, height, fill: "white" }),
    svg("image", { href: image.src, width, height, preserveAspectRatio: "none" }),
    svg("g", { class: "repairs" }, ...repairs),
    ...symbols.map((symbol) => outline(symbol, "read")),
    ...unread.map((symbol) => outline(symbol, "unread")),
  );
}

/** Outlines alone, over the camera's view. */
export function showOverVideo(video: HTMLVideoElement, unread: Placed[]): void {
  const outlines = unread.map((symbol) => outline(symbol, "unread"));
  byId("rebuilt-choice").hidden = true;
  showLayers(video.videoWidth || 1, video.videoHeight || 1, ...outlines);
}

function showLayers(width: number, height: number, ...layers: SVGElement[]): void {
  filled(byId("photo"), { viewBox: `0 0 ${width} ${height}` }).replaceChildren(...layers);
}

function outline({ corners }: Placed, kind: string): SVGElement {
  return svg("path", { class: `outline ${kind}`, d: pathOf(corners) });
}

function repairsOf(symbol: ExaminedSymbol): SVGElement[] {
  if (symbol.blocks.every((block) => block.errors + block.erasures + block.known === 0)) return [];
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
