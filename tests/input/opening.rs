//! Paths, types, selections and the kinds of error.

use std::io::{self, ErrorKind, Read};

use qrmend::image::DynamicImage;
use qrmend::image::ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP};
use qrmend::input::{self, CallerError, DataError, Error, LimitError, Limits, Options, Unit};
use qrmend::{Cancel, Encoder, Scanner, Style};

use crate::support::{
    base64, encoded, first, first_with, lines, picture, read, read_with, top_left,
};

/// Gives a byte at a time, as a slow pipe may.
struct Trickle(std::vec::IntoIter<u8>);

impl Read for Trickle {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        Ok(target
            .iter_mut()
            .take(1)
            .zip(&mut self.0)
            .map(|(slot, byte)| *slot = byte)
            .count())
    }
}

#[test]
fn a_path_bytes_and_a_slow_reader_give_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("misnamed.txt");
    for format in [Png, Jpeg, WebP, Gif, Bmp, Tiff, Pnm] {
        let file = encoded(DynamicImage::from(picture("hi")).into_rgb8(), format);
        std::fs::write(&path, &file).unwrap();
        let options = Options::new();
        for pages in [
            options.open(&path),
            options.open_bytes(&file[..]),
            options.open_reader(Trickle(file.into_iter())),
        ] {
            let readings = Vec::from_iter(Scanner::new().read(pages.unwrap()).map(Result::unwrap));
            let [reading] = &readings[..] else {
                panic!("{format:?}")
            };
            assert_eq!(
                (top_left(reading), reading.page().unit()),
                ([16.0; 2], Unit::Pixel)
            );
            assert!(
                reading.page().warnings().is_empty() && !reading.page().is_frame(),
                "{format:?}"
            );
        }
    }
}

#[test]
fn errors_say_whose_fault_it_is() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the line went dead"))
        }
    }
    let kind = |opened: Result<_, _>| match opened {
        Err(Error::Io(error)) => error.kind(),
        other => panic!("{other:?}"),
    };
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(kind(input::open(folder.path())), ErrorKind::IsADirectory);
    assert_eq!(
        kind(input::open(folder.path().join("none"))),
        ErrorKind::NotFound
    );
    assert_eq!(kind(Options::new().open_reader(Broken)), ErrorKind::Other);

    let file = encoded(picture("hi"), Png);
    assert!(matches!(first(" \n"), Err(Error::Data(DataError::Empty))));
    assert!(matches!(
        first("data: some words"),
        Err(Error::Data(DataError::Unrecognised))
    ));
    assert!(matches!(
        first(&file[..60]),
        Err(Error::Data(DataError::Truncated))
    ));
    let none = Options::new().limits(Limits::new().megapixels(0));
    assert!(matches!(
        first_with(&none, &file[..]),
        Err(Error::Limit(LimitError::Pixels {
            width: 116,
            needed: 1,
            ..
        }))
    ));
    let second = Options::new().select("2".parse().unwrap());
    assert!(matches!(
        first_with(&second, file),
        Err(Error::Caller(CallerError::NoSuchPage { pages: 1, .. }))
    ));
}

#[test]
fn what_the_writer_types_is_a_page_measured_in_modules() {
    let (code, wide) = (
        Encoder::new().encode("hi").unwrap(),
        Style::new().margin(60),
    );
    let typed = code.to_grid();
    let utf16 = Vec::from_iter(typed.encode_utf16().flat_map(u16::to_be_bytes));
    let drawn = [
        code.to_ascii(&wide),
        code.to_utf8(&wide),
        code.to_terminal(&wide),
    ];
    for file in drawn
        .map(|text| text.unwrap().into_bytes())
        .into_iter()
        .chain([typed.into(), utf16])
    {
        let reading = first(file).unwrap();
        assert_eq!(reading.report().found()[0].text(), Some("hi"));
        assert_eq!(reading.page().unit(), Unit::Module);
        assert!(matches!(
            reading.page().picture(),
            Err(Error::Caller(CallerError::NotAPicture))
        ));
    }
}

#[test]
fn a_data_uri_is_read_as_it_is_pasted() {
    let data = base64(&encoded(picture("hi"), Png));
    let (start, end) = data.split_at(40);
    for uri in [
        format!("data:image/png;base64,{data}"),
        format!("\u{FEFF} \"DATA:image/jpeg;charset=utf-8;base64,{start}\r\n{end}\"\r\n"),
    ] {
        assert_eq!(read(uri), ["1 hi"]);
    }
    let nested = format!("data:text/plain,data:image/png;base64,{data}");
    assert!(matches!(
        first(nested),
        Err(Error::Limit(LimitError::Nesting { .. }))
    ));
    assert!(matches!(
        first("data:image/png;base64,*"),
        Err(Error::Data(DataError::Corrupt(_)))
    ));
}

#[test]
fn only_the_selected_pages_are_given() {
    let file = ["a", "b", "c", "d"]
        .map(|text| encoded(picture(text), Pnm))
        .concat();
    let options = Options::new().select("4,2-2,9".parse().unwrap());
    assert_eq!(read_with(&options, file), ["2 b", "4 d"]);
}

#[test]
fn readings_move_to_another_thread_and_end_when_cancelled() {
    let file = ["a", "b"].map(|text| encoded(picture(text), Png)).concat();
    let cancel = Cancel::new();
    let pages = Options::new().open_bytes(file).unwrap();
    let mut readings = Scanner::new()
        .cancel_on(cancel.clone())
        .into_readings(pages);
    assert_eq!(lines(readings.next().unwrap()), ["1 a"]);
    cancel.cancel();
    assert_eq!(std::thread::spawn(|| readings.count()).join().unwrap(), 0);
}
