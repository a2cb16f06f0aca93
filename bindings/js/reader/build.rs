//! Has the linker say where it put the character sets, which `scripts/charsets.mjs` cuts out.

fn main() {
    println!("cargo::rerun-if-env-changed=QRMEND_LINK_MAP");
    if let Ok(path) = std::env::var("QRMEND_LINK_MAP") {
        println!("cargo::rustc-link-arg=-Map={path}");
    }
}
