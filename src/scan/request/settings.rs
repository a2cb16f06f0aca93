//! What the caller has asked for.

use std::fmt;
use std::str::FromStr;

use glam::Vec2;

use super::stop::Interrupts;
use crate::payload::{Charset, Hints};
use crate::recover::Terms;
use crate::symbol::Family;

/// How hard a [`Scanner`](crate::Scanner) tries. Each effort reads all that the one before it reads.
///
/// Work is bounded by counts, not clocks, so results do not depend on the machine's speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// One look at each likely symbol; for video frames.
    Fast,
    /// Also takes out blur, and goes after symbols that are badly damaged.
    #[default]
    Normal,
    /// Follows every lead; may take a second or two for one picture.
    Max,
}

impl Effort {
    const NAMES: [(Self, &'static str); 3] = [
        (Self::Fast, "fast"),
        (Self::Normal, "normal"),
        (Self::Max, "max"),
    ];
}

impl fmt::Display for Effort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize].1)
    }
}

/// A name that is no [`Effort`]'s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the effort is fast, normal or max")]
#[non_exhaustive]
pub struct ParseEffortError;

/// Takes `fast`, `normal` or `max`, in either case.
impl FromStr for Effort {
    type Err = ParseEffortError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut names = Self::NAMES.into_iter();
        let named = names.find(|(_, own)| own.eq_ignore_ascii_case(name));
        named.map(|(effort, _)| effort).ok_or(ParseEffortError)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub effort: Effort,
    pub charset: Option<Charset>,
    pub hints: Hints,
    pub strict: bool,
    pub corners: Option<[Vec2; 4]>,
    /// `None` for all.
    pub families: Option<Vec<Family>>,
    pub max_symbols: Option<usize>,
    pub stop: Interrupts,
    pub traces: bool,
}

impl Settings {
    pub(crate) fn wants(&self, family: Family) -> bool {
        self.families
            .as_ref()
            .is_none_or(|wanted| wanted.contains(&family))
    }

    /// Whether a symbol that looks like this family may be a wanted one. Model 1 looks like QR.
    pub(crate) fn may_want(&self, family: Family) -> bool {
        self.wants(family) || family == Family::Qr && self.wants(Family::Model1)
    }

    /// Whether the caller wants no more pictures searched.
    #[cfg(feature = "std")]
    pub(crate) fn wants_nothing(&self) -> bool {
        self.max_symbols == Some(0) || self.stop.is_asked()
    }

    pub(crate) fn terms<'a>(&'a self, stops: &'a dyn Fn() -> bool) -> Terms<'a> {
        Terms {
            hints: Some(&self.hints).filter(|hints| !hints.is_empty()),
            strict: self.strict,
            stops,
        }
    }
}
