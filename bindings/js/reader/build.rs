//! Has the linker say where it put each function and table, for `scripts/snip.mjs`.

fn main() {
    println!("cargo::rerun-if-env-changed=QRMEND_LINK_MAP");
    if let Ok(path) = std::env::var("QRMEND_LINK_MAP") {
        println!("cargo::rustc-link-arg=-Map={path}");
    }
}
