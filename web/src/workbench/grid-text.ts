// The dialog that imports and exports the grid as text.

import { byId, onClick, sentence } from "../dom.ts";
import { pick, save, textOf } from "../files.ts";

const dialog = byId<HTMLDialogElement>("grid-dialog");
const text = byId<HTMLTextAreaElement>("grid-text");
const notice = byId("grid-error");

export function setUpGridText(use: (grid: string) => Promise<void>): void {
  const attempt = (grid: Promise<string>): Promise<void> =>
    grid.then(use).then(
      () => dialog.close(),
      (error: unknown) => {
        Object.assign(notice, { hidden: false, textContent: sentence(error) });
      },
    );
  onClick("grid-use", () => attempt(Promise.resolve(text.value)));
  onClick("grid-open", async () => {
    const [file] = await pick(".txt,.csv,.tsv,text/*");
    if (file) await attempt(textOf(file));
  });
  onClick("grid-save", () => save(text.value, "grid", "txt"));
  onClick("grid-close", () => dialog.close());
}

export function showGridText(grid: string): void {
  text.value = grid;
  notice.hidden = true;
  dialog.showModal();
}
