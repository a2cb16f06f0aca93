// Everything that a caller may pass, reduced to a file's bytes, pixels or a grid.

import { coded, wrongInput } from "./errors.js";
import type { Grid, Input, Pixels } from "./types.js";

export interface Raster extends Pixels {
  data: Uint8Array;
  /** Its pixels to each of the file's own units, if it was drawn from a PDF or an SVG. */
  scale?: number;
}

/** One picture or grid. */
export type View = Raster | Grid;
export type Source = View | { file: Uint8Array };

type Size = readonly [number, number];

const DRAWN = /Element$|^(ImageBitmap|OffscreenCanvas|VideoFrame)$/;
const EXPECTED = "expected a file's bytes, a Blob, ImageData, a canvas, a video frame or { grid }";

/** A canvas or a video is copied before this first waits, so it is read as it was at the call. */
export async function sourceOf(input: Input): Promise<Source> {
  if (typeof input === "string") {
    throw wrongInput(`${EXPECTED}, not a string; read or fetch the file first`);
  }
  if (typeof input !== "object" || input === null) throw wrongInput(EXPECTED);
  if (ArrayBuffer.isView(input)) return { file: bytesOf(input) };
  if (tagOf(input) === "ArrayBuffer") return { file: new Uint8Array(input as ArrayBuffer) };
  if ("arrayBuffer" in input) return { file: new Uint8Array(await input.arrayBuffer()) };
  if ("data" in input) return checked(input);
  if ("grid" in input && typeof input.grid === "string") return { grid: input.grid };
  return rasterOf(input as CanvasImageSource);
}

function checked({ data, width, height }: Pixels): Raster {
  if (!["Uint8Array", "Uint8ClampedArray"].includes(tagOf(data))) {
    throw wrongInput("data must be a Uint8Array or a Uint8ClampedArray");
  }
  if (![width, height].every((side) => Number.isInteger(side) && side >= 0)) {
    throw wrongInput("width and height must be whole numbers");
  }
  if (![1, 3, 4].some((channels) => data.length === channels * width * height)) {
    const message = `${data.length} bytes are not ${width}×${height} grey, RGB or RGBA pixels`;
    throw coded("invalid_input", new RangeError(message));
  }
  return { data: bytesOf(data), width, height };
}

export function rasterOf(image: CanvasImageSource, size = sizeOf(image)): Raster {
  if (size.includes(0)) return { data: new Uint8Array(), width: 0, height: 0 };
  return checked(drawn(image, size, true).getImageData(0, 0, ...size));
}

/** Like `sourceOf`, but what is drawn stays a bitmap, whose pixels a worker can fetch. */
export async function snapshotOf(input: Input): Promise<Source | ImageBitmap> {
  const isDrawn = typeof input === "object" && input && DRAWN.test(tagOf(input));
  const size = isDrawn && sizeOf(input as CanvasImageSource);
  if (!size || size.includes(0)) return sourceOf(input);
  return drawn(input as CanvasImageSource, size, false).canvas.transferToImageBitmap();
}

function drawn(
  image: CanvasImageSource,
  [width, height]: Size,
  willReadFrequently: boolean,
): OffscreenCanvasRenderingContext2D {
  // A new canvas each time: one that has shown a picture from another origin can never be read again.
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently });
  if (!context) {
    throw coded("too_large", new RangeError(`a canvas of ${width}×${height} pixels is too large`));
  }
  context.drawImage(image, 0, 0, width, height);
  return context;
}

function sizeOf(image: CanvasImageSource): Size {
  const notReady = (what: string): DOMException => new DOMException(what, "InvalidStateError");
  if (!("OffscreenCanvas" in globalThis)) throw wrongInput(EXPECTED);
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
    throw wrongInput(EXPECTED);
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
