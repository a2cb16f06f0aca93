//! What each place has spent, whether to go on, and the trace.

use std::collections::HashMap;
use std::time::Instant;

use super::policy::Policy;
use super::ration::Ration;
use crate::scan::geometry::Quad;
use crate::scan::report::Step;
use crate::scan::request::{Effort, Watch};

/// In pixels. Smaller sites share a place, which keeps time in step with the pixels even on a page
/// that is tiled with finders.
const SMALLEST_PLACE: f32 = 128.0;

/// What a whole view may spend in vain, at each effort, on sites that show no format word. Only a
/// wallpaper of finders comes near it.
const WITHOUT_FORMAT: u32 = 12_000;

/// A method's name, and the outline that it works on.
type Job = (&'static str, Quad);

/// Work is counted, never timed, so that only a caller's time limit makes results depend on a clock.
pub(super) struct Meter<'a> {
    pub watch: Watch<'a>,
    policy: &'static Policy,
    /// Each method's work in vain at each place, at the effort in hand.
    spent: HashMap<([i32; 3], &'static str), u32>,
    without_format: u32,
    /// In a stream of frames.
    pub ration: Option<&'a mut Ration>,
    /// `None` unless it was asked for.
    pub trace: Option<Vec<Step>>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(watch: Watch<'a>, traces: bool) -> Self {
        Self {
            watch,
            policy: &Policy::up_to(Effort::Fast)[0],
            spent: HashMap::new(),
            without_format: 0,
            ration: None,
            trace: traces.then(Vec::new),
        }
    }

    /// Gives every place the allowance of a new effort.
    pub(super) fn begin(&mut self, policy: &'static Policy) {
        self.policy = policy;
        self.spent.clear();
        self.without_format = 0;
    }

    pub(super) fn allows(&self, (method, outline): Job, is_promising: bool) -> bool {
        let spent = self.spent.get(&(place(&outline), method));
        spent.is_none_or(|&spent| spent < self.policy.allowance)
            && (self.without_format < WITHOUT_FORMAT || is_promising)
    }

    pub(super) fn charge(&mut self, (method, outline): Job, is_promising: bool, cost: u32) {
        *self.spent.entry((place(&outline), method)).or_default() += cost;
        self.without_format += if is_promising { 0 } else { cost };
    }

    /// Takes note of a read.
    pub(super) fn forgive(&mut self, outline: &Quad) {
        self.ration.iter_mut().for_each(|own| own.forgive(outline));
    }

    /// The time, if there is a trace to put it in.
    pub(super) fn now(&self) -> Option<Instant> {
        self.trace.is_some().then(Instant::now)
    }

    /// Notes a step that began at this time.
    pub(super) fn note(
        &mut self,
        start: Option<Instant>,
        detector: &'static str,
        method: Option<&'static str>,
        at: Quad,
        gain: usize,
    ) {
        if let Some((trace, start)) = self.trace.as_mut().zip(start) {
            trace.push(Step {
                effort: self.policy.effort,
                detector,
                method,
                corners: at.0.map(Into::into),
                duration: start.elapsed(),
                gain,
            });
        }
    }
}

/// A square of about the outline's own size, so that large false sites cannot starve small true ones.
fn place(outline: &Quad) -> [i32; 3] {
    let octave = outline.side().max(SMALLEST_PLACE).log2().floor();
    let cell = (outline.centre() / octave.exp2()).floor();
    [octave as i32, cell.x as i32, cell.y as i32]
}
