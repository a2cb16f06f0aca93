//! What a scan gives back.

use std::fmt;

use glam::Vec2;

use crate::encode::Code;
use crate::payload::{Charset, Part, Payload};
use crate::recover::{Anatomy, Recovered, Repairs, Shortfall};
use crate::symbol::{Level, Mask, Version};

/// Where a grid was sampled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    /// The grid's top left, top right, bottom right and bottom left.
    pub corners: [Vec2; 4],
    pub inverted: bool,
}

impl Placement {
    /// The corners clockwise from the top left, and whether the symbol is mirrored.
    fn resolve(self, transposed: bool) -> ([[f32; 2]; 4], bool) {
        let [a, b, c, d] = self.corners;
        let clockwise = (c - a).perp_dot(d - b) > 0.0;
        let corners = if clockwise {
            [a, b, c, d]
        } else {
            [a, d, c, b]
        };
        (corners.map(Vec2::into), clockwise == transposed)
    }
}

/// A symbol that was read.
#[derive(Clone, Debug)]
pub struct Found {
    code: Code,
    pub(super) payload: Payload,
    pub(super) charset: Option<Charset>,
    text: Option<String>,
    corners: [[f32; 2]; 4],
    mirrored: bool,
    inverted: bool,
    repairs: Repairs,
    anatomy: Anatomy,
}

impl Found {
    pub(super) fn new(
        recovered: Recovered,
        placement: Placement,
        charset: Option<Charset>,
    ) -> Self {
        let (corners, mirrored) = placement.resolve(recovered.transposed);
        Self {
            code: recovered.code,
            text: recovered.payload.text(charset),
            payload: recovered.payload,
            charset,
            corners,
            mirrored,
            inverted: placement.inverted,
            repairs: recovered.anatomy.repairs(),
            anatomy: recovered.anatomy,
        }
    }

    /// The message as text, or `None` if it is binary.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The message's bytes as they were stored.
    pub fn bytes(&self) -> &[u8] {
        self.payload.bytes()
    }

    /// The symbol's family and size.
    pub fn version(&self) -> Version {
        self.code.version()
    }

    /// The level of error correction.
    pub fn level(&self) -> Level {
        self.code.level()
    }

    /// The mask.
    pub fn mask(&self) -> Mask {
        self.code.mask()
    }

    /// The outer corners in pixels, clockwise in the picture from the symbol's own top left.
    /// For a [`Grid`](crate::Grid) they are in modules.
    pub fn corners(&self) -> [[f32; 2]; 4] {
        self.corners
    }

    /// Whether the symbol was seen as in a mirror.
    pub fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// Whether the symbol was light on dark.
    pub fn is_inverted(&self) -> bool {
        self.inverted
    }

    /// The symbol's place in a message that spans several; see [`join`](crate::join).
    pub fn part(&self) -> Option<Part> {
        self.payload.part()
    }

    /// The ISO/IEC 15424 identifier, such as `]Q1`, or `]Q3` for GS1 data.
    pub fn symbology_identifier(&self) -> &str {
        self.payload.symbology_identifier()
    }

    /// What had to be restored.
    pub fn repairs(&self) -> Repairs {
        self.repairs
    }

    /// The symbol as it was before any damage, module for module.
    pub fn code(&self) -> &Code {
        &self.code
    }

    pub(crate) fn anatomy(&self) -> &Anatomy {
        &self.anatomy
    }
}

/// A symbol that was seen but could not be read. It displays as a sentence on how far that got.
#[derive(Clone, Debug)]
pub struct Unread {
    shortfall: Shortfall,
    corners: [[f32; 2]; 4],
    mirrored: bool,
}

impl Unread {
    pub(super) fn new(shortfall: Shortfall, placement: Placement) -> Self {
        let (corners, mirrored) = placement.resolve(shortfall.transposed);
        Self {
            shortfall,
            corners,
            mirrored,
        }
    }

    /// The outer corners, as for [`Found::corners`].
    pub fn corners(&self) -> [[f32; 2]; 4] {
        self.corners
    }

    /// What the undamaged modules seem to say, with U+FFFD for each gap.
    ///
    /// **Nothing has verified this text, and it may be wrong.** It is `None` without a format.
    pub fn legible(&self) -> Option<&str> {
        self.shortfall.legible.as_deref()
    }

    pub(crate) fn anatomy(&self) -> &Anatomy {
        &self.shortfall.anatomy
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// The family and size that the symbol seems to have.
    pub fn version(&self) -> Version {
        self.shortfall.version
    }

    /// Sorts symbols by how far their reading got.
    pub(super) fn progress(&self) -> impl Ord + use<> {
        let solved = self.anatomy().blocks.iter().any(|block| block.solved);
        (self.shortfall.format.is_some(), solved)
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let version = self.shortfall.version;
        write!(f, "found a {}×{} symbol", version.width(), version.height())?;
        let Some(format) = self.shortfall.format else {
            return write!(f, ", but could not make out its format or its data");
        };
        write!(f, " at level {}, but ", format.level)?;
        let blocks = &self.anatomy().blocks;
        match (
            blocks.iter().filter(|block| !block.solved).count(),
            blocks.len(),
        ) {
            (0, _) => return write!(f, "its codewords do not spell a valid message"),
            (_, 1) => write!(f, "its block needs")?,
            (1, all) => write!(f, "1 of its {all} blocks needs")?,
            (failed, all) if failed == all => write!(f, "all {all} of its blocks need")?,
            (failed, all) => write!(f, "{failed} of its {all} blocks need")?,
        }
        match blocks.iter().map(|block| block.short_by).sum() {
            1_usize => write!(f, " at least 1 more codeword"),
            codewords => write!(f, " about {codewords} more codewords"),
        }
    }
}

/// All that a scan saw: the symbols it read, and those it could not.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(super) found: Vec<Found>,
    pub(super) unread: Vec<Unread>,
}

impl Report {
    /// The symbols that were read, row by row from the top left of the picture.
    pub fn found(&self) -> &[Found] {
        &self.found
    }

    /// The symbols that were not, the one that came closest first.
    pub fn unread(&self) -> &[Unread] {
        &self.unread
    }

    /// The symbols that were read.
    #[must_use]
    pub fn into_found(self) -> Vec<Found> {
        self.found
    }
}
