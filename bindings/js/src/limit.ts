// The caller's ways to end a search early. The library has no clock in WebAssembly, so it asks this.

import { coded } from "./errors.js";
import type { ReadOptions } from "./types.js";

const never = (): boolean => false;

export class Limit {
  #timeout = Infinity;
  #stop = never;
  #deadline = Infinity;
  #hasStopped = false;
  #failure: { error: unknown } | undefined;

  /** Does some work under the options' limits, and tells whether they cut it short. */
  over<T>(options: ReadOptions, work: () => T): [result: T, cutShort: boolean] {
    const [timeout, stop] = [options.timeout ?? Infinity, options.stop ?? never];
    if (!(typeof timeout === "number" && timeout > 0)) {
      const message = "the option timeout must be a number of milliseconds above 0";
      throw coded("invalid_option", new RangeError(message));
    }
    if (typeof stop !== "function") {
      throw coded("invalid_option", new TypeError("the option stop must be a function"));
    }
    [this.#timeout, this.#stop, this.#hasStopped] = [timeout, stop, false];
    this.restart();
    try {
      const result = work();
      if (this.#failure) throw this.#failure.error;
      return [result, this.#hasStopped];
    } finally {
      [this.#timeout, this.#deadline] = [Infinity, Infinity];
      [this.#stop, this.#failure] = [never, undefined];
    }
  }

  /** The module calls this before each page. */
  restart(): void {
    this.#deadline = performance.now() + this.#timeout;
  }

  /** The module asks this between two pieces of work. An exception must not pass through it. */
  stops(): boolean {
    let stops = this.#deadline < Infinity && performance.now() > this.#deadline;
    try {
      stops ||= Boolean(this.#failure ?? this.#stop());
    } catch (error) {
      [stops, this.#failure] = [true, { error }];
    }
    this.#hasStopped ||= stops;
    return stops;
  }
}
