import { coded, wrongInput } from "./errors.js";
import { open, withSource } from "./files.js";
import type { Source } from "./input.js";
import { full, leanest, withText } from "./modules.js";
import { checkNames } from "./options.js";
import { scan } from "./scan.js";
import type {
  CheckedSymbol,
  CheckOptions,
  Grid,
  Input,
  JoinedMessage,
  List,
  Picture,
  QrSymbol,
  ReadOptions,
  Report,
} from "./types.js";

type Symbols<T> = { symbols: T[] };

/** Reads every symbol, row by row from the top left. With no code in the picture, the list is empty. */
export function decode(input: Input, options: ReadOptions = {}): Promise<List<QrSymbol>> {
  return withSource(input, options, async (source, options) => {
    if (!("data" in source)) return listOf(await read(source, options, false));
    const { data, width, height } = source;
    const engine = await ((options.pattern ?? options.like) === undefined ? leanest() : full());
    const { symbols, cutShort } = engine.search<Symbols<QrSymbol>>(options, (reader) => ({
      symbols: reader.decode(data, width, height),
    }));
    return listOf({ symbols: await withText(symbols, options), cutShort });
  });
}

/** Like `decode`, and also tells what was repaired and how far each failed read got. */
export function examine(input: Input, options: ReadOptions = {}): Promise<Report> {
  return withSource(input, options, (source, options) => read(source, options, true));
}

/** Reads every symbol, and tells whether ordinary readers will. */
export function check(picture: Picture, options: CheckOptions = {}): Promise<List<CheckedSymbol>> {
  return withSource(picture, options, async (source, options) => {
    if ("grid" in source) throw wrongInput("expected a picture, not a grid");
    const { dpi } = options;
    if (dpi !== undefined && !(Number.isFinite(dpi) && dpi > 0)) {
      throw coded("invalid_option", new RangeError("the option dpi must be a number above 0"));
    }
    type Results = Symbols<CheckedSymbol>;
    if ("file" in source) {
      const { engine, pages } = await open(source.file, options);
      return listOf(engine.search<Results>(options, (reader) => pages.check(reader, dpi)));
    }
    const [{ data, width, height, scale = 1 }, engine] = [source, await full()];
    return listOf(
      engine.search<Results>(options, (reader, { Picture }) =>
        new Picture(data, width, height).check(reader, dpi && dpi * scale),
      ),
    );
  });
}

/** Joins the symbols of one structured-append message, in any order. It rejects if one is missing. */
export async function join(
  parts: readonly Grid[],
  options: Pick<ReadOptions, "charset"> = {},
): Promise<JoinedMessage> {
  checkNames(options);
  if (!Array.isArray(parts) || !parts.every((part) => typeof part?.grid === "string")) {
    throw wrongInput("expected a list of symbols");
  }
  const engine = await full();
  return engine.run(({ Parts, fragmentOf }) => {
    const fragments = parts.map(({ fragment, grid }: Grid & { fragment?: unknown }) =>
      fragment instanceof Uint8Array ? fragment : fragmentOf(engine.reader({}), grid),
    );
    const all = new Parts();
    for (const fragment of fragments) all.add(fragment);
    return all.join(options) as JoinedMessage;
  });
}

async function read(source: Source, options: ReadOptions, detailed: boolean): Promise<Report> {
  if ("file" in source) {
    const { engine, pages } = await open(source.file, options);
    return engine.search<Report>(options, (reader) => pages.read(reader, detailed));
  }
  const engine = await full();
  return engine.search<Report>(options, (reader, module) =>
    scan(module, reader, source).results(detailed),
  );
}

export function listOf<T>({ symbols, cutShort }: Symbols<T> & { cutShort?: boolean }): List<T> {
  return cutShort ? Object.assign(symbols, { cutShort }) : symbols;
}
