import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { defineConfig } from "vite";

/** Writes the service worker, with the list of this build's files at its top. */
function offline() {
  return {
    name: "offline",
    enforce: "post",
    generateBundle(_, bundle) {
      const all = Object.keys(bundle).filter((file) => file !== "index.html");
      const later = all.filter((file) => /documents.*\.wasm$/.test(file));
      const files = all.filter((file) => !later.includes(file));
      // The page names the other files, and their names hold their hashes.
      const build = createHash("sha256").update(bundle["index.html"].source).digest("hex");
      const source = [
        `const FILES = ${JSON.stringify(["./", ...files])};`,
        `const LATER = ${JSON.stringify(later)};`,
        `const BUILD = "${build.slice(0, 16)}";`,
        readFileSync(new URL("src/offline.js", import.meta.url), "utf8"),
      ].join("\n");
      this.emitFile({ type: "asset", fileName: "offline.js", source });
    },
  };
}

export default defineConfig({
  base: "./",
  plugins: [offline()],
  worker: { format: "es" },
  build: { assetsInlineLimit: 0, modulePreload: false, reportCompressedSize: false },
  preview: { host: "127.0.0.1" },
});
