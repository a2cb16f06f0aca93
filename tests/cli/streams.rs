//! Pages, and pictures that keep coming.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Stdio};

use qrmend::image::{GrayImage, ImageFormat, imageops};
use qrmend::{Encoder, Version};

use crate::support::{Folder, blank, encoded, picture, png};
use crate::tiff_files::{Page, tiff};

/// `decode` on a video that the test feeds frame by frame.
struct Video {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
}

impl Video {
    fn start(folder: &Folder, flags: &str) -> Self {
        let mut command = folder.command(&format!("decode - {flags}"));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        writeln!(
            child.stdin.as_ref().unwrap(),
            "YUV4MPEG2 W116 H116 F25:1 Cmono"
        )
        .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self { child, lines }
    }

    fn show(&mut self, picture: &GrayImage) {
        let mut frame = blank();
        imageops::replace(&mut frame, picture, 0, 0);
        let mut input = self.child.stdin.as_ref().unwrap();
        input
            .write_all(&[b"FRAME\n", &frame.as_raw()[..]].concat())
            .unwrap();
    }

    fn next_line(&mut self) -> String {
        self.lines.next().unwrap().unwrap()
    }

    fn end_with_no_more(mut self) {
        assert!(self.child.wait().unwrap().success());
        assert!(self.lines.next().is_none());
    }
}

#[test]
fn each_code_is_printed_when_it_first_appears_and_parts_are_joined() {
    let folder = Folder::new();
    let mut video = Video::start(&folder, "");
    for text in ["one", "two"] {
        [blank(), picture(text), picture(text)]
            .iter()
            .for_each(|frame| video.show(frame));
        assert_eq!(video.next_line(), text);
    }
    let message = "one message in three parts";
    let encoder = Encoder::new().min_version(Version::qr(1).unwrap());
    let parts = encoder.encode_parts(message).unwrap();
    for index in [1, 1, 2, 0, 1, 2, 0] {
        video.show(&parts[index].to_image(4));
    }
    assert_eq!(video.next_line(), message);
    video.end_with_no_more();
}

#[test]
fn a_pipe_gives_a_line_of_json_for_each_frame_with_a_new_code() {
    let folder = Folder::new();
    let mut video = Video::start(&folder, "--json");
    for (text, page) in [("one", 2), ("two", 4)] {
        video.show(&blank());
        video.show(&picture(text));
        let line: serde_json::Value = serde_json::from_str(&video.next_line()).unwrap();
        assert_eq!(line["symbols"][0]["text"], text);
        assert_eq!(line["symbols"][0]["page"], page);
    }
    video.end_with_no_more();
}

#[test]
fn oneshot_does_not_wait_for_the_end() {
    let folder = Folder::new();
    let mut video = Video::start(&folder, "-1");
    video.show(&blank());
    video.show(&picture("one"));
    assert_eq!(video.next_line(), "one");
    assert!(
        video.lines.next().is_none(),
        "it ends with its input still open"
    );
    video.end_with_no_more();
}

#[test]
fn pictures_one_after_another_in_a_file_give_one_line_of_json() {
    let folder = Folder::new();
    let pictures = ["a", "b", "b", "c"].map(|text| encoded(picture(text), ImageFormat::Pnm));
    folder.write("all.pnm", pictures.concat());
    let run = folder.run("decode --json all.pnm");
    assert_eq!(
        (run.json().len(), run.pages().join(", ")),
        (1, "1 a, 2 b, 4 c".into())
    );
    folder
        .run("decode -j 2 all.pnm all.pnm")
        .prints("all.pnm: a\nall.pnm: b\nall.pnm: c\n".repeat(2));
}

#[test]
fn pages_can_be_chosen() {
    let folder = Folder::new();
    folder.write(
        "a.tif",
        tiff(&["a", "b", "c", "d"].map(|text| Page::grey(picture(text)))),
    );
    assert_eq!(
        folder.run("decode --json a.tif --pages 1,3-4").pages(),
        ["1 a", "3 c", "4 d"]
    );
    folder
        .run("decode a.tif --pages 9")
        .says(2, "the file has 4; check --pages");
    folder
        .run("repair a.tif --pages 2 -o b.png")
        .says(0, "version 1");
    folder.run("decode b.png").prints("b\n");
}

#[test]
fn a_fault_that_costs_no_pixels_is_a_warning() {
    let file = png(picture("hi"));
    let run = Folder::new().pipe("decode --json -", &file[..file.len() - 12]);
    let line = &run.says(0, "warning: the file has no end marker").json()[0];
    assert_eq!(line["warnings"].as_array().unwrap().len(), 1);
    assert_eq!(run.pages(), ["1 hi"]);
}
