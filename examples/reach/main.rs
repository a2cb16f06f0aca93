//! Prints how many generated pictures of each kind are read and how long they take, for tuning the
//! reader. It fails on a wrong read, and at normal effort on a count below its floor.
//!
//!     cargo run --release --example reach [fast|normal|max|live]

// The tests use more of these than this does.
#![allow(dead_code)]

#[path = "../../tests/pictures/camera.rs"]
mod camera;
#[path = "../../tests/pictures/clutter.rs"]
mod clutter;
#[path = "../../tests/pictures/kinds.rs"]
mod kinds;
#[path = "../../tests/pictures/print.rs"]
mod print;

mod live;

use std::process::ExitCode;
use std::time::Instant;

use fastrand::Rng;
use qrmend::image::GrayImage;
use qrmend::{Code, Effort, Scanner};

use clutter::{CLUTTER, draw, page};
use kinds::{KINDS, any_code};
use print::Print;

/// Pictures of each kind, with rising severity.
const TAKES: usize = 24;

/// For each of the kinds at normal effort: how many must be read alone, and on one cluttered page.
const FLOORS: [[usize; 2]; KINDS.len()] = [
    [24, 24],
    [24, 24],
    [23, 23],
    [24, 24],
    [24, 24],
    [20, 20],
    [24, 22],
    [23, 23],
    [24, 17],
    [24, 24],
    [24, 24],
    [22, 22],
    [24, 24],
    [24, 24],
];

fn main() -> ExitCode {
    let argument = std::env::args().nth(1).unwrap_or("normal".into());
    let holds = match argument.parse() {
        Ok(effort) => still_pictures(effort),
        Err(_) if argument == "live" => live::clips(),
        Err(error) => {
            eprintln!("{error}, or give live for clips");
            false
        }
    };
    if holds {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

fn still_pictures(effort: Effort) -> bool {
    let (mut scanner, mut holds) = (Scanner::new().effort(effort), true);
    println!(
        "{:16} {:>8} {:>8} {:>8} {:>8}",
        "of 24", "alone", "ms each", "on a page", "ms each"
    );
    for (seed, ((name, scene), floors)) in (0..).zip(KINDS.into_iter().zip(FLOORS)) {
        let rng = &mut Rng::with_seed(seed);
        let codes = Vec::from_iter((0..TAKES).map(|_| any_code(rng)));
        let shoot = |(take, code)| scene(Print::of(code), take as f32 / TAKES as f32, rng);
        let pictures = Vec::from_iter(codes.iter().enumerate().map(shoot));
        let together = [page(&pictures, rng)];
        print!("{name:16}");
        for (pictures, floor) in [&pictures[..], &together].into_iter().zip(floors) {
            let (read, milliseconds) = read(&mut scanner, pictures, &codes);
            let is_low = effort == Effort::Normal && read < floor;
            print!(
                " {read:8}{}{:8.1}",
                if is_low { "!" } else { " " },
                milliseconds / TAKES as f64
            );
            holds &= !is_low;
        }
        println!();
    }
    println!("\n{:16} {:>8}", "no code, 720p", "ms each");
    for (seed, (name, clutter)) in (0..).zip(CLUTTER) {
        let rng = &mut Rng::with_seed(seed);
        let pictures = [(); 4].map(|()| draw(&clutter(rng), 1280, 720));
        println!(
            "{name:16} {:8.1}",
            read(&mut scanner, &pictures, &[]).1 / 4.0
        );
    }
    if !holds {
        eprintln!("The counts marked with ! are below their floors.");
    }
    holds
}

/// How many of these codes the pictures give, and in how many milliseconds.
fn read(scanner: &mut Scanner, pictures: &[GrayImage], codes: &[Code]) -> (usize, f64) {
    let start = Instant::now();
    let found = Vec::from_iter(
        pictures
            .iter()
            .flat_map(|picture| scanner.scan_frame(picture.into())),
    );
    let milliseconds = 1e3 * start.elapsed().as_secs_f64();
    assert!(
        found.iter().all(|found| codes.contains(found.code())),
        "a wrong read"
    );
    (found.len(), milliseconds)
}
