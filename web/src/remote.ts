import { preload } from "qrmend";
import { endDownload, showDownload } from "./download.ts";
import type { Jobs, Notice, Reply, Request } from "./worker.ts";

type Result<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

export class Cancelled extends Error {}

/** The page fetches the module once for all its workers, so ending one loses no download. */
export function fullModule(): Promise<object> {
  return preload("full").finally(() => endDownload("full"));
}

/** A worker, started on first use. */
export class Remote {
  #running: { worker: Worker; ready: Promise<void> } | undefined;
  #waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #calls = 0;

  /** A bitmap among the arguments is handed over for good. */
  call<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): Promise<Result<Job>> {
    this.#running ??= this.#start();
    const { worker, ready } = this.#running;
    const id = this.#calls++;
    const bitmaps = (args as unknown[]).filter((argument) => argument instanceof ImageBitmap);
    ready
      .then(() => worker.postMessage({ id, job, args } satisfies Request, bitmaps))
      .catch((error: Error) => this.#running?.worker === worker && this.#end(error));
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve: (value) => resolve(value as Result<Job>), reject });
    });
  }

  /** WebAssembly cannot be interrupted, so a worker that is busy is ended. */
  cancel(): void {
    if (this.#waiting.size > 0) this.#end(new Cancelled());
  }

  #end(reason: Error): void {
    this.#running?.worker.terminate();
    this.#running = undefined;
    endDownload("documents");
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }

  #start(): { worker: Worker; ready: Promise<void> } {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<Reply | Notice>) => {
      if ("progress" in data) return showDownload(data.progress);
      const caller = this.#waiting.get(data.id);
      this.#waiting.delete(data.id);
      if (!data.error) return caller?.resolve(data.value);
      if (data.error.code === "load_failed") endDownload("documents");
      caller?.reject(Object.assign(new Error(), data.error));
    });
    worker.addEventListener("error", () =>
      this.#end(new Error("the reader could not start; reload the page, or try a newer browser")),
    );
    const ready = fullModule().then((full) =>
      worker.postMessage({ id: -1, job: "configure", args: [{ full }] } satisfies Request),
    );
    return { worker, ready };
  }
}

/** For the short jobs, which are never cancelled. */
export const helper = new Remote();
/** For the Read view's jobs. */
export const reader = new Remote();
