// All reading and drawing, off the page's thread. `remote.ts` calls these jobs by name.

import * as qrmend from "qrmend";
import { codeOf } from "./dom.ts";
import { type PictureFile, pictureFileOf } from "./picture-file.ts";

let merger = new qrmend.Merger();
let held: ImageData | undefined;
let pages: ReturnType<typeof qrmend.examinePages> | undefined;

type Page = qrmend.Report & { page: number; picture: PictureFile | undefined };

function heldPhoto(): ImageData {
  if (!held) throw new Error("no picture is open");
  return held;
}

const jobs = {
  configure: qrmend.configure,

  /** Forgets the pictures so far. */
  begin(options: qrmend.ReadOptions): void {
    merger.reset();
    merger = new qrmend.Merger(options);
  },

  add: (picture: ImageBitmap) => merger.add(picture).finally(() => picture.close()),

  async openFile(file: Blob, options: qrmend.ReadOptions): Promise<void> {
    await pages?.return();
    pages = qrmend.examinePages(file, options);
  },

  /** After the first `drawn` pages, only those that show a symbol get a picture. */
  async nextPage(drawn: number): Promise<Page | undefined> {
    const page = (await pages?.next())?.value;
    if (!page) return undefined;
    const isDrawn = page.page <= drawn || page.symbols.length + page.unread.length > 0;
    return { ...page, picture: isDrawn ? await pictureFileOf(page) : undefined };
  },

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
  examineGrid: (grid: string, options: qrmend.ReadOptions) => qrmend.examine({ grid }, options),
  decode: (picture: ImageBitmap) => qrmend.decode(picture).finally(() => picture.close()),
  checkOptions: (options: qrmend.ReadOptions) =>
    qrmend.decode({ data: new Uint8Array(), width: 0, height: 0 }, options),
  parseGrid: qrmend.parseGrid,
  parseContent: qrmend.parseContent,
  join: qrmend.join,
  reprint: (grid: string, format: "png" | "svg") => qrmend.repair({ grid }, { format, scale: 12 }),
  encode: qrmend.encode<"png" | "svg">,
  check: qrmend.check,
};

export type Jobs = typeof jobs;
export type Request = { id: number; job: keyof Jobs; args: unknown[] };
export type Reply = { id: number; value?: unknown; error?: { message: string; code: unknown } };
export type Notice = { progress: qrmend.Progress };

qrmend.configure({ onProgress: (progress) => postMessage({ progress } satisfies Notice) });

addEventListener("message", async ({ data: { id, job, args } }: MessageEvent<Request>) => {
  try {
    const value = await (jobs[job] as (...args: unknown[]) => unknown)(...args);
    postMessage({ id, value } satisfies Reply);
  } catch (error) {
    const message = error instanceof Error ? error.message : `${error}`;
    postMessage({ id, error: { message, code: codeOf(error) } } satisfies Reply);
  }
});
