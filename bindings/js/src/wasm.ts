// Where the WebAssembly files come from. Each is fetched and compiled once, on first use.

import sizes from "../generated/sizes.js";
import { coded, wrongInput } from "./errors.js";
import { checkNames, type Names } from "./options.js";
import type { Configuration, ModuleName, WasmSource } from "./types.js";

const NAMES: Names<Configuration> = { lean: 0, full: 0, documents: 0, onProgress: 0 };

/** Spelled out, which is how bundlers find them. */
const OWN: Record<ModuleName, () => URL> = {
  lean: () => new URL("../generated/lean_bg.wasm", import.meta.url),
  full: () => new URL("../generated/full_bg.wasm", import.meta.url),
  documents: () => new URL("../generated/documents_bg.wasm", import.meta.url),
};

const configuration: Configuration = {};
const modules = new Map<ModuleName, Promise<WebAssembly.Module>>();

/** Says where the WebAssembly files are, or asks for their progress. It holds for those not yet loaded. */
export function configure(changes: Configuration): void {
  checkNames(changes, NAMES);
  Object.assign(configuration, changes);
}

/** Fetches a module ahead of its use. It gives the compiled module, which `configure` takes in a worker. */
export function preload(name: ModuleName): Promise<object> {
  if (!Object.hasOwn(OWN, name))
    return Promise.reject(wrongInput("expected lean, full or documents"));
  return withModule(name, async (module) => module);
}

/** Hands a module to `start`. After a failure of either, the file is fetched anew. */
export async function withModule<T>(
  name: ModuleName,
  start: (module: object) => Promise<T>,
): Promise<T> {
  const module = modules.get(name) ?? compile(name);
  modules.set(name, module);
  try {
    return await start(await module);
  } catch (cause) {
    modules.delete(name);
    const message =
      `cannot load qrmend/${name}.wasm (${cause instanceof Error ? cause.message : cause}); ` +
      `if a bundler left it behind, give its URL or bytes to configure({ ${name} })`;
    throw coded("load_failed", new Error(message, { cause }));
  }
}

async function compile(name: ModuleName): Promise<WebAssembly.Module> {
  const source: WasmSource = configuration[name] ?? OWN[name]();
  if (source instanceof WebAssembly.Module) return source;
  const isPlace = typeof source === "string" || (source as unknown) instanceof URL;
  return WebAssembly.compile(
    isPlace ? await download(name, `${source}`) : (source as BufferSource),
  );
}

interface NodeProcess {
  getBuiltinModule?(name: "node:fs/promises"): {
    readFile(file: URL | string): Promise<BufferSource>;
  };
}

async function download(name: ModuleName, place: string): Promise<BufferSource> {
  // Unlike an import of node:fs, this is invisible to bundlers.
  const files = (globalThis as { process?: NodeProcess }).process?.getBuiltinModule?.(
    "node:fs/promises",
  );
  if (files && place.startsWith("file:")) return files.readFile(new URL(place));
  const isPath = !/^[a-z]{2,}:/i.test(place) && !("location" in globalThis);
  if (files && isPath) return files.readFile(place);

  const response = await fetch(place);
  if (!response.ok) throw new Error(`status ${response.status} from ${place}`);
  const { onProgress } = configuration;
  if (!onProgress || !response.body) return response.arrayBuffer();
  const [reader, chunks, total] = [response.body.getReader(), [] as BlobPart[], sizes[name] ?? 0];
  for (let loaded = 0; ; ) {
    onProgress({ module: name, loaded: Math.min(loaded, total), total });
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks).arrayBuffer();
    chunks.push(value);
    loaded += value.length;
  }
}
