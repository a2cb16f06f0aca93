import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";

test("a program written against the types of 0.1.0 compiles", () => {
  const flags = "--ignoreConfig --noEmit --strict --target es2022 --module nodenext".split(" ");
  const args = ["--no", "--", "tsc", ...flags, "--lib", "es2022,dom", "released.ts"];
  const { status, stdout } = spawnSync("npx", args, { cwd: import.meta.dirname, encoding: "utf8" });
  assert.equal(status, 0, stdout);
});
