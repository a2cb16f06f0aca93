//! What each place has spent, whether to go on, and the trace.

use std::collections::HashMap;
use std::time::Instant;

use super::policy::Policy;
use super::ration::Ration;
use crate::scan::geometry::Quad;
use crate::scan::report::Step;
use crate::scan::request::{Effort, Watch};
use crate::symbol::Version;

/// In pixels. Smaller sites share a place, which keeps time in step with the pixels even on a page
/// that is tiled with finders.
const SMALLEST_PLACE: f32 = 128.0;

/// What a whole view may spend in vain, at each effort, on sites that show no format word. Only a
/// wallpaper of finders comes near it.
const WITHOUT_FORMAT: u32 = 12_000;

/// Two proposals whose corners are less than so many modules apart are the same.
const SAME_CORNER: f32 = 0.3;

/// One method on one site.
pub(super) struct Job {
    pub method: &'static str,
    pub outline: Quad,
    /// Its candidate's version, whether that is inverted, and whether it has three finders.
    pub proposal: Option<(Version, bool, bool)>,
    /// Whether it shows a format word, or has yet to have the first look, which costs nothing.
    pub is_promising: bool,
}

impl Job {
    /// Each finder of a symbol that does not read may propose it again.
    fn repeats(&self, other: &Self) -> bool {
        let Some((version, ..)) = self.proposal.filter(|_| self.proposal == other.proposal) else {
            return false;
        };
        let near = SAME_CORNER * self.outline.side() / version.width() as f32;
        let mut corners = self.outline.0.iter().zip(other.outline.0);
        corners.all(|(own, other)| own.distance(other) < near)
    }

    /// Its method, and a square of about its own size, so that large false sites cannot starve small
    /// true ones.
    fn place(&self) -> Place {
        let octave = self.outline.side().max(SMALLEST_PLACE).log2().floor();
        let cell = (self.outline.centre() / octave.exp2()).floor();
        ([octave as i32, cell.x as i32, cell.y as i32], self.method)
    }
}

type Place = ([i32; 3], &'static str);

/// Work is counted, never timed, so that only a caller's time limit makes results depend on a clock.
pub(super) struct Meter<'a> {
    pub watch: Watch<'a>,
    policy: &'static Policy,
    /// The work in vain at each place, at the effort in hand, and the proposals that it went to.
    spent: HashMap<Place, (u32, Vec<Job>)>,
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
            policy: Policy::of(Effort::Fast),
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

    pub(super) fn allows(&self, job: &Job) -> bool {
        let has_room = |(spent, failed): &(u32, Vec<Job>)| {
            *spent < self.policy.allowance
                && (self.policy.is_exhaustive || !failed.iter().any(|other| job.repeats(other)))
        };
        self.spent.get(&job.place()).is_none_or(has_room)
            && (self.without_format < WITHOUT_FORMAT || job.is_promising)
    }

    pub(super) fn charge(&mut self, job: Job, cost: u32) {
        self.without_format += if job.is_promising { 0 } else { cost };
        let (spent, failed) = self.spent.entry(job.place()).or_default();
        *spent += cost;
        failed.extend(job.proposal.is_some().then_some(job));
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
