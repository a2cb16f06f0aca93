import type * as Glue from "../generated/full.js";
import type { View } from "./input.js";

/** Examines one view. It is apart from `read.ts` so that the public types do not name the glue. */
export function scan({ Scan }: typeof Glue, reader: Glue.Reader, view: View): Glue.Scan {
  if ("grid" in view) return Scan.ofGrid(reader, view.grid);
  return Scan.ofFrame(reader, view.data, view.width, view.height);
}
