//! Dark, compact regions at every threshold, from one pass over the pixels in order of grey.

use glam::{Mat2, Vec2};

use super::texture::Texture;
use crate::scan::geometry::Quad;
use crate::scan::image::{Luma, Pyramid};

/// The areas in pixels that one level is searched for. They span more than a factor of four, so a
/// region of any size suits some level.
const AREAS: std::ops::Range<u64> = 48..1500;

/// A region is looked at again when it has grown by one part in so many.
const GROWTH: u64 = 5;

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

#[derive(Clone, Copy, Default)]
struct Component {
    /// The sums of 1, x, y, x², xy and y².
    moments: [u64; 6],
    next_look: u64,
}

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
        grow(luma, &places, level, false, &mut blobs);
        places.reverse();
        grow(luma, &places, level, true, &mut blobs);
    }
    blobs
}

/// Floods these places in their order.
fn grow(
    luma: Luma<'_>,
    places: &[(u16, u16)],
    level: usize,
    inverted: bool,
    blobs: &mut Vec<Blob>,
) {
    // A border of pixels that never join spares the checks at the edges.
    const NONE: u32 = u32::MAX;
    let stride = luma.width() + 2;
    let mut parents = vec![NONE; stride * (luma.height() + 2)];
    // A root's entry has this bit, and the position of its region.
    const ROOT: u32 = 1 << 31;
    let mut regions: Vec<Component> = Vec::new();
    for &(x, y) in places {
        let at = (usize::from(y) + 1) * stride + usize::from(x) + 1;
        let mut root = None;
        for near in [at - 1, at + 1, at - stride, at + stride] {
            if parents[near] == NONE {
                continue;
            }
            let mut other = near;
            while parents[other] & ROOT == 0 {
                other = parents[other] as usize;
            }
            if other != near {
                parents[near] = other as u32;
            }
            let own = *root.get_or_insert(other);
            if own != other {
                let [a, b] = [own, other].map(|root| (parents[root] & !ROOT) as usize);
                let (kept, gone) = if regions[a].moments[0] >= regions[b].moments[0] {
                    (own, other)
                } else {
                    (other, own)
                };
                let moments = regions[(parents[gone] & !ROOT) as usize].moments;
                regions[(parents[kept] & !ROOT) as usize].add(moments);
                (parents[gone], root) = (kept as u32, Some(kept));
            }
        }
        parents[at] = root.map_or(ROOT | regions.len() as u32, |root| root as u32);
        if root.is_none() {
            regions.push(Component {
                next_look: AREAS.start,
                ..Component::default()
            });
        }
        let region = &mut regions[(parents[root.unwrap_or(at)] & !ROOT) as usize];
        let (x, y) = (u64::from(x), u64::from(y));
        region.add([1, x, y, x * x, x * y, y * y]);
        let area = region.moments[0];
        if area >= region.next_look && area < AREAS.end {
            region.next_look = area + area / GROWTH;
            blobs.extend(region.blob(level, inverted));
        }
    }
}

/// The places of the pixels that a mask has, the darkest first, by a counting sort.
fn by_grey(luma: Luma<'_>, mask: &[u8]) -> Vec<(u16, u16)> {
    let (mut pixels, mut starts) = (Vec::new(), [0; 257]);
    for (y, mask) in (0..=u16::MAX).zip(mask.chunks_exact(luma.width())) {
        if !mask.contains(&1) {
            continue;
        }
        for (x, (&grey, _)) in (0..=u16::MAX)
            .zip(luma.row(y.into()).iter().zip(mask))
            .filter(|pixel| *pixel.1.1 != 0)
        {
            pixels.push((x, y, grey));
            starts[usize::from(grey) + 1] += 1;
        }
    }
    (1..starts.len()).for_each(|grey| starts[grey] += starts[grey - 1]);
    let mut places = vec![(0, 0); pixels.len()];
    for (x, y, grey) in pixels {
        places[starts[usize::from(grey)]] = (x, y);
        starts[usize::from(grey)] += 1;
    }
    places
}

impl Component {
    fn add(&mut self, moments: [u64; 6]) {
        self.moments
            .iter_mut()
            .zip(moments)
            .for_each(|(sum, more)| *sum += more);
    }

    fn blob(&self, level: usize, inverted: bool) -> Option<Blob> {
        let [_, x, y, xx, xy, yy] = self.moments.map(|sum| sum as f64 / self.moments[0] as f64);
        // A square of side 2 has a variance of a third, and a pixel one of a twelfth.
        let [xx, xy, yy] = [xx - x * x + 1.0 / 12.0, xy - x * y, yy - y * y + 1.0 / 12.0]
            .map(|variance| 3.0 * variance as f32);
        let shape =
            Mat2::from_cols_array(&[xx.sqrt(), xy / xx.sqrt(), 0.0, (yy - xy * xy / xx).sqrt()]);
        let (fill, scale) = (
            self.moments[0] as f32 / (4.0 * shape.determinant()),
            (1 << level) as f32,
        );
        let blob = Blob {
            centre: (Vec2::new(x as f32, y as f32) + 0.5) * scale,
            shape: shape * scale,
            inverted,
            fill,
            level,
        };
        (fill >= MIN_FILL).then_some(blob)
    }
}
