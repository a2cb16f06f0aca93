//! Exact sizes, captions and sheets.

use qrmend::image::imageops;
use qrmend::{Encoder, Family, Length, Paper, RenderError, Sheet, Style};

use crate::{code, drawn, pdf_streams};

fn width(length: &str) -> Style {
    Style::new().width(length.parse().unwrap())
}

#[test]
fn a_png_has_the_exact_width_with_whole_pixels_to_a_module() {
    let code = code("hi");
    for (style, pixels) in [
        (width("300"), 300),
        (width("29px"), 29),
        (width("25mm"), 295),
        (width("1in").dpi(203), 203),
        (width("100").rgba(true), 100),
    ] {
        let picture = drawn(&code, &style).to_luma8();
        let mut expected = qrmend::image::GrayImage::from_pixel(pixels, pixels, [255].into());
        let offset = i64::from(pixels % 29 / 2);
        imageops::replace(&mut expected, &code.to_image(pixels / 29), offset, offset);
        assert!(picture == expected, "{style:?}");
    }
    let strip = Encoder::new().family(Family::Rmqr).encode("1").unwrap();
    let picture = drawn(&strip, &width("320"));
    assert_eq!((picture.width(), picture.height()), (320, 160));
}

#[test]
fn vectors_have_the_physical_size() {
    let (code, style) = (code("hi"), width("2.54cm"));
    assert!(
        code.to_svg(&style)
            .unwrap()
            .contains(r#"width="25.4mm" height="25.4mm""#)
    );
    assert!(
        code.to_svg(&width("300"))
            .unwrap()
            .contains(r#"width="300" height="300""#)
    );
    assert!(
        code.to_eps(&style)
            .unwrap()
            .contains("%%HiResBoundingBox: 0 0 72 72\n")
    );
    for style in [
        style,
        width("600").dpi(600),
        Style::new().scale(10).dpi(290),
    ] {
        let pdf = code.to_pdf(&style).unwrap();
        assert!(String::from_utf8_lossy(&pdf).contains("/MediaBox [0 0 72 72]"));
    }
}

#[test]
fn sizes_that_cannot_be_drawn_are_refused() {
    let code = code("hi");
    assert!(matches!(
        code.to_png(&width("28")),
        Err(RenderError::TooNarrow { least: 29, .. })
    ));
    assert!(matches!(
        code.to_png(&width("4000000000")),
        Err(RenderError::TooLarge { .. })
    ));
    assert!(code.to_pdf(&width("0mm")).is_err() && code.to_svg(&width("0")).is_err());
    for text in [
        "", "mm", "-1mm", "1.5", "1e9in", "nanmm", "infin", "25 m", "201in", "é",
    ] {
        assert!(text.parse::<Length>().is_err(), "{text}");
    }
    let long = Style::new().caption("x".repeat(1001));
    assert_eq!(code.to_svg(&long), Err(RenderError::CaptionTooLong));
}

#[test]
fn a_caption_stays_text_and_out_of_the_margin() {
    let (code, style) = (code("hi"), Style::new().caption("<b>&)\\\u{1}é"));
    assert!(
        code.to_svg(&style)
            .unwrap()
            .contains(">&lt;b&gt;&amp;)\\ é</text>")
    );
    assert!(pdf_streams(&code.to_pdf(&style).unwrap()).contains("<07> <00E9>"));
    assert!(!code.to_eps(&style).unwrap().contains("<b>"));
    assert_eq!(style.missing_glyph(), None);
    assert_eq!(Style::new().caption("Ωя 日").missing_glyph(), Some('日'));

    for caption in ["Table 4".into(), "word ".repeat(40), "W".repeat(200)] {
        let picture = drawn(&code, &Style::new().caption(caption)).to_luma8();
        let (above, below) = picture.split_at(232 * 232);
        assert_eq!(above, &*code.to_image(8));
        assert!(below.iter().any(|&shade| shade < 255));
        assert!(
            below
                .chunks(232)
                .all(|row| row[0] == 255 && row[231] == 255)
        );
        assert!(below.ends_with(&[255; 232]));
    }
}

#[test]
fn a_sheet_puts_each_code_in_the_middle_of_its_label() {
    let points = |text: &str| text.parse::<Length>().unwrap();
    let sheet = Sheet::new(2, 3).paper(Paper::Letter);
    let sheet = sheet
        .margins(points("36pt"), points("1in"))
        .gaps(points("1in"), points("0"));
    let labels = |count| (0..count).map(|_| (code("hi"), width("58pt")));
    let pdf = sheet.to_pdf(labels(7)).unwrap();
    let file = String::from_utf8_lossy(&pdf);
    assert!(file.contains("/Count 2") && file.contains("/MediaBox [0 0 612 792]"));

    let streams = pdf_streams(&pdf);
    let corners = streams
        .lines()
        .filter_map(|line| line.strip_suffix(" cm"))
        .map(|matrix| {
            let numbers = matrix
                .split(' ')
                .map(|number| number.parse::<f32>().unwrap().round() as i32);
            Vec::from_iter(numbers.skip(4))
        });
    let expected = [
        [124, 641],
        [430, 641],
        [124, 425],
        [430, 425],
        [124, 209],
        [430, 209],
        [124, 641],
    ];
    assert_eq!(Vec::from_iter(corners), expected);

    assert_eq!(sheet.to_pdf(labels(0)), Err(RenderError::EmptySheet));
    assert_eq!(
        Sheet::new(0, 900).to_pdf(labels(1)),
        Err(RenderError::NoRoomOnSheet)
    );
    let crowded = Sheet::new(19, 2).to_pdf(labels(1)).unwrap_err();
    assert!(
        crowded.to_string().ends_with("room for 10.0 mm"),
        "{crowded}"
    );
}
