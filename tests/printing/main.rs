//! Codes for print: logos, exact sizes, built texts, lists and sheets, and the check of them all.

mod checking;
mod content;
mod lists;
mod logos;
mod qrencode;
mod sizes;

// This binary needs only some of it.
#[allow(dead_code)]
#[path = "../cli/support.rs"]
mod support;

use qrmend::image::{self, DynamicImage};
use qrmend::{Code, Encoder, Style};

fn code(data: impl AsRef<[u8]>) -> Code {
    Encoder::new().encode(data).unwrap()
}

fn drawn(code: &Code, style: &Style) -> DynamicImage {
    image::load_from_memory(&code.to_png(style).unwrap()).unwrap()
}

/// The streams of a PDF file that are text, inflated and joined.
fn pdf_streams(pdf: &[u8]) -> String {
    let starts = (0..pdf.len()).filter(|&at| pdf[..at].ends_with(b"\nstream\n"));
    let inflate = |at: usize| miniz_oxide::inflate::decompress_to_vec_zlib(&pdf[at..]).unwrap();
    starts
        .filter_map(|at| String::from_utf8(inflate(at)).ok())
        .collect()
}
