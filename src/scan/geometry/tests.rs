use glam::Vec2;

use super::*;
use crate::scan::drawn::farthest;

const CORNERS: [Vec2; 4] = [
    Vec2::new(10.0, 20.0),
    Vec2::new(220.0, 5.0),
    Vec2::new(190.0, 160.0),
    Vec2::new(30.0, 210.0),
];

#[test]
fn a_homography_meets_a_convex_outline_and_no_other() {
    let plane = Homography::of_corners(25, 21, CORNERS).unwrap();
    assert!(farthest(plane.corners(25, 21), CORNERS) < 0.01);
    let [a, b, c, d] = CORNERS;
    for outline in [[a, c, b, d], [a, a, c, d], [a, b, Vec2::NAN, d]] {
        assert!(Homography::of_corners(25, 21, outline).is_none());
    }
}

#[test]
fn a_mesh_follows_its_plane_and_gives_it_back() {
    let plane = Homography::of_corners(25, 25, CORNERS).unwrap();
    let mesh = Mesh::flat(&plane, 25, 25);
    let (mut xs, mut ys) = ([0.0; 25], [0.0; 25]);
    mesh.row(Vec2::new(0.5, 7.5), &mut xs, &mut ys);
    for x in 0..25 {
        assert!(
            plane
                .apply(Vec2::new(x as f32 + 0.5, 7.5))
                .distance(Vec2::new(xs[x], ys[x]))
                < 0.8
        );
    }
    assert!(farthest(mesh.corners(25, 25), CORNERS) < 0.5);
}
