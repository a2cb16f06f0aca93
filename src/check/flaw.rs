//! What keeps other readers from a code.

use std::fmt;

use crate::render::standard_margin;
use crate::symbol::{Family, Version};

/// Two pixels a module, less the error in a symbol's corners.
const LEAST_PIXELS: f32 = 1.9;
/// A phone at its nearest focus resolves about 0.25 mm; this allows for the error in the corners.
const LEAST_MILLIMETRES: f32 = 0.24;

/// A finding of a [`Check`](super::Check). It displays as a sentence for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flaw {
    /// A block has more wrong codewords than can be corrected as errors.
    Errors,
    /// A block has less than a quarter of its correction left.
    LittleCorrection,
    /// Correction fails once the samples are a fifth of a module off their centres.
    Fragile,
    /// A finder is damaged.
    Finder,
    /// No copy of the format word is legible.
    Format,
    /// The contrast is under 20%.
    LowContrast,
    /// It is light on dark.
    Inverted,
    /// Not one module all round is clear.
    NoQuietZone,
    /// A module has less than two pixels.
    FewPixels,
    /// A module is under a quarter of a millimetre.
    SmallPrint,
    /// The contrast is under 40%. This is not fatal.
    WeakContrast,
    /// The quiet zone is narrower than the standard asks. This is not fatal.
    NarrowQuietZone,
    /// It is a mirror image. This is not fatal.
    Mirrored,
    /// It is Micro QR, rMQR or Model 1. This is not fatal.
    RareFamily,
    /// Another code lies inside it, which is a known way to phish.
    HoldsAnother,
}

impl Flaw {
    /// Whether it fails the check.
    pub fn is_fatal(self) -> bool {
        use Flaw::*;
        !matches!(self, WeakContrast | NarrowQuietZone | Mirrored | RareFamily)
    }

    /// A name for programs, such as `no_quiet_zone`, which will not change.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// What is wrong with a symbol's kind, its quiet zone, and its modules' size in pixels and mm.
    pub(super) fn of_layout(
        version: Version,
        quiet_zone: usize,
        [pixels, millimetres]: [Option<f32>; 2],
    ) -> impl Iterator<Item = Self> {
        let findings = [
            (Self::NoQuietZone, quiet_zone == 0),
            (
                Self::FewPixels,
                pixels.is_some_and(|size| size < LEAST_PIXELS),
            ),
            (
                Self::SmallPrint,
                millimetres.is_some_and(|size| size < LEAST_MILLIMETRES),
            ),
            (
                Self::NarrowQuietZone,
                (1..standard_margin(version)).contains(&quiet_zone),
            ),
            (Self::RareFamily, version.family() != Family::Qr),
        ];
        findings
            .into_iter()
            .filter_map(|(flaw, holds)| holds.then_some(flaw))
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Errors => (
                "errors",
                "more codewords are wrong than ordinary readers can correct",
            ),
            Self::LittleCorrection => (
                "little_correction",
                "less than a quarter of the correction is left",
            ),
            Self::Fragile => (
                "fragile",
                "it is blurred, bent or thin, so a reader whose grid is a little off will fail",
            ),
            Self::Finder => (
                "finder",
                "a finder is damaged, so readers may not see the code at all",
            ),
            Self::Format => (
                "format",
                "the format modules beside the finders are not legible",
            ),
            Self::LowContrast => ("low_contrast", "dark and light are too close in brightness"),
            Self::Inverted => (
                "inverted",
                "it is light on dark, which some readers do not try",
            ),
            Self::NoQuietZone => ("no_quiet_zone", "it has no clear margin"),
            Self::FewPixels => ("few_pixels", "a module is under 2 pixels wide"),
            Self::SmallPrint => (
                "small_print",
                "a module is under 0.25 mm wide, too fine for a phone",
            ),
            Self::WeakContrast => (
                "weak_contrast",
                "the contrast is weak, and may not do in poor light",
            ),
            Self::NarrowQuietZone => (
                "narrow_quiet_zone",
                "the margin is narrower than the standard asks",
            ),
            Self::Mirrored => (
                "mirrored",
                "it is a mirror image, which older readers do not try",
            ),
            Self::HoldsAnother => (
                "holds_another",
                "another code lies inside it, and a phone may read either",
            ),
            Self::RareFamily => (
                "rare_family",
                "it is no ordinary QR code, and most phones know no other",
            ),
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.words().1)
    }
}
