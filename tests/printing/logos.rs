//! Logos, shapes and colours.

use qrmend::image::{DynamicImage, Rgb, RgbImage, Rgba, RgbaImage};
use qrmend::{
    Check, Contrast, EncodeError, Encoder, Family, Level, Logo, RenderError, Scanner, Shape, Style,
};

use crate::support::{Folder, png};
use crate::{code, drawn, pdf_streams};

const SHAPES: [Shape; 3] = [Shape::Square, Shape::Rounded, Shape::Dots];
const URL: &str = "https://example.org/menu";

fn plain(colour: [u8; 3]) -> DynamicImage {
    RgbImage::from_pixel(40, 40, Rgb(colour)).into()
}

fn with_logo(percent: u32) -> Style {
    Style::new().logo(Logo::new(&plain([200, 0, 0])).unwrap().size(percent))
}

#[test]
fn whatever_a_logo_shows_the_promised_correction_is_left() {
    let mut chance = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let (width, height) = (chance.u32(4..12), chance.u32(4..12));
        let noise = RgbImage::from_fn(width, height, |_, _| Rgb([255 * chance.u8(0..2); 3]));
        let logo = Logo::new(&noise.into()).unwrap().size(chance.u32(10..36));
        let style = Style::new()
            .scale(4)
            .logo(logo)
            .shape(SHAPES[chance.usize(..3)]);
        let text = String::from_iter((0..chance.usize(1..120)).map(|_| chance.alphanumeric()));
        let code = Encoder::new().encode_for(&text, &style).unwrap();
        let promised = code.correction_left(&style).unwrap();
        assert!(4 * promised.left() >= promised.capacity() as isize);

        let picture = drawn(&code, &style);
        let found = Scanner::new().scan(&picture);
        assert_eq!(found[0].text(), Some(&*text));
        let check = Check::new(&picture, &found[0], None);
        assert!(check.passes(), "{style:?}: {check:?}");
        assert!(check.correction().left() >= promised.left());
    }
}

#[test]
fn a_reader_without_erasures_reads_past_a_logo() {
    for colour in [[0; 3], [255; 3]] {
        let style = Style::new().logo(Logo::new(&plain(colour)).unwrap().size(30));
        let grey = drawn(&Encoder::new().encode_for(URL, &style).unwrap(), &style).to_luma8();
        let side = grey.width() as usize;
        let pixel = |x, y| grey.as_raw()[y * side + x];
        let mut prepared = rqrr::PreparedImage::prepare_from_greyscale(side, side, pixel);
        assert_eq!(prepared.detect_grids()[0].decode().unwrap().1, URL);
    }
}

#[test]
fn the_patterns_stay_clear_of_the_largest_logo() {
    for version in ["2", "4", "7", "15"] {
        let encoder = Encoder::new()
            .min_version(version.parse().unwrap())
            .strict_version(true);
        let bar = Logo::new(&RgbImage::from_pixel(200, 4, Rgb([200, 0, 0])).into()).unwrap();
        let style = |percent| {
            Style::new()
                .scale(1)
                .margin(0)
                .logo(bar.clone().size(percent))
        };
        let Err(EncodeError::Logo(refusal)) = encoder.encode_for("1", &style(100)) else {
            panic!("a logo from edge to edge covers the timing line");
        };
        let style = style(refusal.largest().unwrap());
        let code = encoder.encode_for("1", &style).unwrap();
        let inner = 9..code.matrix().width() as u32 - 8;
        for (x, y, pixel) in drawn(&code, &style).to_luma8().enumerate_pixels() {
            let is_pattern = x == 6 || y == 6 || !inner.contains(&x) && !inner.contains(&y);
            let shade = if code.matrix().is_dark(x as usize, y as usize) {
                0
            } else {
                255
            };
            assert!(
                !is_pattern || pixel[0] == shade,
                "{x}, {y} in version {version}"
            );
        }
    }
}

#[test]
fn a_refusal_names_the_largest_logo_that_fits() {
    let small = Encoder::new()
        .min_version("5".parse().unwrap())
        .strict_version(true);
    for encoder in [Encoder::new(), Encoder::new().level(Level::M), small] {
        let Err(EncodeError::Logo(refusal)) = encoder.encode_for(URL, &with_logo(70)) else {
            panic!("no level restores half of a symbol");
        };
        let largest = refusal.largest().unwrap();
        assert!(encoder.encode_for(URL, &with_logo(largest)).is_ok());
        assert!(encoder.encode_for(URL, &with_logo(largest + 1)).is_err());
    }
    assert!(matches!(
        code(URL).to_svg(&with_logo(40)),
        Err(RenderError::Logo(_))
    ));
}

#[test]
fn a_version_in_which_the_logo_passes_for_an_alignment_pattern_is_passed_over() {
    // At 25% of version 11 a pixel is a module, and the likeness lies one beside the hidden pattern.
    let decoy = RgbImage::from_fn(15, 15, |x, y| {
        let ring = x.abs_diff(8).max(y.abs_diff(7));
        Rgb([if ring == 0 || ring == 2 { 0 } else { 255 }; 3])
    });
    let encoder = Encoder::new().min_version("11".parse().unwrap());
    let width = |encoder: &Encoder, picture: DynamicImage| {
        let style = Style::new().logo(Logo::new(&picture).unwrap().size(25));
        encoder.encode_for(URL, &style).unwrap().version().width()
    };
    assert_eq!(width(&encoder, plain([0; 3])), 61);
    assert!((65..=85).contains(&width(&encoder, decoy.clone().into())));
    assert_eq!(width(&encoder.strict_version(true), decoy.into()), 61);
}

#[test]
fn a_level_that_was_given_is_kept() {
    let level = |encoder: Encoder| encoder.encode_for(URL, &with_logo(25)).unwrap().level();
    assert_eq!(level(Encoder::new()), Level::H);
    assert_eq!(level(Encoder::new().level(Level::M)), Level::M);
    assert_eq!(Encoder::new().encode_for(URL, &Style::new()), Ok(code(URL)));
}

#[test]
fn a_transparent_border_is_no_part_of_a_logo() {
    let mut framed = RgbaImage::new(100, 60);
    assert_eq!(
        Logo::new(&framed.clone().into()),
        Err(RenderError::BlankLogo)
    );
    qrmend::image::imageops::replace(&mut framed, &plain([9; 3]).to_rgba8(), 7, 11);
    assert_eq!(Logo::new(&framed.into()), Logo::new(&plain([9; 3])));
}

#[test]
fn every_format_has_the_logo_the_curves_and_the_finders_colour() {
    let style = with_logo(20)
        .shape(Shape::Dots)
        .finder_color([0, 0, 255, 255]);
    let code = Encoder::new().encode_for(URL, &style).unwrap();
    let picture = drawn(&code, &style).to_rgba8();
    let middle = picture.width() / 2;
    assert_eq!(picture[(middle, middle)], Rgba([200, 0, 0, 255]));
    assert_eq!(picture[(60, 60)], Rgba([0, 0, 255, 255]));
    assert_eq!(
        picture[(32, 32)],
        Rgba([255; 4]),
        "the finder's corner is round"
    );
    for (text, marks) in [
        (code.to_svg(&style).unwrap(), ["<image", "c0 -", "#0000ff"]),
        (
            code.to_eps(&style).unwrap(),
            ["C80000", " c\n", "0.0000 0.0000 1.0000"],
        ),
        (
            pdf_streams(&code.to_pdf(&style).unwrap()),
            ["/L0 Do", " c\n", "0 0 1 rg"],
        ),
    ] {
        assert!(marks.iter().all(|mark| text.contains(mark)), "{marks:?}");
    }
}

#[test]
fn a_picture_that_is_painted_in_bands_has_no_seams() {
    let (code, style) = (code(URL), Style::new().scale(50));
    assert_eq!(
        drawn(&code, &style.clone().rgba(true)).to_luma8(),
        code.to_image(50)
    );
    let dots = drawn(&code, &style.shape(Shape::Dots)).to_luma8();
    for (x, y, module) in code.to_image(1).enumerate_pixels() {
        assert_eq!(dots[(50 * x + 25, 50 * y + 25)], *module, "{x}, {y}");
    }
}

#[test]
fn a_lone_finder_stays_square() {
    for family in [Family::Micro, Family::Rmqr] {
        let code = Encoder::new().family(family).encode("1").unwrap();
        let dots = Style::new().shape(Shape::Dots).margin(0);
        assert_eq!(drawn(&code, &dots).to_luma8()[(0, 0)].0, [0]);
        let round = dots.finder_shape(Shape::Rounded);
        assert_eq!(code.to_svg(&round), Err(RenderError::LoneFinder));
    }
}

#[test]
fn finders_much_paler_than_the_modules_are_a_low_contrast() {
    let contrast = |grey| {
        Style::new()
            .finder_color([grey, grey, grey, 255])
            .contrast()
    };
    assert_eq!(
        [80, 140, 255].map(contrast),
        [Contrast::Good, Contrast::Low, Contrast::Invisible]
    );
}

#[test]
fn a_transparent_foreground_is_cut_out_of_the_background() {
    let style = Style::new().foreground([0; 4]).background([0, 0, 0, 255]);
    let svg = code("hi").to_svg(&style).unwrap();
    // The frame runs anticlockwise and the finder clockwise, so the finder is a hole.
    assert!(
        svg.contains(r##"<path fill="#000000" d="M0 0v29h29v-29zM4 4h7v7h-7z"##),
        "{svg}"
    );
    assert_eq!(
        (svg.matches("<path").count(), svg.matches("<rect").count()),
        (1, 0)
    );
    assert_eq!(
        code("hi").to_eps(&style).unwrap().matches("fill").count(),
        1
    );
    let pdf = pdf_streams(&code("hi").to_pdf(&style).unwrap());
    assert!(
        pdf.contains("0 0 m\n0 29 l\n29 29 l\n29 0 l\nh\n4 4 m\n11 4 l"),
        "{pdf}"
    );
}

#[test]
fn the_command_reports_what_is_left_and_spares_the_logo() {
    let folder = Folder::new();
    let logo = png(plain([0, 90, 0]));
    folder.write("logo.png", &logo);
    let run = |flags: &str| folder.run(&format!("encode {URL} --logo logo.png {flags}"));
    run("-o a.png --shape rounded").says(0, "codewords of correction in the worst block");
    folder.run("decode a.png").prints(format!("{URL}\n"));
    run("-o b.png --logo-size 80").says(1, "the largest that fits is");
    run("-o logo.png").says(2, "never overwritten");
    run("").says(2, "--logo needs PNG, SVG, PDF or EPS");
    run("-o c.png --shape dots -s 2").says(2, "a width of at least");
    folder
        .run("repair a.png -o d.svg --logo logo.png")
        .says(0, "the logo leaves");
    folder
        .run("encode hi --logo d.txt -o e.png")
        .says(2, "d.txt: no such file");
    assert_eq!(folder.list(""), ["a.png", "d.svg", "logo.png"]);
    assert_eq!(folder.read("logo.png"), logo);
}

#[test]
fn a_logo_may_have_an_exact_length() {
    let logo = |size: &str| {
        let size = size.parse::<qrmend::LogoSize>().unwrap();
        Style::new().logo(Logo::new(&plain([200, 0, 0])).unwrap().sized(size))
    };
    let red_pixels_across = |style: Style| {
        let code = Encoder::new().encode_for(URL, &style).unwrap();
        let picture = drawn(&code, &style).into_rgb8();
        let middle = picture.rows().nth(picture.height() as usize / 2).unwrap();
        middle.filter(|pixel| pixel.0 == [200, 0, 0]).count()
    };
    let width = |text: &str| text.parse().unwrap();
    assert_eq!(
        red_pixels_across(logo("7mm").width(width("46mm")).dpi(254)),
        70
    );
    assert_eq!(red_pixels_across(logo("40px")), 40);

    // A Swiss QR-bill: 46 mm without its margin, and a cross of 7 mm.
    let swiss = |size| logo(size).margin(0).width(width("46mm"));
    let code = Encoder::new().encode_for(URL, &swiss("7mm")).unwrap();
    assert_eq!(code.to_svg(&swiss("7mm")), code.to_svg(&swiss("7/46")));
    let side = 7.0 / 46.0 * code.version().width() as f32;
    let svg = code.to_svg(&swiss("7mm")).unwrap();
    let image = svg.split_once("<image").unwrap().1;
    let written = image.split_once("width=\"").unwrap().1.split('"').next();
    assert!((written.unwrap().parse::<f32>().unwrap() - side).abs() < 0.002);

    assert_eq!(code.to_pdf(&logo("7mm")), Err(RenderError::LogoLength));
    for text in ["0", "101", "0mm", "1/0", "7 apples", "nan"] {
        assert!(text.parse::<qrmend::LogoSize>().is_err(), "{text}");
    }
}

#[test]
fn a_press_gets_a_grey_logo_as_one_ink_and_inks_as_they_are() {
    let style = |colour| Style::new().logo(Logo::new(&plain(colour)).unwrap());
    let code = Encoder::new().encode_for(URL, &style([0; 3])).unwrap();
    for (colour, is_grey) in [([90, 91, 90], true), ([90, 120, 90], false)] {
        let pdf = code.to_pdf(&style(colour)).unwrap();
        assert_eq!(
            !String::from_utf8_lossy(&pdf).contains("DeviceRGB"),
            is_grey
        );
        assert_eq!(
            !code.to_eps(&style(colour)).unwrap().contains("colorimage"),
            is_grey
        );
    }
    let ink = "cmyk(100, 80, 0, 42.5)".parse::<qrmend::Color>().unwrap();
    let inked = Style::new().foreground(ink).caption("hi");
    let (pdf, eps) = (code.to_pdf(&inked).unwrap(), code.to_eps(&inked).unwrap());
    assert_eq!(pdf_streams(&pdf).matches("1 0.8 0 0.425 k").count(), 2);
    assert_eq!(
        eps.matches("1.0000 0.8000 0.0000 0.4250 setcmykcolor")
            .count(),
        2
    );
}

#[test]
#[cfg(feature = "svg")]
fn a_logo_keeps_its_lettering_and_what_is_not_drawn_of_it_is_named() {
    let folder = Folder::new();
    let logo = "<svg viewBox='0 0 9 9'><rect width='9' height='9' fill='navy'/>\
        <text x='3' y='8' font-size='9' font-family='Brand' fill='oklch(0.62796 0.25768 29.2339)'>I</text></svg>";
    folder.write("logo.svg", logo);
    let run = folder.run(&format!("encode {URL} --logo logo.svg -s 20 -o a.png"));
    run.says(
        0,
        "logo.svg: part of the page is not drawn (the font \"Brand\"",
    );
    let written = qrmend::image::load_from_memory(&folder.read("a.png")).unwrap();
    assert!(
        written
            .into_rgb8()
            .pixels()
            .any(|pixel| pixel.0 == [255, 0, 0])
    );
}
