use super::*;
use crate::scan::drawn::{Drawn, farthest};
use crate::scan::image::Plane;

const PASS: Pass = Pass {
    block_shift: 2,
    margin: 5,
    row_step: 2,
    runs: Rules {
        open_from: 6,
        wide_from: 10,
        stretch: 4,
        min_chords: 6,
    },
    nested: false,
    min_quality: 0.7,
};

#[test]
fn each_finder_gives_a_whole_hit_that_measures_up() {
    let drawn = Drawn::sharp();
    drawn.with_pyramid(|pyramid| {
        let (all, mut set) = (
            hits(pyramid, 0, PASS, &mut Plane::default(), |_, _| false),
            FinderSet::default(),
        );
        all.iter()
            .filter(|hit| hit.grade == Grade::Whole)
            .for_each(|hit| set.measure(pyramid, hit, PASS.min_quality));
        assert_eq!(set.finders.len(), 3);
        for (found, drawn) in set.finders.iter().zip(drawn.finders()) {
            assert!(found.centre.distance(drawn.centre) < 0.5);
            assert!((found.module() / drawn.module() - 1.0).abs() < 0.06);
        }
        assert!(hits(pyramid, 0, PASS, &mut Plane::default(), |_, _| true).is_empty());
    });
}

#[test]
fn a_silhouette_outlasts_the_finders() {
    let drawn = Drawn::new(3.0);
    drawn.with_pyramid(|pyramid| {
        assert!(
            hits(pyramid, 0, PASS, &mut Plane::default(), |_, _| false)
                .iter()
                .all(|hit| hit.grade != Grade::Whole)
        );
        let found = silhouettes(pyramid, 4_000, false, |_| false);
        let mut corners = found[0].corners;
        let off = [(); 4].map(|()| {
            corners.rotate_left(1);
            farthest(corners, drawn.corners())
        });
        assert!(
            found.len() == 1 && off.iter().any(|&pixels| pixels < 8.0),
            "{off:?}"
        );
        assert!(found[0].texture < 0.6);
    });
}
