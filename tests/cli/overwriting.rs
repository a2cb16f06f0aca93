//! What is already there: photos named after `--explain`, and logs behind a descriptor.

use qrmend::image::{Rgb, RgbImage};

use crate::support::{Folder, png};

#[test]
fn explain_replaces_only_its_own_pictures() {
    let folder = Folder::new();
    folder.write_code("1.png", "one");
    folder.write_code("2.png", "two");
    folder.write(
        "page.png",
        png(RgbImage::from_pixel(1200, 900, Rgb([255; 3]))),
    );
    for photo in ["1.png", "page.png"] {
        let original = folder.read(photo);
        let run = folder.run(&format!("decode --explain {photo} 2.png"));
        run.says(2, "a picture that --explain did not draw");
        assert_eq!(folder.read(photo), original);
    }

    folder.write("why.png", "");
    folder
        .run("decode page.png --explain why.png")
        .says(1, "no code");
    let mut before = folder.read("why.png");
    for (photo, text) in [("1.png", "one\n"), ("2.png", "two\n")] {
        folder
            .run(&format!("decode {photo} --explain why.png"))
            .prints(text);
        assert_ne!(
            std::mem::replace(&mut before, folder.read("why.png")),
            before
        );
    }
}

#[test]
fn explain_replaces_the_picture_in_the_docs() {
    let folder = Folder::new();
    folder.write_code("a.png", "hi");
    folder.write(
        "why.png",
        include_bytes!("../../assets/ruined-explained.png"),
    );
    folder.run("decode a.png --explain why.png").prints("hi\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_is_written_and_not_truncated() {
    let folder = Folder::new();
    let grid = folder.run("encode hi -t grid");
    std::os::unix::fs::symlink("/dev/stdout", folder.path("link")).unwrap();
    for output in [
        "/dev/stdout >> log",
        "/dev/stderr 2>> log",
        "/dev/fd/3 3>> log",
        "/proc/self/fd/1 >> log",
        "link >> log",
    ] {
        folder.write("log", "old\n");
        folder
            .shell(&format!("qrmend encode hi -t grid -o {output}"))
            .prints("");
        assert_eq!(
            folder.read("log"),
            format!("old\n{}", grid.text()).as_bytes(),
            "{output}"
        );
    }
    let script = "{ echo a; qrmend encode hi -t grid -o /dev/stdout; echo z; } > log; cat log";
    folder
        .shell(script)
        .prints(format!("a\n{}z\n", grid.text()));
}
