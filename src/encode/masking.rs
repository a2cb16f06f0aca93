//! Chooses the mask, by each family's own rule.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::penalty;
use super::stencil::Stencil;
use crate::symbol::{Family, Format, Level, Mask, Matrix, Version};

/// The format with the best mask for these placed bits; of equals, the one with the lowest number.
pub(super) fn best(version: Version, level: Level, bits: &Matrix) -> Format {
    let formats = Mask::all(version.family()).map(|mask| Format {
        version,
        level,
        mask,
    });
    let best = match version.family() {
        Family::Qr | Family::Model1 => least_penalty(formats, bits),
        // rMQR has only one mask to offer.
        Family::Micro | Family::Rmqr => {
            formats.min_by_key(|&format| Reverse(edge_score(format, bits)))
        }
    };
    best.expect("every family has a mask")
}

fn least_penalty(formats: impl Iterator<Item = Format>, bits: &Matrix) -> Option<Format> {
    struct Entry {
        format: Format,
        penalty: u32,
        is_complete: bool,
    }
    let mut scorer = penalty::Scorer::new(bits);
    let mut entries: Vec<Entry> = formats
        .map(|format| Entry {
            format,
            penalty: scorer.common(Stencil::of(format)),
            is_complete: false,
        })
        .collect();
    // The rare part can only add, so it need only be counted for whichever mask is in the lead.
    loop {
        let leader = entries.iter_mut().min_by_key(|entry| entry.penalty)?;
        if leader.is_complete {
            return Some(leader.format);
        }
        leader.penalty += scorer.rare(Stencil::of(leader.format));
        leader.is_complete = true;
    }
}

/// Micro QR wants many dark modules on the two edges without timing, above all on the poorer one.
fn edge_score(format: Format, bits: &Matrix) -> usize {
    let stencil = &Stencil::of(format).upright;
    let is_dark = |x, y| bits.is_dark(x, y) != stencil.is_dark(x, y);
    let (last_x, last_y) = (bits.width() - 1, bits.height() - 1);
    let right = (1..=last_y).filter(|&y| is_dark(last_x, y)).count();
    let bottom = (1..=last_x).filter(|&x| is_dark(x, last_y)).count();
    16 * right.min(bottom) + right.max(bottom)
}
