//! The seam between seeing and decoding.

use crate::field::{Field, tone_of};

/// For each module, which colour it seems and how sure that is.
#[derive(Clone, Debug)]
pub(crate) struct SoftGrid {
    /// 1 is clearly dark, −1 clearly light, and 0 says nothing.
    pub tone: Field,
    /// How far the tone may be believed, from 0 (unknown) to 1.
    pub trust: Field,
}

impl SoftGrid {
    /// The most that any module is trusted: about one clear module in a thousand is wrong.
    pub(crate) const FULL_TRUST: f32 = 0.998;

    /// A grid whose modules are each clear or unknown.
    pub(crate) fn from_tones(tone: Field) -> Self {
        let trust = tone.map(|tone| tone.abs() * Self::FULL_TRUST);
        Self { tone, trust }
    }

    /// Each module's trust, positive for dark and negative for light.
    pub(crate) fn signed_trust(&self) -> Field {
        self.trust
            .zip(&self.tone, |trust, tone| trust * tone_of(tone > 0.0))
    }

    pub(crate) fn transposed(&self) -> Self {
        Self {
            tone: self.tone.transposed(),
            trust: self.trust.transposed(),
        }
    }
}
