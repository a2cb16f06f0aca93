// All reading and drawing, off the page's thread. `remote.ts` calls these jobs by name.

import * as qrmend from "qrmend";

let merger = new qrmend.Merger();
let held: ImageData | undefined;

function heldPhoto(): ImageData {
  if (!held) throw new Error("no picture is open");
  return held;
}

const jobs = {
  /** Forgets the pictures so far. */
  begin(effort: qrmend.ReadOptions["effort"]): void {
    merger.reset();
    merger = new qrmend.Merger({ effort });
  },

  add: (picture: ImageBitmap) => merger.add(picture).finally(() => picture.close()),

  /** Keeps the workbench's photo, for `sample` and `search`. */
  hold(picture: ImageBitmap): void {
    const { width, height } = picture;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context?.drawImage(picture, 0, 0);
    held = context?.getImageData(0, 0, width, height);
    picture.close();
  },

  sample: (corners: qrmend.Corners, version: string | undefined) =>
    qrmend.sampleGrid(heldPhoto(), corners, version),

  search: (options: qrmend.ReadOptions) => qrmend.examine(heldPhoto(), options),
  examineGrid: (grid: string, prefix: string) => qrmend.examine({ grid }, { prefix }),
  parseGrid: qrmend.parseGrid,
  join: qrmend.join,
  reprint: (grid: string, format: "png" | "svg") => qrmend.repair({ grid }, { format, scale: 12 }),
  encode: qrmend.encode<"png" | "svg">,
  check: qrmend.check,
};

export type Jobs = typeof jobs;
export type Request = { id: number; job: keyof Jobs; args: unknown[] };
export type Reply = { id: number; value?: unknown; error?: string };

addEventListener("message", async ({ data: { id, job, args } }: MessageEvent<Request>) => {
  try {
    const value = await (jobs[job] as (...args: unknown[]) => unknown)(...args);
    postMessage({ id, value } satisfies Reply);
  } catch (error) {
    postMessage({ id, error: error instanceof Error ? error.message : `${error}` } satisfies Reply);
  }
});
