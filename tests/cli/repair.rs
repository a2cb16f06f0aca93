//! `qrmend damage`, `qrmend repair`, `--explain` and `--corners`.

use qrmend::image::{GrayImage, Luma, imageops};

use crate::support::{Folder, blank, picture, png, side_by_side};

const LINK: &str = "https://example.org/a-code-worth-saving";

fn with_original() -> Folder {
    let folder = Folder::new();
    folder
        .run(&format!("encode {LINK} -l H -o code.png"))
        .prints("");
    folder
}

#[test]
fn a_damaged_code_is_repaired_to_the_very_same_file() {
    let folder = with_original();
    for wear in [
        "--flip 12",
        "--blot 12",
        "--tear 8%",
        "--scratch 2 --blur 0.3",
        "--defocus 0.6",
        "--motion 1",
    ] {
        folder
            .run(&format!("damage code.png -o worn.png {wear}"))
            .prints("");
        folder
            .run("repair worn.png -o clean.png")
            .says(0, "version 5 at level H");
        assert_ne!(
            folder.open("worn.png").to_luma8(),
            folder.open("code.png").to_luma8()
        );
        assert_eq!(folder.read("clean.png"), folder.read("code.png"), "{wear}");
    }
    folder
        .run("repair worn.png -o clean.svg")
        .says(0, "version 5");
    folder
        .run(&format!("encode {LINK} -l H -t svg"))
        .prints(folder.read("clean.svg"));
}

#[test]
fn a_typed_grid_is_repaired() {
    let folder = with_original();
    let original = folder.run(&format!("encode {LINK} -t grid")).stdout;
    let mut typed = original.clone();
    typed[15 * 30 + 10..][..12].fill(b'?');
    let run = folder.pipe("repair - -t grid", typed);
    assert_eq!(run.says(0, "codewords restored").stdout, original);
}

#[test]
fn several_codes_are_repaired_to_numbered_files() {
    let folder = Folder::new();
    folder.write(
        "two.png",
        png(side_by_side(&picture("left"), &picture("right"))),
    );
    folder
        .run("repair two.png -o clean.png")
        .says(0, "clean-02.png");
    let run = folder.run("decode --raw clean-01.png clean-02.png");
    assert!(["leftright", "rightleft"].contains(&run.text()));
}

#[test]
fn the_seed_decides_the_damage() {
    let folder = with_original();
    let worn = |seed| {
        folder
            .run(&format!("damage code.png -o - --blot 10 --seed {seed}"))
            .stdout
    };
    assert_eq!(worn(1), worn(1));
    assert_ne!(worn(1), worn(2));
}

#[test]
fn without_a_code_nothing_is_written() {
    let folder = Folder::new();
    folder.write("blank.png", png(blank()));
    folder
        .run("repair blank.png -o a.png")
        .says(1, "no code found");
    folder
        .run("damage blank.png -o a.png --flip 1")
        .says(1, "blank.png: ");
    folder.run("damage blank.png -o a.png").says(2, "--flip");
    folder
        .run("damage blank.png -o a.png --blot 101")
        .says(2, "0 to 100");
    assert_eq!(folder.list(""), ["blank.png"]);
}

#[test]
fn a_read_is_explained_whether_or_not_it_succeeds() {
    let folder = with_original();
    folder
        .run("decode code.png --explain read.png")
        .prints(format!("{LINK}\n"));
    folder
        .run("damage code.png -o ruined.png --flip 400")
        .prints("");
    folder
        .run("decode ruined.png --explain unread.png")
        .says(1, "ruined.png: found a");
    assert!(folder.open("read.png").width() > folder.open("code.png").width());
    assert_ne!(folder.open("read.png"), folder.open("unread.png"));
}

#[test]
fn an_outline_stands_in_for_lost_finders() {
    let folder = with_original();
    let mut picture = folder.open("code.png").into_luma8();
    let patch = GrayImage::from_pixel(56, 56, Luma([255]));
    for (x, y) in [(32, 32), (272, 32), (32, 272)] {
        imageops::replace(&mut picture, &patch, x, y);
    }
    folder.write("a.png", png(picture));
    let run = folder.run("decode a.png --corners 30,34,330,30,326,329,33,326");
    run.prints(format!("{LINK}\n"));
}
