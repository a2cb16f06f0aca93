//! Outlines to fill. With y running down, they go clockwise round ink and the other way round holes.

use glam::{Vec2, vec2};

/// How far along its tangents a cubic curve's control points lie, for a quarter of a circle.
const QUARTER_CIRCLE: f32 = 0.552;
/// Right, down, left and up: each a right turn from the one before.
const HEADINGS: [(isize, isize); 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
/// From a grid point to the module on the right of the edge that leaves it, for each heading.
const RIGHT_HAND: [(isize, isize); 4] = [(0, 0), (-1, 0), (-1, -1), (0, -1)];

#[derive(Clone, Copy)]
pub(super) enum Step {
    Move(Vec2),
    Line(Vec2),
    /// Two control points and the end.
    Curve(Vec2, Vec2, Vec2),
    Close,
}

impl Step {
    pub fn end(self) -> Option<Vec2> {
        match self {
            Self::Move(end) | Self::Line(end) | Self::Curve(.., end) => Some(end),
            Self::Close => None,
        }
    }
}

/// The radii of a shape's corners.
#[derive(Clone, Copy, Default)]
pub(super) struct Rounding {
    pub convex: f32,
    pub concave: f32,
}

#[derive(Clone, Default)]
pub(super) struct Path(Vec<Step>);

impl Path {
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    pub fn push(&mut self, step: Step) {
        self.0.push(step);
    }

    pub fn append(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    pub fn map(&self, place: impl Fn(Vec2) -> Vec2) -> Self {
        let moved = self.0.iter().map(|&step| match step {
            Step::Move(to) => Step::Move(place(to)),
            Step::Line(to) => Step::Line(place(to)),
            Step::Curve(a, b, to) => Step::Curve(place(a), place(b), place(to)),
            Step::Close => Step::Close,
        });
        Self(moved.collect())
    }

    pub fn rectangle(&mut self, centre: Vec2, size: Vec2, radius: f32) {
        self.polygon(
            &corners(centre, size),
            Rounding {
                convex: radius,
                concave: 0.0,
            },
        );
    }

    pub fn hole(&mut self, centre: Vec2, size: Vec2, radius: f32) {
        let [a, b, c, d] = corners(centre, size);
        self.polygon(
            &[a, d, c, b],
            Rounding {
                convex: 0.0,
                concave: radius,
            },
        );
    }

    /// Walks round the inked modules of a grid. Those that touch share no edge, so no renderer can
    /// leave a hairline between them. `is_inked` is also asked about modules outside the grid.
    pub fn trace(
        &mut self,
        (width, height): (usize, usize),
        is_inked: impl Fn(usize, usize) -> bool,
        rounding: Rounding,
    ) {
        // Whether the edge that leaves a point has ink on its right and none on its left.
        let is_border = |(x, y): (isize, isize), heading: usize| {
            let inked = |(dx, dy): (isize, isize)| is_inked((x + dx) as usize, (y + dy) as usize);
            inked(RIGHT_HAND[heading]) && !inked(RIGHT_HAND[(heading + 3) % 4])
        };
        // Every loop has a rightward edge, the top of a module; these are the ones drawn so far.
        let mut drawn = vec![false; width * height];
        let mut corners = Vec::new();
        for index in 0..drawn.len() {
            let start = ((index % width) as isize, (index / width) as isize);
            if drawn[index] || !is_border(start, 0) {
                continue;
            }
            corners.clear();
            let (mut point, mut heading) = (start, 0);
            while corners.is_empty() || (point, heading) != (start, 0) {
                corners.push(vec2(point.0 as f32, point.1 as f32));
                let (dx, dy) = HEADINGS[heading];
                while is_border(point, heading) {
                    if heading == 0 {
                        drawn[point.1 as usize * width + point.0 as usize] = true;
                    }
                    point = (point.0 + dx, point.1 + dy);
                }
                // Where two modules meet at a corner, turning right keeps their outlines apart.
                let right = (heading + 1) % 4;
                heading = if is_border(point, right) {
                    right
                } else {
                    (heading + 3) % 4
                };
            }
            self.polygon(&corners, rounding);
        }
    }

    /// A loop of right angles.
    fn polygon(&mut self, corners: &[Vec2], rounding: Rounding) {
        let count = corners.len();
        let mut pen = None;
        for (index, &corner) in corners.iter().enumerate() {
            let coming = (corner - corners[(index + count - 1) % count]).normalize();
            let going = (corners[(index + 1) % count] - corner).normalize();
            let is_convex = coming.perp_dot(going) > 0.0;
            let radius = if is_convex {
                rounding.convex
            } else {
                rounding.concave
            };
            let (from, to) = (corner - coming * radius, corner + going * radius);
            match pen.replace(to) {
                None => self.push(Step::Move(from)),
                Some(pen) if pen.abs_diff_eq(from, 1e-3) => {}
                Some(_) => self.push(Step::Line(from)),
            }
            if radius > 0.0 {
                let reach = radius * QUARTER_CIRCLE;
                self.push(Step::Curve(from + coming * reach, to - going * reach, to));
            }
        }
        self.push(Step::Close);
    }
}

fn corners(centre: Vec2, size: Vec2) -> [Vec2; 4] {
    [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|(x, y)| centre + size * vec2(x, y))
}

/// To the thousandth, which keeps files short and is finer than any printer.
pub(super) fn rounded(point: Vec2) -> Vec2 {
    // Adding zero turns -0 into 0.
    (point * 1000.0).round() / 1000.0 + 0.0
}
