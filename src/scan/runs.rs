//! Spots finders by their 1:1:3:1:1 runs. This is the last stage that touches every pixel.

use glam::{Mat2, Vec2};

use super::fitting::LeastSquares;
use super::kernels;
use super::threshold::Thresholded;

/// A finder's centre is three modules high, so every other row meets it down to 0.7 px a module.
const ROW_STEP: usize = 2;

/// How much longer a finder may be along one line than along its row, under perspective.
const MAX_STRETCH: i32 = 4;

/// Something that looks like a finder along several lines, in the pixels of its level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub centre: Vec2,
    /// Takes the unit circle to the average outline of the central module's neighbours.
    pub shape: Mat2,
    pub inverted: bool,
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

/// Calls `visit` with each spot on a level. `skip` can rule a place out before it is checked.
pub(super) fn spots(level: &Thresholded<'_>, open: bool, mut visit: impl FnMut(Spot) -> bool) {
    let width = level.frame.width();
    let (mut thresholds, mut bits, mut starts, mut marks) = Default::default();
    // For each column, the row down to which it crosses a centre that has been dealt with.
    let mut settled = vec![0; width];
    for y in (1..level.frame.height()).step_by(ROW_STEP) {
        if y < ROW_STEP || level.differs(y, y - ROW_STEP) {
            level.spread_row(y, &mut thresholds);
        }
        kernels::binarise(level.frame.row(y), &thresholds, level.margin, &mut bits);
        kernels::run_starts(&bits, width, &mut starts);
        kernels::mark_fives(&starts, |bounds| is_finder(bounds, open), &mut marks);
        for (run, _) in marks.iter().enumerate().filter(|&(_, &marked)| marked) {
            let (from, to) = (starts[run + 2], starts[run + 3]);
            let x = (from + to) as usize / 2;
            if settled[x] > y {
                continue;
            }
            let inverted = bits[x / 64] >> (x % 64) & 1 == 0;
            let span = starts[run + 4] - starts[run + 1];
            let probe = Probe {
                level,
                inverted,
                open,
                reach: MAX_STRETCH * span / 2 + 2,
            };
            if let Some((spot, core_height)) = probe.cross_check(x as i32, y as i32) {
                let accepted = visit(spot);
                let rows = if accepted {
                    core_height
                } else {
                    core_height / 3.0
                };
                settled[from as usize..to as usize].fill(y + rows as usize + 1);
            }
        }
    }
}

/// Follows runs outward from a point.
struct Probe<'a> {
    level: &'a Thresholded<'a>,
    inverted: bool,
    open: bool,
    /// The most steps that the centre and the gap round it may take.
    reach: i32,
}

/// A line across a finder, in steps along it.
#[derive(Clone, Copy)]
struct Chord {
    /// From where the probe began to the finder's middle.
    offset: f32,
    module: f32,
}

impl Probe<'_> {
    /// The spot, and the height of its centre.
    fn cross_check(&self, x: i32, y: i32) -> Option<(Spot, f32)> {
        let down = self.chord(x, y, 0, 1)?;
        let centre_y = y as f32 + 0.5 + down.offset;
        let across = self.chord(x, centre_y as i32, 1, 0)?;
        let centre = Vec2::new(x as f32 + 0.5 + across.offset, centre_y);
        let diagonals =
            [1, -1].map(|dy| (1, dy, self.chord(centre.x as i32, centre.y as i32, 1, dy)));
        if diagonals.iter().all(|(.., chord)| chord.is_none()) {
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
        };
        shape.is_finite().then_some((spot, 3.0 * down.module))
    }

    fn chord(&self, x: i32, y: i32, dx: i32, dy: i32) -> Option<Chord> {
        let [c, b, a] = self.walk(x, y, -dx, -dy)?.map(|steps| 1 - steps);
        let [d, e, f] = self.walk(x, y, dx, dy)?;
        // A diagonal's steps are longer, so a small finder has too few for the usual test.
        let scale = 1 + (dx * dy).abs();
        let bounds = [a, b, c, d, e, f].map(|bound| bound * scale);
        let rounded = |bounds: [i32; 6]| is_finder(bounds, self.open);
        (rounded(bounds) || e - b <= 8 && scale == 2).then(|| Chord {
            offset: (b + c + d + e) as f32 / 4.0 - 0.5,
            module: (d - b + e - c) as f32 / 8.0,
        })
    }

    /// The steps to the first pixel past the centre, past the gap, and past the ring.
    #[inline]
    fn walk(&self, mut x: i32, mut y: i32, dx: i32, dy: i32) -> Option<[i32; 3]> {
        let (width, height) = (self.level.frame.width(), self.level.frame.height());
        let margin = i32::from(self.level.margin);
        let mut sign = if self.inverted { -1 } else { 1 };
        let (mut ends, mut steps) = ([0; 3], 0);
        for (run, end) in ends.iter_mut().enumerate() {
            let limit = if run < 2 { self.reach } else { 2 * steps + 1 };
            loop {
                (x, y, steps) = (x + dx, y + dy, steps + 1);
                if steps > limit || x as usize >= width || y as usize >= height {
                    if run < 2 {
                        return None;
                    }
                    break;
                }
                if sign * self.level.excess(x as usize, y as usize) > margin {
                    break;
                }
            }
            (*end, sign) = (steps, -sign);
        }
        Some(ends)
    }
}
