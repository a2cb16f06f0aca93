// The two WebAssembly modules, each loaded on first use.

import type * as FullGlue from "../generated/qrmend_full.js";
import * as leanGlue from "../generated/qrmend_reader.js";
import { Engine, type Exports, Trap } from "./engine.js";

export type Full = Engine<typeof FullGlue>;
type Either = Engine<Exports>;

let loadedFull: Full | undefined;

const lean = once(async () => {
  const url = new URL("../generated/qrmend_reader_bg.wasm", import.meta.url);
  await leanGlue.default({ module_or_path: await download(url) });
  return new Engine(leanGlue);
});

export const full: () => Promise<Full> = once(async () => {
  const url = new URL("../generated/qrmend_full_bg.wasm", import.meta.url);
  const [glue, bytes] = await Promise.all([import("../generated/qrmend_full.js"), download(url)]);
  await glue.default({ module_or_path: bytes });
  loadedFull = new Engine(glue);
  return loadedFull;
});

/**
 * Works in the lean module for as long as that will do. It traps where it would need a character
 * set other than UTF-8 (see `scripts/snip.mjs`), and the full module then takes over.
 */
export async function leanest<T>(work: (engine: Either) => T): Promise<T> {
  if (loadedFull) return work(loadedFull);
  try {
    return work(await lean());
  } catch (error) {
    if (!(error instanceof Trap)) throw error;
    return work(await full());
  }
}

interface NodeProcess {
  getBuiltinModule?(name: "node:fs/promises"): { readFile(url: URL): Promise<Uint8Array> };
}

async function download(url: URL): Promise<Uint8Array> {
  // Unlike an import of node:fs, this is invisible to bundlers.
  const { process } = globalThis as { process?: NodeProcess };
  if (url.protocol === "file:" && process?.getBuiltinModule) {
    return process.getBuiltinModule("node:fs/promises").readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Loads once, but again after a failure. */
function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}
