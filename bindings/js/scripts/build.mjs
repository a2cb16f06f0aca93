// Compiles both WebAssembly modules into generated/, with their glue. QRMEND_CLIPPY=1 also lints them.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { snipped } from "./snip.mjs";

const TARGET = "wasm32-unknown-unknown";
/** Less inlining and unrolling keep the lean module under its 300 KB. */
const LLVM = [
  "inline-threshold=30",
  "inlinehint-threshold=120",
  "inlinecold-threshold=30",
  "unroll-runtime=false",
  "unroll-allow-partial=false",
  "unroll-allow-peeling=false",
  "unroll-threshold=60",
];
const FLAGS = ["-Ctarget-feature=+simd128", ...LLVM.map((option) => `-Cllvm-args=-${option}`)];

const root = join(import.meta.dirname, "..");
const project = join(root, "../..");
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
const built = join(target, TARGET, "release");
const generated = join(root, "generated");
const map = join(built, "qrmend_reader.map");

function run(program, args, env = {}) {
  const options = { cwd: root, env: { ...process.env, ...env }, stdio: "inherit" };
  const { status, error } = spawnSync(program, args, options);
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

function hasTarget() {
  const args = ["--print", "target-libdir", "--target", TARGET];
  return existsSync(spawnSync("rustc", args, { encoding: "utf8" }).stdout?.trim() ?? "");
}

/** The ordinary target where there is one, or else Debian's compiler with std built from source. */
function toolchain() {
  if (hasTarget()) return { cargo: "cargo", clippy: "clippy-driver", args: [], env: {} };
  if (existsSync("/usr/share/doc/rust-web-src")) {
    return {
      cargo: "/usr/bin/cargo",
      clippy: "/usr/bin/clippy-driver",
      args: ["-Zbuild-std=std,panic_abort"],
      env: {
        RUSTC: "/usr/bin/rustc",
        RUSTC_BOOTSTRAP: "1",
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-19",
      },
    };
  }
  console.error(`Rust cannot compile to WebAssembly yet. Run \`rustup target add ${TARGET}\`,`);
  console.error("or on Debian 12 `apt-get install rustc-web cargo-web rust-web-src lld-19`.");
  process.exit(1);
}

function compile() {
  const { cargo, clippy, args, env } = toolchain();
  // As a part of the build, Clippy needs no second pass over the dependencies.
  const lint = { RUSTC_WORKSPACE_WRAPPER: clippy, CLIPPY_ARGS: "-Dwarnings" };
  const build = ["build", "--locked", "--release", "--target", TARGET, "--package", "qrmend-full"];
  run(cargo, [...build, "--package", "qrmend-reader", ...args], {
    ...env,
    ...(process.env.QRMEND_CLIPPY ? lint : {}),
    CARGO_ENCODED_RUSTFLAGS: FLAGS.join("\x1f"),
    QRMEND_LINK_MAP: map,
  });
}

function generate(module) {
  run("cargo", ["run", "--locked", "-q", "--package", "qrmend-bindgen", "--", module, generated]);
}

/** This also drops what each call of a snipped function was to be given. */
function optimise(module) {
  const features = [
    "simd",
    "bulk-memory",
    "nontrapping-float-to-int",
    "reference-types",
    "multivalue",
  ];
  const flags = features.map((feature) => `--enable-${feature}`);
  run("npx", ["--no", "--", "wasm-opt", "-Os", ...flags, module, "-o", module]);
}

compile();
rmSync(generated, { recursive: true, force: true });
const cut = join(built, "cut/qrmend_reader.wasm");
mkdirSync(join(built, "cut"), { recursive: true });
const linked = readFileSync(join(built, "qrmend_reader.wasm"));
writeFileSync(cut, snipped(linked, readFileSync(map, "utf8")));
generate(cut);
optimise(join(generated, "qrmend_reader_bg.wasm"));
generate(join(built, "qrmend_full.wasm"));

copyFileSync(join(project, "docs/javascript.md"), join(root, "README.md"));
for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) {
  copyFileSync(join(project, licence), join(root, licence));
}
