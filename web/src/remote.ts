import type { Jobs, Reply, Request } from "./worker.ts";

type Result<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

export class Cancelled extends Error {}

/** A worker, started on first use. */
export class Remote {
  #worker: Worker | undefined;
  #waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #calls = 0;

  /** A bitmap among the arguments is handed over for good. */
  call<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): Promise<Result<Job>> {
    this.#worker ??= this.#start();
    const id = this.#calls++;
    const bitmaps = (args as unknown[]).filter((argument) => argument instanceof ImageBitmap);
    this.#worker.postMessage({ id, job, args } satisfies Request, bitmaps);
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve: (value) => resolve(value as Result<Job>), reject });
    });
  }

  /** WebAssembly cannot be interrupted, so a worker that is busy is ended. */
  cancel(): void {
    if (this.#waiting.size > 0) this.#end(new Cancelled());
  }

  #end(reason: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data: { id, value, error } }: MessageEvent<Reply>) => {
      const caller = this.#waiting.get(id);
      this.#waiting.delete(id);
      if (error === undefined) caller?.resolve(value);
      else caller?.reject(new Error(error));
    });
    worker.addEventListener("error", () =>
      this.#end(new Error("the reader could not start; reload the page, or try a newer browser")),
    );
    return worker;
  }
}

/** For the short jobs, which are never cancelled. */
export const helper = new Remote();
