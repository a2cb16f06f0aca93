// Results always have all their fields. Those added since 0.1.0 are optional here, so that the
// objects which programs build themselves still fit.

/** An instance of a global class, if the program's `lib` or `types` has that. Node's lack the DOM's. */
type Global<Name extends string, Otherwise = never> =
  typeof globalThis extends Record<Name, { prototype: infer Instance }> ? Instance : Otherwise;

export interface Point {
  x: number;
  y: number;
}

export type Corners = [Point, Point, Point, Point];
export type Family = "qr" | "micro" | "rmqr" | "model1";
export type Level = "L" | "M" | "Q" | "H";
export type Shape = "square" | "rounded" | "dots";

/** Rows of grey, RGB or RGBA bytes with nothing between them. An `ImageData` is one. */
export interface Pixels {
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
}

/** A symbol typed out a row a line: `#` for dark, `.` for light and `?` for unknown. */
export interface Grid {
  grid: string;
}

/** The bytes of a PNG, JPEG, WebP, GIF, PDF, HEIC or TIFF file. */
export type FileBytes = Global<"Blob"> | ArrayBuffer | ArrayBufferView;

type Drawn =
  | Global<"HTMLCanvasElement">
  | Global<"HTMLImageElement">
  | Global<"HTMLVideoElement">
  | Global<"ImageBitmap">
  | Global<"OffscreenCanvas">
  | Global<"SVGImageElement">
  | Global<"VideoFrame">;

export type Rectangle = Global<
  "DOMRectReadOnly",
  Readonly<Record<"x" | "y" | "width" | "height" | "left" | "top" | "right" | "bottom", number>>
>;

export type Picture = FileBytes | Pixels | Drawn;
export type Input = Picture | Grid;

export interface ReadOptions {
  /** `fast` suits video. `max` follows every lead, and may take seconds. */
  effort?: "fast" | "normal" | "max" | undefined;
  /** Accepts only reads that are `withinLimit`, for when a wrong one costs more than a missed one. */
  strict?: boolean | undefined;
  /** Milliseconds for each picture or page, after which it gives what it has read. See `cutShort`. */
  timeout?: number | undefined;
  /** Asked every few milliseconds, on the reading thread. Once it says so, the call gives what it has read. */
  stop?: (() => boolean) | undefined;
  /** How the message starts, which stands in for codewords that are lost. */
  prefix?: string | Uint8Array | undefined;
  /** The form of the whole message, as the source of a regular expression. It helps likewise, and is no filter. */
  pattern?: string | undefined;
  /** Symbols from the same source, as `decode` gives them. Their form is learnt. */
  like?: readonly Grid[] | undefined;
  /** Roughly where a symbol is, for when no finder is left. */
  corners?: Readonly<Corners> | undefined;
  /** The character set of bytes that the code does not label. By default it is guessed. */
  charset?: string | undefined;
  families?: readonly Family[] | undefined;
  /** Stops as soon as so many symbols are read. */
  maxSymbols?: number | undefined;
  /** The largest picture that a file may hold; 256 by default. */
  maxMegapixels?: number | undefined;
  /** Opens a locked PDF. */
  password?: string | undefined;
}

/** What is known of any symbol that was seen. */
export interface Placed {
  /** Clockwise in the picture from the symbol's own top left. For a grid they are in modules, and for a PDF in points. */
  corners: Corners;
  family: Family;
  /** Such as `7`, `M2` or `R7x43`. */
  version: string;
  mirrored: boolean;
  /** The page of a document or the frame of an animation, from 1. */
  page: number;
}

export interface Message {
  /** `null` if the message is binary. */
  text: string | null;
  bytes: Uint8Array<ArrayBuffer>;
}

export interface JoinedMessage extends Message {
  /** Whether the parts' parity byte bore out that they belong together. Some encoders leave it out. */
  parityChecked: boolean;
}

/** It has `cutShort` if `timeout` or `stop` ended the search, so that symbols may be missing. */
export type List<T> = T[] & { cutShort?: true };

/** A symbol that was read. Its `grid` is the symbol as it was before any damage. */
export interface QrSymbol extends Placed, Message, Grid {
  charset: string | null;
  /** Whether it holds more than ASCII in a character set that nothing named. */
  charsetGuessed: boolean;
  level: Level;
  mask: number;
  /** Whether it was light on dark. */
  inverted: boolean;
  /** Its place, from 0, in a message that spans several symbols. See `join`. */
  part: { index: number; total: number; parity: number } | null;
  /** All that `join` needs of a part. Without it, as after a trip through JSON, the grid is read again. */
  fragment?: Uint8Array | null;
  /** As in ISO/IEC 15424: `]Q1`, or `]Q3` for GS1 data. */
  symbologyIdentifier: string;
  /** Whether its damage lay within the standard's own limit of correction. */
  withinLimit?: boolean;
  /** Past that limit, the bits of evidence for its weakest block: more than 20. */
  evidence?: number | null;
}

/** One Reed–Solomon block's budget, in codewords. An erasure costs one of its parity, an error two. */
export interface Block {
  parity: number;
  errors: number;
  erasures: number;
  /** Hidden codewords that the padding or a hint filled in, at no cost. */
  known: number;
  solved: boolean;
  /** An estimate of how many more codewords it needs. */
  shortBy: number;
}

export interface Diagnosis {
  /** The upright grid as it was seen, with the doubtful modules unknown. */
  seen: string;
  /** Empty if the format was not made out. */
  blocks: Block[];
}

export interface ExaminedSymbol extends QrSymbol, Diagnosis {}

/** A symbol that was seen but not read. */
export interface Unread extends Placed, Diagnosis {
  cause: "no_format" | "too_damaged" | "malformed" | "ambiguous";
  /** A sentence on how far the read got. */
  message: string;
  level: Level | null;
  /** What the undamaged modules seem to say, with U+FFFD for each gap. It is **not verified**. */
  legible: string | null;
  /** The block of each module of `seen`, row by row, or −1 outside the codewords. */
  blockMap: Int8Array;
}

export interface Report {
  symbols: ExaminedSymbol[];
  /** The one that came closest first. */
  unread: Unread[];
  /** What was amiss with a file that was read all the same. */
  warnings: string[];
  /** Whether `timeout` or `stop` ended the search, so that symbols may be missing. */
  cutShort?: boolean;
}

export interface PageReport extends Report {
  /** From 1. */
  page: number;
  /** Draws the page, with `scale` pixels to each unit of the corners. Call it before going on to the next. */
  picture(): Pixels & { scale: number };
}

export interface MergedSymbol extends ExaminedSymbol {
  /** The calls of `add` that gave it, counted from 0: just one if that read alone. */
  sources: number[];
}

export interface MergeReport {
  /** The symbols that are new, with their corners in this picture. */
  symbols: MergedSymbol[];
  /** The other symbols that this picture gave: further copies, and those that were given before. */
  repeats?: ExaminedSymbol[];
  /** The symbols that this picture did not give alone. */
  unread: Unread[];
  /** Whether `timeout` or `stop` ended the search or the merging. The picture is kept all the same. */
  cutShort?: boolean;
}

export interface CheckOptions extends ReadOptions {
  /** The picture's resolution, if the file does not give it. */
  dpi?: number | undefined;
}

/** A symbol, and how it looks to an ordinary reader. */
export interface CheckedSymbol extends QrSymbol {
  /** Whether no flaw is fatal. */
  passes: boolean;
  flaws: { name: string; message: string; fatal: boolean }[];
  /** The wrong codewords that the worst block can still take, and those that a block can in all. */
  correction: { left: number; capacity: number };
  /** From 0 to 1. */
  contrast: number;
  /** In modules, up to 4. */
  quietZone: number;
  modulePixels: number;
  moduleMillimetres: number | null;
}

/** What each `format` gives. A matrix is rows of modules, with `true` for dark. */
export interface Drawings {
  svg: string;
  png: Uint8Array<ArrayBuffer>;
  matrix: boolean[][];
  grid: string;
}

export type Format = keyof Drawings;

export interface DrawOptions<F extends Format = Format> {
  /** `svg` by default. */
  format?: F | undefined;
  /** Pixels a module. */
  scale?: number | undefined;
  /** The whole width: pixels, or a length such as `25mm`. */
  width?: number | string | undefined;
  dpi?: number | undefined;
  /** In modules. */
  margin?: number | undefined;
  /** Colours are as in CSS, such as `#123` or `navy`, or `cmyk(C,M,Y,K)`. */
  foreground?: string | undefined;
  background?: string | undefined;
  finderColor?: string | undefined;
  shape?: Shape | undefined;
  finderShape?: Shape | undefined;
  logo?: Picture | undefined;
  /** A percentage of the symbol's width, 20 by default, or such as `7/46` or `7mm`. */
  logoSize?: number | string | undefined;
  caption?: string | undefined;
}

export interface EncodeOptions<F extends Format = Format> extends DrawOptions<F> {
  /** M by default, or with a logo the highest that fits. */
  level?: Level | undefined;
  family?: Exclude<Family, "model1"> | undefined;
  minVersion?: number | string | undefined;
  mask?: number | undefined;
  /** Whether text beyond ASCII is marked as UTF-8. It is by default. */
  eci?: boolean | undefined;
  kanji?: boolean | undefined;
  gs1?: boolean | undefined;
}

export type Security = "wpa" | "wpa3" | "wep" | "none";

/** A network to write. */
export interface Wifi {
  kind: "wifi";
  ssid: string;
  password?: string | undefined;
  /** `wpa` by default if there is a password, and else `none`. */
  security?: Security | undefined;
  hidden?: boolean | undefined;
}

/** A contact to write. */
export interface VCard {
  kind: "vcard";
  /** `Given Family`, or `Family, Given`. */
  name: string;
  organization?: string | undefined;
  title?: string | undefined;
  phones?: readonly string[] | undefined;
  emails?: readonly string[] | undefined;
  urls?: readonly string[] | undefined;
  /** Street, town, region, postcode and country, of which the last may be left off. */
  address?: readonly string[] | undefined;
  note?: string | undefined;
}

/** A SEPA transfer to write, as an EPC code. */
export interface Transfer {
  kind: "transfer";
  payee: string;
  iban: string;
  bic?: string | undefined;
  /** Euros, such as `12.50`. */
  amount?: string | undefined;
  /** A code of ISO 20022, such as `CHAR`. */
  purpose?: string | undefined;
  reference?: string | undefined;
  /** Text for the payee's statement, in place of a reference. */
  remittance?: string | undefined;
}

export type Fields = Wifi | VCard | Transfer;

/** A network that was read. Here and below, a field that the code leaves out is empty. */
export interface Network {
  kind: "network";
  ssid: string;
  password: string;
  /** `null` for another kind, which is then the `T` of `other`. */
  security: Security | null;
  hidden: boolean;
  other: [key: string, value: string][];
}

export interface Contact {
  kind: "contact";
  name: string;
  organization: string;
  title: string;
  phones: string[];
  emails: string[];
  urls: string[];
  /** Each with commas between its parts. */
  addresses: string[];
  note: string;
  other: [property: string, value: string][];
}

export interface Payment {
  kind: "payment";
  payee: string;
  iban: string;
  /** Why no account can have this IBAN, or `null` if it is sound. */
  ibanFault: string | null;
  bic: string;
  /** Euros, as they were written. */
  amount: string;
  purpose: string;
  reference: string;
  remittance: string;
  /** For the payer. */
  note: string;
}

export type Content = Network | Contact | Payment;

/** A part of a camera's frame, in fractions of its width and height from the top left. */
export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A symbol that a camera sees and cannot read yet. */
export interface Sighting {
  corners: Corners;
  /** Whether it has so few pixels that going closer or zooming would help. */
  tooSmall: boolean;
}

export type ModuleName = "lean" | "full" | "documents";

/** A URL, in Node also a path, the file's bytes, or a `WebAssembly.Module`. */
export type WasmSource = string | object;

export interface Progress {
  module: ModuleName;
  /** In bytes, before any compression. */
  loaded: number;
  total: number;
}

/** Each module is the file `qrmend/NAME.wasm`. */
export interface Configuration extends Partial<Record<ModuleName, WasmSource | undefined>> {
  /** Called as a module comes over the network. */
  onProgress?: ((progress: Progress) => void) | undefined;
}
