//! A path, as far as a survey needs to know it.

use glam::Vec2;

use super::Area;

/// In the page's units.
#[derive(Default)]
pub struct Outline {
    /// Its starts and corners.
    pub(super) marks: Vec<Vec2>,
    last: Vec2,
    pub(super) bounds: Option<Area>,
    pub(super) points: f32,
    pub(super) length: f32,
    /// `None` if it is filled.
    pub(super) width: Option<f32>,
}

impl Outline {
    pub fn start(&mut self, point: Vec2) {
        self.last = point;
        self.corner(point);
    }

    pub fn corner(&mut self, point: Vec2) {
        self.marks.push(point);
        self.curve(&[point]);
    }

    /// By its control points and its end.
    pub fn curve(&mut self, points: &[Vec2]) {
        for &point in points {
            self.points += 1.0;
            self.length += point.distance(std::mem::replace(&mut self.last, point));
            let area = Area::at(point);
            self.bounds = Some(self.bounds.map_or(area, |bounds| bounds.union(area)));
        }
    }

    /// One of which only the bounds and the number of points are known.
    pub fn within(bounds: Area, points: usize) -> Self {
        Self {
            bounds: Some(bounds),
            points: points as f32,
            length: (points as f32).sqrt() * bounds.size().element_sum(),
            ..Self::default()
        }
    }

    /// Makes it a stroke, with a dash every `period`.
    pub fn stroke(&mut self, width: f32, period: Option<f32>) {
        let dashes = period
            .filter(|period| *period > 0.0)
            .map(|period| self.length / period);
        self.points = 2.0 * self.points + 4.0 * dashes.unwrap_or(0.0);
        self.bounds = self.bounds.map(|bounds| bounds.grown(width));
        self.width = Some(width);
    }

    /// Its bounds, if it is no more than those.
    pub fn as_upright_rectangle(&self) -> Option<Area> {
        let (bounds, marks) = (self.bounds?, &self.marks);
        let slack = 1e-3 * bounds.size().min_element();
        let is_upright = |side: &[Vec2]| (side[1] - side[0]).abs().min_element() <= slack;
        let is_marked = |corner: &Vec2| marks.iter().any(|mark| mark.abs_diff_eq(*corner, slack));
        let is_rectangle = self.points <= 6.0
            && marks.windows(2).all(is_upright)
            && bounds.corners().iter().all(is_marked);
        is_rectangle.then_some(bounds)
    }

    pub fn bounds(&self) -> Option<Area> {
        self.bounds
    }
}
