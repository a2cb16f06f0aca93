// Painting modules, by pointer and by keyboard.

import { ARROWS, byId, clamp, pointIn } from "../dom.ts";
import type { Board } from "./board.ts";
import { cellsOf, painted, type Sheet } from "./sheet.ts";

const TYPED: Record<string, string> = { 1: "#", "#": "#", x: "#", 0: ".", ".": ".", "?": "?" };
const NEXT: Record<string, string> = { "?": "#", "#": ".", ".": "?" };
const NAMES: Record<string, string> = { "#": "dark", ".": "light", "?": "unknown" };

/** A finger holds still for so many milliseconds, within so many pixels, to start a stroke. */
const HOLD = 350;
const SLIP = 10;

interface Spot {
  x: number;
  y: number;
}

export class Brush {
  readonly #board: Board;
  readonly #sheet: () => Sheet;
  readonly #change: (sheet: Sheet, isNewStep: boolean) => void;
  #at: Spot = { x: 0, y: 0 };
  /** What the stroke that is under way paints. */
  #ink: string | undefined;
  /** A finger that is down, and may yet tap, paint or scroll. */
  #touch: { event: PointerEvent; timer: number } | undefined;

  constructor(
    board: Board,
    sheet: () => Sheet,
    change: (sheet: Sheet, isNewStep: boolean) => void,
  ) {
    this.#board = board;
    this.#sheet = sheet;
    this.#change = change;
    const { element } = board;
    element.addEventListener("pointerdown", (event) => this.#press(event));
    element.addEventListener("pointermove", (event) => this.#drag(event));
    element.addEventListener("pointerup", (event) => this.#lift(event));
    element.addEventListener("pointercancel", () => this.#lift());
    // Once a stroke has begun, the finger no longer scrolls, nor calls up a menu.
    const keep = (event: Event): unknown => this.#ink && event.cancelable && event.preventDefault();
    element.addEventListener("touchmove", keep, { passive: false });
    element.addEventListener(
      "contextmenu",
      (event) => (this.#ink || this.#touch) && event.preventDefault(),
    );
    element.addEventListener("keydown", (event) => this.#type(event));
    element.addEventListener("focus", () => this.#moveTo(this.#at));
    byId("brush").addEventListener("change", () =>
      element.classList.toggle("panning", tool() === "pan"),
    );
  }

  /** A mouse paints at once. A finger or a pen scrolls, unless it taps or first holds still. */
  #press(event: PointerEvent): void {
    this.#lift();
    if (event.button !== 0 || !event.isPrimary) return;
    if (event.pointerType === "mouse") {
      this.#board.element.setPointerCapture(event.pointerId);
      this.#begin(event);
    } else {
      this.#touch = { event, timer: setTimeout(() => this.#begin(event), HOLD) };
    }
  }

  #begin(event: PointerEvent): void {
    this.#lift();
    const spot = this.#spotOf(event);
    const { width, height } = this.#sheet().base;
    const isOnGrid = spot.x >= 0 && spot.y >= 0 && spot.x < width && spot.y < height;
    if (tool() === "pan" || !isOnGrid) return;
    this.#moveTo(spot);
    this.#ink = this.#inkHere();
    this.#change(painted(this.#sheet(), this.#covered(this.#at), this.#ink), true);
  }

  /** With the event of a finger that is lifted in time, this is a tap. */
  #lift(event?: PointerEvent): void {
    const touch = this.#touch;
    clearTimeout(touch?.timer);
    this.#touch = undefined;
    if (touch && event) this.#begin(touch.event);
    this.#ink = undefined;
  }

  #drag(event: PointerEvent): void {
    if (this.#touch) {
      const { clientX, clientY } = this.#touch.event;
      if (Math.hypot(event.clientX - clientX, event.clientY - clientY) > SLIP) this.#lift();
      return;
    }
    if (tool() === "pan") {
      const isHeld =
        event.pointerType === "mouse" && this.#board.element.hasPointerCapture(event.pointerId);
      if (isHeld) byId("viewport").scrollBy(-event.movementX, -event.movementY);
      return;
    }
    const from = this.#at;
    this.#moveTo(this.#spotOf(event));
    const [across, down] = [this.#at.x - from.x, this.#at.y - from.y];
    const steps = Math.max(Math.abs(across), Math.abs(down));
    if (!this.#ink || steps === 0) return;
    // A quick stroke skips modules between two events.
    const line = Array.from({ length: steps }, (_, step) => ({
      x: from.x + Math.round((across * (step + 1)) / steps),
      y: from.y + Math.round((down * (step + 1)) / steps),
    }));
    const modules = line.flatMap((spot) => this.#covered(spot));
    this.#change(painted(this.#sheet(), modules, this.#ink), false);
  }

  #type(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, typed] = [ARROWS[event.key], TYPED[event.key.toLowerCase()]];
    const { x, y } = this.#at;
    const { width, height } = this.#sheet().base;
    const paint = (modules: number[], cell: string | undefined): void =>
      this.#change(painted(this.#sheet(), modules, cell), true);
    let next = this.#at;
    if (arrow) {
      next = { x: x + arrow[0], y: y + arrow[1] };
    } else if (typed) {
      paint([y * width + x], typed);
      next = x + 1 === width && y + 1 < height ? { x: 0, y: y + 1 } : { x: x + 1, y };
    } else if (event.key === " " || event.key === "Enter") {
      paint(this.#covered(this.#at), this.#inkHere());
    } else if (event.key === "Delete" || event.key === "Backspace") {
      paint(this.#covered(this.#at), undefined);
    } else return;
    event.preventDefault();
    this.#moveTo(next).scrollIntoView({ block: "nearest", inline: "nearest" });
    const place = `Row ${this.#at.y + 1}, column ${this.#at.x + 1}`;
    byId("cursor").textContent = `${place}: ${NAMES[this.#cellHere()]}`;
  }

  #spotOf(event: PointerEvent): Spot {
    const { x, y } = pointIn(this.#board.grid, event);
    return { x: Math.floor(x), y: Math.floor(y) };
  }

  #moveTo({ x, y }: Spot): SVGElement {
    const { width, height } = this.#sheet().base;
    this.#at = { x: clamp(x, 0, width - 1), y: clamp(y, 0, height - 1) };
    const { back, side } = reach();
    return this.#board.showCursor(this.#at.x - back, this.#at.y - back, side);
  }

  #cellHere(): string {
    return cellsOf(this.#sheet())[this.#at.y * this.#sheet().base.width + this.#at.x] ?? "?";
  }

  #inkHere(): string | undefined {
    return tool() in NAMES ? tool() : NEXT[this.#cellHere()];
  }

  #covered({ x, y }: Spot): number[] {
    const { width, height } = this.#sheet().base;
    const { back, side } = reach();
    const span = (centre: number, limit: number): number[] =>
      Array.from({ length: side }, (_, step) => centre - back + step).filter(
        (at) => at >= 0 && at < limit,
      );
    return span(y, height).flatMap((row) => span(x, width).map((column) => row * width + column));
  }
}

function tool(): string {
  return byId("brush").querySelector<HTMLInputElement>(":checked")?.value ?? "next";
}

function reach(): { back: number; side: number } {
  const side = byId<HTMLInputElement>("brush-size").valueAsNumber;
  return { back: Math.floor((side - 1) / 2), side };
}
