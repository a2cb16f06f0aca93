//! Dark, compact regions at every threshold, from one pass over the pixels in order of grey.

use std::num::Wrapping;

use glam::{Mat2, Vec2};

use super::texture::{Window, areas};
use crate::order::rising;
use crate::scan::geometry::Quad;
use crate::scan::image::{Area, Luma, Pyramid};

/// The areas in pixels that one level is searched for. They span more than a factor of four, so a
/// region of any size suits some level.
const AREAS: std::ops::Range<u32> = 48..700;

/// The tiles beyond a window that its symbol may reach, and how far from a blob's centre a window may
/// lie, in halves of its side.
const REACH: usize = 3;
const MIDDLE: f32 = 0.9;

/// A region is looked at again when it has grown by one part in so many.
const GROWTH: u32 = 8;

/// The least share of the parallelogram with its moments that a region must fill.
const MIN_FILL: f32 = 0.7;

/// A region as the parallelogram that has its area's moments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blob {
    pub centre: Vec2,
    /// Takes some square of side 2 to it. The moments do not tell how that square is turned.
    pub shape: Mat2,
    /// Whether it is lighter than what is round it.
    pub inverted: bool,
    /// The share of the parallelogram that it fills.
    pub fill: f32,
    /// The level that showed it.
    pub level: usize,
    /// That of the best window in its middle.
    pub score: f32,
}

impl Blob {
    /// In some turn.
    pub(crate) fn outline(&self) -> Quad {
        Quad(
            Quad::between(Vec2::NEG_ONE, Vec2::ONE)
                .0
                .map(|corner| self.centre + self.shape * corner),
        )
    }

    /// How many times as long as wide it is.
    pub(crate) fn elongation(&self) -> f32 {
        let mean = (self.shape.x_axis.length_squared() + self.shape.y_axis.length_squared())
            / (2.0 * self.shape.determinant());
        mean + (mean * mean - 1.0).max(0.0).sqrt()
    }

    pub(crate) fn side(&self) -> f32 {
        2.0 * self.shape.determinant().sqrt()
    }
}

#[derive(Clone, Copy, Default)]
struct Component {
    /// Of 1, x and y in the low halves, and of x², xy and y², which may wrap, in the high ones.
    sums: [u64; 3],
    /// The area at which to look at it next.
    next_look: u32,
}

/// The blobs of either polarity round these windows on a level, each at several stages of its growth.
pub(crate) fn blobs(
    pyramid: &Pyramid<'_>,
    level: usize,
    mut windows: Vec<Window>,
    stops: impl Fn() -> bool,
) -> Vec<Blob> {
    let areas = areas(pyramid, level, &mut windows, REACH)
        .into_iter()
        .take_while(|_| !stops());
    let mut blobs = Vec::from_iter(areas.flat_map(|area| blobs_in(pyramid, level, area)));
    let mut scores = Vec::from_iter(windows.iter().map(|window| (window.centre(), window.score)));
    scores.sort_by_cached_key(|own| rising(own.0.y));
    blobs.retain_mut(|blob| {
        let (to_blob, reach) = (
            blob.shape.inverse(),
            Vec2::new(blob.shape.row(0).length(), blob.shape.row(1).length()),
        );
        let [first, end] = [-reach.y, reach.y]
            .map(|step| scores.partition_point(|own| own.0.y < blob.centre.y + step));
        for &(centre, score) in &scores[first..end] {
            let offset = centre - blob.centre;
            if offset.x.abs() < reach.x && (to_blob * offset).length() < MIDDLE {
                blob.score = blob.score.max(score);
            }
        }
        blob.score > f32::MIN
    });
    blobs
}

fn blobs_in(pyramid: &Pyramid<'_>, level: usize, area: Area) -> Vec<Blob> {
    let (luma, mut blobs) = (pyramid.levels()[level].part(area), Vec::new());
    let mut places = by_grey(luma);
    // A border of pixels that never join spares the checks at the edges.
    let stride = luma.width() + 2;
    for inverted in [false, true] {
        let mut labels = vec![0; stride * (luma.height() + 2)];
        flood(&places, &mut labels, stride, |region, pixel| {
            blobs.extend(region.blob(pixel, area.low.as_vec2(), level, inverted));
        });
        places.reverse();
    }
    blobs
}

/// Floods these places in their order, and shows each region as it grows, with its latest pixel.
/// The labels start as 0, which is no region's.
fn flood(
    places: &[[u16; 2]],
    labels: &mut [u32],
    stride: usize,
    mut look: impl FnMut(&Component, [u32; 2]),
) {
    let (mut parents, mut regions) = (vec![0_u32], vec![Component::default()]);
    let index = |[x, y]: [u16; 2]| (usize::from(y) + 1) * stride + usize::from(x) + 1;
    for &place in places {
        let at = index(place);
        let label = |near: usize| parents[parents[labels[near] as usize] as usize];
        let near = [
            label(at - 1),
            label(at + 1),
            label(at - stride),
            label(at + stride),
        ];
        let mut root = near[0].max(near[1]).max(near[2].max(near[3]));
        // Most pixels touch one region, and finding that out takes only this branch.
        let is_one = near
            .iter()
            .fold(true, |all, &own| all & ((own == 0) | (own == root)));
        if root == 0 {
            root = regions.len() as u32;
            parents.push(root);
            regions.push(Component::default());
        } else if !is_one | (parents[root as usize] != root) {
            root = join(near, &mut parents, &mut regions);
        }
        labels[at] = root;
        let (region, [x, y]) = (&mut regions[root as usize], place.map(u64::from));
        region.add([1 | (x * x) << 32, x | (x * y) << 32, y | (y * y) << 32]);
        let area = region.area();
        if (area >= region.next_look.max(AREAS.start)) & (area < AREAS.end) {
            region.next_look = area + area / GROWTH;
            look(region, place.map(u32::from));
        }
    }
}

/// Joins the regions of these labels to the largest of them, and returns its own.
fn join(labels: [u32; 4], parents: &mut [u32], regions: &mut [Component]) -> u32 {
    let roots = labels.map(|mut label| {
        while parents[label as usize] != label {
            parents[label as usize] = parents[parents[label as usize] as usize];
            label = parents[label as usize];
        }
        label as usize
    });
    let larger = |a: usize, b: usize| {
        if regions[b].area() > regions[a].area() {
            b
        } else {
            a
        }
    };
    let kept = larger(larger(roots[0], roots[1]), larger(roots[2], roots[3]));
    let (mut whole, next_look) = (Component::default(), regions[kept].next_look);
    for root in roots {
        whole.add(std::mem::take(&mut regions[root]).sums);
        parents[root] = kept as u32;
    }
    whole.next_look = next_look;
    (regions[kept], parents[0]) = (whole, 0);
    kept as u32
}

/// The places of the pixels, the darkest first, by a counting sort.
fn by_grey(luma: Luma<'_>) -> Vec<[u16; 2]> {
    let rows = (0..=u16::MAX).take(luma.height());
    let pixels = rows.flat_map(|y| {
        (0..=u16::MAX)
            .zip(luma.row(y.into()))
            .map(move |(x, &grey)| ([x, y], usize::from(grey)))
    });
    let mut starts = [0_u32; 257];
    pixels.clone().for_each(|(_, grey)| starts[grey + 1] += 1);
    (1..starts.len()).for_each(|grey| starts[grey] += starts[grey - 1]);
    let mut places = vec![[0; 2]; starts[256] as usize];
    pixels.for_each(|(place, grey)| {
        places[starts[grey] as usize] = place;
        starts[grey] += 1;
    });
    places
}

impl Component {
    fn area(&self) -> u32 {
        self.sums[0] as u32
    }

    fn add(&mut self, sums: [u64; 3]) {
        self.sums = std::array::from_fn(|at| self.sums[at].wrapping_add(sums[at]));
    }

    /// About one of its own pixels the moments are small, so that wrapping has done no harm.
    fn blob(&self, pixel: [u32; 2], origin: Vec2, level: usize, inverted: bool) -> Option<Blob> {
        let [[n, x, y], [xx, xy, yy]] =
            [0, 32].map(|shift| self.sums.map(|sum| Wrapping((sum >> shift) as u32)));
        let [u, v] = pixel.map(Wrapping);
        let (dx, dy) = (x - n * u, y - n * v);
        let moved = [
            dx,
            dy,
            xx - u * (x + dx),
            xy - u * y - v * dx,
            yy - v * (y + dy),
        ];
        let [x, y, xx, xy, yy] = moved.map(|sum| sum.0 as i32 as f32 / n.0 as f32);
        // A square of side 2 has a variance of a third, and a pixel one of a twelfth.
        let [xx, xy, yy] = [xx - x * x + 1.0 / 12.0, xy - x * y, yy - y * y + 1.0 / 12.0]
            .map(|variance| 3.0 * variance);
        let shape =
            Mat2::from_cols_array(&[xx.sqrt(), xy / xx.sqrt(), 0.0, (yy - xy * xy / xx).sqrt()]);
        let (fill, scale) = (
            n.0 as f32 / (4.0 * shape.determinant()),
            (1 << level) as f32,
        );
        let blob = Blob {
            centre: (origin + Vec2::new(x + u.0 as f32, y + v.0 as f32) + 0.5) * scale,
            shape: shape * scale,
            inverted,
            fill,
            level,
            score: f32::MIN,
        };
        (fill >= MIN_FILL).then_some(blob)
    }
}
