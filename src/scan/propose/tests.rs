use super::*;
use crate::scan::detect::{FinderSet, silhouettes};
use crate::scan::drawn::{Drawn, farthest};
use crate::scan::register::Surface;

#[test]
fn three_finders_in_any_order_make_one_triple() {
    let (drawn, mut set) = (Drawn::sharp(), FinderSet::default());
    [2, 0, 1]
        .into_iter()
        .for_each(|finder| set.add(drawn.finders()[finder]));
    drawn.with_pyramid(|pyramid| {
        let found = triples::triples(pyramid, &set, |_| true);
        assert_eq!(
            Vec::from_iter(found.iter().map(|triple| (triple.members, triple.version))),
            [([1, 2, 0], drawn.code.version())]
        );
    });
}

#[test]
fn one_finder_or_a_silhouette_gives_the_same_symbol() {
    let drawn = Drawn::sharp();
    drawn.with_pyramid(|pyramid| {
        let finder = drawn.finders()[1];
        let turn = lone::turns(pyramid, &finder, (0.1, 0.1))[0];
        let proposal = lone::proposal(pyramid, &finder, turn, Surface::FLEXIBLE)
            .0
            .unwrap();
        assert!(farthest(proposal.lattice.mesh().corners(29, 29), drawn.corners()) < 1.5);

        let silhouette = silhouettes(pyramid, 4_000, false, |_| false)[0];
        let (finders, version, _) = squares::triple(pyramid, &silhouette).unwrap();
        assert_eq!([proposal.version, version], [drawn.code.version(); 2]);
        assert!(
            farthest(
                finders.map(|found| found.centre),
                drawn.finders().map(|drawn| drawn.centre)
            ) < 2.5
        );
    });
}
