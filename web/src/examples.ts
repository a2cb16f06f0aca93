// Our own drawings of damaged tickets.

import farGone from "../pictures/far-gone.svg";
import glareLeft from "../pictures/glare-left.svg";
import glareRight from "../pictures/glare-right.svg";
import torn from "../pictures/torn.svg";
import { type Photo, photoAt } from "./files.ts";

export interface Example {
  title: string;
  about: string;
  urls: [string, ...string[]];
}

export const TORN: Example = { title: "Torn and inked", about: "Reads at once", urls: [torn] };
export const TOO_FAR_GONE: Example = {
  title: "Too far gone",
  about: "Needs your help",
  urls: [farGone],
};
export const EXAMPLES: Example[] = [
  TORN,
  { title: "Glare, twice", about: "Merges two views", urls: [glareLeft, glareRight] },
  TOO_FAR_GONE,
];

export function photosOf({ title, urls }: Example): Promise<Photo[]> {
  return Promise.all(urls.map((url) => photoAt(url, title, true)));
}
