//! The ways to decode one block, cheapest first.

use super::block::{Decoded, SoftBlock, SoftCodeword};
use super::tries::Count;
use super::{accept, osd};
use crate::order::rising;
use crate::rs::Codec;
use crate::symbol::Blocks;

impl SoftBlock {
    /// Corrects errors as any reader does.
    pub(super) fn decode_errors_only(&self, blocks: Blocks) -> Option<Decoded> {
        let mut bytes = self.bytes();
        let correction = Codec::shared(self.parity).decode(&mut bytes, &[]).ok()?;
        let evidence = accept::within_standard(self, blocks, correction.positions().len())?;
        Some(Decoded {
            bytes,
            evidence,
            is_past_limit: false,
            assumed: Vec::new(),
        })
    }

    /// Spends parity on the doubtful codewords, and with `with_osd` on single doubtful bits.
    pub(super) fn decode_soft(&self, with_osd: bool, count: &mut Count) -> Option<Decoded> {
        let bar = count.next_bar();
        if accept::evidence_ceiling(self) < bar {
            return None;
        }
        count.spend();
        let osd = std::iter::once_with(|| with_osd.then(|| osd::likeliest(self, true)).flatten());
        self.erasure_decodings()
            .chain(osd.flatten())
            .find_map(|bytes| {
                let evidence = accept::evidence(self, &bytes);
                (evidence >= bar).then(|| Decoded {
                    bytes,
                    evidence,
                    is_past_limit: true,
                    assumed: self
                        .codewords
                        .iter()
                        .map(|codeword| codeword.assumed)
                        .collect(),
                })
            })
    }

    /// The valid blocks near this one, but for the one that is all zeros.
    pub(super) fn nonzero_decodings(&self) -> impl Iterator<Item = Vec<u8>> {
        let osd = std::iter::once_with(|| osd::likeliest(self, false)).flatten();
        let all = self.erasure_decodings().chain(osd);
        all.filter(|bytes| bytes.iter().any(|&byte| byte != 0))
    }

    /// Generalised minimum distance: erases the least reliable codewords in growing numbers.
    fn erasure_decodings(&self) -> impl Iterator<Item = Vec<u8>> {
        let chances: Vec<f32> = self
            .codewords
            .iter()
            .map(SoftCodeword::chance_right)
            .collect();
        let mut order: Vec<usize> = (0..chances.len()).collect();
        order.sort_by_cached_key(|&at| rising(chances[at]));
        let (codec, seen) = (Codec::shared(self.parity), self.bytes());
        // Erasing one codeword more is free unless it costs an error, so only every other count.
        (self.parity % 2..=self.parity)
            .step_by(2)
            .filter_map(move |erased| {
                let mut bytes = seen.clone();
                codec.decode(&mut bytes, &order[..erased]).ok()?;
                Some(bytes)
            })
    }
}
