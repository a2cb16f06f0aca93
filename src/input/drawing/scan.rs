//! A scan: large pictures whose own pixels are searched, with nothing drawn.
//!
//! Scanners and printer drivers write one picture, or strips, or a coarse background under a fine
//! mask for each ink. All of these are put together in the grid of the finest.

use std::ops::Range;

use glam::{Affine2, Vec2};
use image::{DynamicImage, GrayImage};

use super::{Area, View, stretch};
use crate::input::{Error, guard, samples};

/// A layer may make the grid larger by so many times its own pixels. So a background is refined
/// for a mask that covers a quarter of it, and not for a logo.
const GROWTH: f32 = 4.0;

/// Pixels, with the map from them to the page.
pub struct Plane {
    pub pixels: DynamicImage,
    pub placing: Affine2,
}

/// A picture. Its opacity may have a resolution of its own.
pub struct Layer {
    pub colours: Plane,
    pub alpha: Option<Plane>,
}

/// A rectangle of pixels that is placed on the page.
#[derive(Clone, Copy)]
pub struct Grid {
    pub size: Vec2,
    pub placing: Affine2,
}

pub struct Scan {
    /// From the bottom up.
    layers: Vec<Layer>,
    grid: Grid,
    /// The clip of every layer lets this through.
    window: Area,
    /// What is drawn over it.
    covers: Vec<Area>,
}

impl Grid {
    pub fn area(self) -> Area {
        Area::of_size(self.size).mapped(self.placing)
    }

    pub fn pixels(self) -> f32 {
        self.size.element_product()
    }

    /// With as many pixels to the unit as it has where they are closest.
    pub fn view(self) -> View {
        View {
            area: self.area(),
            scale: stretch(self.placing).min_element().recip(),
        }
    }

    /// The finer of two grids, spread over both, if they touch and their rows run the same way.
    fn joined(self, other: Self) -> Option<Self> {
        let is_finer = other.view().scale > 1.01 * self.view().scale;
        let (fine, coarse) = if is_finer {
            (other, self)
        } else {
            (self, other)
        };
        let map = fine.placing.inverse() * coarse.placing;
        let slant = Vec2::new(map.x_axis.y, map.y_axis.x).abs().dot(coarse.size);
        let (own, added) = (
            Area::of_size(fine.size),
            Area::of_size(coarse.size).mapped(map),
        );
        own.grown(1.0).meet(added).filter(|_| slant < 0.5)?;
        let (both, origin) = (own.union(added), own.union(added).min.round());
        Some(Self {
            size: both.max.round() - origin,
            placing: fine.placing * Affine2::from_translation(origin),
        })
    }
}

impl Plane {
    fn grid(&self) -> Grid {
        Grid {
            size: Vec2::new(self.pixels.width() as f32, self.pixels.height() as f32),
            placing: self.placing,
        }
    }
}

impl Layer {
    /// That of its colours or its opacity, whichever is finer.
    pub fn grid(&self) -> Grid {
        let (colours, alpha) = (self.colours.grid(), self.alpha.as_ref().map(Plane::grid));
        let finer = alpha.filter(|alpha| alpha.pixels() > colours.pixels());
        finer.unwrap_or(colours)
    }
}

impl Scan {
    pub fn new(layer: Layer, window: Area) -> Self {
        let mut scan = Self {
            layers: Vec::new(),
            grid: layer.grid(),
            window: Area::EVERYWHERE,
            covers: Vec::new(),
        };
        scan.add(layer, scan.grid, window);
        scan
    }

    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// The grid that it would have with one more layer, if that belongs to it.
    pub fn grid_with(&self, added: Grid) -> Option<Grid> {
        let most = 1.01 * self.grid.pixels() + GROWTH * added.pixels();
        self.grid.joined(added).filter(|grid| grid.pixels() <= most)
    }

    pub fn add(&mut self, layer: Layer, grid: Grid, window: Area) {
        // A layer that its clip cuts is laid whole, so what it would hide is in doubt.
        if !window.contains(layer.grid().area()) {
            self.window = self.window.meet(window).unwrap_or(Area::at(window.min));
        }
        self.layers.push(layer);
        self.grid = grid;
    }

    pub fn cover(&mut self, area: Area) -> Result<(), Error> {
        if self.grid.area().meet(area).is_some() {
            guard::reserve(&mut self.covers, 1)?;
            self.covers.push(area);
        }
        Ok(())
    }

    /// Whether the page may show something else than the scan does, in part of this area.
    pub fn may_hide(&self, area: Area) -> bool {
        let inner = area.grown(-0.02 * area.size().min_element());
        !self.window.contains(inner) || self.covers.iter().any(|cover| cover.meet(inner).is_some())
    }

    /// Takes its pixels, unmirrored. Several layers come in grey, on white.
    pub fn flatten(&mut self) -> Result<Plane, Error> {
        let mut layers = std::mem::take(&mut self.layers);
        let is_simple = matches!(layers[..], [Layer { alpha: None, .. }]);
        let Plane { pixels, placing } = match layers.pop_if(|_| is_simple) {
            Some(layer) => layer.colours,
            None => compose(layers, self.grid)?,
        };
        if placing.matrix2.determinant() > 0.0 {
            return Ok(Plane { pixels, placing });
        }
        guard::check_memory(pixels.as_bytes().len() as u64)?;
        let flip = Affine2::from_cols(Vec2::X, Vec2::NEG_Y, Vec2::Y * pixels.height() as f32);
        Ok(Plane {
            pixels: pixels.flipv(),
            placing: placing * flip,
        })
    }
}

fn compose(layers: Vec<Layer>, Grid { size, placing }: Grid) -> Result<Plane, Error> {
    let (width, height): (u32, u32) = size.as_uvec2().into();
    let mut page = Vec::new();
    guard::reserve(&mut page, u64::from(width) * u64::from(height))?;
    page.resize(width as usize * height as usize, u8::MAX);
    for layer in layers {
        let own = layer.grid();
        let span = Area::of_size(own.size).mapped(placing.inverse() * own.placing);
        let [min, max] = [span.min, span.max].map(|end| end.round().min(size).as_usizevec2());
        let columns = min.x..max.x;
        let mut colours = Rows::new(layer.colours, placing, columns.clone())?;
        let alpha = layer
            .alpha
            .map(|alpha| Rows::new(alpha, placing, columns.clone()));
        let mut alpha = alpha.transpose()?;
        for y in min.y..max.y {
            let row = &mut page[y * width as usize..][columns.clone()];
            match &mut alpha {
                None => row.copy_from_slice(colours.row(y)),
                Some(alpha) => blend(row, colours.row(y), alpha.row(y)),
            }
        }
    }
    let pixels = samples::picture_8((width, height), 1, page)?;
    Ok(Plane { pixels, placing })
}

fn blend(page: &mut [u8], inks: &[u8], alphas: &[u8]) {
    /// Most of a mask is clear, and is passed over in runs of this length.
    const RUN: usize = 64;
    let runs = page.chunks_mut(RUN).zip(inks.chunks(RUN));
    for ((page, inks), alphas) in runs.zip(alphas.chunks(RUN)) {
        if alphas != [0; RUN] {
            for ((below, &ink), &alpha) in page.iter_mut().zip(inks).zip(alphas) {
                let [old, ink, alpha] = [*below, ink, alpha].map(u16::from);
                *below = ((ink * alpha + old * (255 - alpha)) / 255) as u8;
            }
        }
    }
}

/// A plane in grey, row by row of another grid. Each pixel is the nearest one.
struct Rows {
    grey: GrayImage,
    /// From the grid to the plane.
    map: Affine2,
    columns: Vec<usize>,
    is_in_step: bool,
    /// The row last sampled, and which it is.
    sampled: (Vec<u8>, Option<usize>),
}

impl Rows {
    fn new(plane: Plane, grid: Affine2, columns: Range<usize>) -> Result<Self, Error> {
        guard::check_memory(plane.grid().pixels() as u64)?;
        let (map, grey) = (plane.placing.inverse() * grid, plane.pixels.into_luma8());
        let column = |x| nearest(x, map.x_axis.x, map.translation.x, grey.width());
        let columns = Vec::from_iter(columns.map(column));
        Ok(Self {
            is_in_step: columns.len() > 1 && columns.windows(2).all(|pair| pair[0] + 1 == pair[1]),
            sampled: (Vec::new(), None),
            grey,
            map,
            columns,
        })
    }

    fn row(&mut self, y: usize) -> &[u8] {
        let y = nearest(
            y,
            self.map.y_axis.y,
            self.map.translation.y,
            self.grey.height(),
        );
        let row = &self.grey.as_raw()[y * self.grey.width() as usize..];
        if self.is_in_step {
            return &row[self.columns[0]..][..self.columns.len()];
        }
        let (sampled, which) = &mut self.sampled;
        if which.replace(y) != Some(y) {
            sampled.clear();
            sampled.extend(self.columns.iter().map(|&x| row[x]));
        }
        sampled
    }
}

fn nearest(index: usize, step: f32, origin: f32, count: u32) -> usize {
    ((origin + step * (index as f32 + 0.5)) as usize).min(count as usize - 1)
}
