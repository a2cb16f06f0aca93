// What the user knows of the text: its start, its form, and other codes like it.

import type { Grid, ReadOptions } from "qrmend";
import { openPhoto } from "../documents.ts";
import { byId, codeOf, count, onClick, sentence } from "../dom.ts";
import { bitmapOf, PICTURES, pick } from "../files.ts";
import { helper } from "../remote.ts";

export class Hints {
  /** Counts the changes. */
  edition = 0;
  readonly #prefix = byId<HTMLInputElement>("prefix");
  readonly #pattern = byId<HTMLInputElement>("pattern");
  #like: Grid[] = [];

  constructor(onChange: () => unknown) {
    const changed = (): void => {
      this.edition += 1;
      onChange();
    };
    for (const input of [this.#prefix, this.#pattern]) input.addEventListener("input", changed);
    onClick("like", () => this.#learn().finally(changed));
  }

  reset(prefix: string): void {
    this.#prefix.value = prefix;
    this.#pattern.value = "";
    this.#like = [];
    byId("like-note").textContent = "";
  }

  /** A pattern that cannot be used is left out, and the reason is shown under it. */
  async options(): Promise<ReadOptions> {
    let [pattern, fault] = [this.#pattern.value || undefined, ""];
    try {
      if (pattern) await helper.call("checkOptions", { pattern });
    } catch (error) {
      if (codeOf(error) !== "invalid_option") throw error;
      pattern = undefined;
      fault = sentence((error as Error).message.replace("the option pattern: ", ""));
    }
    this.#pattern.ariaInvalid = `${Boolean(fault)}`;
    byId("pattern-note").textContent = fault;
    return { prefix: this.#prefix.value, pattern, like: this.#like };
  }

  async #learn(): Promise<void> {
    const files = await pick(PICTURES, true);
    const unread = [];
    for (const file of files) {
      const symbols = await helper.call("decode", bitmapOf(await openPhoto(file)));
      this.#like.push(...symbols.map(({ grid }) => ({ grid })));
      if (symbols.length === 0) unread.push(file.name);
    }
    const learnt = this.#like.length > 0 ? `Learnt from ${count(this.#like.length, "code")}. ` : "";
    const missed = unread.length > 0 ? `No code was read in ${unread.join(", ")}.` : "";
    byId("like-note").textContent = learnt + missed;
  }
}
