// The package as a user gets it: packed, and installed in an empty project outside the checkout.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { buildSync } from "esbuild";

export const PACKAGE = join(import.meta.dirname, "..");

export class Project {
  folder = mkdtempSync(join(tmpdir(), "qrmend-"));

  constructor() {
    after(() => rmSync(this.folder, { recursive: true }));
    this.write("package.json", '{ "type": "module" }');
    const [{ filename }] = JSON.parse(
      this.run("npm", "pack", "--json", "--ignore-scripts", PACKAGE),
    );
    this.run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${filename}`);
  }

  write(name, content) {
    writeFileSync(join(this.folder, name), content);
  }

  /** Gives what it prints, and fails if it does. */
  run(program, ...args) {
    const options = { cwd: this.folder, encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync(program, args, options);
    assert.equal(status, 0, stdout + stderr);
    return stdout;
  }

  /** Bundles a program with esbuild, as `out/NAME.js`. */
  bundle(name, contents, options = {}) {
    const { warnings } = buildSync({
      stdin: { contents, resolveDir: this.folder },
      outfile: join(this.folder, "out", `${name}.js`),
      ...{ bundle: true, format: "esm", logLevel: "silent", ...options },
    });
    return warnings;
  }
}
