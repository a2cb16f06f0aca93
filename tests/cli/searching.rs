//! The flags that limit a search, and what is said of the codes that it leaves.

use qrmend::image::{GrayImage, imageops};
use qrmend::{Encoder, Family, Level};

use crate::support::{Folder, picture, png, side_by_side};

const TEXT: &str = "a text that is long enough to fill its symbol up";

/// A code with a grey square of so many modules on it.
fn stained(modules: u32) -> GrayImage {
    let code = Encoder::new().level(Level::H).encode(TEXT).unwrap();
    let mut picture = code.to_image(4);
    let stain = GrayImage::from_pixel(4 * modules, 4 * modules, [128].into());
    imageops::replace(&mut picture, &stain, 52, 52);
    picture
}

#[test]
fn strict_refuses_what_lies_past_the_limit_and_says_so() {
    let folder = Folder::new();
    folder.write("slight.png", png(stained(6)));
    folder.write("heavy.png", png(stained(26)));
    let line = format!("{TEXT}\n");
    folder.run("decode heavy.png").prints(&line);
    folder.run("decode --strict slight.png").prints(&line);
    folder
        .run("decode --strict heavy.png")
        .says(1, "without --strict");
    folder
        .run("repair --strict heavy.png -o out.png")
        .says(1, "without --strict");
}

#[test]
fn json_tells_how_far_past_the_limit_a_read_was() {
    let folder = Folder::new();
    folder.write("heavy.png", png(stained(26)));
    let symbol = &folder.run("decode --json heavy.png").json()[0]["symbols"][0];
    assert_eq!(symbol["within_limit"], false);
    assert!(symbol["evidence"].as_f64().unwrap() > 20.0);
}

#[test]
fn a_code_that_is_not_read_is_named_beside_one_that_is() {
    let folder = Folder::new();
    folder.write("a.png", png(side_by_side(&picture("whole"), &stained(32))));
    let run = folder.run("decode a.png");
    run.says(
        0,
        "a.png: warning: 1 code was not read: found a 41×41 symbol",
    );
    assert_eq!(run.text(), "whole\n");
    folder.run("decode -q a.png").prints("whole\n");
}

#[test]
fn families_are_named_in_a_list() {
    let folder = Folder::new();
    let micro = Encoder::new().family(Family::Micro).encode("7").unwrap();
    folder.write(
        "a.png",
        png(side_by_side(&picture("six"), &micro.to_image(4))),
    );
    folder.run("decode --families micro a.png").prints("7\n");
    folder
        .run("decode --families QR,rmqr a.png")
        .prints("six\n");
    folder
        .run("decode --families aztec a.png")
        .says(2, "qr, micro, rmqr");
}

#[test]
fn a_trace_names_what_read() {
    let folder = Folder::new();
    folder.write_code("a.png", "traced");
    let run = folder.run("decode --trace a.png");
    run.says(0, "runs > first look at 16,16 100,16 100,100 16,100: read");
    assert_eq!(run.text(), "traced\n");
}

#[test]
fn a_search_that_runs_out_of_time_says_so() {
    let folder = Folder::new();
    folder.write_code("a.png", "in time");
    folder
        .run("decode --timeout 1000 a.png")
        .prints("in time\n");
    folder
        .run("decode --timeout 1e-9 a.png")
        .says(1, "the time ran out");
    let lines = folder.run("decode --json --timeout 1e-9 a.png").json();
    assert_eq!(lines[0]["cut_short"], true);
    for bad in ["0", "soon", "inf", "nan"] {
        folder
            .run(&format!("decode --timeout {bad} a.png"))
            .says(2, "seconds above 0");
    }
}
