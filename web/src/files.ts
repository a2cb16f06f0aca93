// Files in and out.

import { html } from "./dom.ts";
import { MAX_PIXELS } from "./picture-file.ts";

/** A picture, upright, at the size at which it is read. */
export interface Photo {
  name: string;
  image: HTMLImageElement;
  width: number;
  height: number;
}

/** What a file picker offers. */
export const PICTURES = "image/*,.heic,.heif,.tif,.tiff,.pdf,application/pdf";

const SVG_SIDE = 1200;
const MAX_GRID_BYTES = 1e6;

export async function openInBrowser(file: Blob, name: string): Promise<Photo> {
  const url = URL.createObjectURL(file);
  try {
    return await photoAt(url, name, file.type === "image/svg+xml");
  } catch {
    URL.revokeObjectURL(url);
    throw new Error(`this browser cannot open ${name}; save it as PNG or JPEG`);
  }
}

export async function photoAt(url: string, name: string, isVector: boolean): Promise<Photo> {
  const image = html("img", { src: url, alt: "" });
  await image.decode();
  const [width, height] = [image.naturalWidth || SVG_SIDE, image.naturalHeight || SVG_SIDE];
  const scale = isVector
    ? SVG_SIDE / Math.max(width, height)
    : Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
  const scaled = (side: number): number => Math.max(1, Math.floor(side * scale));
  return { name, image, width: scaled(width), height: scaled(height) };
}

export function bitmapOf({ image, width, height }: Photo): ImageBitmap {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("the picture is too large for this browser");
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, width, height);
  return canvas.transferToImageBitmap();
}

export function isText(file: File): boolean {
  return file.type.startsWith("text/") || /\.(txt|csv|tsv)$/i.test(file.name);
}

/** Notepad and Excel save "Unicode text" as UTF-16. */
export async function textOf(file: File): Promise<string> {
  if (file.size > MAX_GRID_BYTES) throw new Error(`${file.name} is far too long for a grid`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marks: Record<string, string> = { "255,254": "utf-16le", "254,255": "utf-16be" };
  return new TextDecoder(marks[bytes.subarray(0, 2).join()] ?? "utf-8").decode(bytes);
}

/** The files that the user picks, or none. */
export function pick(accept: string, multiple = false): Promise<File[]> {
  const input = Object.assign(html("input", { type: "file", accept }), { multiple, hidden: true });
  // Safari drops the choice of an input that is not in the document.
  document.body.append(input);
  return new Promise((resolve) => {
    const finish = (): void => {
      resolve([...(input.files ?? [])]);
      input.remove();
    };
    input.addEventListener("change", finish);
    input.addEventListener("cancel", finish);
    input.click();
  });
}

export const TYPES = {
  png: "image/png",
  svg: "image/svg+xml",
  txt: "text/plain",
  bin: "application/octet-stream",
};

export function save(content: BlobPart, name: string, extension: keyof typeof TYPES): void {
  const href = URL.createObjectURL(new Blob([content], { type: TYPES[extension] }));
  html("a", { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
