//! What a finder's runs look like, and the check that a place shows them along four lines.

use glam::{Mat2, Vec2};

use crate::scan::geometry::LeastSquares;
use crate::scan::image::Thresholded;

/// What the lines through a narrow hit must add up to: one diagonal may be lost to skew
/// or to a nicked corner.
const CLOSED_CHORDS: u8 = 8;

/// A diagonal that crosses the centre and both gaps in so few steps is too coarse to judge.
const TINY_DIAGONAL: i32 = 8;

/// What counts as a finder's runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    /// From a centre this many pixels wide, one outer run may go on into a dark surround.
    pub open_from: i32,
    /// What the four lines through a wide hit must add up to: 3 for each that shows a whole finder,
    /// and 2 for each that shows one with an open end.
    pub min_chords: u8,
    /// From a centre this many pixels wide, a hit is wide.
    pub wide_from: i32,
    /// How much longer a finder may be along one line than along its row, under perspective.
    pub stretch: i32,
}

/// How surely the lines through a hit show a finder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grade {
    /// All four show a whole one.
    Whole,
    /// They show one whose symbol has no margin: the ring runs on into the ground on two sides.
    Marginless,
    Doubtful,
}

/// Something that looks like a finder along several lines, in the pixels of the whole picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub centre: Vec2,
    /// Takes the unit circle to the ellipse whose radius is a module along each line.
    pub shape: Mat2,
    pub inverted: bool,
    /// Whether all four lines through it showed a finder.
    pub on_all_lines: bool,
    pub grade: Grade,
    /// The level of the pyramid that showed it.
    pub level: usize,
}

impl Hit {
    /// The side in pixels of a square with a module's area, roughly.
    pub(crate) fn module(&self) -> f32 {
        self.shape.determinant().abs().sqrt()
    }
}

/// Whether five runs with these bounds are 1:1:3:1:1.
///
/// Widths are taken from an edge to the next of the same kind, which spreading ink cannot change.
/// With `open`, one outer run may go on into a dark surround.
#[inline(always)]
pub(crate) fn is_finder([a, b, c, d, e, f]: [i32; 6], open: bool) -> bool {
    let (left, right) = (d - b, e - c);
    let (before, after) = (c - a, f - d);
    let eight = left + right;
    let core = d - c;
    // Both outer pairs should be two modules of those eight.
    let slack = eight + 4 + (eight >> 1);
    let (off_before, off_after) = (16 * before - 4 * eight, 16 * after - 4 * eight);
    let (fits_before, fits_after) = (off_before.abs() <= slack, off_after.abs() <= slack);
    let ends = fits_before & fits_after
        | open & (fits_before & (off_after > 0) | fits_after & (off_before > 0));
    ends & (core >= 3) & (8 * (left - right).abs() <= eight + 4) & (7 * core >= 2 * eight)
}

/// Follows runs outward from a point.
pub(crate) struct CrossCheck<'a> {
    level: &'a Thresholded<'a>,
    inverted: bool,
    open: bool,
    min_chords: u8,
    margin: i32,
    /// The most steps that the centre and the gap round it may take.
    reach: i32,
}

/// A line across a finder, in steps along it.
#[derive(Clone, Copy)]
struct Chord {
    /// From where the check began to the finder's middle.
    offset: f32,
    module: f32,
    /// Whether the ring ends on both sides.
    closed: bool,
    /// Whether the runs were fine enough to judge.
    judged: bool,
}

impl<'a> CrossCheck<'a> {
    /// A check for the runs with these bounds along a row.
    pub(crate) fn new(
        level: &'a Thresholded<'a>,
        rules: Rules,
        [_, b, c, d, e, _]: [i32; 6],
        inverted: bool,
        margin: u8,
    ) -> Self {
        let open = d - c >= rules.open_from;
        Self {
            level,
            inverted,
            open,
            min_chords: if d - c >= rules.wide_from {
                rules.min_chords
            } else {
                CLOSED_CHORDS
            },
            margin: margin.into(),
            reach: rules.stretch * (e - b) / 2 + 2,
        }
    }

    pub(crate) fn run(&self, x: i32, y: i32, level: usize) -> Option<Hit> {
        let down = self.chord(x, y, 0, 1)?;
        let centre_y = y as f32 + 0.5 + down.offset;
        let across = self.chord(x, centre_y as i32, 1, 0)?;
        let centre = Vec2::new(x as f32 + 0.5 + across.offset, centre_y);
        let (x, y) = (centre.x as i32, centre.y as i32);
        let falling = self.chord(x, y, 1, 1);
        // Without the first diagonal, the second cannot make up what is needed.
        if falling.is_none()
            && self.min_chords > 9 - u8::from(!down.closed) - u8::from(!across.closed)
            && (down.closed || across.closed)
        {
            return None;
        }
        let diagonals = [(1, 1, falling), (1, -1, self.chord(x, y, 1, -1))];
        let chords = [Some(down), Some(across), diagonals[0].2, diagonals[1].2];
        let whole = chords.map(|chord| chord.map_or(0, |chord| if chord.closed { 3 } else { 2 }));
        let judged = chords.iter().flatten().all(|chord| chord.judged);
        let grade = match whole {
            [3, 3, 3, 3] => Grade::Whole,
            [2, 2, 2, 0 | 2] | [2, 2, 0, 2] if judged => Grade::Marginless,
            _ => Grade::Doubtful,
        };
        if whole.iter().sum::<u8>() < self.min_chords && grade != Grade::Marginless {
            return None;
        }

        // The ellipse through the chords' ends, drawn a little towards upright.
        let unit = (across.module * down.module).sqrt();
        let mut conic = LeastSquares::<3>::new();
        conic.prefer(1, 0.0, 0.01);
        for (dx, dy, chord) in [(1, 0, Some(across)), (0, 1, Some(down))]
            .into_iter()
            .chain(diagonals)
        {
            if let Some(chord) = chord {
                let end = Vec2::new(dx as f32, dy as f32) * chord.module / unit;
                conic.add(
                    [end.x * end.x, 2.0 * end.x * end.y, end.y * end.y],
                    1.0,
                    1.0,
                );
            }
        }
        let [a, b, c] = conic.solve()?;
        // Its Cholesky factor's inverse takes the unit circle to it.
        let shape = Mat2::from_cols_array(&[a.sqrt(), 0.0, b / a.sqrt(), (c - b * b / a).sqrt()])
            .inverse()
            * unit;
        let scale = (1 << level) as f32;
        let hit = Hit {
            centre: centre * scale,
            shape: shape * scale,
            level,
            inverted: self.inverted,
            on_all_lines: !whole.contains(&0),
            grade,
        };
        shape.is_finite().then_some(hit)
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn chord(&self, x: i32, y: i32, dx: i32, dy: i32) -> Option<Chord> {
        let [d, e, f] = self.walk(x, y, dx, dy, self.reach)?;
        // The gap and the ring together are two modules, and the way from here to the ring at most
        // four. Most chance runs fail this, which spares the walk back.
        if e > 3 * (f - d) + 1 {
            return None;
        }
        // The far side cannot be much further off than this one.
        let [c, b, a] = self
            .walk(x, y, -dx, -dy, 2 * e + 3 * (e - d) + 2)?
            .map(|steps| 1 - steps);
        // A diagonal's steps are longer, so its runs are counted double to allow for their rounding.
        let bounds = [a, b, c, d, e, f].map(|bound| bound << (dx * dy).abs());
        let closed = is_finder(bounds, false);
        let judged = closed || self.open && is_finder(bounds, true);
        (judged || dx * dy != 0 && e - b <= TINY_DIAGONAL).then(|| Chord {
            offset: (b + c + d + e) as f32 / 4.0 - 0.5,
            module: (d - b + e - c) as f32 / 8.0,
            closed,
            judged,
        })
    }

    /// The steps to the first pixel past the centre, past the gap, and past the ring. The first two
    /// must lie within reach.
    #[inline(always)]
    fn walk(&self, x: i32, y: i32, dx: i32, dy: i32, reach: i32) -> Option<[i32; 3]> {
        let room = |at: i32, step: i32, side: usize| match step {
            0 => i32::MAX,
            1 => side as i32 - 1 - at,
            _ => at,
        };
        let luma = self.level.luma;
        let room = room(x, dx, luma.width()).min(room(y, dy, luma.height()));
        let sign = if self.inverted { -1 } else { 1 };
        let excess = self.level.excesses(x, y, dx, dy);
        let lightness = |steps: i32| sign * excess(steps);
        let near = reach.min(room) + 1;
        let gap = (1..near).find(|&steps| lightness(steps) > self.margin)?;
        // The gap is a third of the centre, which reaches at most so far back.
        let near = near.min(gap + reach / 3 + 2);
        let ring = (gap + 1..near).find(|&steps| lightness(steps) < -self.margin)?;
        let far = (2 * ring + 1).min(room) + 1;
        let beyond = (ring + 1..far).find(|&steps| lightness(steps) > self.margin);
        Some([gap, ring, beyond.unwrap_or(far)])
    }
}
