//! Pages in format 1, at one pixel a module. People have such pages in drawers, so if these tests
//! fail, mend the library and never the pictures.

use qrmend::image::{self, imageops};

use crate::support::{Sheet, scan};

/// The file of both samples, cut to a length. Its source needs no library that might change.
fn file(len: usize) -> Vec<u8> {
    let next = |state: &u32| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    let states = std::iter::successors(Some(1), next);
    states
        .map(|state| state.to_be_bytes()[0])
        .take(len)
        .collect()
}

fn enlarged(png: &[u8]) -> Sheet {
    let picture = image::load_from_memory(png).unwrap().to_luma8();
    let (width, height) = (4 * picture.width(), 4 * picture.height());
    Sheet::new(imageops::resize(&picture, width, height, imageops::Nearest))
}

#[test]
fn a_whole_page_restores_from_its_data_or_its_parity() {
    for lost in [0..3, 3..6] {
        let mut sheet = enlarged(include_bytes!("format-1-whole.png"));
        sheet.erase(lost);
        let restored = scan([&sheet]).restore(None).unwrap();
        assert!(restored.bytes() == file(1500));
        assert_eq!(restored.summary().name(), Some("clé.bin"));
        assert_eq!(restored.summary().date().unwrap(), "2026-12-24");
    }
}

#[test]
fn the_last_symbols_of_a_long_backup_restore_it() {
    let sheet = enlarged(include_bytes!("format-1-last-rows.png"));
    let restored = scan([&sheet]).restore(None).unwrap();
    assert!(restored.bytes() == file(16_000));
    assert_eq!(restored.summary().symbols(), 288);
}
