export * from "./barcode-detector.js";
export { parseGrid, sampleGrid } from "./grids.js";
export { Merger } from "./merger.js";
export { check, decode, examine, join } from "./read.js";
export type * from "./types.js";
export { encode, repair } from "./write.js";
