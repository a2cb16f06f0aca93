// What the reader made of the sheet, laid back over the sheet's own modules.

import type { ExaminedSymbol, Placed, Report, Unread } from "qrmend";
import { count, html } from "../dom.ts";
import { gridCorners, type Modules, modulesOf, perspective, project } from "../geometry.ts";
import { progressOf, symbolCard } from "../message.ts";

export interface Verdict {
  /** The grid that it is about. */
  base: Modules;
  symbol?: ExaminedSymbol;
  unread?: Unread;
  /** Each module as it should be, once the symbol is read. */
  truth?: string[];
  /** Until then, each module's block, or −1. */
  blockMap?: number[];
}

const ADVICE: Record<Unread["cause"], string> = {
  no_format:
    "Check the corners and the size, then fill in the modules that run beside the big corner squares.",
  too_damaged:
    "Fill in blue modules that you can make out, and paint stains as unknown. Or say how it starts, what form it has, or which codes are like it.",
  malformed: "The size is probably wrong, or this is no standard code.",
  ambiguous: "Fill in the modules that run beside the big corner squares.",
};

export function verdictOf(base: Modules, { symbols: [symbol], unread: [unread] }: Report): Verdict {
  if (symbol) {
    const opposite = (cell: string): string => (cell === "#" ? "." : "#");
    const truth = laid([...modulesOf(symbol.grid).cells], symbol, base);
    return { base, symbol, truth: symbol.inverted ? truth.map(opposite) : truth };
  }
  if (!unread?.level) return { base, unread };
  return { base, unread, blockMap: laid([...unread.blockMap], unread, base) };
}

/** From the upright symbol's order to the sheet's, in which it may lie turned or mirrored. */
function laid<T>(upright: T[], symbol: Placed & { seen: string }, base: Modules): T[] {
  const { width, height } = modulesOf(symbol.seen);
  const toSheet = perspective(gridCorners(symbol), width, height);
  const values = [...upright];
  for (const [index, value] of upright.entries()) {
    const { x, y } = project(toSheet, (index % width) + 0.5, Math.floor(index / width) + 0.5);
    values[Math.floor(y) * base.width + Math.floor(x)] = value;
  }
  return values;
}

export function verdictCard({ symbol, unread }: Verdict, note: string): HTMLElement {
  if (symbol) return symbolCard(symbol, note);
  const legible = unread?.legible?.replace(/\ufffd/g, "·");
  return html(
    "article",
    { class: "card stack" },
    html("h2", { class: "state warn" }, "Not read yet"),
    unread && html("p", {}, progressOf(unread)),
    html("p", { class: "quiet" }, ADVICE[unread?.cause ?? "no_format"]),
    legible && /[^·]/.test(legible)
      ? html(
          "div",
          { class: "field" },
          "Legible so far, and not verified",
          html("div", { class: "payload unverified", tabindex: 0 }, legible),
        )
      : undefined,
  );
}

/** One line, for a screen on which the card does not fit beside the grid. */
export function verdictSummary(verdict: Verdict | undefined): HTMLElement {
  if (verdict?.symbol) return html("span", { class: "state good" }, "Read: see the message");
  const lack = verdict?.unread?.blocks.reduce((sum, block) => sum + block.shortBy, 0);
  const text = lack ? `Needs about ${count(lack, "more byte")}` : "Not read yet";
  return html("span", { class: "state warn" }, text);
}
