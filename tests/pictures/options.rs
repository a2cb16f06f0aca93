//! What camera and server code asks of a scanner.

use qrmend::image::{GrayImage, Luma, imageops};
use qrmend::{Cause, Effort, Encoder, Family, Frame, Grid, Level, PixelFormat, Scanner};

/// Two QR codes and a Micro QR code on a large page.
fn page() -> GrayImage {
    let mut page = GrayImage::from_pixel(2400, 1600, Luma([255]));
    for (left, family, text) in [
        (100, Family::Qr, "one"),
        (900, Family::Qr, "two"),
        (1700, Family::Micro, "3"),
    ] {
        let code = Encoder::new().family(family).encode(text).unwrap();
        imageops::replace(&mut page, &code.to_image(10), left, 300);
    }
    page
}

fn texts(mut scanner: Scanner) -> Vec<String> {
    let found = scanner.scan_frame((&page()).into());
    found
        .iter()
        .map(|found| found.text().unwrap().into())
        .collect()
}

#[test]
fn families_and_the_count_limit_what_is_read() {
    assert_eq!(texts(Scanner::new()), ["one", "two", "3"]);
    assert_eq!(texts(Scanner::new().families([Family::Micro])), ["3"]);
    assert_eq!(
        texts(Scanner::new().families([Family::Qr, Family::Rmqr])),
        ["one", "two"]
    );
    assert!(texts(Scanner::new().families([Family::Model1])).is_empty());
    assert_eq!(
        [0, 1, 2].map(|count| texts(Scanner::new().max_symbols(count)).len()),
        [0, 1, 2]
    );
}

#[test]
fn cleared_corners_are_no_longer_a_hint() {
    let mut picture = Encoder::new()
        .encode("no finder is left of this one")
        .unwrap()
        .to_image(6);
    for (x, y) in [(24, 24), (156, 24), (24, 156)] {
        imageops::replace(&mut picture, &GrayImage::new(42, 42), x, y);
    }
    let outline = [[20.0, 26.0], [200.0, 22.0], [195.0, 200.0], [25.0, 196.0]];
    let mut hinted = Scanner::new().effort(Effort::Fast).corners(outline);
    assert_eq!(hinted.scan_frame((&picture).into()).len(), 1);
    assert!(
        hinted
            .clear_corners()
            .scan_frame((&picture).into())
            .is_empty()
    );
}

#[test]
fn an_unread_symbol_gives_its_cause_and_a_grid_to_work_on() {
    let code = Encoder::new()
        .level(Level::M)
        .encode("half of this is missing")
        .unwrap();
    let mut picture = code.to_image(4);
    imageops::replace(&mut picture, &GrayImage::new(64, 64), 52, 52);
    let report = Scanner::new().examine_frame((&picture).into());
    let unread = &report.unread()[0];
    assert!(matches!(
        unread.cause(),
        Cause::TooDamaged {
            failed: 1,
            blocks: 1,
            ..
        }
    ));
    assert!(unread.blocks()[0].short_by() > 0);
    let (seen, whole) = (unread.grid().to_string(), code.to_grid());
    let mended = seen
        .chars()
        .zip(whole.chars())
        .map(|(seen, right)| if seen == '?' { right } else { seen });
    let grid: Grid = mended.collect::<String>().parse().unwrap();
    assert_eq!(Scanner::new().examine_grid(&grid).found()[0].code(), &code);
}

#[test]
fn a_reused_scanner_allocates_nothing_of_the_frames_size() {
    for picture in [
        page(),
        GrayImage::from_fn(2400, 1600, |x, y| Luma([((x + y) / 16) as u8])),
    ] {
        let (width, height) = (picture.width() as usize, picture.height() as usize);
        let rgb: Vec<u8> = picture.iter().flat_map(|&grey| [grey, grey, 99]).collect();
        let frame = Frame::with_format(&rgb, width, height, 3 * width, PixelFormat::Rgb).unwrap();
        for effort in [Effort::Fast, Effort::Normal, Effort::Max] {
            let mut scanner = Scanner::new().effort(effort);
            let mut peak = || {
                allocation_counter::measure(|| drop(scanner.scan_frame(frame))).bytes_max as usize
            };
            let (first, second) = (peak(), peak());
            assert!(
                first > width * height && second < width * height,
                "{first}, then {second} bytes at {effort:?}"
            );
        }
    }
}
