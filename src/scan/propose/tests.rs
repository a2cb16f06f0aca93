use super::*;
use crate::scan::detect::FinderSet;
use crate::scan::drawn::{Drawn, farthest, silhouette};
use crate::scan::register::Stiffness;

#[test]
fn three_finders_in_any_order_make_one_triple() {
    let (drawn, mut set) = (Drawn::sharp(), FinderSet::default());
    [2, 0, 1]
        .into_iter()
        .for_each(|finder| set.add(drawn.finders()[finder]));
    drawn.with_pyramid(|pyramid| {
        let all = (0..3).flat_map(|corner| triples::arrangements(&set, corner, |_| true, 3));
        let [triple] = &Vec::from_iter(all)[..] else {
            panic!("not one triple");
        };
        let (version, _) = triple.weigh(pyramid, &drawn.finders()).unwrap();
        assert_eq!((triple.members, version), ([1, 2, 0], drawn.code.version()));
    });
}

#[test]
fn one_finder_or_a_silhouette_gives_the_same_symbol() {
    let drawn = Drawn::sharp();
    drawn.with_pyramid(|pyramid| {
        let finder = drawn.finders()[1];
        let turn = lone::turns(pyramid, &finder, (0.1, 0.1))[0];
        let proposal = lone::proposal(pyramid, &finder, turn, Stiffness::FLEXIBLE).unwrap();
        assert!(farthest(proposal.lattice.mesh().corners(29, 29), drawn.corners()) < 1.5);

        let silhouette = silhouette(pyramid);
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
