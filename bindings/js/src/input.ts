// Everything that a caller may pass, reduced to a file's bytes, pixels or a grid.

import { full } from "./modules.js";
import type { Grid, Input, Pixels, ReadOptions } from "./types.js";

export interface Raster extends Pixels {
  data: Uint8Array;
}

/** One picture or grid. */
export type View = Raster | Grid;
export type Source = View | { file: Uint8Array };

const EXPECTED = "expected a file's bytes, a Blob, ImageData, a canvas, a video frame or { grid }";

/** A canvas or a video is copied before this first waits, so it is read as it was at the call. */
export async function sourceOf(input: Input): Promise<Source> {
  if (typeof input === "string") {
    throw new TypeError(`${EXPECTED}, not a string; read or fetch the file first`);
  }
  if (typeof input !== "object" || input === null) throw new TypeError(EXPECTED);
  if (ArrayBuffer.isView(input)) return { file: bytesOf(input) };
  if (tagOf(input) === "ArrayBuffer") return { file: new Uint8Array(input as ArrayBuffer) };
  if ("arrayBuffer" in input) return { file: new Uint8Array(await input.arrayBuffer()) };
  if ("data" in input) return rasterOf(input);
  if ("grid" in input && typeof input.grid === "string") return { grid: input.grid };
  return rasterOf(drawn(input as CanvasImageSource));
}

/** Does some work on a source. A file that only the browser can open is tried again as pixels. */
export async function withSource<T>(
  input: Input,
  work: (source: Source) => Promise<T>,
): Promise<T> {
  const source = await sourceOf(input);
  try {
    return await work(source);
  } catch (error) {
    const { unsupported } = error as { unsupported?: boolean };
    if (!(unsupported && "file" in source && "createImageBitmap" in globalThis)) throw error;
    const bitmap = await createImageBitmap(new Blob([source.file.slice()])).catch(() => {
      throw error;
    });
    const raster = rasterOf(drawn(bitmap));
    bitmap.close();
    return work(raster);
  }
}

/** Each page of a file, or else the source itself. */
export async function* viewsOf(source: Source, options: ReadOptions = {}): AsyncGenerator<View> {
  if (!("file" in source)) return yield source;
  const engine = await full();
  const pages = engine.run(({ Pages }) => new Pages(source.file, options));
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
  return withSource(input, async (source) => {
    for await (const view of viewsOf(source)) {
      if ("data" in view) return view;
    }
    throw new TypeError("expected a picture, not a grid");
  });
}

function rasterOf({ data, width, height }: Pixels): Raster {
  if (!["Uint8Array", "Uint8ClampedArray"].includes(tagOf(data))) {
    throw new TypeError("data must be a Uint8Array or a Uint8ClampedArray");
  }
  if (![width, height].every((side) => Number.isInteger(side) && side >= 0)) {
    throw new TypeError("width and height must be whole numbers");
  }
  if (![1, 3, 4].some((channels) => data.length === channels * width * height)) {
    throw new RangeError(
      `${data.length} bytes are not ${width}×${height} grey, RGB or RGBA pixels`,
    );
  }
  return { data: bytesOf(data), width, height };
}

function drawn(image: CanvasImageSource): Pixels {
  const [width, height] = sizeOf(image);
  if (width === 0 || height === 0) return { data: new Uint8Array(), width: 0, height: 0 };
  // A new canvas each time: one that has shown a picture from another origin can never be read again.
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new RangeError(`a canvas of ${width}×${height} pixels is too large`);
  context.drawImage(image, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

function sizeOf(image: CanvasImageSource): [number, number] {
  const notReady = (what: string): DOMException => new DOMException(what, "InvalidStateError");
  if (!("OffscreenCanvas" in globalThis)) throw new TypeError(EXPECTED);
  if ("videoWidth" in image) {
    if (image.readyState < image.HAVE_CURRENT_DATA) throw notReady("the video has no frame yet");
    return [image.videoWidth, image.videoHeight];
  }
  if ("naturalWidth" in image) {
    if (!image.complete || image.naturalWidth === 0) throw notReady("the image has not loaded");
    return [image.naturalWidth, image.naturalHeight];
  }
  if ("displayWidth" in image) {
    if (image.displayWidth === 0) throw notReady("the video frame is closed");
    return [image.displayWidth, image.displayHeight];
  }
  if ("href" in image && tagOf(image) === "SVGImageElement") {
    return [Math.round(image.width.baseVal.value), Math.round(image.height.baseVal.value)];
  }
  if (typeof image.width !== "number" || typeof image.height !== "number") {
    throw new TypeError(EXPECTED);
  }
  if (tagOf(image) === "ImageBitmap" && image.width === 0) throw notReady("the bitmap is closed");
  return [image.width, image.height];
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** Unlike `instanceof`, this also knows the objects of other frames and contexts. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}
