import type * as Glue from "../generated/qrmend_full.js";
import { bytesOf, firstRaster, type Raster } from "./input.js";
import { full } from "./modules.js";
import { decode } from "./read.js";
import type { Drawings, DrawOptions, EncodeOptions, Format, Input, ReadOptions } from "./types.js";

/** Writes text or bytes as one symbol: SVG, unless `format` says otherwise. */
export async function encode<F extends Format = "svg">(
  data: string | Uint8Array,
  options: EncodeOptions<F> = {},
): Promise<Drawings[F]> {
  const bytes = messageBytes(data);
  const [logo, engine] = await Promise.all([logoOf(options), full()]);
  return engine.run((module) => module.encode(bytes, options, pictureOf(module, logo)));
}

/** Draws each symbol anew, module for module. The input may be a symbol that was read. */
export async function repair<F extends Format = "svg">(
  input: Input,
  options: ReadOptions & DrawOptions<F> = {},
): Promise<Drawings[F][]> {
  const [symbols, logo, engine] = await Promise.all([
    decode(input, options),
    logoOf(options),
    full(),
  ]);
  return symbols.map(({ grid }) =>
    engine.run((module) =>
      module.redraw(engine.reader({}), grid, options, pictureOf(module, logo)),
    ),
  );
}

function messageBytes(data: string | Uint8Array): Uint8Array {
  if (ArrayBuffer.isView(data)) return bytesOf(data);
  if (typeof data !== "string") throw new TypeError("expected a string or a Uint8Array to encode");
  // TextEncoder would write U+FFFD in its place.
  if (/\p{Surrogate}/u.test(data)) throw new RangeError("the text has half of a surrogate pair");
  return new TextEncoder().encode(data);
}

async function logoOf({ logo }: DrawOptions): Promise<Raster | undefined> {
  return logo === undefined || logo === null ? undefined : firstRaster(logo);
}

function pictureOf({ Picture }: typeof Glue, logo: Raster | undefined): Glue.Picture | undefined {
  return logo && new Picture(logo.data, logo.width, logo.height);
}
