//! Dark, compact regions at every threshold, from one pass over the pixels in order of grey.

use std::num::Wrapping;

use glam::{Mat2, Vec2};

use super::texture::Texture;
use crate::scan::geometry::Quad;
use crate::scan::image::{Luma, Pyramid};

/// The areas in pixels that one level is searched for. They span more than a factor of four, so a
/// region of any size suits some level.
const AREAS: std::ops::Range<u32> = 48..700;

/// On the levels before this one, only bold places are searched, so there smaller regions can be
/// afforded: a symbol of a pixel a module has this area on the finest that `normal` searches.
const TINY: (usize, u32) = (3, 30);

/// A region is looked at again when it has grown by one part in so many.
const GROWTH: u32 = 5;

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

/// The sums of 1, x, y, x², xy and y², which may wrap, and the area at which to look at it next.
#[derive(Clone, Copy, Default)]
struct Component([u32; 8]);

/// The blobs of either polarity where a level has a symbol's texture, each at several stages of its growth.
pub(crate) fn blobs(
    pyramid: &Pyramid<'_>,
    level: usize,
    texture: &Texture,
    is_known: impl Fn(Vec2, f32) -> bool,
) -> Vec<Blob> {
    let (luma, mut blobs) = (pyramid.levels()[level], Vec::new());
    if let Some(mask) = texture.areas(pyramid, level, is_known) {
        let mut places = by_grey(luma, &mask);
        // A border of pixels that never join spares the checks at the edges.
        let stride = luma.width() + 2;
        let mut labels = vec![0; stride * (luma.height() + 2)];
        let least = if level < TINY.0 { TINY.1 } else { AREAS.start };
        for inverted in [false, true] {
            flood(&places, &mut labels, stride, least, |region, pixel| {
                blobs.extend(region.blob(pixel, level, inverted));
            });
            places.reverse();
        }
    }
    blobs
}

/// Floods these places in their order, and shows each region as it grows, with its latest pixel.
/// The labels start and end as 0, which is no region's.
fn flood(
    places: &[[u16; 2]],
    labels: &mut [u32],
    stride: usize,
    least: u32,
    mut look: impl FnMut(&Component, [u32; 2]),
) {
    let (mut parents, mut regions) = (vec![0_u32], vec![Component::default()]);
    let index = |[x, y]: [u16; 2]| (usize::from(y) + 1) * stride + usize::from(x) + 1;
    for &place in places {
        let at = index(place);
        let near = [at - 1, at + 1, at - stride, at + stride];
        let near = near.map(|near| parents[parents[labels[near] as usize] as usize]);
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
        let (region, [x, y]) = (&mut regions[root as usize], place.map(u32::from));
        region.add(Component([1, x, y, x * x, x * y, y * y, 0, 0]));
        let (area, next_look) = (region.0[0], region.0[6]);
        if (area >= next_look.max(least)) & (area < AREAS.end) {
            region.0[6] = area + area / GROWTH;
            look(region, [x, y]);
        }
    }
    places.iter().for_each(|&place| labels[index(place)] = 0);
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
        if regions[b].0[0] > regions[a].0[0] {
            b
        } else {
            a
        }
    };
    let kept = larger(larger(roots[0], roots[1]), larger(roots[2], roots[3]));
    let (mut whole, next_look) = (Component::default(), regions[kept].0[6]);
    for root in roots {
        whole.add(std::mem::take(&mut regions[root]));
        parents[root] = kept as u32;
    }
    whole.0[6] = next_look;
    (regions[kept], parents[0]) = (whole, 0);
    kept as u32
}

/// The places of the pixels that a mask has, the darkest first, by a counting sort.
fn by_grey(luma: Luma<'_>, mask: &[u8]) -> Vec<[u16; 2]> {
    const GROUP: usize = 8;
    let (mut pixels, mut starts) = (Vec::new(), [0; 257]);
    for (y, mask) in (0..=u16::MAX).zip(mask.chunks_exact(luma.width())) {
        let groups = luma.row(y.into()).chunks(GROUP).zip(mask.chunks(GROUP));
        for (left, (greys, mask)) in (0..=u16::MAX).step_by(GROUP).zip(groups) {
            if mask.first_chunk() == Some(&[0; GROUP]) {
                continue;
            }
            for (x, (&grey, &is_in)) in (left..=u16::MAX).zip(greys.iter().zip(mask)) {
                if is_in != 0 {
                    pixels.push(([x, y], grey));
                    starts[usize::from(grey) + 1] += 1;
                }
            }
        }
    }
    (1..starts.len()).for_each(|grey| starts[grey] += starts[grey - 1]);
    let mut places = vec![[0; 2]; pixels.len()];
    for (place, grey) in pixels {
        places[starts[usize::from(grey)]] = place;
        starts[usize::from(grey)] += 1;
    }
    places
}

impl Component {
    fn add(&mut self, other: Self) {
        self.0 = std::array::from_fn(|at| self.0[at].wrapping_add(other.0[at]));
    }

    /// About one of its own pixels the moments are small, so that wrapping has done no harm.
    fn blob(&self, pixel: [u32; 2], level: usize, inverted: bool) -> Option<Blob> {
        let ([n, x, y, xx, xy, yy, ..], [u, v]) = (self.0.map(Wrapping), pixel.map(Wrapping));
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
            centre: (Vec2::new(x + u.0 as f32, y + v.0 as f32) + 0.5) * scale,
            shape: shape * scale,
            inverted,
            fill,
            level,
        };
        (fill >= MIN_FILL).then_some(blob)
    }
}
