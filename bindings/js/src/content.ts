import { wrongInput } from "./errors.js";
import { full } from "./modules.js";
import type { Content } from "./types.js";

/** The fields of a Wi-Fi, vCard, MECARD or EPC payment text, or `null` for any other. */
export async function parseContent(text: string | null): Promise<Content | null> {
  if (text === null) return null;
  if (typeof text !== "string") throw wrongInput("expected a symbol's text");
  return ((await full()).run((module) => module.parseContent(text)) as Content) ?? null;
}
