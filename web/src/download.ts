// The progress of the modules' downloads. Each place that may wait for one has a `.download`.

import type { Progress } from "qrmend";
import { html } from "./dom.ts";

const NAMES = {
  lean: "the camera's reader",
  full: "the reader",
  documents: "the reader for PDF, HEIC and TIFF",
};

const running = new Map<Progress["module"], Progress>();

export function showDownload(progress: Progress): void {
  if (progress.loaded < progress.total) running.set(progress.module, progress);
  else running.delete(progress.module);
  const latest = [...running.values()].at(-1);
  for (const place of document.querySelectorAll<HTMLElement>(".download")) {
    // The camera waits for no other.
    const own = place.dataset.module ? running.get("lean") : latest;
    place.hidden = !own;
    if (!own) continue;
    const { module, loaded, total } = own;
    const text = `Downloading ${NAMES[module]}: ${Math.floor((100 * loaded) / total)}%`;
    place.replaceChildren(
      text,
      html("progress", { value: loaded, max: total, "aria-label": NAMES[module] }),
    );
  }
}

export function endDownload(module: Progress["module"]): void {
  showDownload({ module, loaded: 0, total: 0 });
}
