//! A symbol that was seen but not read.

use std::fmt;

use super::found::Found;
use super::placement::Placement;
use crate::recover::{BlockUse, Diagnosis, Failure, Grid, ModuleMap, Refusal, Reserve, Terms};
use crate::scan::request::Settings;
use crate::symbol::{Blocks, Level, Version};

/// Why a symbol was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// Neither its format word nor its data could be made out.
    NoFormat,
    /// Some blocks have lost more than their parity can restore.
    #[non_exhaustive]
    TooDamaged {
        /// The blocks that could not be decoded.
        failed: usize,
        /// All of its blocks.
        blocks: usize,
        /// An estimate of how many more codewords they need in all.
        codewords: usize,
    },
    /// Every block was decoded, but the codewords do not spell a valid message.
    Malformed,
    /// It could be read as more than one message: two symbols show in its place, as in a fade or
    /// under a sticker, or its format word is lost and two levels fit.
    Ambiguous,
}

/// A symbol that was seen but could not be read. It displays as a sentence on how far that got.
#[derive(Clone, Debug)]
pub struct Unread {
    failure: Failure,
    pub(crate) placement: Placement,
    is_too_small: bool,
    contradicts_hints: bool,
}

impl Unread {
    pub(crate) fn new(failure: Failure, placement: Placement) -> Self {
        Self {
            failure,
            placement,
            is_too_small: false,
            contradicts_hints: false,
        }
    }

    /// The last tries of a search: with the caller's hints, and with what is commonly true.
    pub(crate) fn last_resort(
        &mut self,
        settings: &Settings,
        stops: &dyn Fn() -> bool,
    ) -> Option<Found> {
        let legible = self.legible().filter(|_| !stops())?;
        let all = settings.hints.and_common(legible);
        let mut terms = settings.terms(stops);
        let given = terms.hints.replace(&all);
        let found = self.retry(settings, terms, Reserve::LastResort);
        self.contradicts_hints =
            found.is_none() && given.is_some_and(|hints| self.failure.contradicts(hints));
        found
    }

    pub(crate) fn retry(
        &self,
        settings: &Settings,
        terms: Terms<'_>,
        reserve: Reserve,
    ) -> Option<Found> {
        let recovered = self.failure.retry(terms, reserve)?;
        let found = Found::new(recovered, self.placement, settings.charset);
        settings.wants(found.version().family()).then_some(found)
    }

    /// Whether what is plainly seen of it fits none of the scanner's hints, which are then most
    /// likely false.
    pub fn contradicts_hints(&self) -> bool {
        self.contradicts_hints
    }

    /// In a picture with so many pixels to its modules.
    pub(crate) fn seen_at(self, pitch: f32) -> Self {
        Self {
            is_too_small: pitch < 2.0,
            ..self
        }
    }

    /// Whether its modules are under two pixels wide, so that a closer picture is likely to help.
    pub fn is_too_small(&self) -> bool {
        self.is_too_small
    }

    /// Why it was not read.
    pub fn cause(&self) -> Cause {
        let blocks = &self.diagnosis().blocks;
        match blocks.iter().filter(|block| !block.solved).count() {
            _ if self.failure.format.is_none() => Cause::NoFormat,
            _ if self.failure.refusal.is_some() => Cause::Ambiguous,
            0 => Cause::Malformed,
            failed => Cause::TooDamaged {
                failed,
                blocks: blocks.len(),
                codewords: blocks.iter().map(|block| block.short_by).sum(),
            },
        }
    }

    /// The level of error correction, if the format word gave it.
    pub fn level(&self) -> Option<Level> {
        let is_sure = self.failure.refusal != Some(Refusal::Ambiguous);
        let format = self.failure.format.filter(|_| is_sure);
        format.map(|format| format.level)
    }

    /// The outer corners, as for [`Found::corners`](crate::Found::corners).
    pub fn corners(&self) -> [[f32; 2]; 4] {
        self.placement.resolve(self.failure.transposed).0
    }

    /// What the undamaged modules seem to say, with U+FFFD for each gap.
    ///
    /// **Nothing has verified this text, and it may be wrong.** It is `None` without a format, and
    /// where two symbols show in one place.
    pub fn legible(&self) -> Option<&str> {
        Some(self.failure.legible.as_ref()?.text())
    }

    /// The modules as they were seen, upright, with the doubtful ones unknown.
    pub fn grid(&self) -> Grid {
        Grid::from_soft_bits(self.soft_bits())
    }

    /// What each block's parity was spent on; empty without a format.
    pub fn blocks(&self) -> &[BlockUse] {
        &self.diagnosis().blocks
    }

    /// Moves it to other coordinates.
    #[cfg(feature = "std")]
    pub(crate) fn transform(&mut self, map: glam::Affine2) {
        let corners = &mut self.placement.corners;
        *corners = corners.map(|corner| map.transform_point2(corner));
    }

    pub(crate) fn diagnosis(&self) -> &Diagnosis {
        &self.failure.diagnosis
    }

    /// Its format, and its data codewords: right in the solved blocks, and as seen in the others.
    #[cfg(feature = "std")]
    pub(crate) fn salvage(&self) -> Option<(crate::symbol::Format, &[u8])> {
        Some((self.failure.format?, &self.failure.legible.as_ref()?.data))
    }

    pub(crate) fn soft_bits(&self) -> &ModuleMap {
        &self.failure.soft_bits
    }

    /// The block that a module of [`Self::grid`] belongs to, for each module row by row. It is
    /// `None` outside the codewords, and everywhere without a format.
    pub fn block_map(&self) -> Vec<Option<usize>> {
        let version = self.version();
        let mut map = vec![None; version.width() * version.height()];
        if let Some(blocks) = self.level().and_then(|level| Blocks::of(version, level)) {
            for block in 0..blocks.count() {
                let codewords = 0..blocks.data_len(block) + blocks.parity();
                for &(x, y) in codewords.flat_map(|index| blocks.modules(block, index)) {
                    map[usize::from(y) * version.width() + usize::from(x)] = Some(block);
                }
            }
        }
        map
    }

    /// Whether the symbol was seen as in a mirror, as far as its format word tells.
    pub fn is_mirrored(&self) -> bool {
        self.placement.resolve(self.failure.transposed).1
    }

    /// The family and size that the symbol seems to have.
    pub fn version(&self) -> Version {
        self.failure.version
    }

    /// Sorts symbols by how far their reading got.
    pub(crate) fn progress(&self) -> i32 {
        let solved = self.diagnosis().blocks.iter().any(|block| block.solved);
        2 * i32::from(self.failure.format.is_some()) + i32::from(solved)
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let version = self.failure.version;
        write!(f, "found a {}×{} symbol", version.width(), version.height())?;
        if let Some(level) = self.level() {
            write!(f, " at level {level}")?;
        }
        f.write_str(", but ")?;
        match self.cause() {
            Cause::NoFormat => write!(f, "could not make out its format or its data"),
            Cause::Malformed => write!(f, "its codewords do not spell a valid message"),
            Cause::Ambiguous if self.level().is_some() => {
                write!(f, "it shows parts of two codes, which cannot be told apart")
            }
            Cause::Ambiguous => write!(
                f,
                "its format is lost, and it spells different messages at two levels"
            ),
            Cause::TooDamaged {
                failed,
                blocks,
                codewords,
            } => {
                match (failed, blocks) {
                    (_, 1) => write!(f, "its block needs")?,
                    (1, _) => write!(f, "1 of its {blocks} blocks needs")?,
                    _ if failed == blocks => write!(f, "all {blocks} of its blocks need")?,
                    _ => write!(f, "{failed} of its {blocks} blocks need")?,
                }
                match codewords {
                    1 => write!(f, " at least 1 more codeword")?,
                    _ => write!(f, " about {codewords} more codewords")?,
                }
                match self.contradicts_hints {
                    true => write!(f, ", and the hint contradicts what is plainly seen"),
                    false => Ok(()),
                }
            }
        }
    }
}
