use super::*;
use crate::recover::function_modules;
use crate::scan::drawn::Drawn;
use crate::scan::geometry::Mesh;
use crate::scan::register::Flat;

#[test]
fn the_samplers_read_a_sharp_symbol_without_a_fault() {
    let drawn = Drawn::sharp();
    let (mesh, version) = (Mesh::flat(&drawn.plane, 29, 29), drawn.code.version());
    drawn.with_pyramid(|pyramid| {
        let samples = Samples::take(pyramid, &mesh, 29, 29, false);
        let mut grids = by_cell_shape(pyramid, &mesh, &function_modules(version, None), false);
        grids.extend([
            samples.crisp(),
            at_centres(pyramid, &Flat::on(drawn.plane, version), 29, false),
        ]);
        assert_eq!(
            Vec::from_iter(grids.iter().map(|grid| drawn.wrong_modules(grid))),
            [0; 4]
        );
    });
}

#[test]
fn the_equaliser_takes_out_most_of_what_leaks_between_modules() {
    let drawn = Drawn::new(2.0);
    drawn.with_pyramid(|pyramid| {
        let samples = Samples::take(pyramid, &Mesh::flat(&drawn.plane, 29, 29), 29, 29, false);
        let mut equaliser = Equaliser::new(&samples, &function_modules(drawn.code.version(), None));
        (0..5).for_each(|_| equaliser.improve(&samples));
        let (before, after) = (
            drawn.wrong_modules(&samples.crisp()),
            drawn.wrong_modules(&equaliser.grid(&samples)),
        );
        assert!(
            before > 20 && 3 * after < before,
            "{before} wrong, then {after}"
        );
    });
}
