//! The caller's ways to end a search early.

use std::cell::Cell;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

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

/// It is only ever called, so a panic leaves nothing of ours half done.
type Condition = AssertUnwindSafe<Box<dyn Fn() -> bool + Send + Sync>>;

/// All that may end a search early.
#[derive(Clone, Default)]
pub(crate) struct Interrupts {
    pub cancel: Option<Cancel>,
    pub condition: Option<Arc<Condition>>,
    /// For each picture or page.
    pub time_limit: Option<Duration>,
}

impl Interrupts {
    /// Whether the caller wants no more, however much time is left.
    pub(crate) fn is_asked(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
            || self.condition.as_ref().is_some_and(|holds| holds.0())
    }

    /// Starts the clock, if there is a time limit. WebAssembly has none to ask.
    pub(crate) fn start(&self, time_limit: Option<Duration>) -> Watch<'_> {
        Watch {
            stop: self,
            deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            has_stopped: Cell::new(false),
        }
    }
}

impl fmt::Debug for Interrupts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interrupts")
            .field("cancel", &self.cancel)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}

/// Watches over the work on one picture or page.
pub(crate) struct Watch<'a> {
    stop: &'a Interrupts,
    deadline: Option<Instant>,
    has_stopped: Cell<bool>,
}

impl Watch<'_> {
    /// Whether to leave the next piece of work undone. Ask only if there is one.
    pub(crate) fn stops(&self) -> bool {
        let stops =
            self.has_stopped() || self.stop.is_asked() || self.time_left() == Some(Duration::ZERO);
        self.has_stopped.set(stops);
        stops
    }

    /// Whether any work was left undone.
    pub(crate) fn has_stopped(&self) -> bool {
        self.has_stopped.get()
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.saturating_duration_since(Instant::now()))
    }
}
