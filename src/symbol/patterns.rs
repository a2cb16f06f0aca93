//! Draws the function patterns: finders, timing, alignment and version words.

use alloc::{vec, vec::Vec};

use super::{Family, Role, Version, bch, format, tables};

// Concentric squares, from the centre outward; `true` is dark.
const FINDER_AND_SEPARATOR: &[bool] = &[true, true, false, true, false];
const ALIGNMENT: &[bool] = &[true, false, true];
const RMQR_ALIGNMENT: &[bool] = &[false, true];

/// Smaller QR symbols are known by their size alone.
const FIRST_VERSION_WITH_WORD: u8 = 7;

/// The role of every module, row by row.
pub(super) fn roles(version: Version) -> Vec<Role> {
    let (width, height) = (version.width(), version.height());
    let mut canvas = Canvas {
        width,
        height,
        roles: vec![Role::Data; width * height],
    };
    match version.family() {
        Family::Qr => {
            canvas.three_finders();
            canvas.alignment_grid(version);
            canvas.version_words(version);
        }
        Family::Model1 => {
            canvas.three_finders();
            canvas.extension_patterns();
        }
        Family::Micro => {
            canvas.timing_row(0);
            canvas.timing_column(0);
            canvas.rings(3, 3, FINDER_AND_SEPARATOR);
        }
        Family::Rmqr => canvas.rmqr_frame(),
    }
    for place in format::places(version) {
        canvas.roles[place.y * width + place.x] = Role::Format;
    }
    canvas.roles
}

/// How many rows of alignment patterns a QR version has, counting those that finders displace.
pub(super) const fn alignment_rows(version: Version) -> usize {
    match version.number() {
        1 => 0,
        number => number as usize / 7 + 2,
    }
}

/// The rows, and the columns, through the centres of a QR version's alignment patterns.
pub(crate) fn alignment_lines(version: Version) -> impl Iterator<Item = usize> + Clone {
    let (first, last) = (6, version.width() - 7);
    let step = usize::from(tables::QR_ALIGNMENT_STEPS[version.index()]);
    // Evenly spaced from the far side; the gap beside the timing line takes what is left.
    let from_last = (0..alignment_rows(version)).rev().enumerate();
    from_last.map(move |(row, from_last)| {
        if row == 0 {
            first
        } else {
            last - from_last * step
        }
    })
}

pub(super) const fn has_version_words(version: Version) -> bool {
    version.number() >= FIRST_VERSION_WITH_WORD
}

/// Later strokes cover earlier ones.
struct Canvas {
    width: usize,
    height: usize,
    roles: Vec<Role>,
}

impl Canvas {
    fn set(&mut self, x: usize, y: usize, dark: bool) {
        self.roles[y * self.width + x] = Role::Fixed(dark);
    }

    fn timing_row(&mut self, y: usize) {
        (0..self.width).for_each(|x| self.set(x, y, x % 2 == 0));
    }

    fn timing_column(&mut self, x: usize) {
        (0..self.height).for_each(|y| self.set(x, y, y % 2 == 0));
    }

    /// Concentric squares, cut off at the symbol's edge.
    fn rings(&mut self, centre_x: usize, centre_y: usize, rings: &[bool]) {
        let span = |centre: usize, end: usize| {
            (centre + 1).saturating_sub(rings.len())..end.min(centre + rings.len())
        };
        for y in span(centre_y, self.height) {
            for x in span(centre_x, self.width) {
                self.set(x, y, rings[x.abs_diff(centre_x).max(y.abs_diff(centre_y))]);
            }
        }
    }

    /// What QR and Model 1 share: finders, timing lines and the lone dark module.
    fn three_finders(&mut self) {
        self.timing_row(6);
        self.timing_column(6);
        for (x, y) in [(3, 3), (self.width - 4, 3), (3, self.height - 4)] {
            self.rings(x, y, FINDER_AND_SEPARATOR);
        }
        self.set(8, self.height - 8, true);
    }

    fn alignment_grid(&mut self, version: Version) {
        let (first, last) = (6, self.width - 7);
        let centres = alignment_lines(version);
        for y in centres.clone() {
            for x in centres.clone() {
                if ![(first, first), (first, last), (last, first)].contains(&(x, y)) {
                    self.rings(x, y, ALIGNMENT);
                }
            }
        }
    }

    fn version_words(&mut self, version: Version) {
        if !has_version_words(version) {
            return;
        }
        let word = bch::word_18(version.number().into());
        for bit in 0..18 {
            let (far, near) = (self.width - 11 + bit % 3, bit / 3);
            let dark = word >> bit & 1 == 1;
            self.set(far, near, dark);
            self.set(near, far, dark);
        }
    }

    /// Model 1 has a dark bar with a light lining at every eighth module of its right and bottom
    /// edges, short of the last codeword before each finder.
    fn extension_patterns(&mut self) {
        let edge = self.width - 1;
        for start in (13..=self.width - 12).rev().step_by(8) {
            for along in start..start + 4 {
                for (across, dark) in [(edge, true), (edge - 1, false)] {
                    self.set(along, across, dark);
                    self.set(across, along, dark);
                }
            }
        }
    }

    fn rmqr_frame(&mut self) {
        let (right, bottom) = (self.width - 1, self.height - 1);
        self.timing_row(0);
        self.timing_row(bottom);
        self.timing_column(0);
        self.timing_column(right);
        for &x in tables::rmqr_alignment_columns(self.width) {
            self.timing_column(x);
            self.rings(x, 1, RMQR_ALIGNMENT);
            self.rings(x, bottom - 1, RMQR_ALIGNMENT);
        }
        // The two corners without a finder get a dark angle round one light module.
        for (x, y, inner_x, inner_y) in [(right, 0, right - 1, 1), (0, bottom, 1, bottom - 1)] {
            self.set(inner_x, y, true);
            self.set(x, inner_y, true);
            self.set(inner_x, inner_y, false);
        }
        self.rings(3, 3, FINDER_AND_SEPARATOR);
        self.rings(right - 2, bottom - 2, ALIGNMENT);
    }
}
