use std::io::Cursor;

use super::{Color, Contrast, RenderError, Style};
use crate::{Code, Encoder, Family, Version};

fn codes() -> [Code; 4] {
    let large = Encoder::new().min_version(Version::qr(25).unwrap());
    let [micro, rmqr] = [Family::Micro, Family::Rmqr].map(|family| Encoder::new().family(family));
    [Encoder::new(), large, micro, rmqr].map(|encoder| encoder.encode("hello 123").unwrap())
}

fn color(text: &str) -> Color {
    text.parse().unwrap()
}

fn png_info(png: &[u8]) -> png::Info<'static> {
    png::Decoder::new(Cursor::new(png))
        .read_info()
        .unwrap()
        .info()
        .clone()
}

#[test]
fn png_has_the_pixels_of_the_image_at_one_bit_each() {
    for code in codes() {
        for scale in [1, 3, 8] {
            let png = code.to_png(&Style::new().scale(scale)).unwrap();
            assert_eq!(png_info(&png).bit_depth, png::BitDepth::One);
            assert_eq!(
                image::load_from_memory(&png).unwrap().to_luma8(),
                code.to_image(scale)
            );
        }
    }
    assert!(codes()[0].to_png(&Style::new()).unwrap().len() < 350);
}

#[test]
fn another_reader_reads_the_png() {
    for code in &codes()[..2] {
        let png = code.to_png(&Style::new().scale(4)).unwrap();
        let grey = image::load_from_memory(&png).unwrap().to_luma8();
        let side = grey.width() as usize;
        let pixel = |x, y| grey.as_raw()[y * side + x];
        let mut prepared = rqrr::PreparedImage::prepare_from_greyscale(side, side, pixel);
        assert_eq!(prepared.detect_grids()[0].decode().unwrap().1, "hello 123");
    }
}

#[test]
fn png_keeps_colours_transparency_and_resolution() {
    let style = Style::new().scale(1).margin(1).dpi(300);
    let style = style
        .foreground(color("#123"))
        .background(color("FFEEDD00"));
    let png = codes()[0].to_png(&style).unwrap();
    assert_eq!(png_info(&png).bit_depth, png::BitDepth::One);
    assert_eq!(png_info(&png).pixel_dims.unwrap().xppu, 11811);
    let image = image::load_from_memory(&png).unwrap().to_rgba8();
    assert_eq!(image.dimensions(), (23, 23));
    assert_eq!(image.get_pixel(0, 0).0, [0xFF, 0xEE, 0xDD, 0]);
    assert_eq!(image.get_pixel(1, 1).0, [0x11, 0x22, 0x33, 0xFF]);
}

/// The winding number of the path around each module, from its vertical edges.
fn windings(path: &str, width: usize, height: usize) -> Vec<Vec<i32>> {
    let mut windings = vec![vec![0; width]; height];
    for outline in path.split_terminator('z') {
        let mut numbers = outline[1..]
            .split([' ', 'h', 'v'])
            .map(|n| n.parse::<i32>().unwrap());
        let (mut x, top) = (numbers.next().unwrap(), numbers.next().unwrap());
        let mut y = top;
        while let Some(across) = numbers.next() {
            x += across;
            let next = numbers.next().map_or(top, |down| y + down);
            for row in &mut windings[y.min(next) as usize..y.max(next) as usize] {
                row[x as usize..]
                    .iter_mut()
                    .for_each(|winding| *winding += (y - next).signum());
            }
            y = next;
        }
    }
    windings
}

#[test]
fn svg_is_one_path_that_covers_each_dark_module_once() {
    for code in codes() {
        let svg = code.to_svg(&Style::new().margin(0)).unwrap();
        assert_eq!(svg.matches("<path").count(), 1);
        assert!(svg.contains(r#"stroke="none""#));
        let path = svg
            .split(" d=\"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap();
        let matrix = code.matrix();
        for (y, row) in windings(path, matrix.width(), matrix.height())
            .iter()
            .enumerate()
        {
            let expected: Vec<i32> = (0..row.len())
                .map(|x| matrix.is_dark(x, y).into())
                .collect();
            assert_eq!(*row, expected);
        }
    }
}

#[test]
fn svg_keeps_colours_and_size_in_print() {
    let style = Style::new().scale(10).dpi(100);
    let style = style
        .foreground(color("1A237E80"))
        .background(color("00000000"));
    let svg = codes()[0].to_svg(&style).unwrap();
    assert!(svg.contains(r#"width="2.9in""#));
    assert!(svg.contains(r##"fill="#1a237e" fill-opacity="0.502" d="M4 4h7v7h-7z"##));
    assert!(!svg.contains("<rect"));
}

#[test]
fn the_text_forms_show_the_same_modules() {
    for code in codes() {
        let (bare, grid) = (Style::new().margin(0), code.to_grid());
        assert_eq!(grid.lines().count(), code.matrix().height());
        assert_eq!(
            code.to_ascii(&bare).unwrap(),
            grid.replace('#', "##").replace('.', "  ")
        );

        let blocks = code.to_utf8(&bare).unwrap();
        let halves = |line: &str| {
            [" ▄", " ▀"].map(|dark| -> String {
                line.chars()
                    .map(|cell| if dark.contains(cell) { '#' } else { '.' })
                    .collect()
            })
        };
        assert!(
            blocks
                .lines()
                .flat_map(halves)
                .zip(grid.lines())
                .all(|(a, b)| a == b)
        );

        for (coloured, plain) in code.to_terminal(&bare).unwrap().lines().zip(blocks.lines()) {
            assert!(coloured.ends_with(&format!("\x1b[48;5;16m\x1b[38;5;231m{plain}\x1b[0m")));
        }
    }
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let [code, ..] = codes();
    let refusal = |style: Style| code.to_png(&style).unwrap_err();
    assert_eq!(refusal(Style::new().scale(0)), RenderError::ZeroScale);
    assert_eq!(refusal(Style::new().dpi(0)), RenderError::Resolution);
    assert_eq!(
        refusal(Style::new().margin(u32::MAX)),
        RenderError::MarginTooWide
    );
    for scale in [552, u32::MAX] {
        let error = refusal(Style::new().scale(scale));
        assert!(matches!(
            error,
            RenderError::TooLarge {
                largest_scale: 551,
                ..
            }
        ));
    }
    assert_eq!(code.to_image(0).width(), 29);
}

#[test]
fn judges_contrast() {
    for (foreground, background, contrast) in [
        ("000", "fff", Contrast::Good),
        ("f00", "fff", Contrast::Good),
        ("000", "00000000", Contrast::Good),
        ("fff", "000", Contrast::Inverted),
        ("fff", "ffffff00", Contrast::Inverted),
        ("ff0", "fff", Contrast::Low),
        ("f00", "008200", Contrast::Low),
        ("fafafa", "fff", Contrast::Invisible),
        ("00000000", "ffffff00", Contrast::Invisible),
    ] {
        let style = Style::new()
            .foreground(color(foreground))
            .background(color(background));
        assert_eq!(style.contrast(), contrast, "{foreground} on {background}");
    }
}

#[test]
fn colours_are_hexadecimal_or_css_or_inks() {
    for red in [
        "f00",
        "Red",
        "rgb(255 0 0)",
        "hsl(0, 100%, 50%)",
        "CMYK(0% 100% 100% 0%)",
    ] {
        assert_eq!(color(red).to_string(), "FF0000");
    }
    assert_eq!(color("#a1b2c3").to_string(), "A1B2C3");
    assert_eq!(color("a1b2c3d4").to_string(), "A1B2C3D4");
    for text in [
        "",
        "#",
        "reddish",
        "1234",
        "cmyk(0,0,0)",
        "cmyk(0,0,0,101)",
        "12345",
        "+1+2+3",
        "ééé",
        "1234567890",
    ] {
        assert!(text.parse::<Color>().is_err(), "{text}");
    }
}
