// In the worker: a page's pixels to a file that the browser can show.

import type { PageReport } from "qrmend";

/** Safari on phones has no larger canvas. */
export const MAX_PIXELS = 4096 * 4096;

export interface PictureFile {
  blob: Blob;
  /** Its pixels to each unit of the page's corners. */
  scale: number;
}

export async function pictureFileOf(page: PageReport): Promise<PictureFile> {
  const { data, width, height, scale } = page.picture();
  const channels = data.length / (width * height);
  const image = new ImageData(width, height);
  if (channels === 4) image.data.set(data);
  else {
    const step = channels === 3 ? 1 : 0;
    for (let from = 0, to = 0; from < data.length; from += channels, to += 4) {
      image.data[to] = data[from] as number;
      image.data[to + 1] = data[from + step] as number;
      image.data[to + 2] = data[from + 2 * step] as number;
      image.data[to + 3] = 255;
    }
  }
  const shrink = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
  const canvas = new OffscreenCanvas(
    Math.floor(width * shrink) || 1,
    Math.floor(height * shrink) || 1,
  );
  const size = { resizeWidth: canvas.width, resizeHeight: canvas.height };
  const bitmap = await createImageBitmap(image, { ...size, resizeQuality: "high" });
  canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(bitmap);
  // A large colour photo would take seconds as PNG.
  const isPhoto = channels === 3 && width * height > 2e6;
  const blob = await canvas.convertToBlob({
    type: isPhoto ? "image/jpeg" : "image/png",
    quality: 0.98,
  });
  return { blob, scale: scale * shrink };
}
