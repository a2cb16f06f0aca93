//! PDF.

use qrmend::image::{GrayImage, ImageFormat, Luma, imageops};
use qrmend::input::{CallerError, DataError, Error, Options, Unit, Warning};
use qrmend::{Encoder, Style};

use crate::pdf_writing::{A4, Pdf, drawn, square, squares};
use crate::support::{
    assert_says, encoded, first, first_with, picture, read, read_with, top_left, zlib,
};

const TEXT: &str = "https://example.org/invoice/2041";

pub fn image(pdf: &mut Pdf, picture: &GrayImage, entries: &str) -> String {
    let (width, height) = picture.dimensions();
    let entries = format!(
        "/Subtype/Image/Width {width}/Height {height}/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/FlateDecode{entries}"
    );
    pdf.stream(&entries, zlib(picture))
}

/// One bit a pixel, which paints where the picture is dark.
pub fn stencil(pdf: &mut Pdf, picture: &GrayImage) -> String {
    let (width, height) = picture.dimensions();
    let byte = |pixels: &[u8]| {
        (0..)
            .zip(pixels)
            .map(|(at, level)| (level & 0x80) >> at)
            .sum()
    };
    let rows = picture.chunks(width as usize);
    let bits: Vec<u8> = rows.flat_map(|row| row.chunks(8).map(byte)).collect();
    let entries = format!("/Subtype/Image/ImageMask true/Width {width}/Height {height}");
    pdf.stream(&entries, bits)
}

fn showing(mut pdf: Pdf, picture: &GrayImage, entries: &str, content: &str) -> Vec<u8> {
    let image = image(&mut pdf, picture, entries);
    pdf.page(
        &format!("{A4}/Resources<</XObject<</I {image}>>>>"),
        content,
    )
    .finish()
}

#[test]
fn a_code_is_read_however_it_is_drawn_and_however_small() {
    let resources = "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/ZapfDingbats>>>>\
        /Shading<</S<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 30 30]/Extend[true true]\
        /Function<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 .5]/C1[.5 0 0]>>>>>>>>";
    for points in [4.0, 1.0, 0.5, 0.1] {
        let stroke = |x: usize, y| format!("{x} {y}.5 m {} {y}.5 l", x + 1);
        let dot = |x, y| format!("{x}.5 {y}.5 m {x}.51 {y}.5 l");
        let glyph = |x, y| format!("BT/F 1.4 Tf {x} {y} Td(n)Tj ET");
        for (way, content) in [
            ("squares", squares(TEXT, points)),
            ("strokes", drawn(TEXT, points, stroke, "S")),
            ("dots", drawn(TEXT, points, dot, "1 J S")),
            ("glyphs", drawn(TEXT, points, glyph, "")),
            ("a clipped shading", drawn(TEXT, points, square, "W n/S sh")),
        ] {
            for size in [A4, "/MediaBox[0 0 14000 14000]"] {
                let file = Pdf::default()
                    .page(&format!("{size}{resources}"), &content)
                    .finish();
                assert_eq!(
                    read(file),
                    [format!("1 {TEXT}")],
                    "{way} of {points} pt on {size}"
                );
            }
        }
    }
}

#[test]
fn corners_are_in_points_from_the_top_left_as_displayed() {
    for (entries, expected) in [
        ("", [100.0, 142.0]),
        ("/Rotate 90", [700.0, 100.0]),
        ("/CropBox[50 0 595 800]", [50.0, 100.0]),
        ("/UserUnit 2", [200.0, 284.0]),
    ] {
        let reading = first(
            Pdf::default()
                .page(&format!("{A4}{entries}"), &squares("hi", 2.0))
                .finish(),
        )
        .unwrap();
        assert_eq!(
            (top_left(&reading), reading.page().unit()),
            (expected, Unit::Point),
            "{entries}"
        );
    }
}

#[test]
fn the_picture_of_a_page_matches_its_report_in_pixels() {
    let reading = first(Pdf::default().page(A4, &squares("hi", 3.0)).finish()).unwrap();
    let picture = reading.page().picture().unwrap();
    assert_eq!(
        (picture.width(), reading.page().dpi().map(f32::round)),
        (2479, Some(300.0))
    );
    let seen = qrmend::Scanner::new().scan(&picture)[0].corners();
    let told = reading.report_in_pixels().found()[0].corners();
    let half_a_module = 1.5 * reading.page().pixels_per_unit();
    let mut pairs = seen.as_flattened().iter().zip(told.as_flattened());
    assert!(
        pairs.all(|(a, b)| (a - b).abs() < half_a_module),
        "{seen:?} {told:?}"
    );
}

#[test]
fn pictures_are_read_at_their_own_resolution() {
    let mut scan = GrayImage::from_pixel(4000, 2000, Luma([255]));
    imageops::replace(&mut scan, &picture("hi"), 984, 484);
    let (alone, mirrored) = ("400 0 0 200 0 642 cm/I Do", "400 0 0 -200 0 842 cm/I Do");
    let stamped = format!("0 0 9 9 re f {alone}");
    for (picture, content) in [
        (&scan, alone),
        (&scan, &stamped),
        (&imageops::flip_vertical(&scan), mirrored),
    ] {
        let reading = first(showing(Pdf::default(), picture, "", content)).unwrap();
        assert_eq!(top_left(&reading), [100.0, 50.0], "{content}");
        assert!(!reading.report().found()[0].is_mirrored());
    }
    let modules = Encoder::new().encode("hi").unwrap().to_image(1);
    assert_eq!(
        read(showing(
            Pdf::default(),
            &modules,
            "",
            "9 0 0 9 50 50 cm/I Do"
        )),
        ["1 hi"]
    );
}

#[test]
fn a_picture_may_be_a_mask_a_jpeg_strips_or_a_patterns_tile() {
    let (mut pdf, mut negative) = (Pdf::default(), picture("mask"));
    imageops::invert(&mut negative);
    let mask = format!("/SMask {}", image(&mut pdf, &negative, ""));
    assert_eq!(
        read(showing(
            pdf,
            &GrayImage::new(1, 1),
            &mask,
            "20 0 0 20 50 50 cm/I Do"
        )),
        ["1 mask"]
    );

    let mut pdf = Pdf::default();
    let entries = "/Subtype/Image/Width 116/Height 116/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/DCTDecode";
    let jpeg = pdf.stream(entries, encoded(picture("tile"), ImageFormat::Jpeg));
    let tile = format!(
        "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 50 50]/XStep 50/YStep 50/Resources<</XObject<</I {jpeg}>>>>"
    );
    let tile = pdf.stream(&tile, "50 0 0 50 0 0 cm/I Do");
    let pdf = pdf.page(
        &format!("{A4}/Resources<</Pattern<</P {tile}>>>>"),
        "/Pattern cs/P scn 100 100 100 50 re f",
    );
    assert_eq!(read(pdf.finish()), ["1 tile", "1 tile"]);

    let (mut pdf, mut names, mut content) = (Pdf::default(), String::new(), String::new());
    for strip in 0..29 {
        let rows = imageops::crop_imm(&picture("strips"), 0, 4 * strip, 116, 4).to_image();
        names += &format!("/I{strip} {}", image(&mut pdf, &rows, ""));
        content += &format!(
            "q 11.6 0 0 .4 50 {} cm/I{strip} Do Q\n",
            90.0 - 0.4 * strip as f32
        );
    }
    let pdf = pdf.page(&format!("{A4}/Resources<</XObject<<{names}>>>>"), &content);
    assert_eq!(read(pdf.finish()), ["1 strips"]);
}

#[test]
fn inline_pictures_and_stencils_are_each_their_own() {
    let inline = |text, left, entries, step| {
        let modules = Encoder::new().encode(text).unwrap().to_image(8);
        let hex = String::from_iter(
            modules
                .chunks(step)
                .map(|pixels| format!("{:02X}", pixels[0])),
        );
        format!("q 40 0 0 40 {left} 50 cm BI/W 232/H 232{entries}/F/AHx ID {hex}> EI Q\n")
    };
    let grey = |text, left| inline(text, left, "/CS/G/BPC 8", 1);
    let stencil = |text, left| inline(text, left, "/IM true", 8);
    let content = [
        grey("a", 0),
        grey("b", 100),
        stencil("c", 200),
        stencil("d", 300),
    ]
    .concat();
    assert_eq!(
        read(Pdf::default().page(A4, &content).finish()),
        ["1 a", "1 b", "1 c", "1 d"]
    );
}

#[test]
fn a_code_that_the_page_does_not_show_is_not_reported() {
    let large = imageops::resize(&picture("old"), 928, 928, imageops::Nearest);
    let shown = "q 100 0 0 100 50 50 cm/I Do Q ";
    let read = |content: String| read(showing(Pdf::default(), &large, "", &content));
    assert_eq!(read(shown.into()), ["1 old"]);
    assert_eq!(read(format!("{shown} 1 g 0 0 200 200 re f")), [""; 0]);
    assert_eq!(read(format!("0 0 200 60 re W n {shown}")), [""; 0]);
}

#[test]
fn annotations_and_every_selected_page_are_read() {
    let mut pdf = Pdf::default();
    let look = pdf.stream("/Subtype/Form/BBox[90 640 160 710]", squares("stamp", 2.0));
    let stamped = format!("{A4}/Annots[<</Subtype/Stamp/Rect[10 10 80 80]/AP<</N {look}>>>>]");
    let file = pdf
        .page(A4, &squares("a", 2.0))
        .page(&stamped, "")
        .page(A4, &squares("a", 2.0))
        .finish();
    assert_eq!(read(&file[..]), ["1 a", "2 stamp", "3 a"]);
    assert_eq!(
        read_with(&Options::new().select("2-".parse().unwrap()), file),
        ["2 stamp", "3 a"]
    );
}

#[test]
fn a_locked_file_needs_its_password_and_one_with_only_an_owners_does_not() {
    let locked = |password| Pdf::locked(password).page(A4, &squares("hi", 2.0)).finish();
    let given = |password| Options::new().password(password);
    assert!(matches!(
        first(locked("sesame")),
        Err(Error::Caller(CallerError::PasswordNeeded))
    ));
    assert!(matches!(
        first_with(&given("barley"), locked("sesame")),
        Err(Error::Caller(CallerError::WrongPassword))
    ));
    assert_eq!(read_with(&given("sesame"), locked("sesame")), ["1 hi"]);
    assert_eq!(read_with(&given("sesame"), locked("")), ["1 hi"]);
    assert!(!format!("{:?}", given("sesame")).contains("sesame"));
}

#[test]
fn a_password_beyond_ascii_opens_the_file_or_is_not_called_wrong() {
    let locked = |password: &[u8]| Pdf::locked(password).page(A4, &squares("hi", 2.0)).finish();
    let decomposed = Options::new().password("Gru\u{308}ße");
    assert_eq!(read_with(&decomposed, locked("Grüße".as_bytes())), ["1 hi"]);
    assert!(matches!(
        first_with(&decomposed, locked(b"Gr\xFC\xDFe")),
        Err(Error::Caller(CallerError::PasswordNotAscii))
    ));
}

#[test]
fn what_could_not_be_decoded_is_not_called_empty() {
    let mut pdf = Pdf::default();
    let broken = pdf.stream("/Subtype/Image/Width 99/Height 99/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/JPXDecode", "?");
    let pdf = pdf.page(
        &format!("{A4}/Resources<</XObject<</I {broken}>>>>"),
        "99 0 0 99 0 0 cm/I Do",
    );
    let file = pdf.page(A4, &squares("b", 2.0)).finish();
    assert!(matches!(
        first(&file[..]),
        Err(Error::Data(DataError::Incomplete(_)))
    ));
    assert_eq!(read(&file[..])[1..], ["2 b"]);
    assert_says(&file[..20], "truncated");
}

#[test]
fn a_file_that_is_cut_short_gives_its_codes_and_then_an_error() {
    let pages = ["a", "b", "c"].iter();
    let file = pages
        .fold(Pdf::default(), |pdf, text| {
            pdf.page(A4, &squares(text, 2.0))
        })
        .finish();
    let cut = &file[..file.len() * 3 / 4];
    // A download may have its room set aside in zeros.
    for file in [cut.to_vec(), [cut, &[0; 5000]].concat()] {
        let said = read(&file[..]);
        assert_eq!(said[..2], ["1 a", "2 b"]);
        assert!(said[2].starts_with("page 3: the file is truncated"));
        let only = |pages: &str| Options::new().select(pages.parse().unwrap());
        assert_eq!(read_with(&only("1"), &file[..]), ["1 a"]);
        assert_eq!(read_with(&only("7"), file), said[2..]);
    }
    let half_updated = [&file[..], b"20 0 obj\n<</Type/Pa"].concat();
    assert!(read(half_updated)[3].contains("truncated"));
}

#[test]
fn a_whole_file_may_be_padded_or_lack_its_end_marker() {
    let file = Pdf::default().page(A4, &squares("hi", 2.0)).finish();
    for (file, warnings) in [
        ([&file[..], &[0; 5000]].concat(), &[][..]),
        ([&file[..], &b"<p>an object</p>\n".repeat(99)].concat(), &[]),
        (file[..file.len() - 6].to_vec(), &[Warning::MissingEnd]),
    ] {
        assert_eq!(read(&file[..]), ["1 hi"]);
        assert_eq!(first(file).unwrap().page().warnings(), warnings);
    }
}

#[test]
fn what_the_writer_draws_is_read() {
    let code = Encoder::new().encode(TEXT).unwrap();
    for shape in [
        qrmend::Shape::Square,
        qrmend::Shape::Rounded,
        qrmend::Shape::Dots,
    ] {
        for margin in [0, 4, 400] {
            let file = code
                .to_pdf(&Style::new().shape(shape).margin(margin))
                .unwrap();
            assert_eq!(read(file), [format!("1 {TEXT}")], "{shape:?} {margin}");
        }
    }
}
