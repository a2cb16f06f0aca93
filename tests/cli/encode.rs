//! `qrmend encode`.

use qrmend::{Code, Encoder, Family, Level, Mask, Style};

use crate::support::{Folder, as_editors_save, random_bytes};

fn code(data: impl AsRef<[u8]>) -> Code {
    Encoder::new().encode(data).unwrap()
}

#[test]
fn each_flag_reaches_the_encoder() {
    let plain = Encoder::new;
    let version = |name: &str| plain().min_version(name.parse().unwrap());
    let cases = [
        ("", "12345", plain().level(Level::M)),
        ("-l h", "12345", plain().level(Level::H)),
        ("--level=Q -v 0", "12345", plain().level(Level::Q)),
        ("-v 7 --strict-version", "12345", version("7")),
        ("--mask 5", "12345", plain().mask(Mask::new(5).unwrap())),
        ("-8", "12345", plain().byte_mode(true)),
        ("-M", "12345", plain().family(Family::Micro)),
        ("-M -v 3", "12345", version("M3")),
        ("--rmqr", "12345", plain().family(Family::Rmqr)),
        (
            "--rmqr=R9x59",
            "12345",
            version("R9x59").strict_version(true),
        ),
        ("--gs1", "0109506000134352", plain().gs1(true)),
        ("-k", "東京", plain().kanji(true)),
        ("--no-eci", "é", plain().eci(false)),
    ];
    for (flags, text, encoder) in cases {
        let run = Folder::new().run(&format!("encode -t grid {flags} {text}"));
        run.prints(encoder.encode(text).unwrap().to_grid());
    }
}

#[test]
fn standard_input_and_files_are_taken_byte_for_byte() {
    let folder = Folder::new();
    let data = b"\xEF\xBB\xBFline\r\n\0\xFF\n";
    folder.write("data", data);
    folder
        .pipe("encode -t grid", data)
        .prints(code(data).to_grid());
    folder
        .run("encode -t grid -r data")
        .prints(code(data).to_grid());
}

#[test]
fn the_type_follows_the_extension_unless_it_is_given() {
    let (folder, code, style) = (Folder::new(), code("hi"), Style::new());
    let (png, svg) = (code.to_png(&style).unwrap(), code.to_svg(&style).unwrap());
    for (flags, name, expected) in [
        ("", "a.PNG", png.clone()),
        ("", "a.svg", svg.clone().into()),
        ("", "a.pdf", code.to_pdf(&style).unwrap()),
        ("", "a.eps", code.to_eps(&style).unwrap().into()),
        ("", "a.txt", code.to_grid().into()),
        ("-t SVG", "a.xml", svg.into()),
        ("-t ascii", "b.txt", code.to_ascii(&style).unwrap().into()),
        ("-t utf8", "c.txt", code.to_utf8(&style).unwrap().into()),
    ] {
        folder
            .run(&format!("encode hi {flags} -o {name}"))
            .prints("");
        assert_eq!(folder.read(name), expected, "{name}");
    }
    folder.run("encode hi -o -").prints(png);
    folder
        .run("encode hi")
        .prints(code.to_terminal(&style).unwrap());
    folder
        .run("encode hi -o a.jpg")
        .says(0, "a.jpg will be a PNG");
}

#[test]
fn size_margin_resolution_and_colours_reach_the_picture() {
    let style = Style::new().scale(3).margin(1).dpi(300);
    let style = style
        .foreground([0, 0x33, 0x66, 0xFF])
        .background([0xFF, 0xFF, 0xCC, 0x80]);
    let flags = "-s 3 -m 1 -d 300 --foreground 003366 --background=FFFFCC80";
    let run = Folder::new().run(&format!("encode hi -o - {flags}"));
    run.prints(code("hi").to_png(&style).unwrap());
}

#[test]
fn colours_that_will_not_scan_are_pointed_out() {
    let folder = Folder::new();
    folder
        .run("encode hi -o a.png --foreground FFFFFE")
        .says(2, "no code to see");
    folder
        .run("encode hi -o b.png --foreground FFFF00")
        .says(0, "close in brightness");
    assert_eq!(folder.list(""), ["b.png"]);
}

#[test]
fn data_that_is_too_long_gets_its_size_the_limit_and_a_way_out() {
    let folder = Folder::new();
    let run = folder.pipe("encode -o a.png", [b'x'; 2500]);
    for words in ["2500 bytes", "2331", "use level L with -l L", "with -S"] {
        run.says(1, words);
    }
    let strict = folder.pipe("encode -v 1 --strict-version", [b'x'; 15]);
    strict.says(1, "version 2 with -v 2");
    folder.pipe("encode -M", [b'x'; 20]).says(1, "without -M");
    folder
        .pipe("encode", vec![b'x'; 1_000_001])
        .says(1, "over 1,000,000 bytes");
    assert!(folder.list("").is_empty());
}

#[test]
fn mistakes_are_named() {
    for (arguments, words) in [
        ("", "nothing to encode"),
        ("two words", "in quotes"),
        ("-r missing.txt", "missing.txt: no such file"),
        ("hi -l X", "L, M, Q or H"),
        ("hi -v 41", "1 to 40"),
        ("hi -M -v 5", "versions 1 to 4"),
        ("hi -M -l H", "Micro QR has no level H"),
        ("hi --rmqr -v 3", "--rmqr=R7x43"),
        ("hi --rmqr=R8x8", "height of 7, 9"),
        ("hi --mask 8", "0 to 7"),
        ("hi --foreground reddish", "RRGGBB"),
        ("hi -s 100000 -o a.png", "256 megapixels"),
        ("hi --strict-version", "--symversion"),
    ] {
        let run = Folder::new().run(&format!("encode {arguments}"));
        assert!(run.says(2, words).stdout.is_empty());
    }
}

#[test]
fn text_that_was_probably_not_meant_gets_a_warning() {
    let folder = Folder::new();
    folder.write("card.vcf", "");
    folder.run("encode card.vcf").says(0, "use -r FILE");
    folder
        .run("encode --rmqr R7x43")
        .says(0, "write --rmqr=SIZE");
    folder
        .run("encode --gs1 (01)09506000134352")
        .says(0, "brackets");
}

#[test]
fn each_line_of_a_list_gets_a_file_with_its_number() {
    for list in as_editors_save("first\n\n \t\nGrüße, 日本\n") {
        let folder = Folder::new();
        folder.write("list", list);
        folder
            .run("encode --each-line -r list -o out/{n}.txt")
            .prints("");
        assert_eq!(folder.list("out"), ["1.txt", "4.txt"]);
        assert_eq!(folder.read("out/1.txt"), code("first").to_grid().as_bytes());
        assert_eq!(
            folder.read("out/4.txt"),
            code("Grüße, 日本").to_grid().as_bytes()
        );
    }
}

#[test]
fn a_line_that_cannot_be_encoded_is_named_and_the_rest_are_written() {
    let folder = Folder::new();
    let list = [
        &b"one "[..],
        &[b'x'; 3000],
        b"caf\xE9",
        &[b'x'; 50_000],
        b"\"five\"",
    ]
    .join(&b'\n');
    folder
        .pipe("encode --each-line -o {n}.png", list)
        .says(1, "line 1 starts or ends with a space")
        .says(1, "line 2: the data is 3000 bytes")
        .says(1, "line 3: not UTF-8")
        .says(1, "line 4: longer than the limit")
        .says(1, "line 5 is in quotes");
    assert_eq!(folder.list(""), ["1.png", "5.png"]);
}

#[test]
fn several_pictures_need_several_names() {
    let folder = Folder::new();
    folder
        .pipe("encode --each-line -o a.png", "a\nb\n")
        .says(2, "put {n} in");
    folder
        .pipe("encode --each-line -o -", "a\nb\n")
        .says(2, "cannot share");
    folder
        .pipe("encode -S -v 1 -o -", random_bytes(40, 1))
        .says(2, "cannot share");
}

#[test]
fn segments_are_written_as_they_are_named() {
    let folder = Folder::new();
    folder
        .run("encode --segment byte:shc:/1/2/ --segment numeric:567629 -o a.png")
        .prints("");
    let symbol = &folder.run("decode --json a.png").json()[0]["symbols"][0];
    let modes = symbol["segments"].as_array().unwrap().iter();
    let modes = Vec::from_iter(modes.map(|segment| segment["mode"].as_str().unwrap()));
    assert_eq!(
        (&symbol["text"], modes),
        (&"shc:/1/2/567629".into(), vec!["byte", "numeric"])
    );
    folder
        .run("encode --segment numeric:1a")
        .says(1, "only digits");
    folder.run("encode --segment 123").says(2, "numeric:123");
}
