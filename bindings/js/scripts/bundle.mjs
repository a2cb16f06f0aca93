// Makes the worker one file that imports nothing, and a module that holds the same as text.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const dist = join(import.meta.dirname, "../dist");
const { outputFiles } = buildSync({
  entryPoints: [join(dist, "../src/qrmend-worker.ts")],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
});
const [{ text }] = outputFiles;
writeFileSync(join(dist, "qrmend-worker.js"), text);
writeFileSync(join(dist, "worker-text.js"), `export default ${JSON.stringify(text)};\n`);
