//! Animations, video, and pictures one after another.

use std::io::{self, Cursor, Read};

use qrmend::image::ImageFormat::{Jpeg, Png, Pnm};
use qrmend::image::{GrayImage, Rgb, RgbImage, imageops};
use qrmend::input::{Limits, Options, Warning};
use qrmend::{Effort, Scanner};

use crate::support::{SIDE, blank, encoded, first, lines, picture, read, read_with};

pub fn y4m(
    frames: &[GrayImage],
    colours: &str,
    bytes_a_sample: usize,
    other_bytes: usize,
) -> Vec<u8> {
    let (width, height) = frames[0].dimensions();
    let mut file =
        format!("YUV4MPEG2 W{width} H{height} F30:1 Ip{colours} XYSCSS=X\n").into_bytes();
    for frame in frames {
        file.extend(b"FRAME\n");
        file.extend(
            frame
                .iter()
                .flat_map(|&level| [level, 0].into_iter().take(bytes_a_sample)),
        );
        file.extend(vec![128; other_bytes]);
    }
    file
}

pub fn gif(patches: &[(GrayImage, u16, gif::DisposalMethod)]) -> Vec<u8> {
    let greys = Vec::from_iter((0..=255).flat_map(|level| [level; 3]));
    let mut encoder = gif::Encoder::new(Vec::new(), SIDE as u16, SIDE as u16, &greys).unwrap();
    for (patch, top, dispose) in patches {
        let frame = gif::Frame::from_indexed_pixels(
            patch.width() as u16,
            patch.height() as u16,
            patch.to_vec(),
            None,
        );
        encoder
            .write_frame(&gif::Frame {
                top: *top,
                dispose: *dispose,
                ..frame
            })
            .unwrap();
    }
    encoder.into_inner().unwrap()
}

fn film() -> [GrayImage; 5] {
    [
        picture("a"),
        picture("a"),
        blank(),
        picture("b"),
        picture("a"),
    ]
}

#[test]
fn pictures_one_after_another_give_each_code_once() {
    for format in [Png, Jpeg, Pnm] {
        let frames = film().map(|frame| encoded(frame, format));
        let header = b"--frame\r\nContent-Type: image/jpeg\r\n\r\n";
        let multipart = frames
            .iter()
            .flat_map(|frame| [&header[..], frame, b"\r\n"].concat());
        for file in [
            frames.concat(),
            frames.join(&b"\0\0\n"[..]),
            multipart.collect(),
        ] {
            assert_eq!(read(file), ["1 a", "4 b"], "{format:?}");
        }
    }
}

#[test]
fn a_broken_picture_does_not_hide_the_next() {
    let [a, b, c] = ["a", "b", "c"].map(|text| encoded(picture(text), Jpeg));
    let said = read([&a, &b[..b.len() / 2], &c].concat());
    assert!(
        matches!(&said[..], [a, cut, c] if a == "1 a" && cut.starts_with("page 2: the file is truncated") && c == "3 c"),
        "{said:?}"
    );
}

#[test]
fn video_is_read_in_every_layout() {
    let pixels = (SIDE * SIDE) as usize;
    for (colours, bytes, other) in [
        ("", 1, pixels / 2),
        (" C420mpeg2", 1, pixels / 2),
        (" C411", 1, pixels / 2),
        (" C422", 1, pixels),
        (" C444alpha", 1, 3 * pixels),
        (" Cmono", 1, 0),
        (" Cmono16", 2, 0),
        (" C420p10", 2, pixels),
    ] {
        assert_eq!(
            read(y4m(&film(), colours, bytes, other)),
            ["1 a", "4 b"],
            "{colours}"
        );
    }
}

/// Gives these bytes over and over.
struct Endless(Cursor<Vec<u8>>);

impl Read for Endless {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        if self.0.position() == self.0.get_ref().len() as u64 {
            self.0.set_position(0);
        }
        self.0.read(target)
    }
}

#[test]
fn a_stream_may_go_on_past_the_limits_of_a_file() {
    let options = Options::new().limits(Limits::new().pages(3).megabytes(1));
    let frames = film().map(|frame| encoded(frame, Pnm)).concat();
    assert!(read_with(&options, &frames[..])[1].contains("limit of 3"));
    let pages = options.open_reader(Endless(Cursor::new(frames))).unwrap();
    let said = Vec::from_iter(Scanner::new().read(pages).take(200).flat_map(lines));
    assert_eq!(said, ["1 a", "4 b"]);
}

#[test]
fn a_frame_is_given_without_waiting_for_the_next() {
    struct Stalled;
    impl Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("the next frame was waited for")
        }
    }
    let stills = [Png, Jpeg, Pnm].map(|format| encoded(picture("a"), format));
    for file in stills
        .into_iter()
        .chain([y4m(&[picture("a")], " Cmono", 1, 0)])
    {
        let pages = Options::new()
            .open_reader(Cursor::new(file).chain(Stalled))
            .unwrap();
        assert_eq!(lines(Scanner::new().read(pages).next().unwrap()), ["1 a"]);
    }
}

#[test]
fn a_code_that_needs_the_full_effort_is_read_where_it_appears() {
    // A fast look never takes in colours, and these two are the same shade of grey.
    let (red, green) = (Rgb([230, 60, 60]), Rgb([20, 167, 60]));
    let code = picture("hi");
    let coloured = RgbImage::from_fn(
        SIDE,
        SIDE,
        |x, y| if code[(x, y)].0 == [0] { red } else { green },
    );
    let mut frames = vec![RgbImage::from_pixel(600, 400, green); 3];
    imageops::replace(&mut frames[2], &coloured, 400, 200);
    let file = Vec::from_iter(frames.into_iter().flat_map(|frame| encoded(frame, Pnm)));
    let corners = |effort| {
        let pages = Options::new().open_bytes(&file[..]).unwrap();
        let last = Scanner::new()
            .effort(effort)
            .read(pages)
            .last()
            .unwrap()
            .unwrap();
        last.report()
            .found()
            .first()
            .map(|found| found.corners()[2].map(|along| (along / 4.0).round()))
    };
    assert_eq!(corners(Effort::Fast), None);
    assert_eq!(corners(Effort::Normal), Some([125.0, 75.0]));
}

#[test]
fn repeats_can_be_asked_for() {
    let pages = Options::new()
        .open_bytes(y4m(&film(), " Cmono", 1, 0))
        .unwrap();
    let said = Vec::from_iter(Scanner::new().read(pages).with_repeats().flat_map(lines));
    assert_eq!(said, ["1 a", "4 b", "5 a"]);
}

#[test]
fn a_gifs_patches_are_laid_over_what_is_kept() {
    use gif::DisposalMethod::{Background, Keep, Previous};
    let half = |top| imageops::crop_imm(&picture("a"), 0, top, SIDE, SIDE / 2).to_image();
    let halves = |dispose| {
        gif(&[
            (half(0), 0, dispose),
            (blank(), 0, Previous),
            (half(58), 58, Keep),
        ])
    };
    assert_eq!(read(halves(Keep)), ["3 a"]);
    assert_eq!(read(halves(Background)), [""; 0]);
}

#[test]
fn a_gif_with_no_trailer_gets_a_warning() {
    let file = gif(&[(picture("a"), 0, gif::DisposalMethod::Keep)]);
    let cut = &file[..file.len() - 1];
    assert_eq!(read(cut), ["1 a"]);
    assert_eq!(first(cut).unwrap().page().warnings(), [Warning::MissingEnd]);
}
