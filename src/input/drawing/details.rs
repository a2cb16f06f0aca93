//! Finds the parts of a drawing that an overview is too coarse for, from its geometry alone.
//!
//! However a code is drawn, as squares, runs, outlines, dots or glyphs, it has at least one mark, a
//! corner or a start, for every two modules. So where marks crowd, their number bounds the size of
//! a module, on a page of any size. A picture says itself how fine it is.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use glam::Vec2;
use tiny_skia::PathSegment;

use super::area::{affine, stretch};
use super::paint::View;
use super::{Area, Item, Kind, Mask, Shape};

/// Enough to read a clean code at once.
pub const PIXELS_A_MODULE: f32 = 3.0;

const MARKS_A_MODULE: f32 = 0.5;

/// Marks are counted in squares of so many pixels of the overview.
const CELL: f32 = 16.0;

/// The smallest symbol is 11 modules across, and the narrowest 7.
const FEWEST_MARKS: f32 = 11.0 * 11.0 * MARKS_A_MODULE;
const NARROWEST: f32 = 7.0;

/// A picture up to this many pixels across may have as little as one a module.
const SMALL_PICTURE: f32 = 200.0;

/// A view is worth painting if it is this much finer than the overview.
const FINER: f32 = 1.1;

/// The pixels round a detail, for its quiet zone.
const MARGIN: f32 = 32.0;

#[derive(Clone, Copy)]
struct Crowd {
    area: Area,
    marks: f32,
}

#[derive(Default)]
struct Census {
    cell: f32,
    cells: BTreeMap<(i32, i32), Crowd>,
    /// At their own resolution.
    pictures: Vec<View>,
    masks: HashSet<*const Mask>,
}

/// Views of the pictures, and then of the crowds of marks with the fullest first.
pub fn find(items: &[Item], overview: View) -> [Vec<View>; 2] {
    let mut census = Census {
        cell: CELL / overview.scale,
        ..Census::default()
    };
    census.take(items, overview.area);
    let pictures = census.pictures.iter().filter_map(|&picture| {
        let pixels = picture.area.size() * picture.scale;
        let enlargement = (SMALL_PICTURE * PIXELS_A_MODULE / pixels.max_element()).floor();
        let scale = picture.scale * enlargement.clamp(1.0, PIXELS_A_MODULE);
        (pixels.min_element() + 0.5 >= NARROWEST).then_some(View { scale, ..picture })
    });
    [pictures.collect(), census.crowds()].map(|views: Vec<View>| {
        let finer = views
            .into_iter()
            .filter(|view| view.scale > FINER * overview.scale);
        let padded = finer.map(|view| View {
            area: view.area.grown(MARGIN / view.scale),
            ..view
        });
        padded.collect()
    })
}

impl Census {
    fn take(&mut self, items: &[Item], window: Area) {
        for item in items {
            let Some(area) = item.bounds.meet(window) else {
                continue;
            };
            match &item.kind {
                // A glyph may be a module or a few, and the corners of letters would drown them.
                _ if item.is_glyph => self.mark(area.min.midpoint(area.max), 2.0),
                // The plain ink behind a stencil must not come between its strips.
                Kind::Picture(picture, _) if picture.width() == 1 && picture.height() == 1 => {}
                Kind::Shape(shape) => self.count(shape, area),
                Kind::Picture(_, transform) => {
                    self.add_picture(area, stretch(*transform).min_element().recip())
                }
                Kind::Group(items, effect) => {
                    self.take(items, area);
                    // Many groups may share a mask, which is counted once.
                    if let Some(mask) = effect
                        .mask
                        .as_ref()
                        .filter(|mask| self.masks.insert(Arc::as_ptr(mask)))
                    {
                        self.take(&mask.items, window);
                    }
                }
            }
        }
    }

    /// Printer drivers and scanners cut a picture into strips, which are joined again here.
    fn add_picture(&mut self, area: Area, scale: f32) {
        match self.pictures.last_mut() {
            Some(last)
                if (0.8..1.25).contains(&(last.scale / scale))
                    && last.area.grown(1.0 / scale).meet(area).is_some() =>
            {
                last.area = last.area.union(area);
            }
            _ if scale.is_finite() => self.pictures.push(View { area, scale }),
            _ => {}
        }
    }

    fn count(&mut self, shape: &Shape, window: Area) {
        let map = affine(shape.transform);
        for segment in shape.path.segments() {
            if let PathSegment::MoveTo(point) | PathSegment::LineTo(point) = segment {
                let point = map.transform_point2(Vec2::new(point.x, point.y));
                if window.contains(Area::at(point)) {
                    self.mark(point, 1.0);
                }
            }
        }
    }

    fn mark(&mut self, point: Vec2, marks: f32) {
        let area = Area::at(point);
        let cell = self
            .cells
            .entry((point / self.cell).floor().as_ivec2().into());
        let crowd = cell.or_insert(Crowd { area, marks: 0.0 });
        crowd.area = crowd.area.union(area);
        crowd.marks += marks;
    }

    /// Joins neighbouring cells that are too crowded for the overview.
    fn crowds(mut self) -> Vec<View> {
        let crowded = MARKS_A_MODULE * (CELL / PIXELS_A_MODULE).powi(2);
        let all = self.cells.clone();
        self.cells.retain(|_, crowd| crowd.marks > crowded);
        let mut found = Vec::new();
        while let Some(first) = self.cells.pop_first() {
            let (mut whole, mut module, mut waiting) = (
                Crowd {
                    marks: 0.0,
                    ..first.1
                },
                f32::MAX,
                vec![first],
            );
            let mut with_fringe = whole.area;
            while let Some(((x, y), crowd)) = waiting.pop() {
                whole.area = whole.area.union(crowd.area);
                whole.marks += crowd.marks;
                module = module
                    .min(crowd.area.size().max_element() * (MARKS_A_MODULE / crowd.marks).sqrt());
                for near in (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| (x + dx, y + dy))) {
                    waiting.extend(self.cells.remove_entry(&near));
                    // Finders, and the cells that a code only clips, have fewer marks.
                    with_fringe = all
                        .get(&near)
                        .map_or(with_fringe, |near| near.area.union(with_fringe));
                }
            }
            // One cell in which marks pile up says little of the rest.
            let module =
                module.max((whole.area.extent() * MARKS_A_MODULE / whole.marks).sqrt() / 2.0);
            if whole.marks >= FEWEST_MARKS
                && module > 0.0
                && with_fringe.size().min_element() >= NARROWEST * module
            {
                let area = with_fringe.grown(NARROWEST * module);
                found.push((
                    whole.marks,
                    View {
                        area,
                        scale: PIXELS_A_MODULE / module,
                    },
                ));
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().map(|(_, view)| view).collect()
    }
}
