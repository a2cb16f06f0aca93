//! The description holds together for every family, version and level.

use alloc::{string::ToString, vec::Vec};

use super::*;

fn every_version() -> impl Iterator<Item = Version> {
    [Family::Qr, Family::Micro, Family::Rmqr, Family::Model1]
        .into_iter()
        .flat_map(Version::all)
}

fn modules_with(version: Version, role: Role) -> Vec<(usize, usize)> {
    let all = (0..version.width()).flat_map(|x| (0..version.height()).map(move |y| (x, y)));
    all.filter(|&(x, y)| Layout::of(version).role(x, y) == role)
        .collect()
}

#[test]
fn codewords_and_spare_modules_cover_each_data_module_once() {
    for version in every_version() {
        for blocks in Level::ALL
            .into_iter()
            .filter_map(|level| Blocks::of(version, level))
        {
            let mut covered = Vec::new();
            let mut data_bits = 0;
            for block in 0..blocks.count() {
                assert!(blocks.data_len(block) + blocks.parity() <= 255);
                for index in 0..blocks.data_len(block) + blocks.parity() {
                    let modules = blocks.modules(block, index);
                    data_bits += if index < blocks.data_len(block) {
                        modules.len()
                    } else {
                        0
                    };
                    covered.extend_from_slice(modules);
                }
            }
            assert_eq!(data_bits, blocks.data_bits(), "{blocks:?}");
            assert_eq!((blocks.parity() - blocks.reserved()) % 2, 0, "{blocks:?}");

            let spare = blocks.spare_modules();
            match version.family() {
                Family::Model1 => assert!(spare.len() % 8 == 0 && spare.len() / 8 < blocks.count()),
                _ => assert!(spare.len() < 8, "{blocks:?}"),
            }
            covered.extend_from_slice(spare);
            covered.sort_unstable();
            let covered = Vec::from_iter(covered.into_iter().map(|(x, y)| (x.into(), y.into())));
            assert_eq!(covered, modules_with(version, Role::Data), "{blocks:?}");
        }
    }
}

#[test]
fn format_words_fill_their_modules_and_lie_far_apart() {
    for version in every_version() {
        let formats = Vec::from_iter(Format::all(version));
        for (index, format) in formats.iter().enumerate() {
            let mut places = Vec::from_iter(format.modules().map(|(x, y, _)| (x, y)));
            places.sort_unstable();
            assert_eq!(places, modules_with(version, Role::Format));
            for other in &formats[..index] {
                let distance = format
                    .modules()
                    .zip(other.modules())
                    .filter(|(a, b)| a != b)
                    .count();
                assert!(
                    distance >= 7 * (places.len() / 15),
                    "{format:?} and {other:?}"
                );
            }
        }
    }
}

#[test]
fn model_1_codewords_are_whole_tiles() {
    for version in Version::all(Family::Model1) {
        for tile in Layout::of(version).placement().chunks(8) {
            let (across, down) = (tile[0].0 - tile[7].0, tile[0].1 - tile[7].1);
            assert!(
                matches!((across, down), (1, 3) | (3, 1)),
                "{version}: {tile:?}"
            );
        }
    }
}

#[test]
fn versions_parse_as_they_display() {
    assert!(every_version().map(Version::ordinal).eq(0..Version::COUNT));
    for version in every_version().filter(|version| version.family() != Family::Model1) {
        assert_eq!(version.to_string().parse(), Ok(version));
        assert_eq!(version.to_string().to_lowercase().parse(), Ok(version));
    }
    for text in [
        "", "0", "41", "256", "-1", "M", "M0", "M5", "R", "R7", "R7x27", "R43x7", "Rx", "é",
    ] {
        assert!(text.parse::<Version>().is_err(), "{text}");
    }
}

#[test]
fn transposing_by_words_equals_transposing_by_modules() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (width, height) in [(1, 1), (21, 21), (139, 7), (64, 65), (128, 63), (177, 177)] {
        let matrix = Matrix::from_fn(width, height, |_, _| rng.bool());
        assert_eq!(
            matrix.transposed(),
            Matrix::from_fn(height, width, |x, y| matrix.is_dark(y, x))
        );
        assert!(
            !matrix.is_dark(width, 0)
                && !matrix.is_dark(0, height)
                && !matrix.is_dark(usize::MAX, usize::MAX)
        );
    }
}
