import type { Scan } from "../generated/qrmend_full.js";
import type { View } from "./input.js";
import type { Full } from "./modules.js";
import type { ReadOptions } from "./types.js";

/** Examines one view. It is apart from `read.ts` so that the public types do not name the glue. */
export function scan(engine: Full, view: View, options: ReadOptions): Scan {
  const [{ Scan }, reader] = [engine.module, engine.reader(options)];
  if ("grid" in view) return Scan.ofGrid(reader, view.grid);
  return Scan.ofFrame(reader, view.data, view.width, view.height);
}
