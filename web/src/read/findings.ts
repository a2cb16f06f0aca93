// What a set of pictures gave, and the cards that tell it.

import type { MergedSymbol, Unread } from "qrmend";
import { button, count, html, sentence } from "../dom.ts";
import type { Photo } from "../files.ts";
import { isAt } from "../geometry.ts";
import { messageCard, progressOf, symbolCard } from "../message.ts";
import { helper } from "../remote.ts";
import { openOnBench } from "../workbench/view.ts";

export interface Finding {
  photo: Photo;
  symbols: MergedSymbol[];
  unread: Unread[];
}

/** The symbols that are parts of longer messages, a list for each message. */
function partSets(symbols: MergedSymbol[]): MergedSymbol[][] {
  const sets = new Map<string, MergedSymbol[]>();
  for (const symbol of symbols) {
    const key = symbol.part && `${symbol.part.total} ${symbol.part.parity}`;
    if (key) sets.set(key, [...(sets.get(key) ?? []), symbol]);
  }
  return [...sets.values()];
}

/** Whether something was read, and no message still lacks a part. */
export function isComplete(symbols: MergedSymbol[]): boolean {
  const isWhole = (parts: MergedSymbol[]): boolean => parts.length >= (parts[0]?.part?.total ?? 0);
  return symbols.length > 0 && partSets(symbols).every(isWhole);
}

/** Beside symbols that were read, only one with a format is sure enough to be told of. */
export function unexplained({ symbols, unread }: Finding): Unread[] {
  const isOther = ({ corners }: Unread): boolean =>
    !symbols.some((symbol) => isAt(symbol, corners));
  return symbols.length === 0 ? unread : unread.filter((one) => one.level && isOther(one));
}

/** The finding whose unread symbol came closest. */
export function closest(findings: Finding[]): Finding | undefined {
  const lack = ({ unread: [first] }: Finding): number => {
    if (!first) return 2e6;
    return first.level ? first.blocks.reduce((sum, block) => sum + block.shortBy, 0) : 1e6;
  };
  return findings.toSorted((a, b) => lack(a) - lack(b))[0];
}

export async function cardsOf(findings: Finding[], startOver: () => void): Promise<HTMLElement[]> {
  const symbols = findings.flatMap((finding) => finding.symbols);
  const best = closest(findings);
  if (symbols.length === 0) return best ? [failureCard(best, findings.length, startOver)] : [];
  const cards = findings.flatMap(({ photo, symbols }) =>
    symbols.map((symbol) => {
      const { length } = symbol.sources;
      const note = length > 1 ? `Merged from ${length} views, none of which reads alone.` : "";
      const inspect = button("See in the workbench", () => openOnBench(photo, symbol), "link");
      return symbolCard(symbol, note, inspect);
    }),
  );
  const merged = symbols.flatMap(({ sources }) => (sources.length > 1 ? sources : []));
  const missed = findings.flatMap((finding, index) => {
    const unread = unexplained(finding).find((one) => one.level);
    return unread && !merged.includes(index) ? [missedCard(finding.photo, unread)] : [];
  });
  return [...(await Promise.all(partSets(symbols).map(joinedCard))), ...cards, ...missed];
}

function missedCard(photo: Photo, unread: Unread): HTMLElement {
  return html(
    "article",
    { class: "card stack" },
    html("h2", { class: "state warn" }, `A code in ${photo.name} was not read`),
    html("p", {}, progressOf(unread)),
    html(
      "div",
      { class: "row" },
      button("Open the workbench", () => openOnBench(photo, unread)),
    ),
  );
}

async function joinedCard(parts: MergedSymbol[]): Promise<HTMLElement> {
  try {
    return messageCard(
      `Joined from ${count(parts.length, "code")}`,
      await helper.call("join", parts),
    );
  } catch (error) {
    return html("p", { class: "notice" }, `This message spans several codes. ${sentence(error)}`);
  }
}

function failureCard(
  { photo, unread: [unread] }: Finding,
  pictures: number,
  startOver: () => void,
): HTMLElement {
  const advice = unread
    ? [
        "Add another picture, in other light or from another side. They will be merged.",
        "In the workbench, type how the text starts, or paint in the squares that you can see.",
      ]
    : [
        "Take it again, closer, flat and in focus.",
        "If its three big corner squares are gone, mark its corners in the workbench.",
      ];
  const where = pictures > 1 ? `these ${pictures} pictures` : "this picture";
  return html(
    "article",
    { class: "card stack" },
    html("h2", { class: "state warn" }, unread ? "Not read yet" : "No code found"),
    html("p", {}, unread ? progressOf(unread) : `Nothing in ${where} looks like a code.`),
    html("ul", { class: "advice" }, ...advice.map((line) => html("li", {}, line))),
    html(
      "div",
      { class: "row" },
      button("Open the workbench", () => openOnBench(photo, unread ?? null), "primary"),
      button("Start over", startOver),
    ),
  );
}
