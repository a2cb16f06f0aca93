//! Scanned pages in PDF, whose own pixels are searched.

use qrmend::image::{GrayImage, Luma, imageops};

use crate::pdf::{image, stencil};
use crate::pdf_writing::{Pdf, drawn, square};
use crate::support::{first, picture, read, top_left};

/// So many pixels a side, on a page of 200 points. The overview of that is too coarse for a code.
const SIDE: u32 = 6000;
const WHOLE: &str = "q 200 0 0 200 0 0 cm";

/// With its top left at 100 points from the page's.
fn scan(text: &str) -> GrayImage {
    let mut scan = GrayImage::from_pixel(SIDE, SIDE / 2, Luma([255]));
    imageops::replace(&mut scan, &picture(text), 2984, 1484);
    scan
}

fn page(pdf: Pdf, pictures: &[String], content: &str) -> Vec<u8> {
    let names = (0..)
        .zip(pictures)
        .map(|(number, name)| format!("/I{number} {name}"));
    let entries = format!(
        "/MediaBox[0 0 200 100]/Resources<</XObject<<{}>>/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>",
        String::from_iter(names)
    );
    pdf.page(&entries, content).finish()
}

fn whole(number: usize) -> String {
    format!("{WHOLE} 1 0 0 .5 0 0 cm/I{number} Do Q ")
}

/// The bytes that reading it asks for, which tell whether the scan was drawn.
fn bytes_to_read(file: Vec<u8>) -> u64 {
    let read = || assert_eq!(top_left(&first(file).unwrap()), [100.0, 50.0]);
    allocation_counter::measure(read).bytes_total
}

#[test]
fn a_scan_takes_no_more_under_text_or_as_a_mask_than_alone() {
    let of_picture = |content: &str| {
        let mut pdf = Pdf::default();
        let scan = image(&mut pdf, &scan("hi"), "");
        bytes_to_read(page(pdf, &[scan], content))
    };
    let words = "BT/F 4 Tf 9 9 Td(Received on 12 March 2026 by the accounts department, and paid in full)Tj ET";
    let mut pdf = Pdf::default();
    let mask = stencil(&mut pdf, &scan("hi"));
    let alone = of_picture(&whole(0));
    for bytes in [
        of_picture(&format!("{}1 g 5 5 150 9 re f 0 g {words}", whole(0))),
        bytes_to_read(page(
            pdf,
            &[mask],
            &format!("1 g 0 0 200 100 re f 0 g {}", whole(0)),
        )),
    ] {
        assert!(bytes < alone * 5 / 4, "{bytes} against {alone}");
    }
}

#[test]
fn a_code_may_be_shared_out_among_layers_or_strips() {
    let mut pdf = Pdf::default();
    let paper = image(&mut pdf, &GrayImage::from_pixel(1200, 600, Luma([220])), "");
    let [even, odd] = [0, 1].map(|half| {
        let mut layer = scan("hi");
        let others = layer.chunks_mut(4 * SIDE as usize).skip(half).step_by(2);
        others.for_each(|rows| rows.fill(255));
        stencil(&mut pdf, &layer)
    });
    let content = format!("{}{}0 0 .5 rg {}", whole(0), whole(1), whole(2));
    let reading = first(page(pdf, &[paper, even, odd], &content)).unwrap();
    assert_eq!(top_left(&reading), [100.0, 50.0]);

    let (mut pdf, scan) = (Pdf::default(), scan("hi"));
    let strips = [(0, 1540), (1540, 1460)].map(|(top, rows)| {
        image(
            &mut pdf,
            &imageops::crop_imm(&scan, 0, top, SIDE, rows).to_image(),
            "",
        )
    });
    let content = "q 200 0 0 51.33333 0 48.66667 cm/I0 Do Q 200 0 0 48.66667 0 0 cm/I1 Do";
    assert_eq!(read(page(pdf, &strips, content)), ["1 hi"]);
}

#[test]
fn what_is_drawn_over_a_scan_counts() {
    let read_under = |content: &str| {
        let mut pdf = Pdf::default();
        let scan = image(&mut pdf, &scan("old"), "");
        read(page(pdf, &[scan], &(whole(0) + content)))
    };
    let new = format!("1 0 0 1 0 -650 cm {}", drawn("new", 0.5, square, "f"));
    assert_eq!(
        read_under(&format!("1 g 95 30 25 25 re f 0 g {new}")),
        ["1 new"]
    );
    assert_eq!(read_under("1 g 95 30 25 25 re f"), [""; 0]);
    assert_eq!(read_under("1 g 101.4 48.4 .2 .2 re f"), ["1 old"]);
    let mut both = read_under(&format!("1 0 0 1 -50 0 cm {new}"));
    both.sort();
    assert_eq!(both, ["1 new", "1 old"]);
}
