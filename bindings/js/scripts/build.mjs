// Compiles the WebAssembly modules into generated/, with their glue: all, or those that are named.
// QRMEND_CLIPPY=1 also lints them. QRMEND_QUICK=1 leaves the one for documents unoptimised, which
// saves minutes and does for tests.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

/**
 * Each is a crate, with the library's features that it needs and no more. Optimising a module as a
 * whole would take minutes on the larger ones.
 */
const MODULES = {
  lean: { crate: "reader", features: "", whole: true },
  full: { crate: "full", features: "" },
  documents: { crate: "full", features: "documents" },
};
/** What is compiled anew for documents, and takes longest to optimise. */
const SLOW = [
  ...["qrmend", "image", "hayro", "hayro-interpret", "read-fonts", "skrifa", "glifo"],
  ...["pic-scale", "vello_common", "vello_cpu"],
];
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
const FLAGS = [
  "-Ctarget-feature=+simd128",
  // For LTO. A Cargo profile with that would compile all dependencies once more.
  "-Cembed-bitcode=yes",
  // A panic is only a trap here, so its place is never shown, and would ship the builder's paths.
  "-Zlocation-detail=none",
  ...LLVM.map((option) => `-Cllvm-args=-${option}`),
];

const root = join(import.meta.dirname, "..");
const project = join(root, "../..");
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
const generated = join(root, "generated");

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
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-19",
      },
    };
  }
  console.error(`Rust cannot compile to WebAssembly yet. Run \`rustup target add ${TARGET}\`,`);
  console.error("or on Debian 12 `apt-get install rustc-web cargo-web rust-web-src lld-19`.");
  process.exit(1);
}

function compile({ crate, features, whole }) {
  const { cargo, clippy, args, env } = toolchain();
  // As a part of the build, Clippy needs no second pass over the dependencies.
  const lint = { RUSTC_WORKSPACE_WRAPPER: clippy, CLIPPY_ARGS: "-Dwarnings" };
  const build = ["rustc", "--locked", "--crate-type", "cdylib", "--target", TARGET];
  const choice = ["--package", `qrmend-${crate}`, "--release", "--features", features];
  if (features && process.env.QRMEND_QUICK) {
    for (const name of SLOW) choice.push("--config", `profile.release.package.${name}.opt-level=0`);
  }
  run(cargo, [...build, ...choice, ...args, ...(whole ? ["--", "-Clto=fat"] : [])], {
    ...env,
    ...(process.env.QRMEND_CLIPPY ? lint : {}),
    RUSTC_BOOTSTRAP: "1",
    CARGO_ENCODED_RUSTFLAGS: FLAGS.join("\x1f"),
  });
  return join(target, TARGET, "release", `qrmend_${crate}.wasm`);
}

function generate(module, name) {
  const generator = ["run", "--locked", "-q", "--package", "qrmend-bindgen"];
  run("cargo", [...generator, "--", module, generated, name]);
}

function optimise(module) {
  const features = [
    "simd",
    "bulk-memory",
    "nontrapping-float-to-int",
    "reference-types",
    "multivalue",
  ];
  const flags = features.map((feature) => `--enable-${feature}`);
  const passes = ["-Os", "-O2", "--gufa", "-Os", "--strip-producers"];
  run("npx", ["--no", "--", "wasm-opt", ...passes, ...flags, module, "-o", module]);
}

const wasmOf = (name) => join(generated, `${name}_bg.wasm`);
const named = process.argv.slice(2);
if (named.length === 0) rmSync(generated, { recursive: true, force: true });
for (const name of named.length > 0 ? named : Object.keys(MODULES)) {
  generate(compile(MODULES[name]), name);
  if (MODULES[name].whole) optimise(wasmOf(name));
}

// A server that compresses tells no length by which to show a download's progress.
const present = Object.keys(MODULES).filter((name) => existsSync(wasmOf(name)));
const sizes = Object.fromEntries(present.map((name) => [name, statSync(wasmOf(name)).size]));
writeFileSync(join(generated, "sizes.js"), `export default ${JSON.stringify(sizes)};\n`);
writeFileSync(
  join(generated, "sizes.d.ts"),
  "declare const sizes: Record<string, number>;\nexport default sizes;\n",
);

copyFileSync(join(project, "docs/javascript.md"), join(root, "README.md"));
for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) {
  copyFileSync(join(project, licence), join(root, licence));
}
