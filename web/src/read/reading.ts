// Pictures and documents to findings.

import type { ReadOptions } from "qrmend";
import { isPdf, pagesOf, photosIn } from "../documents.ts";
import { sentence } from "../dom.ts";
import { bitmapOf, type Photo } from "../files.ts";
import { reader } from "../remote.ts";
import { type Finding, hasSymbols } from "./findings.ts";
import { showPhoto } from "./stage.ts";

/** A PDF stays a file: the library looks at it more closely than any one picture of it shows. */
export type Item = Photo | File;

/** One run of the Read view. */
export interface Task {
  signal: AbortSignal;
  tell(state: string): void;
  /** What went wrong on the way, to be shown above the cards. */
  notices: Set<string>;
}

export async function itemsOf(files: File[], task: Task): Promise<Item[]> {
  const items: Item[] = [];
  for (const file of files) {
    await attempt(file, task, async () => {
      if (await isPdf(file)) items.push(file);
      else for await (const photo of photosIn(file, reader)) items.push(photo);
    });
  }
  return items;
}

/** If nothing reads, it tries again at the highest effort. */
export async function readItems(items: Item[], prefix: string, task: Task): Promise<Finding[]> {
  const first = await pass(items, { effort: "normal", prefix }, "Reading", task);
  if (first.length === 0 || hasSymbols(first)) return first;
  return pass(items, { effort: "max", prefix }, "Trying harder", task).catch((error: unknown) => {
    if (task.signal.aborted) return first;
    throw error;
  });
}

async function pass(
  items: Item[],
  options: ReadOptions,
  doing: string,
  task: Task,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  task.signal.throwIfAborted();
  await reader.call("begin", options);
  for (const [index, item] of items.entries()) {
    task.signal.throwIfAborted();
    task.tell(
      items.length > 1 ? `${doing}: picture ${index + 1} of ${items.length}…` : `${doing}…`,
    );
    if (!(item instanceof File)) {
      showPhoto(item);
      const { symbols, repeats, unread } = await reader.call("add", bitmapOf(item));
      findings.push({ photo: item, symbols: [...symbols, ...repeats], unread });
      continue;
    }
    await attempt(item, task, async () => {
      for await (const { number, photo, warnings, ...report } of pagesOf(
        item,
        reader,
        options,
        1,
      )) {
        task.signal.throwIfAborted();
        task.tell(`${doing}: past page ${number} of ${item.name}…`);
        for (const warning of warnings)
          task.notices.add(`${item.name}, page ${number}: ${warning}.`);
        if (!photo) continue;
        showPhoto(photo);
        findings.push({ photo, ...report });
      }
    });
  }
  return findings;
}

/** A file that fails is named, and the others are still read. */
async function attempt(
  file: File,
  { signal, notices }: Task,
  work: () => Promise<void>,
): Promise<void> {
  signal.throwIfAborted();
  await work().catch((error: unknown) => {
    signal.throwIfAborted();
    notices.add(`Cannot read ${file.name}. ${sentence(error)}`);
  });
}
