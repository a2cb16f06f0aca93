// Each block's parity, spent and left.

import type { Block } from "qrmend";
import { byId, count, html } from "../dom.ts";

const ROWS_IN_VIEW = 6;

/** `point` is told which block the user points at, so that its modules can be shown. */
export function showBudget(blocks: Block[], point: (block: number | undefined) => void): void {
  const scale = Math.max(...blocks.map((block) => Math.max(block.parity, cost(block))));
  const rows = blocks.map((block, index) => {
    const row = blockRow(block, index, scale);
    for (const event of ["pointerenter", "focus"]) row.addEventListener(event, () => point(index));
    for (const event of ["pointerleave", "blur"])
      row.addEventListener(event, () => point(undefined));
    return row;
  });
  // In a list that scrolls, the blocks that need work come first.
  const isShort = (row: HTMLElement): number => Number(row.className === "short");
  if (rows.length > ROWS_IN_VIEW) rows.sort((a, b) => isShort(b) - isShort(a));
  const parity = blocks[0]?.parity;
  const about = `Each block has ${count(parity ?? 0, "spare byte")}. A hidden byte uses one, a wrong byte two, and a few must be left to prove the result.`;
  const parts = [
    html("h2", { class: "label" }, "Parity budget"),
    html("ol", {}, ...rows),
    html("p", { class: "quiet" }, about),
  ];
  byId("budget").replaceChildren(...(parity ? parts : []));
}

function cost({ errors, erasures }: Block): number {
  return erasures + 2 * errors;
}

function blockRow(block: Block, index: number, scale: number): HTMLElement {
  const { parity, errors, erasures, known, solved, shortBy } = block;
  const cells = Array.from({ length: Math.max(parity, cost(block)) }, (_, at) => {
    if (at >= parity) return "over";
    return at < erasures ? "hidden" : at < cost(block) ? "wrong" : "free";
  });
  const bar = html("span", { class: "bar" }, ...cells.map((kind) => html("i", { class: kind })));
  bar.style.setProperty("--cells", `${scale}`);
  const spent = [
    `${erasures} hidden`,
    errors > 0 && `${errors} wrong`,
    known > 0 && `${known} known`,
  ];
  return html(
    "li",
    { tabindex: 0, class: solved ? "solved" : "short" },
    html(
      "span",
      {},
      `Block ${index + 1}: `,
      html("span", { class: "quiet" }, spent.filter(Boolean).join(", ")),
    ),
    html("b", {}, solved ? `${Math.max(0, parity - cost(block))} left` : `needs ${shortBy} more`),
    bar,
  );
}
