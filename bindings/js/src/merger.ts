import type * as Glue from "../generated/qrmend_full.js";
import { type View, viewsOf, withSource } from "./input.js";
import { type Full, full } from "./modules.js";
import { scan } from "./scan.js";
import type { Input, MergeReport, ReadOptions } from "./types.js";

/**
 * Reads symbols from several pictures of them, where none shows enough alone. Each symbol is given
 * once. Its memory is bounded, so a camera may feed it for ever.
 */
export class Merger {
  readonly #options: ReadOptions;
  #added = 0;
  #held: { merger: Glue.Merger; engine: Full; generation: number } | undefined;

  constructor(options: ReadOptions = {}) {
    this.#options = { ...options };
  }

  /** Takes in one more picture, or all the frames of an animation. */
  add(input: Input): Promise<MergeReport> {
    const number = this.#added++;
    return withSource(input, async (source) => {
      const report: MergeReport = { symbols: [], unread: [] };
      let page = 0;
      try {
        for await (const view of viewsOf(source, this.#options)) {
          const { symbols, unread } = await this.#addView(view, number, ++page);
          for (const symbol of symbols) {
            report.symbols.push({ ...symbol, sources: [...new Set(symbol.sources)] });
          }
          report.unread = unread;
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

  async #addView(view: View, number: number, page: number): Promise<MergeReport> {
    const engine = await full();
    const results = engine.run(({ Merger }) => {
      if (this.#held?.generation !== engine.generation) {
        const merger = new Merger(engine.reader(this.#options));
        this.#held = { merger, engine, generation: engine.generation };
      }
      return this.#held.merger.add(number, page, scan(engine, view, this.#options));
    });
    return results as MergeReport;
  }
}
