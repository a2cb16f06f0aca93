//! Any bytes are pages or errors, and a pipe gives what a file gives.

#![no_main]

use std::io::Cursor;
use std::sync::LazyLock;

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use qrmend::image::{DynamicImage, GrayImage, ImageFormat, Luma};
use qrmend::input::{Error, Limits, Options, Pages};

const MOST_PAGES: usize = 4;

/// Small files of each format whose layout is parsed here, and the starts of others.
static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP};
    let grey = GrayImage::from_fn(9, 5, |x, y| Luma([(x * y * 7) as u8]));
    let colour = DynamicImage::from(grey).into_rgb8();
    let pictures = [Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP].map(|format| {
        let mut file = Cursor::new(Vec::new());
        colour.write_to(&mut file, format).unwrap();
        file.into_inner()
    });
    let others: [&[u8]; 5] = [
        b"",
        b"II\x2B\0\x08\0\0\0\x10\0\0\0\0\0\0\0",
        b"YUV4MPEG2 W2 H2 C420p10\nFRAME\n0123456789ab",
        b"data:image/png;base64,UDUgMSAxIDI1NSAw",
        b"--a\r\nContent-Type: image/jpeg\r\n\r\nP5 1 1 255 0",
    ];
    pictures.into_iter().chain(others.map(Vec::from)).collect()
});

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    files: Vec<u8>,
    edits: Vec<Edit<'a>>,
}

#[derive(Arbitrary, Debug)]
enum Edit<'a> {
    Set(u16, u8),
    Replace(u16, u8, &'a [u8]),
}

fuzz_target!(init: let_decoders_panic(), |input: Input| {
    let chosen = input.files.iter().take(MOST_PAGES - 1);
    let mut file = Vec::from_iter(chosen.flat_map(|&index| FILES[usize::from(index) % FILES.len()].clone()));
    for edit in &input.edits {
        let (at, removed, inserted) = match edit {
            Edit::Set(at, byte) => (at, 1, std::slice::from_ref(byte)),
            Edit::Replace(at, removed, inserted) => (at, *removed, *inserted),
        };
        let start = usize::from(*at) % (file.len() + 1);
        let end = file.len().min(start + usize::from(removed));
        file.splice(start..end, inserted.iter().copied());
    }
    let options = Options::new().limits(Limits::new().megapixels(1).megabytes(1));
    let stored = pictures(options.open_bytes(&file[..]));
    assert!(stored == pictures(options.open_reader(Cursor::new(file))));
});

/// A decoder's panic is caught and becomes an error, but libFuzzer's hook would abort on it.
fn let_decoders_panic() {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic
            .location()
            .is_none_or(|place| !place.file().contains("registry"))
        {
            abort(panic);
        }
    }));
}

fn pictures(pages: Result<Pages, Error>) -> Vec<Option<DynamicImage>> {
    let pages = pages.into_iter().flatten().take(MOST_PAGES);
    let decoded = pages.map(|page| {
        page.map_err(|error| error.into_error())?
            .picture()
            .map(|picture| picture.into_owned())
    });
    let checked = decoded.inspect(|outcome| match outcome {
        Ok(picture) => {
            assert!(u64::from(picture.width()) * u64::from(picture.height()) <= 1_000_000)
        }
        Err(error) => assert!(!error.to_string().contains('\x1b'), "{error:?}"),
    });
    checked.map(Result::ok).collect()
}
