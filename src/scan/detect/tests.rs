use super::*;
use crate::scan::drawn::{Drawn, farthest, silhouette};
use crate::scan::image::{GreyPlane, Pyramid};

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
    min_quality: 0.7,
};

fn finest_hits(pyramid: &Pyramid<'_>, is_known: bool) -> Vec<Hit> {
    hits(
        pyramid,
        0,
        PASS,
        pyramid.levels()[0].area(),
        &mut GreyPlane::default(),
        |_, _| is_known,
        || false,
    )
}

#[test]
fn each_finder_gives_a_whole_hit_that_measures_up() {
    let drawn = Drawn::sharp();
    drawn.with_pyramid(|pyramid| {
        let (all, mut set) = (finest_hits(pyramid, false), FinderSet::default());
        all.iter()
            .filter(|hit| hit.grade == Grade::Whole)
            .for_each(|hit| set.measure(pyramid, hit, PASS.min_quality));
        assert_eq!(set.finders.len(), 3);
        for (found, drawn) in set.finders.iter().zip(drawn.finders()) {
            assert!(found.centre.distance(drawn.centre) < 0.5);
            assert!((found.module() / drawn.module() - 1.0).abs() < 0.06);
        }
        assert!(finest_hits(pyramid, true).is_empty());
    });
}

#[test]
fn a_silhouette_outlasts_the_finders() {
    let drawn = Drawn::new(3.0);
    drawn.with_pyramid(|pyramid| {
        assert!(
            finest_hits(pyramid, false)
                .iter()
                .all(|hit| hit.grade != Grade::Whole)
        );
        let found = silhouette(pyramid);
        let versions = corners::corners(pyramid, &found, 0.0).unwrap().versions;
        assert!(versions.contains(&drawn.code.version().number()));
        let mut corners = found.outline.0;
        let off = [(); 4].map(|()| {
            corners.rotate_left(1);
            farthest(corners, drawn.corners())
        });
        assert!(off.iter().any(|&pixels| pixels < 8.0), "{off:?}");
        assert!(found.texture < 0.6);
    });
}
