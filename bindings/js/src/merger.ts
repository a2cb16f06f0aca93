import type * as Glue from "../generated/full.js";
import { inUnits, viewsOf, withSource } from "./files.js";
import type { View } from "./input.js";
import { type Full, full } from "./modules.js";
import { checkNames } from "./options.js";
import { scan } from "./scan.js";
import type { Input, MergeReport, ReadOptions } from "./types.js";

type Merged = Required<MergeReport>;

/**
 * Reads symbols from several pictures of them, where none shows enough alone. Each symbol is given
 * once. Its memory is bounded, so a camera may feed it for ever.
 */
export class Merger {
  readonly #options: ReadOptions;
  #added = 0;
  #held: { merger: Glue.Merger; engine: Full; generation: number } | undefined;

  constructor(options: ReadOptions = {}) {
    checkNames(options);
    this.#options = { ...options };
  }

  /** Takes in one more picture, or all the frames of an animation. */
  add(input: Input): Promise<Merged> {
    const number = this.#added++;
    return withSource(input, this.#options, async (source, options) => {
      const report: Merged = { symbols: [], repeats: [], unread: [], cutShort: false };
      let page = 0;
      try {
        for await (const view of viewsOf(source, options)) {
          const add = (options: ReadOptions): Promise<Merged> =>
            this.#addView(view, options, number, ++page);
          const scale = view !== source && "scale" in view ? view.scale : 1;
          const { symbols, repeats, unread, cutShort } = await inUnits(scale, options, add);
          for (const symbol of symbols) {
            report.symbols.push({ ...symbol, sources: [...new Set(symbol.sources)] });
          }
          Object.assign(report, { repeats, unread, cutShort: report.cutShort || cutShort });
          if (cutShort && options.stop?.()) break;
        }
      } catch (error) {
        // What a truncated file gave would not be given again.
        if (report.symbols.length === 0) throw error;
      }
      return report;
    });
  }

  /** Forgets every picture and symbol, and frees their memory at once. */
  reset(): void {
    if (this.#held?.generation === this.#held?.engine.generation) this.#held?.merger.free();
    this.#held = undefined;
    this.#added = 0;
  }

  async #addView(view: View, options: ReadOptions, number: number, page: number): Promise<Merged> {
    const engine = await full();
    return engine.search<Merged>(options, (reader, module) => {
      if (this.#held?.generation !== engine.generation) {
        const merger = new module.Merger(reader);
        this.#held = { merger, engine, generation: engine.generation };
      }
      return this.#held.merger.add(number, page, scan(module, reader, view));
    });
  }
}
