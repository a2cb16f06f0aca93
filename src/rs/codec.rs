//! The codec's public face: checks the call, then divides, evaluates and solves.

use alloc::boxed::Box;
use core::fmt;

use once_cell::race::OnceBox;

use super::convention::Translation;
use super::divider::Divider;
use super::evaluator::Evaluator;
use super::field::ORDER;
use super::solver::{self, Degrees};
use super::{Convention, Correction, Error};

/// Encodes and decodes blocks with a fixed number of parity bytes.
///
/// Making one builds its tables (16 KB for 30 parity bytes), so keep it. Using it never allocates.
#[derive(Clone)]
pub struct Codec {
    parity: usize,
    divider: Divider,
    evaluator: Evaluator,
    /// `None` for QR codes, which need none.
    translation: Option<Box<Translation>>,
}

impl Codec {
    /// The most bytes in a block, data and parity together.
    pub const MAX_BLOCK_LEN: usize = ORDER;

    /// A codec for blocks that end in `parity` parity bytes, as in QR codes.
    ///
    /// # Errors
    ///
    /// [`Error::ParityCount`] unless `parity` is 1 to 254.
    pub fn new(parity: usize) -> Result<Self, Error> {
        Self::with_convention(parity, Convention::QR)
    }

    /// A codec whose bytes match those of another standard or program.
    ///
    /// # Errors
    ///
    /// [`Error::ParityCount`] unless `parity` is 1 to 254.
    pub fn with_convention(parity: usize, convention: Convention) -> Result<Self, Error> {
        if !(1..Self::MAX_BLOCK_LEN).contains(&parity) {
            return Err(Error::ParityCount { parity });
        }
        let (roots, basis) = convention.resolve(parity);
        Ok(Self {
            parity,
            divider: Divider::new(parity, roots, &basis),
            evaluator: Evaluator::new(parity, roots.step),
            translation: (convention != Convention::QR).then(|| Translation::new(roots, basis)),
        })
    }

    /// The codec for a parity count from a symbol's tables, made on first use.
    pub(crate) fn shared(parity: usize) -> &'static Self {
        static CODECS: [OnceBox<Codec>; ORDER] = [const { OnceBox::new() }; ORDER];
        CODECS[parity]
            .get_or_init(|| Box::new(Self::new(parity).expect("every symbol's blocks have parity")))
    }

    /// The number of parity bytes in each block.
    pub fn parity(&self) -> usize {
        self.parity
    }

    /// Computes the parity that follows `data` in its block.
    ///
    /// ```
    /// let mut parity = [0; 4];
    /// qrmend::rs::Codec::new(4)?.encode(&[1], &mut parity)?;
    /// assert_eq!(parity, [0x0F, 0x36, 0x78, 0x40]);
    /// # Ok::<(), qrmend::rs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `parity_out` is not [`parity`](Self::parity) bytes long, or the block would pass 255 bytes.
    pub fn encode(&self, data: &[u8], parity_out: &mut [u8]) -> Result<(), Error> {
        if parity_out.len() != self.parity {
            return Err(Error::ParityBuffer {
                len: parity_out.len(),
                parity: self.parity,
            });
        }
        self.check_len(data.len() + self.parity)?;
        self.divider.remainder(data, parity_out);
        Ok(())
    }

    /// Whether the block's parity matches its data. A block of impossible length is not valid.
    ///
    /// ```
    /// let codec = qrmend::rs::Codec::new(4)?;
    /// assert!(codec.is_valid(&[1, 0x0F, 0x36, 0x78, 0x40]));
    /// assert!(!codec.is_valid(&[2, 0x0F, 0x36, 0x78, 0x40]));
    /// # Ok::<(), qrmend::rs::Error>(())
    /// ```
    #[must_use]
    pub fn is_valid(&self, block: &[u8]) -> bool {
        self.check_len(block.len()).is_ok() && self.mismatch(block, &mut [0; ORDER]).is_none()
    }

    /// Corrects a block in place. `erasures` lists the positions known to be unreliable, in any
    /// order; a repeated one counts once.
    ///
    /// Past `2t + e ≤ r` the result is usually an error, but may be another valid block. The fewer
    /// parity bytes the erasures leave, the likelier that is; with `e = r` any bytes decode.
    ///
    /// ```
    /// let mut block = [9, 0x0F, 0x36, 0x78, 0x40];
    /// let correction = qrmend::rs::Codec::new(4)?.decode(&mut block, &[])?;
    /// assert_eq!(block[0], 1);
    /// assert!(correction.positions().eq([0]));
    /// # Ok::<(), qrmend::rs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Uncorrectable`] if no valid block is within reach; otherwise if the block's length
    /// or an erasure's position is impossible. The block is then untouched.
    pub fn decode(&self, block: &mut [u8], erasures: &[usize]) -> Result<Correction, Error> {
        let len = block.len();
        self.check_len(len)?;
        let mut faults = Degrees::new();
        for &position in erasures {
            if position >= len {
                return Err(Error::ErasurePosition { position, len });
            }
            faults.insert(len - 1 - position);
        }
        if faults.len() > self.parity {
            return Err(Error::Uncorrectable);
        }

        let mut correction = Correction::NONE;
        let mut buffer = [0; ORDER];
        let Some(mismatch) = self.mismatch(block, &mut buffer) else {
            return Ok(correction);
        };
        let translation = self.translation.as_deref();
        if let Some(translation) = translation {
            translation.inward(mismatch);
        }
        // At the generator's roots, the block and its much shorter remainder have the same values.
        let syndromes = &mut self.evaluator.values(mismatch, self.parity)[..self.parity];
        solver::solve(
            &self.evaluator,
            syndromes,
            len,
            &mut faults,
            |degree, error| {
                if error != 0 {
                    block[len - 1 - degree] ^=
                        translation.map_or(error, |it| it.outward(degree, error));
                    correction.record(len - 1 - degree);
                }
            },
        )
        .ok_or(Error::Uncorrectable)?;
        Ok(correction)
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        if (self.parity..=Self::MAX_BLOCK_LEN).contains(&len) {
            Ok(())
        } else {
            Err(Error::BlockLength {
                len,
                parity: self.parity,
            })
        }
    }

    /// The block's remainder by the generator, unless that is zero.
    fn mismatch<'a>(&self, block: &[u8], buffer: &'a mut [u8; ORDER]) -> Option<&'a mut [u8]> {
        let (data, parity) = block.split_at(block.len() - self.parity);
        let remainder = &mut buffer[..self.parity];
        self.divider.remainder(data, remainder);
        if remainder == parity {
            return None;
        }
        remainder
            .iter_mut()
            .zip(parity)
            .for_each(|(expected, seen)| *expected ^= seen);
        Some(remainder)
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec")
            .field("parity", &self.parity)
            .finish_non_exhaustive()
    }
}
