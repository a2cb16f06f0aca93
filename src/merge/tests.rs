use fastrand::Rng;

use super::Merger;
use crate::{Code, Encoder, Grid, Level, Report, Scanner};

/// What is left of a code when all beyond a line through it is hidden.
fn view(code: &Code, angle: f32, reach: f32, turned: bool) -> Report {
    let (matrix, side) = (code.matrix(), code.matrix().width());
    let module = |x: usize, y: usize| {
        let (x, y) = if turned { (y, side - 1 - x) } else { (x, y) };
        let [u, v] = [x, y].map(|at| at as f32 / side as f32 - 0.5);
        match u * angle.cos() + v * angle.sin() > reach {
            true => '?',
            false if matrix.is_dark(x, y) => '#',
            false => '.',
        }
    };
    let rows = (0..side).flat_map(|y| (0..side).map(move |x| module(x, y)).chain(['\n']));
    Scanner::new().examine_grid(&rows.collect::<String>().parse::<Grid>().unwrap())
}

fn ticket(rng: &mut Rng) -> Vec<u8> {
    (0..rng.usize(70..150))
        .map(|_| rng.u8(b'a'..=b'z'))
        .collect()
}

fn encode(message: &[u8]) -> Code {
    Encoder::new()
        .level(Level::M)
        .mask(crate::Mask::new(2).unwrap())
        .encode(message)
        .unwrap()
}

#[test]
fn two_halves_give_the_symbol_once_however_they_are_turned() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..20 {
        // Half of a text may be enough, with what is commonly true of texts.
        let message = Vec::from_iter(ticket(rng).iter().map(|_| rng.u8(..)));
        let angle = 6.3 * rng.f32();
        let views = [0.0, 3.0].map(|turn| view(&encode(&message), angle + turn, 0.03, rng.bool()));
        let mut merger = Merger::new(&Scanner::new());
        assert!(merger.add('a', &views[0]).is_empty());
        let merged = merger.add('b', &views[1]);
        assert_eq!(
            (merged[0].found().bytes(), merged[0].sources()),
            (&message[..], &['a', 'b'][..])
        );
        assert!(
            merger
                .add('c', &view(&encode(&message), 0.0, 1.0, false))
                .is_empty()
        );
    }
}

#[test]
fn tickets_that_differ_in_two_blocks_never_give_a_third() {
    let rng = &mut Rng::with_seed(2);
    let mut read = 0;
    for _ in 0..150 {
        let first = ticket(rng);
        let mut second = first.clone();
        second[rng.usize(..10)] = b'_';
        second[first.len() - rng.usize(1..10)] = b'_';
        let mut merger = Merger::new(&Scanner::new());
        for message in [&first, &second, &first, &second] {
            let report = view(
                &encode(message),
                6.3 * rng.f32(),
                0.2 * rng.f32() - 0.1,
                false,
            );
            for merged in merger.add((), &report) {
                assert!([&first[..], &second].contains(&merged.found().bytes()));
                read += 1;
            }
        }
    }
    assert!(
        read >= 50,
        "only {read} were read, so the test shows little"
    );
}
