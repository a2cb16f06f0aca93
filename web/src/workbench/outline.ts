// The photo with four corners to drag.

import type { Corners, Point } from "qrmend";
import { ARROWS, byId, clamp, filled, pointIn, svg } from "../dom.ts";
import type { Photo } from "../files.ts";
import { centreOf, isConvex, pathOf } from "../geometry.ts";
import type { Sheet } from "./sheet.ts";

const NAMES = ["Top left", "Top right", "Bottom right", "Bottom left"];
/** A handle is drawn in units of which the view has this many across. */
const UNITS = 300;

export class Outline {
  readonly #view = byId<SVGSVGElement>("outline");
  readonly #paper = svg("rect", { fill: "white" });
  readonly #image = svg("image", { preserveAspectRatio: "none" });
  readonly #edges = svg("path", { class: "outline read" });
  readonly #handles = NAMES.map((name, index) => this.#handle(name, index));
  readonly #move: (corners: Corners, isNewStep: boolean) => void;
  #sheet: Sheet | undefined;
  #frame = { x: 0, y: 0, side: 1 };

  constructor(move: (corners: Corners, isNewStep: boolean) => void) {
    this.#move = move;
    this.#view.append(this.#paper, this.#image, this.#edges, ...this.#handles);
  }

  show(sheet: Sheet): void {
    const { photo, corners } = sheet;
    const isNewPhoto = photo !== this.#sheet?.photo;
    this.#sheet = sheet;
    if (!photo) return;
    if (isNewPhoto) {
      const { width, height } = photo;
      filled(this.#paper, { width, height });
      filled(this.#image, { width, height, href: photo.image.src });
    }
    filled(this.#edges, { d: pathOf(corners) });
    for (const [index, handle] of this.#handles.entries()) {
      const { x, y } = corners[index] as Point;
      filled(handle, { transform: `translate(${x} ${y}) scale(${this.#frame.side / UNITS})` });
    }
    if (corners.some((corner) => !this.#isInView(corner))) this.frame(true);
  }

  /** Shows the corners' neighbourhood, or all of the photo and the corners. */
  frame(close: boolean): void {
    if (!this.#sheet?.photo) return;
    const { photo, corners } = this.#sheet;
    const centre = close ? centreOf(corners) : { x: photo.width / 2, y: photo.height / 2 };
    const reaches = corners.flatMap(({ x, y }) => [Math.abs(x - centre.x), Math.abs(y - centre.y)]);
    const side = Math.max(
      (close ? 2.7 : 2.2) * Math.max(...reaches),
      close ? 1 : longerSide(photo),
    );
    this.#frame = { x: centre.x - side / 2, y: centre.y - side / 2, side };
    filled(this.#view, { viewBox: `${this.#frame.x} ${this.#frame.y} ${side} ${side}` });
    byId("reframe").textContent = close ? "Whole picture" : "Zoom in";
    byId("reframe").onclick = () => this.frame(!close);
    this.show(this.#sheet);
  }

  #isInView(point: Point): boolean {
    const kept = this.#keptInView(point);
    return kept.x === point.x && kept.y === point.y;
  }

  #keptInView(point: Point): Point {
    const { x, y, side } = this.#frame;
    return { x: clamp(point.x, x, x + side), y: clamp(point.y, y, y + side) };
  }

  /** Tells whether it moved: the outline may not fold over. */
  #place(index: number, point: Point, isNewStep: boolean): boolean {
    const corners = this.#sheet?.corners.with(index, this.#keptInView(point)) as Corners;
    if (isConvex(corners)) this.#move(corners, isNewStep);
    return isConvex(corners);
  }

  #handle(name: string, index: number): SVGElement {
    const handle = svg(
      "g",
      {
        class: "handle",
        tabindex: 0,
        role: "button",
        "aria-label": `${name} corner; arrows move it`,
      },
      svg("circle", { class: "reach", r: 24 }),
      svg("circle", { class: "halo", r: 10 }),
      svg("circle", { class: "ring", r: 10 }),
    );
    const corner = (): Point => this.#sheet?.corners[index] as Point;
    // The corner keeps its distance from the pointer, so that a finger need not hide it.
    let drag: { x: number; y: number; moved: boolean } | undefined;
    handle.addEventListener("pointerdown", (event) => {
      const { x, y } = pointIn(this.#view, event);
      drag = { x: corner().x - x, y: corner().y - y, moved: false };
      handle.setPointerCapture(event.pointerId);
    });
    // A finger on a handle does not scroll the page; anywhere else on the photo it does.
    handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    handle.addEventListener("pointermove", (event) => {
      if (!drag) return;
      const { x, y } = pointIn(this.#view, event);
      drag.moved = this.#place(index, { x: x + drag.x, y: y + drag.y }, !drag.moved) || drag.moved;
    });
    handle.addEventListener("lostpointercapture", () => {
      drag = undefined;
    });
    handle.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const step = (this.#frame.side / UNITS) * (event.shiftKey ? 8 : 0.5);
      const { x, y } = corner();
      this.#place(index, { x: x + step * arrow[0], y: y + step * arrow[1] }, !event.repeat);
    });
    return handle;
  }
}

function longerSide({ width, height }: Photo): number {
  return Math.max(width, height);
}
