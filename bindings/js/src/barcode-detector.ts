import { background } from "./background.js";
import { coded } from "./errors.js";
import { snapshotOf } from "./input.js";
import { once, withText } from "./modules.js";
import { decode } from "./read.js";
import type { Picture, Point, QrSymbol, Rectangle } from "./types.js";

const FORMATS = [
  "aztec",
  "code_128",
  "code_39",
  "code_93",
  "codabar",
  "data_matrix",
  "ean_13",
  "ean_8",
  "itf",
  "pdf417",
  "qr_code",
  "unknown",
  "upc_a",
  "upc_e",
] as const;

export type BarcodeFormat = (typeof FORMATS)[number];

export interface BarcodeDetectorOptions {
  formats?: Iterable<BarcodeFormat>;
}

export interface DetectedBarcode {
  readonly boundingBox: Rectangle;
  readonly rawValue: string;
  readonly format: BarcodeFormat;
  readonly cornerPoints: readonly Point[];
}

/** The Shape Detection API's class, for QR codes. Micro QR and rMQR count as `qr_code`. */
export class BarcodeDetector {
  readonly #wantsQr: boolean;

  constructor(options?: BarcodeDetectorOptions) {
    const formats = [...(options?.formats ?? ["qr_code" as const])];
    if (formats.length === 0)
      throw coded("invalid_option", new TypeError("formats must not be empty"));
    for (const format of formats) {
      if (format === "unknown" || !FORMATS.includes(format)) {
        throw coded(
          "invalid_option",
          new TypeError(`${format} is not a format that can be asked for`),
        );
      }
    }
    this.#wantsQr = formats.includes("qr_code");
  }

  static async getSupportedFormats(): Promise<BarcodeFormat[]> {
    return ["qr_code"];
  }

  /** In a page it reads in a worker. */
  async detect(image: Picture): Promise<DetectedBarcode[]> {
    if (!this.#wantsQr) return [];
    const isVideo = typeof image === "object" && image && "videoWidth" in image;
    if (!isVideo) return (await symbolsIn(image)).map(detected);
    // A caller that asks on a timer would queue frames faster than they are read.
    const reading = videos.get(image) ?? symbolsIn(image).finally(() => videos.delete(image));
    videos.set(image, reading);
    return (await reading).map(detected);
  }
}

const reader = once(background);
const videos = new WeakMap<object, Promise<QrSymbol[]>>();

async function symbolsIn(image: Picture): Promise<QrSymbol[]> {
  // The browser's own decoders spare the download of ours.
  const isOpened = image instanceof Blob && "createImageBitmap" in globalThis;
  const source = await (isOpened ? createImageBitmap(image) : snapshotOf(image));
  if (!("width" in source)) return decode("file" in source ? source.file : source);
  const symbols = await (await reader()).call("decode", source).catch((error: Error) => {
    if (error.name !== "DataCloneError") throw error;
    throw new DOMException("the picture is from another origin", "SecurityError");
  });
  return withText(symbols, {});
}

function detected({ text, bytes, corners }: QrSymbol): DetectedBarcode {
  const xs = corners.map((corner) => corner.x);
  const ys = corners.map((corner) => corner.y);
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return {
    boundingBox: rectangle(x, y, Math.max(...xs) - x, Math.max(...ys) - y),
    // The API has no place for bytes, so binary data comes as one character for each.
    rawValue: text ?? String.fromCharCode(...bytes),
    format: "qr_code",
    cornerPoints: Object.freeze(corners),
  };
}

/** Node has no DOMRectReadOnly. */
function rectangle(x: number, y: number, width: number, height: number): Rectangle {
  if (typeof DOMRectReadOnly === "function") return new DOMRectReadOnly(x, y, width, height);
  const sides = { x, y, width, height, left: x, top: y, right: x + width, bottom: y + height };
  return { ...sides, toJSON: () => sides };
}
