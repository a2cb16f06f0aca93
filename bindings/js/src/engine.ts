// One WebAssembly module: its scanner, and its recovery from a trap.

import type * as Glue from "../generated/lean.js";
import { coded } from "./errors.js";
import { Limit } from "./limit.js";
import type { ReadOptions } from "./types.js";

export type Exports = Pick<typeof Glue, "Reader" | "Session" | "__wbg_reset_state"> & {
  /** The lean module lacks it. */
  hinted?(reader: Glue.Reader, options: object): Glue.Reader;
};

export class Engine<Module extends Exports> {
  readonly module: Module;
  /** Counts the traps. Objects that were made before the last one are void. */
  generation = 0;
  readonly #limit = new Limit();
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
      const message = "the input is corrupt, or needs more memory than there is";
      throw coded("crashed", new Error(message, { cause }));
    }
  }

  /** Runs a search under the options' limits, and adds to its results whether they cut it short. */
  search<Results>(
    options: ReadOptions,
    work: (reader: Glue.Reader, module: Module) => unknown,
  ): Results & { cutShort: boolean } {
    const [results, cutShort] = this.#limit.over(options, () =>
      this.run((module) => work(this.reader(options), module)),
    );
    return { ...(results as Results), cutShort };
  }

  /** The last scanner is kept, with its working memory, while the options stay the same. */
  reader(given: ReadOptions): Glue.Reader {
    const { effort, strict, prefix, pattern, like, corners, charset, families, maxSymbols } = given;
    const bytes = typeof prefix === "string" ? new TextEncoder().encode(prefix) : prefix;
    const options = {
      effort,
      strict,
      prefix: bytes instanceof Uint8Array ? [...bytes] : bytes,
      pattern,
      like,
      corners,
      charset,
      families,
      maxSymbols,
    };
    // The coordinates are named, since a DOMPoint or a class may keep them in getters.
    const settings = JSON.stringify(options, [...Object.keys(options), "x", "y", "grid"]);
    if (this.#latest?.settings !== settings) {
      const plain = new this.module.Reader(options, this.#limit);
      const reader = this.module.hinted?.(plain, options) ?? plain;
      this.#latest?.reader.free();
      this.#latest = { settings, reader };
    }
    return this.#latest.reader;
  }
}
