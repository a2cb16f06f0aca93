//! Micro QR and rMQR: their modules, capacities and choice of size.

use fastrand::Rng;
use qrmend::{Encoder, Family, Level, Version};

use crate::{exactly, fullest, too_long};

/// A hexadecimal word a row. Micro QR was written by segno, the last one by zxing-cpp, and the other
/// rMQR symbols by rmqrcode.
const VECTORS: [(&str, Level, &str, &str); 9] = [
    (
        "M1",
        Level::L,
        "12345",
        "fea 82c ba8 ba0 bae 826 fe8 006 ce6 518 f06",
    ),
    (
        "M2",
        Level::L,
        "01234567",
        "fea8 82e8 ba68 ba78 bae0 8288 fe78 0060 d088 6aa8 e7f0 1430 e9b8",
    ),
    (
        "M3",
        Level::L,
        "qrmend ok",
        "feaa 8298 bae2 bafc bafc 823e fe46 00bc f372 7466 9c46 313c af1a 298c c7d2",
    ),
    (
        "M3",
        Level::M,
        "HELLO WORLD",
        "feaa 822a ba9a bae8 ba80 82ae fe4c 00f4 86d2 06b8 ccd4 2944 f870 10b2 e2d2",
    ),
    (
        "M4",
        Level::Q,
        "mended it",
        "feaa8 82b48 ba8c0 ba648 ba368 82550 fed48 00948 b4828 22050 978c0 76fc8 9bee8 15310 \
         c7950 3ae80 f34e8",
    ),
    (
        "R7x43",
        Level::M,
        "123456",
        "feaaaeaaaae 82504b0cd8a bab8fec6bfe ba625b9fc22 ba29ee2392a 82f1dbf2fa2 feaaaeaaabe",
    ),
    (
        "R11x27",
        Level::H,
        "AB CD",
        "feaaaae 826a76a ba1ec4a baf2cb8 ba53d3a 82f31e4 feef0be 007af22 f9443ea a7b83a2 \
         eaaaabe",
    ),
    (
        "R9x99",
        Level::H,
        "two equal blocks",
        "feaaabaaaaaaeaaaaabaaaaae 82a646c143b0a593b82c3db5a bade83972020e1fe2b7cf7e7e \
         ba74b874b0f037cd8327e8060 bab347e1964bc6303611c073e 82e6d6847ee2b11ffca023822 \
         fe7087f050b9e1f46dfc16e2a 005a3ebfd46ea1154a6e2a7a2 eaaaabaaaaaaeaaaaabaaaabe",
    ),
    (
        "R15x43",
        Level::H,
        "uneven",
        "feaaaeaaaae 82575a11c62 baa1bf26c2e baf31039b8c bacd57e01f2 8259990a314 fe28ad84286 \
         00716159cec c98775ebcae 647bb1f0b90 ffc6ec673fe 073870aa522 cd09aeaeeea 8e6a2a3b2e2 \
         eaaaaeaaabe",
    ),
];

#[test]
fn micro_qr_and_rmqr_equal_what_other_encoders_write() {
    for (version, level, text, rows) in VECTORS {
        let code = exactly(version, level).encode(text).unwrap();
        let matrix = code.matrix();
        let digit = |x: usize, y| {
            (x..x + 4).fold(0, |digit, x| digit << 1 | u32::from(matrix.is_dark(x, y)))
        };
        let row = |y| {
            String::from_iter(
                (0..matrix.width())
                    .step_by(4)
                    .flat_map(|x| char::from_digit(digit(x, y), 16)),
            )
        };
        assert_eq!(
            Vec::from_iter((0..matrix.height()).map(row)).join(" "),
            rows,
            "{version}-{level}"
        );
    }
}

#[test]
fn small_families_hold_the_standards_number_of_digits_and_no_more() {
    use Level::{H, L, M, Q};
    #[rustfmt::skip]
    let capacities = [
        ("M1", L, 5), ("M2", L, 10), ("M2", M, 8), ("M3", L, 23), ("M3", M, 18),
        ("M4", L, 35), ("M4", M, 30), ("M4", Q, 21),
        ("R7x43", M, 12), ("R7x43", H, 5), ("R13x27", M, 26), ("R17x139", M, 361), ("R17x139", H, 178),
    ];
    for (version, level, digits) in capacities {
        let encoder = exactly(version, level);
        assert_eq!(
            encoder
                .encode("7".repeat(digits))
                .unwrap()
                .version()
                .to_string(),
            version
        );
        assert_eq!(
            too_long(encoder.encode("7".repeat(digits + 1))).limit(),
            digits
        );
    }
}

#[test]
fn rmqr_takes_the_least_area_that_fits() {
    let sizes = Vec::from_iter(
        (7..=17)
            .flat_map(|height| (27..=139).filter_map(move |width| Version::rmqr(height, width))),
    );
    assert_eq!(sizes.len(), 32);
    let area = |version: Version| version.width() * version.height();
    let mut rng = Rng::with_seed(4);
    for level in [Level::M, Level::H] {
        let capacity =
            |size: &Version| fullest(&mut rng, &exactly(&size.to_string(), level), "x").len();
        let capacities = Vec::from_iter(sizes.iter().map(capacity));
        for len in 0..=capacities[31] {
            let fitting = sizes
                .iter()
                .zip(&capacities)
                .filter(|&(_, &capacity)| len <= capacity);
            let code = Encoder::new()
                .family(Family::Rmqr)
                .level(level)
                .encode("x".repeat(len))
                .unwrap();
            assert_eq!(
                Some(area(code.version())),
                fitting.map(|(&size, _)| area(size)).min()
            );
        }
    }
}
