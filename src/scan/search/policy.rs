//! Every number that depends on the effort.

use crate::scan::detect::{Pass, Rules};
use crate::scan::request::Effort;

/// What the detectors and methods do while the search is at one effort.
pub(super) struct Policy {
    pub effort: Effort,
    /// What each method may spend in vain at one place, in the units of its cost. A symbol that does
    /// not read is found in many ways, and a page can be made to look like thousands.
    pub allowance: u32,
    /// Whether to measure even the hits that look unlike a finder between their four lines, and to
    /// give a method a proposal again that it has just failed on. Only luck can differ there.
    pub is_exhaustive: bool,
    /// The score at which a window is kept.
    pub window_score: f32,
    /// How runs are looked for, and whether also away from windows.
    pub pass: Pass,
    pub runs_everywhere: bool,
    /// The least score of a triple, and the least quality of a finder that has no triple.
    pub triple_score: f32,
    pub lone_quality: f32,
    /// Its axes say little if it is round, as letters are.
    pub lone_squareness: f32,
    /// The least score of a lone finder's turn, and how far it may trail the best turn's.
    pub turn_scores: (f32, f32),
    /// How many of those turns also get a stiff lattice, which scratches and blur do not lead off.
    pub stiff_turns: usize,
    /// The score that earns a candidate more than one look.
    pub refining_score: f32,
    /// The equaliser's rounds on each mesh, and the tilts that it is tried on.
    pub rounds: usize,
    pub tilts: usize,
    /// The least size of a dissolved finder's modules in pixels, and how many triples are tried.
    pub dissolved_module: f32,
    pub constellations: usize,
    /// The score of a large window that may be art.
    pub art_score: f32,
    /// The score that has blobs sought round a window, from the finest tiles on. Most clutter is small,
    /// and symbols of dots or letters, which score worst, are large.
    pub blob_scores: [f32; 5],
    /// The score that has a window of the finest tiles enlarged, and the widest place that is, in pixels.
    /// A wider one is the inside of something large.
    pub tiny_score: f32,
    pub tiny_side: f32,
    /// The share of its parallelogram that a blob must fill to be measured as a silhouette, and how
    /// many times as long as wide it may be. Lines of print are long too.
    pub blob_fill: f32,
    pub blob_elongation: f32,
    /// With a side of more than so many pixels of its level, a blob must be nearly square.
    pub long_blob_side: f32,
    /// The likeness of a silhouette's corners to finders that makes it a site.
    pub corner_likeness: f32,
    /// How many versions the blur model works on, and how often it starts afresh on each.
    pub blurred_versions: usize,
    pub restarts: usize,
    /// The sizes of the outline that it starts from: heavy blur holds a plane that is a module off.
    pub outline_scales: &'static [f32],
}

/// Clean and mildly worn symbols.
const FAST: Policy = Policy {
    effort: Effort::Fast,
    allowance: 40,
    is_exhaustive: false,
    window_score: -7.0,
    runs_everywhere: true,
    pass: Pass {
        block_shift: 2,
        margin: 5,
        row_step: 2,
        // Chance seldom makes a wide centre, so there three open lines will do: all that a finder
        // shows when its symbol was cut out and laid on a dark ground.
        runs: Rules {
            open_from: 6,
            wide_from: 10,
            stretch: 4,
            min_chords: 6,
        },
        min_quality: 0.55,
    },
    triple_score: 0.5,
    lone_quality: 0.8,
    lone_squareness: 0.6,
    turn_scores: (0.1, 0.1),
    stiff_turns: 0,
    refining_score: 0.9,
    rounds: 5,
    tilts: 1,
    dissolved_module: 14.0,
    constellations: 8,
    art_score: 0.0,
    blob_scores: [1.0, -1.5, -1.5, -4.5, -6.0],
    tiny_score: 3.0,
    tiny_side: 120.0,
    blob_fill: 0.8,
    blob_elongation: 4.6,
    long_blob_side: 14.0,
    corner_likeness: 0.58,
    blurred_versions: 2,
    restarts: 2,
    outline_scales: &[1.0],
};

/// Blur, faint print and bright spots.
const NORMAL: Policy = Policy {
    effort: Effort::Normal,
    allowance: 250,
    runs_everywhere: false,
    pass: Pass {
        block_shift: 1,
        margin: 2,
        runs: Rules {
            open_from: 0,
            wide_from: 0,
            stretch: 2,
            min_chords: 9,
        },
        ..FAST.pass
    },
    lone_quality: 0.74,
    turn_scores: (0.0, 0.25),
    stiff_turns: 1,
    ..FAST
};

/// Whatever is left of a symbol.
const MAX: Policy = Policy {
    effort: Effort::Max,
    allowance: 600,
    is_exhaustive: true,
    window_score: f32::MIN,
    runs_everywhere: true,
    pass: Pass {
        block_shift: 1,
        margin: 1,
        row_step: 2,
        runs: Rules {
            open_from: 0,
            wide_from: 0,
            stretch: 4,
            min_chords: 6,
        },
        min_quality: 0.45,
    },
    triple_score: -3.0,
    lone_quality: 0.5,
    lone_squareness: 0.3,
    turn_scores: (-0.25, 0.5),
    stiff_turns: 4,
    refining_score: 0.45,
    rounds: 10,
    tilts: 3,
    dissolved_module: 4.0,
    constellations: 30,
    art_score: f32::MIN,
    blob_scores: [f32::MIN; 5],
    tiny_score: -2.0,
    tiny_side: 480.0,
    blob_fill: 0.7,
    blob_elongation: 14.0,
    long_blob_side: f32::MAX,
    corner_likeness: 0.45,
    blurred_versions: 3,
    restarts: 6,
    outline_scales: &[1.0, 1.06, 0.95],
};

impl Policy {
    pub(super) fn of(effort: Effort) -> &'static Self {
        &Self::up_to(effort)[effort as usize]
    }

    /// Each effort first does all that those before it do, and so reads all that they read.
    pub(super) fn up_to(effort: Effort) -> &'static [Self] {
        &[FAST, NORMAL, MAX][..=effort as usize]
    }
}
