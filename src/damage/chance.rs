//! Seeded randomness whose stream never changes.

use std::ops::Range;

/// The SplitMix64 generator.
pub(super) struct Chance(u64);

impl Chance {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub fn index(&mut self, range: Range<usize>) -> usize {
        range.start + (self.next() % range.len() as u64) as usize
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        let fraction = (self.next() >> 40) as f32 / (1 << 24) as f32;
        low + (high - low) * fraction
    }
}

/// Smooth hills and hollows from -1 to 1, about one unit across.
#[derive(Clone, Copy)]
pub(super) struct Noise(pub u64);

impl Noise {
    pub fn at(self, x: f32, y: f32) -> f32 {
        let (column, row) = (x.floor(), y.floor());
        let height = |right: i64, down: i64| {
            let cell = (column as i64 + right) << 32 ^ (row as i64 + down);
            Chance::new(self.0 ^ cell as u64).between(-1.0, 1.0)
        };
        let ease = |from: f32, to: f32, t: f32| from + (to - from) * t * t * (3.0 - 2.0 * t);
        let along = |down| ease(height(0, down), height(1, down), x - column);
        ease(along(0), along(1), y - row)
    }

    /// With finer and finer detail on the hills, like a coastline.
    pub fn ragged(self, x: f32, y: f32) -> f32 {
        self.at(x, y) + self.at(3.0 * x, 3.0 * y) / 3.0 + self.at(9.0 * x, 9.0 * y) / 9.0
    }
}
