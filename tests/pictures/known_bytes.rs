//! More codewords lost than there is parity, and padding or a known start to make up for it.

use std::ops::Range;

use fastrand::Rng;
use glam::vec2;
use qrmend::rs::Codec;
use qrmend::{Code, Encoder, Found, Level, Mask, Scanner, Version};

use crate::camera::Camera;
use crate::check::{assert_only, scan};
use crate::print::{GREY, Print, rectangle};

// Version 3 at level M, which is a single block.
const SIDE: usize = 29;
const DATA: usize = 44;
const PARITY: usize = 26;

const SHORT: &str = "mend me";
const LINK: &str = "https://example.org/tickets/k3x9q7w2m5z8ab";

fn code(text: &str) -> Code {
    let encoder = Encoder::new().min_version(Version::qr(3).unwrap());
    let encoder = encoder.level(Level::M).mask(Mask::new(0).unwrap());
    encoder.byte_mode(true).encode(text).unwrap()
}

/// The data modules, in the order in which bits fill them.
fn placement() -> impl Iterator<Item = (usize, usize)> {
    let right_columns = (8..SIDE).rev().step_by(2).chain([5, 3, 1]);
    let zigzag = right_columns.enumerate().flat_map(|(turn, x)| {
        let rows = (0..SIDE).map(move |y| if turn % 2 == 0 { SIDE - 1 - y } else { y });
        rows.flat_map(move |y| [(x, y), (x - 1, y)])
    });
    zigzag.filter(|at| {
        !matches!(
            at,
            (..9 | 21.., ..9) | (..9, 21..) | (20..25, 20..25) | (_, 6)
        )
    })
}

/// The typed grid of `SHORT` as an encoder that pads with these bytes writes it, less some codewords.
fn grid(padding: impl Iterator<Item = u8>, hidden: Range<usize>) -> String {
    // Byte mode and the terminator take half a byte each, so the rest straddles the codewords.
    let straddling = [&[0x04, SHORT.len() as u8], SHORT.as_bytes(), &[0]].concat();
    let message = straddling
        .windows(2)
        .map(|pair| pair[0] << 4 | pair[1] >> 4);
    let mut block = Vec::from_iter(message.chain(padding).take(DATA));
    let mut parity = [0; PARITY];
    let codec = Codec::new(PARITY).unwrap();
    codec.encode(&block, &mut parity).unwrap();
    block.extend(parity);

    let mut grid = code(SHORT).to_grid().into_bytes();
    for (bit, (x, y)) in placement().take(8 * block.len()).enumerate() {
        let dark = (block[bit / 8] << (bit % 8) >= 0x80) != ((x + y) % 2 == 0);
        grid[y * (SIDE + 1) + x] = match dark {
            _ if hidden.contains(&(bit / 8)) => b'?',
            true => b'#',
            false => b'.',
        };
    }
    String::from_utf8(grid).unwrap()
}

fn standard_padding() -> impl Iterator<Item = u8> {
    [0xEC, 0x11].into_iter().cycle()
}

#[track_caller]
fn read(grid: &str) -> Found {
    let report = Scanner::new().examine_grid(&grid.parse().unwrap());
    let found = report.into_found().pop().expect("a read");
    assert_eq!(found.text(), Some(SHORT));
    found
}

#[test]
fn these_tests_build_the_same_grid_as_the_encoder() {
    assert_eq!(grid(standard_padding(), 0..0), code(SHORT).to_grid());
}

#[test]
fn padding_stands_in_for_parity() {
    let found = read(&grid(standard_padding(), 12..58));
    assert_eq!(found.code(), &code(SHORT));
}

#[test]
fn padding_stands_in_for_parity_in_a_photo() {
    let code = code(SHORT);
    for seed in 0..3 {
        let label = rectangle(vec2(8.6, 1.5), vec2(20.4, 27.5));
        let print = Print::of(&code).cover(label, GREY);
        let found = scan(Camera::new(5.0, &mut Rng::with_seed(seed)).shoot(&print));
        let found = assert_only(&found, &code, &format!("seed {seed}"));
        assert!(found.repairs().total() > PARITY);
    }
}

#[test]
fn padding_after_an_extra_zero_byte_does_too() {
    let padding = || [0].into_iter().chain(standard_padding());
    for hidden in [14..58, 9..56] {
        let found = read(&grid(padding(), hidden));
        assert_eq!(found.code().to_grid(), grid(padding(), 0..0));
    }
}

#[test]
fn foreign_padding_is_restored_as_it_was() {
    let mut rng = Rng::with_seed(0);
    let random = std::array::from_fn(|_| rng.u8(..));
    for padding in [[0; DATA], [0xFF; DATA], [0xEC; DATA], random] {
        // The second hides the start of the padding, where a reader would look to see what it is.
        for hidden in [30..50, 8..28] {
            let found = read(&grid(padding.into_iter(), hidden));
            assert_eq!(found.code().to_grid(), grid(padding.into_iter(), 0..0));
        }
    }
}

#[test]
fn only_the_right_prefix_stands_in_for_parity() {
    // ASCII and the usual openings would be guessed.
    let code = code(&LINK.replace("https://", "Süß:"));
    let label = rectangle(vec2(16.0, 9.0), vec2(31.0, 31.0));
    let print = Print::of(&code).cover(label, GREY);
    let camera = Camera::new(5.0, &mut Rng::with_seed(0));
    let picture = camera.shoot(&print).into();
    let with = |prefix: &str| Scanner::new().prefix(prefix).scan(&picture);

    assert_only(&with("Süß:example.org/"), &code, "the right prefix");
    for prefix in ["", "Süß:example.com/", "Süß example.org"] {
        assert!(with(prefix).is_empty(), "read with {prefix:?}");
    }
}
