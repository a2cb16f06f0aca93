import { firstRaster } from "./input.js";
import { full } from "./modules.js";
import type { Corners, Picture } from "./types.js";

/**
 * The modules inside exactly these corners, clockwise from the symbol's top left, with the doubtful
 * ones unknown. Without a version, the one that fits best is taken. `null` if they enclose nothing.
 */
export async function sampleGrid(
  picture: Picture,
  corners: Readonly<Corners>,
  version?: number | string,
): Promise<string | null> {
  const { data, width, height } = await firstRaster(picture);
  const engine = await full();
  return (
    engine.run((module) => module.sampleGrid(data, width, height, { corners, version })) ?? null
  );
}

/** A grid in any layout that is read, such as CSV or with a margin, as rows of `#`, `.` and `?`. */
export async function parseGrid(text: string): Promise<string> {
  if (typeof text !== "string") throw new TypeError("expected a grid as a string");
  return (await full()).run((module) => module.parseGrid(text));
}
