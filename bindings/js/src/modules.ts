// The three WebAssembly modules, each started on first use.

import type * as FullGlue from "../generated/full.js";
import * as leanGlue from "../generated/lean.js";
import { Engine, type Exports } from "./engine.js";
import type { ModuleName, QrSymbol, ReadOptions } from "./types.js";
import { withModule } from "./wasm.js";

export type Full = Engine<typeof FullGlue>;

let loadedFull: Full | undefined;

export const lean: () => Promise<Engine<Exports>> = once(() => start("lean", async () => leanGlue));

export const full: () => Promise<Full> = once(async () => {
  loadedFull = await start("full", () => import("../generated/full.js"));
  return loadedFull;
});

/** The full module again, with PDF, HEIC and TIFF. */
export const documents: () => Promise<Full> = once(() =>
  start("documents", () => import("../generated/documents.js")),
);

/** For reading pixels: the full module does all that the lean one does. */
export async function leanest(): Promise<Engine<Exports>> {
  return loadedFull ?? lean();
}

/** The lean module has no character set's tables, so what it gave no text is read again. */
export async function withText(symbols: QrSymbol[], options: ReadOptions): Promise<QrSymbol[]> {
  if (symbols.every((symbol) => symbol.text !== null)) return symbols;
  const engine = await full();
  return symbols.map((symbol) => {
    if (symbol.text !== null) return symbol;
    const text = engine.run((module) => module.textOf(engine.reader(options), symbol.grid));
    return { ...symbol, ...text };
  });
}

function start<Glue extends Exports>(
  name: ModuleName,
  glueOf: () => Promise<Glue & { default(input: { module_or_path: WebAssembly.Module }): unknown }>,
): Promise<Engine<Glue>> {
  return withModule(name, async (module) => {
    const glue = await glueOf();
    await glue.default({ module_or_path: module });
    return new Engine<Glue>(glue);
  });
}

/** Loads once, but again after a failure. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}
