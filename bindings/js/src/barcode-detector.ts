import { decode } from "./read.js";
import type { Point, QrSymbol } from "./types.js";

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
  readonly boundingBox: DOMRectReadOnly;
  readonly rawValue: string;
  readonly format: BarcodeFormat;
  readonly cornerPoints: readonly Point[];
}

/** The Shape Detection API's class, for QR codes. Micro QR and rMQR count as `qr_code`. */
export class BarcodeDetector {
  readonly #wantsQr: boolean;

  constructor(options?: BarcodeDetectorOptions) {
    const formats = [...(options?.formats ?? ["qr_code" as const])];
    if (formats.length === 0) throw new TypeError("formats must not be empty");
    for (const format of formats) {
      if (format === "unknown" || !FORMATS.includes(format)) {
        throw new TypeError(`${format} is not a format that can be asked for`);
      }
    }
    this.#wantsQr = formats.includes("qr_code");
  }

  static async getSupportedFormats(): Promise<BarcodeFormat[]> {
    return ["qr_code"];
  }

  async detect(image: ImageBitmapSource): Promise<DetectedBarcode[]> {
    if (!this.#wantsQr) return [];
    // The browser's own decoders spare the download of ours.
    const isOpened = image instanceof Blob && "createImageBitmap" in globalThis;
    const bitmap = isOpened ? await createImageBitmap(image) : undefined;
    try {
      return (await decode(bitmap ?? image)).map(detected);
    } finally {
      bitmap?.close();
    }
  }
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
function rectangle(x: number, y: number, width: number, height: number): DOMRectReadOnly {
  if (typeof DOMRectReadOnly === "function") return new DOMRectReadOnly(x, y, width, height);
  const sides = { x, y, width, height, left: x, top: y, right: x + width, bottom: y + height };
  return { ...sides, toJSON: () => sides };
}
