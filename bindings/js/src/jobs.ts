// What is done in the background, by the lean module. `background.ts` calls these by name.

import type { Session } from "../generated/lean.js";
import type { Engine, Exports } from "./engine.js";
import { type Raster, rasterOf } from "./input.js";
import type { QrSymbol, ReadOptions, Region, Sighting } from "./types.js";

export interface Glimpse {
  /** The codes that no frame before it gave. */
  found: QrSymbol[];
  unread: Sighting[];
  frame: ImageBitmap;
}

export class Jobs {
  readonly #engine: Engine<Exports>;
  #session: Session | undefined;

  constructor(engine: Engine<Exports>) {
    this.#engine = engine;
  }

  decode(picture: Raster | ImageBitmap): QrSymbol[] {
    const { data, width, height } = "data" in picture ? picture : rasterOf(picture);
    if ("close" in picture) picture.close();
    return this.#engine.run(() => this.#engine.reader({}).decode(data, width, height));
  }

  /** Starts on a camera's frames, and forgets any before them. */
  begin(options: ReadOptions): void {
    this.#session = this.#engine.run(({ Session }) => {
      const session = new Session(this.#engine.reader(options));
      this.#session?.free();
      return session;
    });
  }

  /** The frame is handed back. */
  push(frame: ImageBitmap, region: Region): Glimpse {
    const { data, width, height } = rasterOf(frame);
    const part = [
      region.x * width,
      region.y * height,
      region.width * width,
      region.height * height,
    ];
    const sides = Uint32Array.from(part, Math.round);
    const seen = this.#engine.run(() => this.#session?.push(data, width, height, sides));
    return { ...(seen as Glimpse), frame };
  }
}

export type Request = { job: keyof Jobs; args: unknown[] };
/** A copy of an error would lose its code. */
export type Reply = { value: unknown } | { error: Error; code: unknown };

export function perform(jobs: Jobs, { job, args }: Request): unknown {
  return Reflect.apply(jobs[job], jobs, args);
}

/** Those among these values that are handed over rather than copied. */
export function bitmapsIn(values: unknown[]): ImageBitmap[] {
  return values.filter((value) => value instanceof ImageBitmap);
}
