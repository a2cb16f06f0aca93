// Does `jobs.ts` off the page's thread.

import { coded } from "./errors.js";
import { bitmapsIn, Jobs, perform, type Reply, type Request } from "./jobs.js";
import { leanest } from "./modules.js";
import { withModule } from "./wasm.js";

/** A bitmap among a job's arguments is handed over for good. */
export interface Background {
  call<Job extends keyof Jobs>(
    job: Job,
    ...args: Parameters<Jobs[Job]>
  ): Promise<ReturnType<Jobs[Job]>>;
  end(): void;
}

/**
 * Some bundlers leave the worker's file behind, and a CDN's may not be started: then its text serves.
 * Its name keeps it from being mistaken for a worker of the bundle's own.
 */
const WORKERS = [
  async (): Promise<Worker> =>
    new Worker(new URL("./qrmend-worker.js", import.meta.url), { type: "module" }),
  async (): Promise<Worker> => {
    const { default: text } = await import("./worker-text.js");
    return new Worker(URL.createObjectURL(new Blob([text], { type: "text/javascript" })));
  },
];

/** A worker, or this thread if it is no page's or the page allows none. */
export async function background(): Promise<Background> {
  const isPage = "document" in globalThis && "Worker" in globalThis;
  for (const make of isPage ? WORKERS : []) {
    const started = await withModule("lean", (module) =>
      make()
        .then((worker) => connect(worker, module))
        .catch(() => undefined),
    );
    if (started) return started;
  }
  const jobs = new Jobs(await leanest());
  return { call: async (job, ...args) => perform(jobs, { job, args }) as never, end() {} };
}

async function connect(worker: Worker, module: WebAssembly.Module): Promise<Background> {
  // It answers in the order in which it was asked.
  const waiting: ((reply: Reply) => void)[] = [];
  let hasEnded = false;
  const ended = { error: coded("crashed", new Error("the worker has ended")), code: "crashed" };
  const end = (): void => {
    worker.terminate();
    hasEnded = true;
    for (const settle of waiting.splice(0)) settle(ended);
  };
  const ask = async (message: WebAssembly.Module | Request, args: unknown[]): Promise<never> => {
    const reply = await new Promise<Reply>((settle) => {
      if (hasEnded) return settle(ended);
      worker.postMessage(message, bitmapsIn(args));
      waiting.push(settle);
    });
    if ("value" in reply) return reply.value as never;
    throw typeof reply.code === "string"
      ? Object.assign(reply.error, { code: reply.code })
      : reply.error;
  };
  worker.addEventListener("message", ({ data }) => waiting.shift()?.(data));
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    end();
  });
  await ask(module, []).catch((error: unknown) => {
    end();
    throw error;
  });
  return { call: (job, ...args) => ask({ job, args }, args), end };
}
