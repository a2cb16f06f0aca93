import type * as Glue from "../generated/full.js";
import { coded, wrongInput } from "./errors.js";
import { firstRaster } from "./files.js";
import { bytesOf, type Raster } from "./input.js";
import { full } from "./modules.js";
import { checkNames, FIELDS } from "./options.js";
import { decode, listOf } from "./read.js";
import type {
  Drawings,
  DrawOptions,
  EncodeOptions,
  Fields,
  Format,
  Input,
  List,
  ReadOptions,
} from "./types.js";

/** Writes text, bytes, or a network's, contact's or transfer's fields as one symbol: SVG, unless `format` says otherwise. */
export async function encode<F extends Format = "svg">(
  data: string | Uint8Array | Fields,
  options: EncodeOptions<F> = {},
): Promise<Drawings[F]> {
  checkNames(options);
  const message = messageOf(data);
  const [logo, engine] = await Promise.all([logoOf(options), full()]);
  return engine.run((module) =>
    "kind" in message
      ? module.encodeContent(message, options, pictureOf(module, logo))
      : module.encode(message, options, pictureOf(module, logo)),
  );
}

/** Draws each symbol anew, module for module. The input may be a symbol that was read. */
export async function repair<F extends Format = "svg">(
  input: Input,
  options: ReadOptions & DrawOptions<F> = {},
): Promise<List<Drawings[F]>> {
  const [symbols, logo, engine] = await Promise.all([
    decode(input, options),
    logoOf(options),
    full(),
  ]);
  const drawings = symbols.map(({ grid }) =>
    engine.run((module) =>
      module.redraw(engine.reader({}), grid, options, pictureOf(module, logo)),
    ),
  );
  return listOf({ symbols: drawings, cutShort: symbols.cutShort });
}

function messageOf(data: string | Uint8Array | Fields): Uint8Array | Fields {
  if (ArrayBuffer.isView(data)) return bytesOf(data);
  if (typeof data !== "string" && !Object.hasOwn(FIELDS, data?.kind)) {
    throw wrongInput(
      "expected a string, a Uint8Array, or fields of the kind wifi, vcard or transfer",
    );
  }
  // TextEncoder would write U+FFFD in its place.
  if (/\p{Surrogate}/u.test(typeof data === "string" ? data : Object.values(data).join())) {
    throw coded("invalid_input", new RangeError("the text has half of a surrogate pair"));
  }
  if (typeof data === "string") return new TextEncoder().encode(data);
  checkNames(data, FIELDS[data.kind]);
  return data;
}

async function logoOf({ logo }: DrawOptions): Promise<Raster | undefined> {
  return logo === undefined || logo === null ? undefined : firstRaster(logo);
}

function pictureOf({ Picture }: typeof Glue, logo: Raster | undefined): Glue.Picture | undefined {
  return logo && new Picture(logo.data, logo.width, logo.height);
}
