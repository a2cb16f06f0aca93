//! A finished symbol, and how data codewords become one.

use super::masking;
use super::stencil::Stencil;
use crate::rs::Codec;
use crate::symbol::{Blocks, Family, Format, Level, Mask, Matrix, Version};

/// Model 1 fills the codewords that its blocks leave over with these in turn.
const MODEL1_FILLER: [u8; 2] = [0xEC, 0x11];

/// A finished symbol, made by an [`Encoder`](super::Encoder) or restored from a damaged one.
///
/// ```
/// let code = qrmend::Encoder::new().encode("hello")?;
/// assert_eq!(code.version().to_string(), "1");
/// assert_eq!(code.matrix().width(), 21);
/// assert!(code.matrix().is_dark(0, 0));
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    format: Format,
    matrix: Matrix,
}

impl Code {
    /// The symbol of this format that holds `data`: all blocks' data codewords, joined.
    pub(crate) fn assemble(format: Format, data: &[u8]) -> Self {
        Self::masked(format, place(format.version, format.level, data))
    }

    /// The modules of a format's symbol whose bits are all zero.
    #[cfg(feature = "scan-core")]
    pub(crate) fn blank(format: Format) -> &'static Matrix {
        &Stencil::of(format).upright
    }

    /// Like [`Self::assemble`], with the mask that the standard prefers.
    pub(crate) fn with_best_mask(version: Version, level: Level, data: &[u8]) -> Self {
        let bits = place(version, level, data);
        Self::masked(masking::best(version, level, &bits), bits)
    }

    fn masked(format: Format, mut matrix: Matrix) -> Self {
        matrix.flip_by(&Stencil::of(format).upright);
        Self { format, matrix }
    }

    /// The modules.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The family and size.
    pub fn version(&self) -> Version {
        self.format.version
    }

    /// The error-correction level.
    pub fn level(&self) -> Level {
        self.format.level
    }

    /// The mask over the data.
    pub fn mask(&self) -> Mask {
        self.format.mask
    }
}

/// The bits of data and parity in their modules, unmasked, with all else light.
fn place(version: Version, level: Level, mut data: &[u8]) -> Matrix {
    let blocks = Blocks::of(version, level).expect("a format's level is one that its version has");
    let codec = Codec::shared(blocks.parity());
    let mut matrix = Matrix::new(version.width(), version.height());
    let mut put = |codeword: u8, modules: &[(u8, u8)]| {
        for (bit, &(x, y)) in modules.iter().enumerate() {
            matrix.flip_if(x.into(), y.into(), codeword << bit & 0x80 != 0);
        }
    };

    let parity = &mut [0; Codec::MAX_BLOCK_LEN][..blocks.parity()];
    for block in 0..blocks.count() {
        let own = data
            .split_off(..blocks.data_len(block))
            .expect("the data fills every block");
        codec
            .encode(own, parity)
            .expect("a symbol's blocks fit the codec");
        for (index, &codeword) in own.iter().chain(&*parity).enumerate() {
            put(codeword, blocks.modules(block, index));
        }
    }
    if version.family() == Family::Model1 {
        for (modules, &filler) in blocks
            .spare_modules()
            .chunks(8)
            .zip(MODEL1_FILLER.iter().cycle())
        {
            put(filler, modules);
        }
    }
    matrix
}
