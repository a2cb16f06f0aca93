import { wrongInput } from "./errors.js";
import { firstRaster, scaled } from "./files.js";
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
  const { data, width, height, scale = 1 } = await firstRaster(picture);
  const options = { corners: scale === 1 ? corners : scaled(corners, scale), version };
  const engine = await full();
  return engine.run((module) => module.sampleGrid(data, width, height, options)) ?? null;
}

/** A grid in any layout that is read, such as CSV or with a margin, as rows of `#`, `.` and `?`. */
export async function parseGrid(text: string): Promise<string> {
  if (typeof text !== "string") throw wrongInput("expected a grid as a string");
  return (await full()).run((module) => module.parseGrid(text));
}
