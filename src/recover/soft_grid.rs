//! The seam between seeing and decoding.

use super::module_map::{ModuleMap, sign_of};

/// For each module, which colour it seems and how sure that is.
#[derive(Clone, Debug)]
pub(crate) struct SoftGrid {
    /// 1 is clearly dark, −1 clearly light, and 0 says nothing.
    pub darkness: ModuleMap,
    /// How far its sign may be relied on, from 0 (unknown) to 1.
    pub reliability: ModuleMap,
}

impl SoftGrid {
    /// The most that any module is reliable: about one clear module in a thousand is wrong.
    pub(crate) const FULL_RELIABILITY: f32 = 0.998;

    /// A grid whose modules are each clear or unknown.
    pub(crate) fn from_darkness(darkness: ModuleMap) -> Self {
        let reliability = darkness.map(|darkness| darkness.abs() * Self::FULL_RELIABILITY);
        Self {
            darkness,
            reliability,
        }
    }

    /// Each module's soft bit: its reliability, positive for dark and negative for light.
    pub(crate) fn soft_bits(&self) -> ModuleMap {
        self.reliability
            .zip(&self.darkness, |reliability, darkness| {
                reliability * sign_of(darkness > 0.0)
            })
    }

    pub(crate) fn transposed(&self) -> Self {
        Self {
            darkness: self.darkness.transposed(),
            reliability: self.reliability.transposed(),
        }
    }
}

/// The soft bit that two independent ones make: this is how their log-odds add.
pub(crate) fn add_soft_bits(a: f32, b: f32) -> f32 {
    ((a + b) / (1.0 + a * b)).clamp(-SoftGrid::FULL_RELIABILITY, SoftGrid::FULL_RELIABILITY)
}
