// What a set of pictures gave.

import type { MergedSymbol, Placed, QrSymbol, Unread } from "qrmend";
import type { Photo } from "../files.ts";
import { isAt } from "../geometry.ts";

/** The camera tells nothing of repairs, and only a merge has sources. */
export type Read = QrSymbol & Partial<MergedSymbol>;

export interface Finding {
  photo: Photo;
  /** Every copy. */
  symbols: Read[];
  unread: Unread[];
  /** Those that did not read here, but did from another picture. */
  elsewhere?: Placed[];
}

type Shown = Pick<Finding, "symbols">;

/** Another view of a symbol is wrong in up to 1% of what it shows, and a look-alike's in 6% or more. */
const SAME_SYMBOL = 0.03;

/** The copies of each message, with the pictures that they are in. */
export function copiesIn<F extends Shown>(findings: F[]): [F, Read][][] {
  const copies = findings.flatMap((finding) =>
    finding.symbols.map((symbol): [F, Read] => [finding, symbol]),
  );
  return grouped(copies, ([, { bytes, part }]) => `${bytes} ${JSON.stringify(part)}`);
}

/** The symbols that are parts of longer messages, a list for each message. */
export function partSets(findings: Shown[]): Read[][] {
  const symbols = copiesIn(findings).flatMap(([first]) => (first?.[1].part ? [first[1]] : []));
  return grouped(symbols, ({ part }) => `${part?.total} ${part?.parity}`);
}

export function hasSymbols(findings: Shown[]): boolean {
  return findings.some((finding) => finding.symbols.length > 0);
}

/** Whether something was read, and no message still lacks a part. */
export function isComplete(findings: Shown[]): boolean {
  const isWhole = (parts: Read[]): boolean => parts.length >= (parts[0]?.part?.total ?? 0);
  return hasSymbols(findings) && partSets(findings).every(isWhole);
}

/** Takes out of each picture's unread symbols those that were read after all. */
export function reconciled(findings: Finding[]): Finding[] {
  if (!hasSymbols(findings)) return findings;
  return findings.map((finding) => {
    const others = findings.flatMap((other) => (other === finding ? [] : other.symbols));
    const isHere = ({ corners }: Unread): boolean =>
      finding.symbols.some((symbol) => isAt(symbol, corners));
    const open = finding.unread.filter((unread) => !isHere(unread));
    const elsewhere = open.filter((unread) => others.some((symbol) => isViewOf(unread, symbol)));
    // Beside symbols that were read, only one with a format is sure enough to be told of.
    const unread = open.filter((one) => one.level && !elsewhere.includes(one));
    return { ...finding, unread, elsewhere };
  });
}

/** The finding whose unread symbol came closest. */
export function closest(findings: Finding[]): Finding | undefined {
  const lack = ({ unread: [first] }: Finding): number => {
    if (!first) return 2e6;
    return first.level ? first.blocks.reduce((sum, block) => sum + block.shortBy, 0) : 1e6;
  };
  return findings.toSorted((a, b) => lack(a) - lack(b))[0];
}

function isViewOf({ seen, version }: Unread, symbol: Read): boolean {
  if (version !== symbol.version) return false;
  const known = [...seen].flatMap((cell, at) =>
    "#.".includes(cell) ? [cell === symbol.grid[at]] : [],
  );
  return known.filter((agrees) => !agrees).length < SAME_SYMBOL * known.length;
}

function grouped<T>(items: T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}
