//! Small files that ask for a great deal.

use qrmend::input::{Error, LimitError, Limits, Options};

use crate::pdf_writing::{A4, Pdf, squares};
use crate::support::{base64, first, first_with, read, read_with, zlib};
use crate::svg::{gzip, path, svg};

fn small() -> Options {
    Options::new().limits(Limits::new().megabytes(2).megapixels(4))
}

#[track_caller]
fn limit(file: impl Into<Vec<u8>>) -> LimitError {
    match first_with(&small(), file) {
        Err(Error::Limit(limit)) => limit,
        other => panic!("{other:?}"),
    }
}

fn bomb() -> Vec<u8> {
    zlib(&zlib(&vec![b' '; 3_000_000]))
}

const TWICE: &str = "/Filter[/FlateDecode/FlateDecode]";

#[test]
fn what_a_file_unpacks_to_is_limited() {
    let with = |entries: &str, resources: &str, content: &str| {
        let mut pdf = Pdf::default();
        let stream = pdf.stream(&format!("{entries}{TWICE}"), bomb());
        pdf.page(
            &format!("{A4}/Resources<<{}>>", resources.replace('@', &stream)),
            content,
        )
        .finish()
    };
    let entity = format!(
        "<!DOCTYPE svg [<!ENTITY a '{}'>]>{}",
        "a".repeat(2000),
        svg(&"&a;".repeat(2000))
    );
    for file in [
        with("/Subtype/Form/BBox[0 0 9 9]", "/XObject<</P @>>", "/P Do"),
        with(
            "/Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8",
            "/XObject<</I @>>",
            "/I Do",
        ),
        with(
            "",
            "/Font<</F<</Subtype/TrueType/FontDescriptor<</FontFile2 @>>>>>>",
            "BT/F 9 Tf(a)Tj ET",
        ),
        with("/Type/ObjStm/N 1/First 4", "", ""),
        gzip(svg(&" ".repeat(3_000_000)).as_bytes()),
        entity.into(),
    ] {
        assert!(matches!(limit(file), LimitError::Bytes { .. }));
    }
}

#[test]
fn a_page_past_a_limit_does_not_hide_the_next() {
    let mut pdf = Pdf::default();
    let content = pdf.stream(TWICE, bomb());
    let image = pdf.stream(
        "/Subtype/Image/Width 60000/Height 60000/ColorSpace/DeviceGray/BitsPerComponent 8",
        "",
    );
    let pdf = pdf.page_of(A4, &content).page(
        &format!("{A4}/Resources<</XObject<</I {image}>>>>"),
        "/I Do",
    );
    let said = read_with(&small(), pdf.page(A4, &squares("c", 2.0)).finish());
    assert!(
        said[0].contains("2 MB") && said[1].contains("60000×60000") && said[2] == "3 c",
        "{said:?}"
    );
}

#[test]
fn a_vast_page_is_drawn_at_a_size_that_fits() {
    let vast = svg(&path("")).replace("viewBox", "width='1e9' height='1e9' viewBox");
    assert_eq!(read(&vast[..]), ["1 hi"]);
    let sliver = Pdf::default()
        .page("/MediaBox[0 0 1000000000 1]", "0 0 99 99 re f")
        .finish();
    for file in [vast.into(), sliver] {
        let reading = first(file).unwrap();
        assert!(reading.page().picture().unwrap().as_bytes().len() < 80_000_000);
    }
}

#[test]
fn deep_nesting_is_refused() {
    let groups = svg(&("<g>".repeat(50_000) + &"</g>".repeat(50_000)));
    let chain = |name: &str, attribute: &str| {
        let links = (0..3000).map(|link| format!("<{name} id='a{link}' width='1' height='1'><rect width='9' height='9' {attribute}='url(#a{})'/></{name}>", link + 1));
        svg(&format!(
            "{}<rect width='9' height='9' {attribute}='url(#a0)'/>",
            String::from_iter(links)
        ))
    };
    let files = (0..6).fold(svg(""), |inner, _| {
        svg(&format!(
            "<image width='9' height='9' href='data:image/svg+xml;base64,{}'/>",
            base64(inner.as_bytes())
        ))
    });
    for file in [
        groups,
        files,
        chain("clipPath", "clip-path"),
        chain("mask", "mask"),
        chain("pattern", "fill"),
    ] {
        assert!(matches!(limit(file), LimitError::Nesting { .. }));
    }
    let clips = "0 0 m 500 0 l 0 500 l W n ".repeat(1000) + "0 0 99 99 re f";
    assert!(matches!(
        limit(Pdf::default().page(A4, &clips).finish()),
        LimitError::Nesting { .. }
    ));
    let arrays = Pdf::default()
        .page(A4, &(squares("hi", 2.0) + &"[".repeat(50_000)))
        .finish();
    assert_eq!(read(arrays), ["1 hi"]);
}

#[test]
fn drawing_that_multiplies_itself_is_cut_short() {
    let mut pdf = Pdf::default();
    let mut form = pdf.stream("/Subtype/Form/BBox[0 0 9 9]", "");
    for _ in 0..30 {
        form = pdf.stream(
            &format!("/Subtype/Form/BBox[0 0 9 9]/Resources<</XObject<</F {form}>>>>"),
            "/F Do ".repeat(9),
        );
    }
    let forms = pdf
        .page(&format!("{A4}/Resources<</XObject<</F {form}>>>>"), "/F Do")
        .finish();
    let level = |level: usize| {
        format!(
            "<g id='a{level}'>{}</g>",
            format!("<use href='#a{}'/>", level + 1).repeat(9)
        )
    };
    let references = svg(&String::from_iter((0..30).map(level)));
    let marker = |level: usize| {
        format!(
            "<marker id='a{level}'><path d='M0 0{}' marker-mid='url(#a{})'/></marker>",
            "l1 1".repeat(99),
            level + 1
        )
    };
    let markers =
        svg(&(String::from_iter((0..9).map(marker))
            + "<path d='M0 0l1 1l1 1' marker-mid='url(#a0)'/>"));
    for file in [forms, references.into(), markers.into()] {
        assert_eq!(limit(file), LimitError::TooIntricate);
    }
}

/// Runs itself again in a process whose memory is capped.
#[test]
#[cfg(target_os = "linux")]
fn a_lack_of_memory_is_an_error_and_the_next_file_is_read() {
    const CAPPED: &str = "QRMEND_TEST_CAPPED";
    if std::env::var_os(CAPPED).is_none() {
        let script = "ulimit -v 250000 && exec \"$0\" a_lack_of_memory --test-threads 1";
        let mut shell = std::process::Command::new("sh");
        let run = shell
            .args(["-c", script])
            .arg(std::env::current_exe().unwrap())
            .env(CAPPED, "1")
            .output()
            .unwrap();
        assert!(
            String::from_utf8_lossy(&run.stdout).contains("ok. 1 passed"),
            "{run:?}"
        );
        return;
    }
    let mut png = Vec::new();
    let mut writer = png::Encoder::new(&mut png, 15_000, 17_000)
        .write_header()
        .unwrap();
    writer
        .write_chunk(png::chunk::IDAT, &zlib(&[0; 9]))
        .unwrap();
    drop(writer);
    let mut gif = crate::frames::gif(&[(crate::support::blank(), 0, gif::DisposalMethod::Keep)]);
    gif[6..10].copy_from_slice(&15_000_u16.to_le_bytes().repeat(2));
    let tiff = crate::tiff::tiff(
        &[(vec![(256, 15_000), (257, 17_000)], vec![vec![0]])],
        false,
    );
    let spaces = gzip(&[b' '; 1 << 20]).repeat(900);
    let svgz = [gzip(format!("<svg>{:5000}", "").as_bytes()), spaces].concat();
    for file in [
        png,
        gif,
        tiff,
        svgz,
        "P5 15000 17000 255\n".into(),
        "YUV4MPEG2 W15000 H17000\nFRAME\n".into(),
    ] {
        let outcome = first(file);
        assert!(
            matches!(outcome, Err(Error::Limit(LimitError::Memory { .. }))),
            "{outcome:?}"
        );
    }
    assert_eq!(read(svg(&path(""))), ["1 hi"]);
}

#[test]
fn a_locked_files_tables_are_measured_too() {
    let locked = |table: &[u8]| {
        let mut pdf = Pdf::locked("");
        pdf.stream(&format!("/Type/ObjStm/N 1/First 4{TWICE}"), table);
        pdf.page(A4, &squares("hi", 2.0)).finish()
    };
    assert!(matches!(limit(locked(&bomb())), LimitError::Bytes { .. }));
    assert_eq!(
        read_with(&small(), locked(&zlib(&zlib(b"9 0 null")))),
        ["1 hi"]
    );
}

#[test]
fn the_sizes_within_fax_and_jbig2_data_are_limited() {
    let segment = |kind: u8, side: u32| {
        let size = side.to_be_bytes().repeat(2);
        [&[0, 0, 0, 1, kind, 0, 1, 0, 0, 0, 19][..], &size, &[0; 11]].concat()
    };
    for (filter, data) in [
        (
            "/CCITTFaxDecode/DecodeParms<</K -1/Columns 9000000>>",
            vec![0xFF; 9],
        ),
        ("/JBIG2Decode", segment(48, 9000)),
        ("/JBIG2Decode", [segment(48, 9), segment(38, 9000)].concat()),
    ] {
        let mut pdf = Pdf::default();
        let image = pdf.stream(
            &format!("/Subtype/Image/ImageMask true/Width 9/Height 9/Filter{filter}"),
            data,
        );
        let file = pdf.page(
            &format!("{A4}/Resources<</XObject<</I {image}>>>>"),
            "/I Do",
        );
        assert!(
            matches!(limit(file.finish()), LimitError::Pixels { .. }),
            "{filter}"
        );
    }
}

#[test]
fn what_a_style_sheet_refers_to_is_measured() {
    let level = |level: usize| {
        format!(
            "<style>.a{level}{{marker-mid:url(#a{level})}}</style>\
             <marker id='a{level}'><path class='a{}' d='M0 0{}'/></marker>",
            level + 1,
            "l1 1".repeat(99)
        )
    };
    let file = svg(&(String::from_iter((0..9).map(level)) + "<path class='a0' d='M0 0l1 1l1 1'/>"));
    assert_eq!(limit(file), LimitError::TooIntricate);
}

#[test]
fn work_that_the_renderer_would_not_finish_is_weighed_first() {
    let all = |attributes: &str| format!("<rect width='21' height='21' {attributes}/>");
    let noise = "<filter id='a'><feTurbulence baseFrequency='1' numOctaves='99'/></filter>";
    let tile = "<pattern id='a' width='9999' height='9999'><circle r='1'/></pattern>";
    let dashes = "<path d='M0 0H21' stroke='red' stroke-dasharray='1e-7'/>";
    let cells = {
        let mut pdf = Pdf::default();
        let entries =
            "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 999 999]/XStep .01/YStep .01";
        let cell = pdf.stream(entries, "0 0 999 999 re f");
        pdf.page(
            &format!("{A4}/Resources<</Pattern<</P {cell}>>>>"),
            "/Pattern cs/P scn 0 0 99 99 re f",
        )
    };
    for file in [
        svg(&(noise.to_owned() + &all("filter='url(#a)'").repeat(99))).into(),
        svg(&(tile.to_owned() + &all("fill='url(#a)'"))).into(),
        svg(dashes).into(),
        Pdf::default()
            .page(A4, "[.00001] 0 d 0 0 m 595 842 l S")
            .finish(),
        cells.finish(),
    ] {
        assert_eq!(limit(file), LimitError::TooIntricate);
    }
}
