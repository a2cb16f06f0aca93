// Text with its invisible characters spelled out.

import { html } from "./dom.ts";

/** Control characters, and those that reorder or hide text. Emoji and many scripts need the joiners. */
const IN_PROSE = /((?![\t\n\r])[\p{Cc}\u200b\u202a-\u202e\u2066-\u2069\ufeff\u{e0020}-\u{e007f}])/u;
/** All that leaves no mark or passes for a space, by which one link or password could pass for another. */
const ANY = /((?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800\ufffc])/u;
const WITHIN_LINES = new RegExp(`(?![\\t\\n\\r])${ANY.source}`, "u");

export function hasUnseen(text: string): boolean {
  return ANY.test(text);
}

/** For what must be copied exactly. */
export function spelledOut(text: string, unseen = ANY): (Node | string)[] {
  return text.split(unseen).flatMap((piece, index) => {
    if (index % 2 === 0) return [piece];
    const digits = piece.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    return [html("mark", {}, `U+${digits}`), piece === "\n" ? piece : ""];
  });
}

/** For any text. A browser drops even tabs and line breaks from a link. */
export function shownText(text: string): (Node | string)[] {
  const bare = text.replace(new RegExp(ANY, "gu"), "");
  if (/^ *([a-z][\w+.-]*:\/\/|(mailto|tel|sms):|www\.)/i.test(bare)) return spelledOut(text);
  return spelledOut(text, /:\/\/|www\./i.test(bare) ? WITHIN_LINES : IN_PROSE);
}
