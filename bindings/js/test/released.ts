// The types of 0.1.0, as a browser's program uses them. This is only compiled.

import type * as Q from "qrmend";
import * as qrmend from "qrmend";
import "qrmend/polyfill";

const point: Q.Point = { x: 0, y: 0 };
const corners: Q.Corners = [point, point, point, point];
const families: Q.Family[] = ["qr", "micro", "rmqr", "model1"];
const levels: Q.Level[] = ["L", "M", "Q", "H"];
const shapes: Q.Shape[] = ["square", "rounded", "dots"];
const formats: Q.Format[] = ["svg", "png", "matrix", "grid"];
const files: Q.FileBytes[] = [new Blob(), new ArrayBuffer(0), new Uint8Array()];
const pixels: Q.Pixels = new ImageData(1, 1);
const grid: Q.Grid = { grid: "#" };
declare const drawn: CanvasImageSource;
declare const image: ImageBitmapSource;
const pictures: Q.Picture[] = [...files, pixels, drawn];
export const inputs: Q.Input[] = [...pictures, grid];

const reading: Q.ReadOptions = {
  effort: "max",
  prefix: new Uint8Array(),
  corners,
  charset: "gbk",
  families,
  maxSymbols: 1,
  maxMegapixels: undefined,
};
const checking: Q.CheckOptions = { ...reading, prefix: "", effort: "fast", dpi: 300 };
const drawing: Q.DrawOptions = {
  format: formats[0],
  scale: 1,
  width: "25mm",
  dpi: 300,
  margin: 4,
  foreground: "#000",
  background: "#fff",
  finderColor: "#000",
  shape: shapes[0],
  finderShape: shapes[1],
  logo: drawn,
  logoSize: 20,
  caption: "",
};
const encoding: Q.EncodeOptions<"png"> = {
  ...drawing,
  format: "png",
  width: 300,
  level: levels[0],
  family: "rmqr",
  minVersion: "R7x43",
  mask: 0,
  eci: true,
  kanji: true,
  gs1: true,
};

export const svg: string = await qrmend.encode("text");
export const png: Uint8Array<ArrayBuffer> = await qrmend.encode(new Uint8Array(), encoding);
export const matrices: boolean[][][] = await qrmend.repair(grid, { ...reading, format: "matrix" });
export const typed: Q.Drawings["grid"] = await qrmend.parseGrid("");
export const sampled: string | null = await qrmend.sampleGrid(drawn, corners, 2);

const symbols: Q.QrSymbol[] = await qrmend.decode(drawn, reading);
const report: Q.Report = await qrmend.examine(grid, reading);
const checked: Q.CheckedSymbol[] = await qrmend.check(pixels, checking);
const merger = new qrmend.Merger(reading);
const merged: Q.MergeReport = await merger.add(pixels);
merger.reset();
export const joined: Q.Message = await qrmend.join([grid, ...symbols], { charset: "gbk" });
export const message: Q.Message = { text: null, bytes: new Uint8Array() };

interface Placed {
  corners: Q.Corners;
  family: "qr" | "micro" | "rmqr" | "model1";
  version: string;
  mirrored: boolean;
  page: number;
}
interface Read extends Placed {
  text: string | null;
  bytes: Uint8Array<ArrayBuffer>;
  grid: string;
  charset: string | null;
  charsetGuessed: boolean;
  level: "L" | "M" | "Q" | "H";
  mask: number;
  inverted: boolean;
  part: { index: number; total: number; parity: number } | null;
  symbologyIdentifier: string;
}
type Block = Record<"parity" | "errors" | "erasures" | "known" | "shortBy", number>;
interface Diagnosis {
  seen: string;
  blocks: (Block & { solved: boolean })[];
}
interface Unread extends Placed, Diagnosis {
  cause: "no_format" | "too_damaged" | "malformed" | "ambiguous";
  message: string;
  level: Read["level"] | null;
  legible: string | null;
  blockMap: Int8Array;
}
interface Checked extends Read, Record<"contrast" | "quietZone" | "modulePixels", number> {
  passes: boolean;
  flaws: { name: string; message: string; fatal: boolean }[];
  correction: { left: number; capacity: number };
  moduleMillimetres: number | null;
}

symbols satisfies Read[] & Q.Placed[];
report.symbols satisfies (Read & Diagnosis & Q.ExaminedSymbol & Q.Diagnosis)[];
report.symbols[0]?.blocks satisfies Q.Block[] | undefined;
report.warnings satisfies string[];
[...report.unread, ...merged.unread] satisfies (Unread & Q.Unread)[];
merged.symbols satisfies (Read & Diagnosis & Q.MergedSymbol & { sources: number[] })[];
checked satisfies Checked[];

const options: Q.BarcodeDetectorOptions = { formats: new Set<Q.BarcodeFormat>(["ean_13"]) };
const codes: Q.DetectedBarcode[] = await new qrmend.BarcodeDetector(options).detect(image);
(await qrmend.BarcodeDetector.getSupportedFormats()) satisfies Q.BarcodeFormat[];
codes satisfies {
  boundingBox: DOMRectReadOnly;
  rawValue: string;
  format: Q.BarcodeFormat;
  cornerPoints: readonly Q.Point[];
}[];
