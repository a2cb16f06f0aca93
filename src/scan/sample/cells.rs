//! Learns which part of a cell tells dark from light.
//!
//! Centre dots, halftones, thin and fat ink and peened dots all change a module's shape and leave
//! the lattice alone. The best weighting of points in a cell is the one that splits the data cells
//! most cleanly in two. Finders are no guide, since styled codes draw them unlike the data.

use glam::Vec2;

use crate::recover::{ModuleMap, SoftGrid};
use crate::scan::geometry::{LeastSquares, Mesh, pitch};
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;

/// Points along each side of a cell.
const POINTS: usize = 5;

/// The points, the mean of the cells round about, and a constant.
const TERMS: usize = POINTS * POINTS + 2;

/// With fewer pixels to a module than this, a cell has no parts to tell apart.
const MIN_PITCH: f32 = 3.5;

/// Keeps the weights small, against the variance of the points.
const RIDGE: f32 = 0.03;

/// How far the border between dark and light follows their scatter: less than all the way, since
/// that is itself measured from a first border.
const BORDER_SHIFT: f32 = 0.8;

/// About this many cells are enough to learn from.
const LESSONS: usize = 1200;

/// The soft grids by the very centre of each cell, and by the weighting learnt from that. `fixed`
/// is not 0 at the modules that hold no data.
pub(crate) fn by_cell_shape(
    pyramid: &Pyramid<'_>,
    mesh: &Mesh,
    fixed: &ModuleMap,
    inverted: bool,
) -> Vec<SoftGrid> {
    if pitch(mesh.middle_axes()) < MIN_PITCH {
        return Vec::new();
    }
    let cells = sample(pyramid, mesh, fixed, inverted);
    let data = (0..cells.len()).filter(|&at| fixed.values[at] == 0.0);
    let lessons: Vec<usize> = data.step_by((cells.len() / LESSONS) | 1).collect();
    let mut equations = LeastSquares::<TERMS>::new();
    lessons
        .iter()
        .for_each(|&at| equations.add(cells[at], 0.0, 1.0));
    let energy: f32 = lessons.iter().map(|&at| cells[at][TERMS / 2].powi(2)).sum();
    (0..TERMS - 1).for_each(|term| equations.prefer(term, 0.0, RIDGE * energy));

    let map = |values: Vec<f32>| ModuleMap { values, ..*fixed };
    let centres = split(
        map(cells.iter().map(|cell| cell[POINTS * POINTS / 2]).collect()),
        &lessons,
    );
    let mut learnt = centres.clone();
    for _ in 0..4 {
        let mut targets = [0.0; TERMS];
        for &at in &lessons {
            let label = learnt.reliability.values[at].copysign(learnt.darkness.values[at]);
            targets
                .iter_mut()
                .zip(cells[at])
                .for_each(|(sum, term)| *sum += label * term);
        }
        let Some(weights) = equations.solve_for(targets) else {
            return vec![centres];
        };
        let weigh = |cell: &[f32; TERMS]| {
            cell.iter()
                .zip(weights)
                .map(|(term, weight)| term * weight)
                .sum()
        };
        learnt = split(map(cells.iter().map(weigh).collect()), &lessons);
    }
    vec![centres, learnt]
}

/// The ink at each cell's points, about its mean over the symbol.
fn sample(
    pyramid: &Pyramid<'_>,
    mesh: &Mesh,
    like: &ModuleMap,
    inverted: bool,
) -> Vec<[f32; TERMS]> {
    const LANES: usize = 32;
    let view = pyramid.view_spanning(pitch(mesh.middle_axes()), POINTS as f32);
    let offsets: [Vec2; LANES] = std::array::from_fn(|at| {
        (Vec2::new((at % POINTS) as f32, (at / POINTS) as f32) + 0.5) / POINTS as f32 - 0.5
    });
    let sign = if inverted { 1.0 } else { -1.0 };
    let mut cells = vec![[1.0; TERMS]; like.values.len()];
    let mut means = like.clone();
    vectorised!(
        for (at, (cell, mean)) in cells.iter_mut().zip(&mut means.values).enumerate() {
            let (centre, axes) =
                mesh.at(Vec2::new((at % like.width) as f32, (at / like.width) as f32) + 0.5);
            let (mut xs, mut ys) = ([0.0; LANES], [0.0; LANES]);
            for i in 0..LANES {
                xs[i] = centre.x + axes.x_axis.x * offsets[i].x + axes.y_axis.x * offsets[i].y;
                ys[i] = centre.y + axes.x_axis.y * offsets[i].x + axes.y_axis.y * offsets[i].y;
            }
            let points = &mut cell[..POINTS * POINTS];
            points
                .iter_mut()
                .zip(view.gather(xs, ys))
                .for_each(|(ink, grey)| *ink = sign * grey);
            *mean = points.iter().sum::<f32>() / points.len() as f32;
        }
    );
    let around = means
        .box_sum(3)
        .zip(&like.map(|_| 1.0).box_sum(3), |sum, count| sum / count);
    let mean = means.mean();
    for (cell, &around) in cells.iter_mut().zip(&around.values) {
        cell[TERMS - 2] = around;
        cell[..TERMS - 1].iter_mut().for_each(|ink| *ink -= mean);
    }
    cells
}

/// Splits the values into two clusters, as those of the lessons fall.
fn split(values: ModuleMap, lessons: &[usize]) -> SoftGrid {
    let all = || lessons.iter().map(|&at| values.values[at]);
    let mean = |values: &mut dyn Iterator<Item = f32>| {
        let (sum, count) = values.fold((0.0, 1e-6), |(sum, count), value| {
            (sum + value, count + 1.0)
        });
        sum / count
    };
    let (mut middle, mut swing) = (mean(&mut all()), 0.0);
    for _ in 0..4 {
        let [light, dark] =
            [false, true].map(|dark| mean(&mut all().filter(|&value| (value > middle) == dark)));
        (middle, swing) = (light.midpoint(dark), ((dark - light) / 2.0).max(1e-3));
    }
    // Patchy ink scatters far more than paper does, so the border lies nearer to the tighter cluster.
    let [light, dark] = [-1.0, 1.0].map(|sign| {
        let own = all().filter(|&value| sign * (value - middle) > 0.0);
        mean(&mut own.map(|value| (value - middle - sign * swing).abs())) + 0.03 * swing
    });
    let border = middle + swing * BORDER_SHIFT * (light - dark) / (light + dark);
    let darkness = values.map(|value| {
        (value - border) / (border - middle - swing * (value - border).signum()).abs()
    });
    let scatter = mean(&mut all().map(|value| ((value - middle).abs() / swing - 1.0).powi(2)));
    SoftGrid {
        reliability: darkness
            .map(|darkness| (darkness.abs() / (2.0 * scatter + 0.25)).tanh().min(0.99)),
        darkness,
    }
}
