//! What the caller has asked for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec2;

use crate::payload::Charset;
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

/// A flag with which one thread stops the scans of another. Its clones share the flag.
///
/// ```
/// use qrmend::{Cancel, Encoder, Scanner};
///
/// let cancel = Cancel::new();
/// let mut scanner = Scanner::new().cancel_on(cancel.clone());
/// std::thread::spawn(move || cancel.cancel()).join().unwrap();
/// assert!(scanner.scan(&Encoder::new().encode("hello")?.to_image(4).into()).is_empty());
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    condition: Option<fn() -> bool>,
}

impl Cancel {
    /// A flag that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// A flag that also counts as set while `condition` holds. Scans ask it often and on their own
    /// thread, so it can watch a clock or a host language's signals.
    pub fn when(condition: fn() -> bool) -> Self {
        Self {
            condition: Some(condition),
            ..Self::default()
        }
    }

    /// Sets the flag for good. Scans that watch it end soon, with what they have read so far.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether the flag is set.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed) || self.condition.is_some_and(|holds| holds())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub effort: Effort,
    pub charset: Option<Charset>,
    pub prefix: Vec<u8>,
    pub corners: Option<[Vec2; 4]>,
    /// `None` for all.
    pub families: Option<Vec<Family>>,
    pub max_symbols: Option<usize>,
    pub cancel: Option<Cancel>,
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

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }
}
