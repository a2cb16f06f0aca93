// Files to pages: by the full module, the one for documents, or else the browser.

import type { Pages } from "../generated/full.js";
import { codeOf, wrongInput } from "./errors.js";
import { type Raster, rasterOf, type Source, sourceOf, type View } from "./input.js";
import { documents, type Full, full } from "./modules.js";
import { checkNames } from "./options.js";
import type { Corners, Input, Placed, ReadOptions } from "./types.js";

/** An SVG is drawn about this large, unless it is larger by itself. */
const SVG_SIDES = { least: 1500, most: 4096 };

export async function open(
  file: Uint8Array,
  options: ReadOptions,
): Promise<{ engine: Full; pages: Pages }> {
  const by = (engine: Full): { engine: Full; pages: Pages } => ({
    engine,
    pages: engine.run(({ Pages }) => new Pages(file, options)),
  });
  try {
    return by(await full());
  } catch (error) {
    if (codeOf(error) !== "document") throw error;
    return by(await documents());
  }
}

/** Does some work on a source. A file that only the browser can open is tried again as pixels. */
export async function withSource<T, Options extends ReadOptions>(
  input: Input,
  options: Options,
  work: (source: Source, options: Options) => Promise<T>,
): Promise<T> {
  checkNames(options);
  const source = await sourceOf(input);
  try {
    return await work(source, options);
  } catch (error) {
    if (codeOf(error) !== "unsupported_format" || !("file" in source)) throw error;
    const raster = await openedByBrowser(source.file).catch(() => {
      throw error;
    });
    return inUnits(raster.scale, options, (options) => work(raster, options));
  }
}

/** Works on a page that was drawn at some scale. The caller's corners, both ways, are in its own units. */
export async function inUnits<T, Options extends ReadOptions>(
  scale: number | undefined,
  options: Options,
  work: (options: Options) => Promise<T>,
): Promise<T> {
  if (scale === undefined || scale === 1) return work(options);
  const corners = options.corners && scaled(options.corners, scale);
  const result = await work({ ...options, corners });
  const lists = Array.isArray(result) ? [result] : Object.values(result ?? {});
  for (const one of lists.filter(Array.isArray).flat() as Partial<Placed>[]) {
    if (one.corners) one.corners = scaled(one.corners, 1 / scale);
  }
  return result;
}

/** Each page of a file, or else the source itself. */
export async function* viewsOf(source: Source, options: ReadOptions = {}): AsyncGenerator<View> {
  if (!("file" in source)) return yield source;
  const { engine, pages } = await open(source.file, options);
  const { generation } = engine;
  try {
    for (;;) {
      const view = engine.run(() => pages.nextView());
      if (!view) return;
      yield view as View;
    }
  } finally {
    if (generation === engine.generation) pages.free();
  }
}

/** The pixels of a picture, or of a file's first page. */
export function firstRaster(input: Input): Promise<Raster> {
  return withSource(input, {}, async (source) => {
    for await (const view of viewsOf(source)) {
      if ("data" in view) return view;
    }
    throw wrongInput("expected a picture, not a grid");
  });
}

export function scaled(corners: Readonly<Corners>, scale: number): Corners {
  return corners.map(({ x, y }) => ({ x: x * scale, y: y * scale })) as Corners;
}

async function openedByBrowser(file: Uint8Array): Promise<Raster> {
  const bitmap = await createImageBitmap(new Blob([file.slice()])).catch(() => undefined);
  if (!bitmap) return drawnSvg(file);
  try {
    return rasterOf(bitmap);
  } finally {
    bitmap.close();
  }
}

/** Only an `<img>` draws SVG, so a worker cannot. There it runs no script and fetches nothing. */
async function drawnSvg(file: Uint8Array): Promise<Raster> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([file.slice()], { type: "image/svg+xml" }));
  try {
    await image.decode();
    // Firefox gives no size to a file that states none.
    const [width, height] = [image.naturalWidth || 300, image.naturalHeight || 300];
    const side = Math.max(width, height);
    const scale = Math.min(Math.ceil(SVG_SIDES.least / side), SVG_SIDES.most / side);
    const size = [Math.round(width * scale), Math.round(height * scale)] as const;
    return { ...rasterOf(image, size), scale };
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
