//! Files that cannot be read, and files past a limit.

use qrmend::image::ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP};
use qrmend::image::{GrayImage, Luma, imageops};

use crate::formats::{animated_png, animated_webp, gif};
use crate::support::{Folder, blank, coloured, encoded, picture, png, random_bytes};
use crate::tiff_files::{Page, tiff};

fn every_format() -> Vec<Vec<u8>> {
    let picture = coloured(&picture("hi"), [0; 3], [255; 3]);
    let formats = [Png, Jpeg, WebP, Gif, Bmp, Tiff, Pnm];
    formats
        .map(|format| encoded(picture.clone(), format))
        .into()
}

#[test]
fn a_file_that_is_no_picture_is_called_what_it_is() {
    let cases: [(&[u8], &str); 6] = [
        (b"", "the file is empty"),
        (b"BMW dealers near you", "not an image"),
        (
            b"<!doctype html><html><svg/></html>",
            "HTML files are not supported",
        ),
        (&random_bytes(5000, 1), "not an image"),
        (
            b"\0\0\0\x18ftypmif1\0\0\0\0mif1avif",
            "AVIF files are not supported; convert it",
        ),
        (b"\0\0\0\x14ftypisom\0\0\0\0mp41", "ffmpeg -i FILE"),
    ];
    for (file, words) in cases {
        let folder = Folder::new();
        folder.write("file", file);
        folder.run("decode file").says(2, words);
    }
}

#[test]
fn an_empty_pipe_points_to_the_command_before_it() {
    Folder::new()
        .pipe("decode -", "")
        .says(2, "standard input: it is empty; check the command");
}

#[test]
fn a_truncated_file_is_called_truncated() {
    for file in every_format() {
        for length in [14, file.len() / 3, file.len() * 3 / 4] {
            Folder::new()
                .pipe("decode -", &file[..length])
                .says(2, "truncated");
        }
    }
}

#[test]
fn what_is_left_of_a_truncated_jpeg_is_still_read() {
    let file = encoded(picture("hi"), Jpeg);
    let run = Folder::new().pipe("decode -", &file[..file.len() - 10]);
    assert_eq!(run.says(2, "truncated").text(), "hi\n");
}

#[test]
fn corrupt_files_give_the_right_text_or_none_and_never_stop_the_rest() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    let files = every_format();
    for number in 0..210 {
        let mut file = files[number % files.len()].clone();
        for _ in 0..3 {
            let place = random.usize(..file.len().min(200));
            file[place] = random.u8(..);
        }
        folder.write(&format!("{number}.png"), file);
    }
    let run = folder.run("decode . --json --effort fast --max-megapixels 1");
    assert!(!run.says(2, "corrupt").stderr.contains("panicked"));
    assert_eq!(run.json().len(), 210);
    for line in run.json() {
        assert!(
            line["symbols"]
                .as_array()
                .unwrap()
                .iter()
                .all(|symbol| symbol["text"] == "hi")
        );
    }
}

#[test]
fn a_huge_picture_is_refused_from_its_header() {
    const SIDE: u16 = 20_000;
    let mut huge_png = Vec::new();
    drop(png::Encoder::new(&mut huge_png, SIDE.into(), SIDE.into()).write_header());
    let patched = |mut file: Vec<u8>, place: usize, sides: &[u8]| {
        file[place..][..2 * sides.len()].copy_from_slice(&sides.repeat(2));
        file
    };
    let jpeg = encoded(blank(), Jpeg);
    let frame = jpeg
        .windows(2)
        .position(|pair| pair == [0xFF, 0xC0])
        .unwrap();
    for file in [
        huge_png,
        patched(jpeg, frame + 5, &SIDE.to_be_bytes()),
        patched(gif(&[blank()]), 6, &SIDE.to_le_bytes()),
        patched(encoded(blank(), Bmp), 18, &u32::from(SIDE).to_le_bytes()),
        patched(
            animated_webp(&[blank()]),
            24,
            &u32::from(SIDE - 1).to_le_bytes()[..3],
        ),
        tiff(&[Page::grey(blank()), Page::grey(blank()).claiming_side(SIDE)]),
        format!("P5 {SIDE} {SIDE} 255\n").into(),
    ] {
        let run = Folder::new().pipe("decode -", file);
        run.says(
            2,
            "20000×20000, over the limit of 256 megapixels; raise it with --max-megapixels 400",
        );
    }
}

#[test]
fn each_limit_has_a_flag_that_moves_it() {
    let folder = Folder::new();
    folder.write(
        "large.png",
        png(GrayImage::from_pixel(1001, 1000, Luma([255]))),
    );
    folder
        .run("decode large.png --max-megapixels 1")
        .says(2, "--max-megapixels 2");
    folder
        .run("decode large.png --max-megapixels 2")
        .says(1, "no code found");

    let mut large = GrayImage::from_pixel(1001, 1000, Luma([255]));
    imageops::replace(&mut large, &picture("hi"), 0, 0);
    let large = encoded(large, Pnm);
    folder.write("large.pnm", &large);
    folder
        .run("decode large.pnm --max-megabytes 1")
        .says(2, "--max-megabytes");
    folder
        .pipe("decode - --max-megabytes 1", &large)
        .says(2, "--max-megabytes");
    folder
        .pipe("decode - --max-megabytes 2", &large)
        .prints("hi\n");

    let frames = [blank(), blank(), picture("hi")];
    let pages = tiff(&frames.clone().map(Page::grey));
    for file in [
        gif(&frames),
        animated_png(&frames),
        animated_webp(&frames),
        pages,
    ] {
        folder
            .pipe("decode - --max-pages 2", &file)
            .says(2, "--max-pages");
        folder.pipe("decode - --max-pages 3", &file).prints("hi\n");
    }
}

#[test]
fn small_frames_on_a_vast_canvas_are_limited_together() {
    let mut file = gif(&vec![GrayImage::new(1, 1); 20]);
    file[6..10].copy_from_slice(&16_000u16.to_le_bytes().repeat(2));
    Folder::new()
        .pipe("decode -", file)
        .says(2, "raise it with --max-megapixels 320");
}

#[cfg(target_os = "linux")]
#[test]
fn a_picture_too_large_for_memory_does_not_end_the_batch() {
    const SIDE: u32 = 15_900;
    let folder = Folder::new();
    let mut huge = Vec::new();
    let mut encoder = png::Encoder::new(&mut huge, SIDE, SIDE);
    encoder.set_depth(png::BitDepth::One);
    encoder.set_compression(png::Compression::Fastest);
    let rows = vec![0; (SIDE.div_ceil(8) * SIDE) as usize];
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&rows)
        .unwrap();
    folder.write("huge.png", huge);
    folder.write_code("a.png", "hi");
    for jobs in [1, 2] {
        let run = folder.shell(&format!(
            "ulimit -v 200000; qrmend decode -j {jobs} huge.png a.png"
        ));
        assert_eq!(
            run.says(2, "huge.png: there is not enough memory").text(),
            "a.png: hi\n"
        );
    }
}
