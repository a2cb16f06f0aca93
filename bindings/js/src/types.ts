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

/** The bytes of a PNG, JPEG, WebP or GIF file. */
export type FileBytes = Blob | ArrayBuffer | ArrayBufferView;

export type Picture = FileBytes | Pixels | CanvasImageSource;
export type Input = Picture | Grid;

export interface ReadOptions {
  /** `fast` suits video. `max` follows every lead, and may take seconds. */
  effort?: "fast" | "normal" | "max" | undefined;
  /** How the message starts, which stands in for codewords that are lost. */
  prefix?: string | Uint8Array | undefined;
  /** Roughly where a symbol is, for when no finder is left. */
  corners?: Readonly<Corners> | undefined;
  /** The character set of bytes that the code does not label. By default it is guessed. */
  charset?: string | undefined;
  families?: readonly Family[] | undefined;
  /** Stops as soon as so many symbols are read. */
  maxSymbols?: number | undefined;
  /** The largest picture that a file may hold; 256 by default. */
  maxMegapixels?: number | undefined;
}

/** What is known of any symbol that was seen. */
export interface Placed {
  /** Clockwise in the picture from the symbol's own top left. For a grid they are in modules. */
  corners: Corners;
  family: Family;
  /** Such as `7`, `M2` or `R7x43`. */
  version: string;
  mirrored: boolean;
  /** The frame of an animation, from 1. */
  page: number;
}

export interface Message {
  /** `null` if the message is binary. */
  text: string | null;
  bytes: Uint8Array<ArrayBuffer>;
}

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
  /** As in ISO/IEC 15424: `]Q1`, or `]Q3` for GS1 data. */
  symbologyIdentifier: string;
}

/** One Reed–Solomon block's budget, in codewords. An erasure costs one of its parity, an error two. */
export interface Block {
  parity: number;
  errors: number;
  erasures: number;
  /** Hidden codewords that the padding or a prefix filled in, at no cost. */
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
}

export interface MergedSymbol extends ExaminedSymbol {
  /** The calls of `add` that gave it, counted from 0: just one if that read alone. */
  sources: number[];
}

export interface MergeReport {
  /** The symbols that are new, with their corners in this picture. */
  symbols: MergedSymbol[];
  /** The symbols that this picture did not give alone. */
  unread: Unread[];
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
  /** Colours are `#rgb`, `#rrggbb` or `#rrggbbaa`. */
  foreground?: string | undefined;
  background?: string | undefined;
  finderColor?: string | undefined;
  shape?: Shape | undefined;
  finderShape?: Shape | undefined;
  logo?: Picture | undefined;
  /** A percentage of the symbol's width; 20 by default. */
  logoSize?: number | undefined;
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
