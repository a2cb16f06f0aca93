import { type Source, withSource } from "./input.js";
import { full, leanest } from "./modules.js";
import { scan } from "./scan.js";
import type {
  CheckedSymbol,
  CheckOptions,
  Grid,
  Input,
  Message,
  Picture,
  QrSymbol,
  ReadOptions,
  Report,
} from "./types.js";

/** Reads every symbol, row by row from the top left. With no code in the picture, the list is empty. */
export function decode(input: Input, options: ReadOptions = {}): Promise<QrSymbol[]> {
  return withSource(input, async (source) => {
    if (!("data" in source)) return (await read(source, options, false)).symbols;
    const { data, width, height } = source;
    return leanest((engine) =>
      engine.run(() => engine.reader(options).decode(data, width, height)),
    );
  });
}

/** Like `decode`, and also tells what was repaired and how far each failed read got. */
export function examine(input: Input, options: ReadOptions = {}): Promise<Report> {
  return withSource(input, (source) => read(source, options, true));
}

/** Reads every symbol, and tells whether ordinary readers will. */
export function check(picture: Picture, options: CheckOptions = {}): Promise<CheckedSymbol[]> {
  return withSource(picture, async (source) => {
    if ("grid" in source) throw new TypeError("expected a picture, not a grid");
    const { dpi } = options;
    if (dpi !== undefined && !(Number.isFinite(dpi) && dpi > 0)) {
      throw new RangeError("the option dpi must be a number above 0");
    }
    const engine = await full();
    const results = engine.run(({ Pages, Picture }) => {
      const reader = engine.reader(options);
      return "file" in source
        ? new Pages(source.file, options).check(reader, dpi)
        : new Picture(source.data, source.width, source.height).check(reader, dpi);
    });
    return (results as { symbols: CheckedSymbol[] }).symbols;
  });
}

/** Joins the symbols of one structured-append message, in any order. It rejects if one is missing. */
export async function join(
  parts: readonly Grid[],
  { charset }: Pick<ReadOptions, "charset"> = {},
): Promise<Message> {
  if (!Array.isArray(parts) || !parts.every((part) => typeof part?.grid === "string")) {
    throw new TypeError("expected a list of symbols");
  }
  const engine = await full();
  const grids = parts.map((part) => part.grid);
  return engine.run((module) => module.join(engine.reader({ charset }), grids)) as Message;
}

async function read(source: Source, options: ReadOptions, detailed: boolean): Promise<Report> {
  const engine = await full();
  const report = engine.run(({ Pages }) => {
    if (!("file" in source)) return scan(engine, source, options).results(detailed);
    const reader = engine.reader(options);
    return new Pages(source.file, options).read(reader, detailed);
  });
  return report as Report;
}
