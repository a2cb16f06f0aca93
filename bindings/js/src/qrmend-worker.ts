// The worker. Its first message is the lean module, and each after that is a job.

import * as glue from "../generated/lean.js";
import { Engine } from "./engine.js";
import { codeOf } from "./errors.js";
import { bitmapsIn, Jobs, perform, type Reply, type Request } from "./jobs.js";

const jobs = new Jobs(new Engine(glue));

addEventListener("message", async ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  try {
    if (data instanceof WebAssembly.Module) {
      await glue.default({ module_or_path: data });
      return postMessage({ value: null } satisfies Reply);
    }
    const value = perform(jobs, data);
    postMessage({ value } satisfies Reply, { transfer: bitmapsIn(Object.values(value ?? {})) });
  } catch (error) {
    postMessage({ error: error as Error, code: codeOf(error) } satisfies Reply);
  }
});
addEventListener("messageerror", () => {
  postMessage({
    error: new Error("the worker could not take it"),
    code: "crashed",
  } satisfies Reply);
});
