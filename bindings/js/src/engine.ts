// One WebAssembly module: its scanner, and its recovery from a trap.

import type * as Glue from "../generated/qrmend_reader.js";
import type { ReadOptions } from "./types.js";

export type Exports = Pick<typeof Glue, "Reader" | "__wbg_reset_state">;

export class Trap extends Error {}

export class Engine<Module extends Exports> {
  readonly module: Module;
  /** Counts the traps. Objects that were made before the last one are void. */
  generation = 0;
  #latest: { settings: string; reader: Glue.Reader } | undefined;

  constructor(module: Module) {
    this.module = module;
  }

  /** A trap, such as running out of memory, leaves an instance unsound, so it is replaced. */
  run<T>(work: (module: Module) => T): T {
    try {
      return work(this.module);
    } catch (cause) {
      if (!(cause instanceof WebAssembly.RuntimeError || cause instanceof RangeError)) throw cause;
      this.#latest = undefined;
      this.generation += 1;
      this.module.__wbg_reset_state();
      throw new Trap("the input is corrupt, or needs more memory than there is", { cause });
    }
  }

  /** The last scanner is kept, with its working memory, while the options stay the same. */
  reader({ effort, prefix, corners, charset, families, maxSymbols }: ReadOptions): Glue.Reader {
    const bytes = typeof prefix === "string" ? new TextEncoder().encode(prefix) : prefix;
    const options = {
      effort,
      prefix: bytes instanceof Uint8Array ? [...bytes] : bytes,
      corners,
      charset,
      families,
      maxSymbols,
    };
    // The coordinates are named, since a DOMPoint or a class may keep them in getters.
    const settings = JSON.stringify(options, [...Object.keys(options), "x", "y"]);
    if (this.#latest?.settings !== settings) {
      const reader = new this.module.Reader(options);
      this.#latest?.reader.free();
      this.#latest = { settings, reader };
    }
    return this.#latest.reader;
  }
}
