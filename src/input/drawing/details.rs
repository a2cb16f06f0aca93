//! Finds the parts of a page that an overview is too coarse for, from its geometry alone.
//!
//! However a code is drawn, as squares, runs, outlines, dots or glyphs, it has at least one mark, a
//! corner or a start, for every two modules. So where marks crowd, their number bounds the size of
//! a module, on a page of any size. A picture says itself how fine it is.

use std::collections::BTreeMap;

use glam::Vec2;

use super::{Area, View};

/// Enough to read a clean code at once.
pub const PIXELS_A_MODULE: f32 = 3.0;

const MARKS_A_MODULE: f32 = 0.5;
pub const MARKS_A_GLYPH: f32 = 2.0;

/// Marks are counted in squares of so many pixels of the overview.
const CELL: f32 = 16.0;

/// The smallest symbol is 11 modules across, and the narrowest 7.
pub const FEWEST_MARKS: f32 = 11.0 * 11.0 * MARKS_A_MODULE;
pub const NARROWEST: f32 = 7.0;

/// The pixels that one crowd may take. A map is crowded all over.
pub const CROWD_PIXELS: f32 = 12e6;

/// A picture up to this many pixels across may have as little as one a module.
const SMALL_PICTURE: f32 = 200.0;

/// A view is worth drawing if it is this much finer than the overview.
const FINER: f32 = 1.1;

/// The pixels round a detail, for its quiet zone.
const MARGIN: f32 = 32.0;

#[derive(Clone, Copy)]
struct Crowd {
    area: Area,
    marks: f32,
}

type Cells = BTreeMap<(i32, i32), Crowd>;

pub struct Details {
    overview: View,
    cells: Cells,
    /// At their own resolution.
    pictures: Vec<View>,
}

impl Crowd {
    fn add(&mut self, other: Self) {
        self.area = self.area.union(other.area);
        self.marks += other.marks;
    }

    /// The smallest module that its marks could make.
    fn module(self) -> f32 {
        self.area.size().max_element() * (MARKS_A_MODULE / self.marks).sqrt()
    }
}

impl Details {
    pub fn new(overview: View) -> Self {
        Self {
            overview,
            cells: Cells::new(),
            pictures: Vec::new(),
        }
    }

    pub fn mark(&mut self, point: Vec2, marks: f32) {
        let (area, cell) = (
            Area::at(point),
            (point * self.overview.scale / CELL).floor(),
        );
        let crowd = self.cells.entry(cell.as_ivec2().into());
        crowd
            .or_insert(Crowd { area, marks: 0.0 })
            .add(Crowd { area, marks });
    }

    /// Printer drivers cut a picture into strips, which are joined again here.
    pub fn add_picture(&mut self, View { area, scale }: View) {
        match self.pictures.last_mut() {
            Some(last)
                if (0.8..1.25).contains(&(last.scale / scale))
                    && last.area.grown(1.0 / scale).meet(area).is_some() =>
            {
                last.area = last.area.union(area);
            }
            _ => self.pictures.push(View { area, scale }),
        }
    }

    pub fn pictures(&self) -> Vec<View> {
        self.finer(self.pictures.iter().filter_map(|&picture| {
            let pixels = picture.area.size() * picture.scale;
            let enlargement = (SMALL_PICTURE * PIXELS_A_MODULE / pixels.max_element()).floor();
            let scale = picture.scale * enlargement.clamp(1.0, PIXELS_A_MODULE);
            (pixels.min_element() + 0.5 >= NARROWEST).then_some(View { scale, ..picture })
        }))
    }

    /// Views of the crowds of marks. The knots within crowds come first, and then the fullest.
    pub fn crowds(&self) -> Vec<View> {
        let mut found = Vec::new();
        let mut waiting = vec![(self.cells.clone(), 0_u8)];
        while let Some((mut cells, level)) = waiting.pop() {
            // Each level is too crowded for a view twice as fine as the last.
            let crowded =
                MARKS_A_MODULE * (CELL / PIXELS_A_MODULE).powi(2) * 4_f32.powi(level.into());
            let before = cells.len();
            cells.retain(|_, crowd| crowd.marks > crowded);
            while let Some(neighbours) = take_neighbours(&mut cells) {
                let Some((view, marks, finest)) = self.view_of(&neighbours) else {
                    continue;
                };
                if level == 0 || neighbours.len() < before {
                    found.push((level, marks, view));
                }
                // A code in the midst of hatching needs a closer look than all of that can have.
                if view.scale * finest < PIXELS_A_MODULE / FINER {
                    waiting.push((neighbours, level + 1));
                }
            }
        }
        found.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
        self.finer(found.into_iter().map(|(.., view)| view))
    }

    /// If these cells could hold a code: a view of them, their marks, and their smallest module.
    fn view_of(&self, cells: &Cells) -> Option<(View, f32, f32)> {
        let mut whole = Crowd {
            marks: 0.0,
            ..*cells.values().next()?
        };
        cells.values().for_each(|&crowd| whole.add(crowd));
        let finest = cells
            .values()
            .map(|crowd| crowd.module())
            .fold(f32::MAX, f32::min);
        // One cell in which marks pile up says little of the rest.
        let module = finest.max((whole.area.extent() * MARKS_A_MODULE / whole.marks).sqrt() / 2.0);
        // Finders, and the cells that a code only clips, have fewer marks.
        let fringe = cells
            .keys()
            .flat_map(|&cell| round(cell))
            .filter_map(|cell| self.cells.get(&cell));
        let area = fringe.fold(whole.area, |area, crowd| area.union(crowd.area));
        let view = View {
            area: area.grown(NARROWEST * module),
            scale: PIXELS_A_MODULE / module,
        };
        let is_wide = module > 0.0 && area.size().min_element() >= NARROWEST * module;
        (is_wide && whole.marks >= FEWEST_MARKS)
            .then(|| (view.within(CROWD_PIXELS), whole.marks, finest))
    }

    fn finer(&self, views: impl Iterator<Item = View>) -> Vec<View> {
        let finer = views.filter(|view| view.scale > FINER * self.overview.scale);
        let padded = finer.map(|view| View {
            area: view.area.grown(MARGIN / view.scale),
            ..view
        });
        padded.collect()
    }
}

/// A cell and the eight round it.
fn round((x, y): (i32, i32)) -> impl Iterator<Item = (i32, i32)> {
    (-1..=1).flat_map(move |dx| (-1..=1).map(move |dy| (x + dx, y + dy)))
}

/// Takes the first cell, with all that are joined to it.
fn take_neighbours(cells: &mut Cells) -> Option<Cells> {
    let (mut taken, mut waiting) = (Cells::new(), vec![cells.pop_first()?]);
    while let Some((cell, crowd)) = waiting.pop() {
        waiting.extend(round(cell).filter_map(|near| cells.remove_entry(&near)));
        taken.insert(cell, crowd);
    }
    Some(taken)
}
