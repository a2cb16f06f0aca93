use glam::Vec2;

use super::*;
use crate::scan::drawn::{Drawn, farthest};

#[test]
fn the_flat_fit_and_the_lattice_both_find_the_fourth_corner() {
    let drawn = Drawn::sharp();
    let (finders, version) = (drawn.finders(), drawn.code.version());
    drawn.with_pyramid(|pyramid| {
        assert!(
            farthest(
                plane_through(&finders, version).corners(29, 29),
                drawn.corners()
            ) > 1.5
        );
        assert!(
            farthest(
                Flat::fit(pyramid, &finders, version).corners(),
                drawn.corners()
            ) < 1.0
        );
        let mut lattice = anchored_lattice(&finders, version, Stiffness::FLEXIBLE);
        lattice.grow(pyramid, u8::MAX);
        assert!(lattice.locked_share() > 0.8);
        assert!(farthest(lattice.mesh().corners(29, 29), drawn.corners()) < 1.0);
    });
}

#[test]
fn the_phase_tells_how_far_a_patch_is_off() {
    let drawn = Drawn::sharp();
    drawn.with_pyramid(|pyramid| {
        let (place, off) = (Vec2::splat(14.5), Vec2::new(0.3, -0.2));
        let shift = phase::measure(
            pyramid.view(0),
            drawn.plane.apply(place - off),
            drawn.plane.axes(place),
            150.0,
        );
        assert!(
            shift.offset.distance(off) < 0.06 && shift.weight.min_element() > 50.0,
            "{shift:?}"
        );
    });
}

#[test]
fn a_whole_symbol_is_one_piece() {
    let drawn = Drawn::sharp();
    drawn.with_pyramid(|pyramid| assert_eq!(pieces(pyramid, &drawn.plane, 29, 150.0).len(), 1));
}
