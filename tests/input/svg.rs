//! SVG and SVGZ.

use std::io::Write;

use qrmend::image::ImageFormat;
use qrmend::input::{DataError, Error};
use qrmend::{Encoder, Shape, Style, Version};

use crate::support::{assert_says, base64, dark_modules, encoded, first, picture, read, top_left};

pub fn svg(body: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 21 21'>{body}</svg>")
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn each_module(module: impl Fn(usize, usize) -> String) -> String {
    dark_modules("hi")
        .0
        .into_iter()
        .map(|(x, y)| module(x, y))
        .collect()
}

pub fn path(attributes: &str) -> String {
    format!(
        "<path {attributes} d='{}'/>",
        each_module(|x, y| format!("M{x} {y}h1v1h-1z"))
    )
}

#[test]
fn what_the_writer_draws_is_read() {
    for version in [1, 40] {
        let code = Encoder::new()
            .min_version(Version::qr(version).unwrap())
            .encode("hi")
            .unwrap();
        for style in [
            Style::new().margin(0),
            Style::new().margin(1000).shape(Shape::Dots),
            Style::new()
                .shape(Shape::Rounded)
                .finder_shape(Shape::Dots)
                .caption("hello"),
        ] {
            assert_eq!(
                read(code.to_svg(&style).unwrap()),
                ["1 hi"],
                "{version} {style:?}"
            );
        }
    }
}

#[test]
fn a_code_is_read_however_it_is_drawn() {
    let all = |attributes: &str| format!("<rect width='21' height='21' {attributes}/>");
    let embedded = |kind, file: &[u8]| {
        format!(
            "<image width='21' height='21' href='data:image/{kind};base64,{}'/>",
            base64(file)
        )
    };
    let gradient = "<radialGradient id='a'><stop stop-color='navy'/><stop offset='1' stop-color='maroon'/></radialGradient>";
    for (way, body) in [
        ("light ink", path("fill='white'")),
        (
            "a style sheet",
            format!(
                "<style>.a{{fill:#036}}</style><g fill='none'>{}</g>",
                path("class='a'")
            ),
        ),
        (
            "references",
            format!(
                "<defs>{}</defs>{}",
                "<rect id='a' width='1' height='1'/>",
                each_module(|x, y| format!("<use href='#a' x='{x}' y='{y}'/>"))
            ),
        ),
        (
            "a gradient",
            format!("{gradient}{}", path("fill='url(#a)'")),
        ),
        (
            "a clip",
            format!(
                "<clipPath id='a'>{}</clipPath>{}",
                path(""),
                all("clip-path='url(#a)'")
            ),
        ),
        (
            "a mask",
            format!(
                "<mask id='a'>{}</mask>{}",
                path("fill='white'"),
                all("mask='url(#a)'")
            ),
        ),
        (
            "a pattern",
            format!(
                "<pattern id='a' width='1' height='1'>{}</pattern>{}",
                path(""),
                all("fill='url(#a)'")
            ),
        ),
        (
            "a texture",
            format!(
                "<pattern id='a' width='.01' height='.01'><circle r='.2'/></pattern>{}",
                path("fill='url(#a)'")
            ),
        ),
        (
            "a JPEG",
            embedded("png", &encoded(picture("hi"), ImageFormat::Jpeg)),
        ),
        ("an SVG", embedded("svg+xml", svg(&path("")).as_bytes())),
    ] {
        assert_eq!(read(svg(&body)), ["1 hi"], "{way}");
    }
}

#[test]
fn a_file_is_read_however_it_is_saved() {
    let plain = svg(&path(""));
    let utf16 = Vec::from_iter(
        format!("\u{FEFF}{plain}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes),
    );
    let prologue =
        format!("\n<?xml version='1.0'?>\n<!-- é --><!DOCTYPE svg [<!ENTITY a 'b'>]>{plain}");
    let from_html = plain.replace("xmlns='http://www.w3.org/2000/svg'", "");
    let uri = format!("data:image/svg+xml;utf8,{plain}");
    for file in [
        gzip(plain.as_bytes()),
        utf16,
        prologue.into(),
        from_html.into(),
        uri.into(),
    ] {
        assert_eq!(read(file), ["1 hi"]);
    }
    assert_says(&plain[..200], "truncated");
    assert_says(gzip(b"some words"), "not an image");
}

#[test]
fn corners_are_in_css_pixels_and_only_a_physical_size_gives_a_resolution() {
    let file = |size| {
        svg(&path("")).replace(
            "viewBox='0 0 21 21'",
            &format!("{size} viewBox='-2 -2 25 25'"),
        )
    };
    let reading = first(file("width='25.4mm' height='25.4mm'")).unwrap();
    assert_eq!(top_left(&reading), [8.0; 2]);
    let across = reading.page().picture().unwrap().width() as f32;
    assert_eq!(reading.page().dpi().map(f32::round), Some(across));
    assert_eq!(
        first(file("width='96' height='96'")).unwrap().page().dpi(),
        None
    );
}

#[test]
fn no_other_file_is_opened() {
    let folder = tempfile::tempdir().unwrap();
    let secret = folder.path().join("secret.png");
    picture("secret").save(&secret).unwrap();
    let link = svg(&format!(
        "<image width='21' height='21' href='{}'/>",
        secret.display()
    ));
    let within = svg(&format!(
        "<image width='21' height='21' href='data:image/svg+xml;base64,{}'/>",
        base64(link.as_bytes())
    ));
    for file in [link, within] {
        assert!(matches!(
            first(&file[..]),
            Err(Error::Data(DataError::Incomplete(_)))
        ));
        assert_says(file, "another file");
    }
}
