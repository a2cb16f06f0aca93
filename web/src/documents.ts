// Files that the library opens, since the browser does not: PDF, HEIC and TIFF.

import type { Corners, Placed, ReadOptions, Report } from "qrmend";
import { codeOf } from "./dom.ts";
import { openInBrowser, type Photo } from "./files.ts";
import { helper, type Remote } from "./remote.ts";
import type { Jobs } from "./worker.ts";

export interface Page extends Report {
  number: number;
  /** With the corners in its pixels. A page that shows no symbol need not have one. */
  photo: Photo | undefined;
}

type Next = ReturnType<Jobs["nextPage"]>;

const passwords = new WeakMap<File, string>();

export async function isPdf(file: File): Promise<boolean> {
  return (await file.slice(0, 1024).text()).includes("%PDF-");
}

/** Each page of a file, as the library reads it. `drawn` is how many to draw whatever they show. */
export async function* pagesOf(
  file: File,
  remote: Remote,
  options: ReadOptions,
  drawn: number,
): AsyncGenerator<Page> {
  const next = (): Next => remote.call("nextPage", drawn);
  const first = async (): Next => {
    await remote.call("openFile", file, { ...options, password: passwords.get(file) });
    return next().catch((error: unknown) => {
      const password = codeOf(error) === "locked" && prompt(`The password of ${file.name}:`);
      if (!password) throw error;
      passwords.set(file, password);
      return first();
    });
  };
  for (let page = await first(); page; page = await next()) {
    const { page: number, picture, symbols, unread, warnings } = page;
    const name = number > 1 ? `${file.name}, page ${number}` : file.name;
    const placed = <T extends Placed>(symbol: T): T => {
      const scale = picture?.scale ?? 1;
      const corners = symbol.corners.map(({ x, y }) => ({ x: x * scale, y: y * scale }));
      return { ...symbol, corners: corners as Corners };
    };
    const photo = picture && (await openInBrowser(picture.blob, name));
    yield { number, photo, warnings, symbols: symbols.map(placed), unread: unread.map(placed) };
  }
}

/** The pictures in a file of any kind. */
export async function* photosIn(file: File, remote: Remote): AsyncGenerator<Photo> {
  // Safari opens these too, but only their first page.
  const isPaged = (await isPdf(file)) || /^(II|MM\0)[*+]/.test(await file.slice(0, 4).text());
  const photo = isPaged ? undefined : await openInBrowser(file, file.name).catch(() => undefined);
  if (photo) return yield photo;
  const quick = { effort: "fast", maxSymbols: 1 } as const;
  for await (const { photo } of pagesOf(file, remote, quick, Infinity)) {
    if (photo) yield photo;
  }
}

/** A file's first picture. */
export async function openPhoto(file: File): Promise<Photo> {
  for await (const photo of photosIn(file, helper)) return photo;
  throw new Error(`${file.name} holds no picture`);
}
