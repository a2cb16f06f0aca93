//! Spots finders by their 1:1:3:1:1 runs. This is the last stage that touches every pixel.

use glam::{Mat2, Vec2};

use super::fitting::LeastSquares;
use super::kernels;
use super::threshold::Thresholded;

/// A finder's centre is three modules high, so every other row meets it down to 0.7 px a module.
const ROW_STEP: usize = 2;

/// How much longer a finder may be along one line than along its row, under perspective.
const MAX_STRETCH: i32 = 4;

/// The least contrast between the centre and the gaps, in margins.
const LEAST_CONTRAST: u8 = 4;

/// A centre narrower than this many pixels may show on one row only. It must have a little more
/// contrast instead, since noise makes such runs all the time.
const SMALL_CORE: usize = 7;

/// What the lines through a spot with a closed ring must add up to: one diagonal may be lost to skew
/// or to a nicked corner.
const CLOSED_CHORDS: u8 = 8;

/// A diagonal that crosses the centre and both gaps in so few steps is too coarse to judge.
const TINY_DIAGONAL: i32 = 8;

/// What counts as a finder's runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    /// From a centre this many pixels wide, one outer run may go on into a dark surround.
    pub open_from: i32,
    /// What the four lines through such a spot must add up to: 3 for each that shows a whole finder,
    /// and 2 for each that shows one with an open end.
    pub min_chords: u8,
}

/// Something that looks like a finder along several lines, in the pixels of its level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub centre: Vec2,
    /// Takes the unit circle to the average outline of the central module's neighbours.
    pub shape: Mat2,
    pub inverted: bool,
    /// Whether all four lines through it showed a finder.
    pub on_all_lines: bool,
}

/// Whether five runs with these bounds are 1:1:3:1:1.
///
/// Widths are taken from an edge to the next of the same kind, which spreading ink cannot change.
/// With `open`, one outer run may go on into a dark surround.
#[inline(always)]
fn is_finder([a, b, c, d, e, f]: [i32; 6], open: bool) -> bool {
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

/// Calls `visit` with each spot on a level; it answers whether the spot was a finder.
pub(super) fn spots(
    level: &Thresholded<'_>,
    rules: Rules,
    finest: bool,
    mut visit: impl FnMut(Spot) -> bool,
) {
    let width = level.frame.width();
    let (mut thresholds, mut bits, mut starts, mut marks) = Default::default();
    // A finer level will show the smallest finders better.
    let least_core = if finest { 3 } else { 5 };
    // A coarser level will show those that are much wider than the local means.
    let widest_core = 2 * level.window() as i32;
    // For each column: the last row on which it crossed a likely centre, and the row down to which
    // it has been dealt with.
    let (mut last_seen, mut settled) = (vec![0; width], vec![0; width]);
    for y in (1..level.frame.height()).step_by(ROW_STEP) {
        if y < ROW_STEP || level.differs(y, y - ROW_STEP) {
            level.spread_row(y, &mut thresholds);
        }
        let row = level.frame.row(y);
        kernels::binarise(row, &thresholds, level.margin, &mut bits);
        kernels::run_starts(&bits, width, &mut starts);
        kernels::find_fives(
            &starts,
            |bounds| {
                let core = bounds[3] - bounds[2];
                is_finder(bounds, core >= rules.open_from)
                    & (core >= least_core)
                    & (core <= widest_core)
            },
            &mut marks,
        );
        for &run in &marks {
            let [before, from, to, after] = [1, 2, 3, 4].map(|bound| starts[run + bound] as usize);
            let x = (from + to) / 2;
            // Chance rarely repeats itself on the next row, but a finder of some size must.
            let repeated = last_seen[x] + ROW_STEP == y;
            last_seen[x - 1..=x + 1].fill(y);
            last_seen[x - (to - from) / 4..x + (to - from) / 4].fill(y);
            let gaps = [(before + from) / 2, (to + after) / 2];
            let contrast = gaps
                .map(|gap| row[gap].abs_diff(row[x]))
                .into_iter()
                .min()
                .unwrap_or(0);
            let margin = level.margin_at(x, y);
            let small = to - from < SMALL_CORE;
            if settled[x] > y
                || !(repeated || small)
                || contrast < LEAST_CONTRAST * (margin + u8::from(small))
            {
                continue;
            }
            let inverted = bits[x / 64] >> (x % 64) & 1 == 0;
            let reach = MAX_STRETCH * (after - before) as i32 / 2 + 2;
            let open = (to - from) as i32 >= rules.open_from;
            let probe = Probe {
                level,
                inverted,
                open,
                min_chords: if open {
                    rules.min_chords
                } else {
                    CLOSED_CHORDS
                },
                margin: margin.into(),
                reach,
            };
            let rows = match probe.cross_check(x as i32, y as i32) {
                Some(spot) if visit(spot) => to - from,
                _ => (to - from) / 3,
            };
            settled[from..to].fill(y + rows + 1);
        }
    }
}

/// Follows runs outward from a point.
struct Probe<'a> {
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
    /// From where the probe began to the finder's middle.
    offset: f32,
    module: f32,
    /// Whether the ring ends on both sides.
    closed: bool,
}

impl Probe<'_> {
    fn cross_check(&self, x: i32, y: i32) -> Option<Spot> {
        let down = self.chord(x, y, 0, 1)?;
        let centre_y = y as f32 + 0.5 + down.offset;
        let across = self.chord(x, centre_y as i32, 1, 0)?;
        let centre = Vec2::new(x as f32 + 0.5 + across.offset, centre_y);
        let diagonals =
            [1, -1].map(|dy| (1, dy, self.chord(centre.x as i32, centre.y as i32, 1, dy)));

        let whole = [Some(down), Some(across), diagonals[0].2, diagonals[1].2]
            .map(|chord| chord.map_or(0, |chord| if chord.closed { 3 } else { 2 }));
        if whole.iter().sum::<u8>() < self.min_chords {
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
        let spot = Spot {
            centre,
            shape,
            inverted: self.inverted,
            on_all_lines: !whole.contains(&0),
        };
        shape.is_finite().then_some(spot)
    }

    fn chord(&self, x: i32, y: i32, dx: i32, dy: i32) -> Option<Chord> {
        let [d, e, f] = self.walk(x, y, dx, dy, self.reach)?;
        // The gap and the ring together are two modules, and the way from here to the ring at most
        // four. Most chance runs fail this, which spares the walk back.
        if e > 3 * (f - d) + 1 {
            return None;
        }
        // The centre is at most five gaps wide, however ink has spread, and about half of it is known.
        let [c, b, a] = self
            .walk(x, y, -dx, -dy, 2 * e + 3 * (e - d) + 2)?
            .map(|steps| 1 - steps);
        // A diagonal's steps are longer, so its runs are counted double to allow for their rounding.
        let bounds = [a, b, c, d, e, f].map(|bound| bound << (dx * dy).abs());
        let closed = is_finder(bounds, false);
        (closed || self.open && is_finder(bounds, true) || dx * dy != 0 && e - b <= TINY_DIAGONAL)
            .then(|| Chord {
                offset: (b + c + d + e) as f32 / 4.0 - 0.5,
                module: (d - b + e - c) as f32 / 8.0,
                closed,
            })
    }

    /// The steps to the first pixel past the centre, past the gap, and past the ring. The first two
    /// must lie within reach.
    #[inline]
    fn walk(&self, x: i32, y: i32, dx: i32, dy: i32, reach: i32) -> Option<[i32; 3]> {
        let room = |at: i32, step: i32, side: usize| match step {
            0 => i32::MAX,
            1 => side as i32 - 1 - at,
            _ => at,
        };
        let frame = self.level.frame;
        let room = room(x, dx, frame.width()).min(room(y, dy, frame.height()));
        let sign = if self.inverted { -1 } else { 1 };
        let lightness = |steps: i32| {
            sign * self
                .level
                .excess((x + steps * dx) as usize, (y + steps * dy) as usize)
        };
        let near = reach.min(room) + 1;
        let gap = (1..near).find(|&steps| lightness(steps) > self.margin)?;
        let ring = (gap + 1..near).find(|&steps| lightness(steps) < -self.margin)?;
        let far = (2 * ring + 1).min(room) + 1;
        let beyond = (ring + 1..far).find(|&steps| lightness(steps) > self.margin);
        Some([gap, ring, beyond.unwrap_or(far)])
    }
}
