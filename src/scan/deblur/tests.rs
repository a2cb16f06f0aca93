use glam::Vec2;

use super::*;
use crate::scan::drawn::{Drawn, farthest};
use crate::symbol::{Family, Version};

#[test]
fn the_version_the_turn_and_the_modules_are_found_from_a_rough_outline() {
    let drawn = Drawn::new(2.6);
    let [a, b, c, d] = drawn.corners();
    let rough = [
        b + Vec2::X * 2.0,
        c - Vec2::Y * 2.0,
        d + Vec2::ONE,
        a - Vec2::X * 2.0,
    ];
    drawn.with_pyramid(|pyramid| {
        let all = models(pyramid, rough, false, Version::all(Family::Qr).take(5));
        let (_, mut model) = all.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        assert_eq!(model.version(), drawn.code.version());
        (0..8).for_each(|_| model.improve(pyramid));
        assert!(farthest(model.outline().0, drawn.corners()) < 1.5);
        assert!(drawn.wrong_modules(&model.grid()) < 10);
    });
}
