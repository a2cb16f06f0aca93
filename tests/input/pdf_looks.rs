//! PDF as design tools, forms and drawing programs write it.

use qrmend::image::imageops;
use qrmend::input::{Options, Warning};

use crate::jpeg::jpeg;
use crate::pdf::stencil;
use crate::pdf_writing::{A4, Pdf, drawn, square, squares};
use crate::support::{first, picture, read, read_with};

#[test]
fn a_tint_within_a_clip_blends_with_the_code_below_it() {
    let tint =
        "q 50 600 m 250 600 l 260 700 l 250 800 l 50 800 l W n/G gs .9 .8 .6 rg 0 0 595 842 re f Q";
    let page = format!("{A4}/Resources<</ExtGState<</G<</BM/Multiply>>>>>>");
    let file = Pdf::default().page(&page, &(squares("hi", 2.0) + tint));
    assert_eq!(read(file.finish()), ["1 hi"]);
}

#[test]
fn a_stencil_is_painted_with_its_pattern() {
    let mut pdf = Pdf::default();
    let stencil = stencil(&mut pdf, &picture("hi"));
    let page = format!(
        "{A4}/Resources<</XObject<</I {stencil}>>/Pattern<</P<</PatternType 2/Shading<</ShadingType 2\
         /ColorSpace/DeviceRGB/Coords[0 0 200 200]/Function<</FunctionType 2/Domain[0 1]/N 1/C0[1 1 .8]/C1[.8 1 1]>>>>>>>>>>"
    );
    let content = "0 0 595 842 re f/Pattern cs/P scn 100 0 0 100 50 50 cm/I Do";
    assert_eq!(read(pdf.page(&page, content).finish()), ["1 hi"]);
}

#[test]
fn a_small_code_may_be_made_of_pictures_of_one_pixel() {
    let module = |x, y| format!("q 1 0 0 1 {x} {y} cm BI/IM true/W 1/H 1/BPC 1 ID \0 EI Q");
    for points in [0.2, 0.46, 1.0] {
        let file = Pdf::default().page(A4, &drawn("hi", points, module, ""));
        assert_eq!(read(file.finish()), ["1 hi"], "{points}");
    }
}

#[test]
fn a_small_code_is_found_on_a_plan_that_is_hatched_all_over() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut content = String::from(".25 w ");
    for _ in 0..60_000 {
        let (x, y) = (random.u32(0..3370), random.u32(0..2384));
        content += &format!(
            "{x} {y} m {} {} l {x} {} l {} {y} l S ",
            x + 3,
            y + 3,
            y + 3,
            x + 3
        );
    }
    content += "1 g 96 680 22 24 re f 0 g ";
    let file = Pdf::default().page("/MediaBox[0 0 3370 2384]", &(content + &squares("hi", 0.6)));
    assert_eq!(read(file.finish()), ["1 hi"]);
}

#[test]
fn a_jpeg_gets_the_mends_that_a_bare_one_gets() {
    let three_scans = jpeg("hi", |encoder| encoder.set_optimized_huffman_tables(true));
    let mut without_tables = jpeg("hi", |_| {});
    let at = |file: &[u8], marker| {
        file.windows(2)
            .position(|pair| pair == [0xFF, marker])
            .unwrap()
    };
    without_tables.drain(at(&without_tables, 0xC4)..at(&without_tables, 0xDA));
    for (jpeg, mut pdf) in [
        (&three_scans, Pdf::default()),
        (&three_scans, Pdf::locked("sesame")),
        (&without_tables, Pdf::default()),
    ] {
        let entries = "/Subtype/Image/Width 116/Height 116/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode";
        let image = pdf.stream(entries, jpeg);
        let page = format!("{A4}/Resources<</XObject<</I {image}>>>>");
        let file = pdf
            .page(A4, "")
            .page(&page, "99 0 0 99 9 9 cm/I Do")
            .finish();
        let options = Options::new().password("sesame");
        assert_eq!(read_with(&options, &file[..]), ["2 hi"]);
        let second = options.select("2".parse().unwrap()).open_bytes(file);
        let (drawn, _) = second.unwrap().into_picture().unwrap();
        let corner = imageops::crop_imm(&drawn.into_luma8(), 0, 3000, 500, 500).to_image();
        assert_eq!(qrmend::Scanner::new().scan(&corner.into()).len(), 1);
    }
}

#[test]
fn a_button_shows_its_icon() {
    let mut pdf = Pdf::default();
    let icon = pdf.stream(
        "/Subtype/Form/BBox[90 640 160 710]",
        drawn("hi", 2.0, square, "f"),
    );
    let button = pdf.add(format!(
        "<</Subtype/Widget/FT/Btn/Rect[10 10 80 80]/MK<</I {icon}>>>>"
    ));
    let file = pdf.page(&format!("{A4}/Annots[{button}]"), "");
    assert_eq!(read(file.finish()), ["1 hi"]);
}

#[test]
fn what_is_not_drawn_is_named_only_on_a_page_that_gives_no_code() {
    let page = format!("{A4}/Annots[<</Subtype/Stamp/Rect[10 10 80 80]/AP<</N 99 0 R>>>>]");
    let reading = |content: &str| first(Pdf::default().page(&page, content).finish()).unwrap();
    let empty = reading("");
    assert!(
        matches!(empty.page().warnings(), [Warning::NotDrawn(what)] if what.contains("annotation"))
    );
    assert_eq!(reading(&squares("hi", 2.0)).page().warnings(), []);
}
