//! What scripts that were written for qrencode expect.

use qrmend::Style;
use qrmend::image::ColorType;

use crate::code;
use crate::support::Folder;

fn output(flags: &str) -> String {
    Folder::new()
        .run(&format!("encode hi -m 0 -o - {flags}"))
        .text()
        .to_owned()
}

#[test]
fn the_character_types_show_the_same_modules() {
    let ascii = code("hi").to_ascii(&Style::new().margin(0)).unwrap();
    assert_eq!(
        output("-t ASCIIi")
            .replace(' ', ".")
            .replace('#', " ")
            .replace('.', "#"),
        ascii
    );
    for (kind, dark) in [("ANSI", "40"), ("ANSI256", "48;5;16")] {
        let text = output(&format!("-t {kind}"));
        let runs = text
            .split("\x1b[")
            .skip(1)
            .map(|run| run.split_once('m').unwrap());
        let marks =
            runs.map(|(colour, run)| run.replace(' ', if colour == dark { "#" } else { " " }));
        assert_eq!(String::from_iter(marks), ascii);
    }
    assert!(output("-t UTF8").starts_with(" ▄▄▄▄▄ █"));
    assert!(output("-t UTF8i").starts_with("█▀▀▀▀▀█ "));
    assert!(output("-t ANSIUTF8i").contains("m█▀▀▀▀▀█ "));
    assert_eq!(output("-t ANSI256UTF8"), output("-t ansiutf8"));

    let xpm = output("-t XPM -s 1 --background FFFFFF00");
    assert!(xpm.contains("\"21 21 2 1\",\n\"F c #000000\",\n\"B c None\""));
    let rows = xpm
        .lines()
        .skip(5)
        .map(|row| row[1..22].replace('F', "##").replace('B', "  ") + "\n");
    assert_eq!(String::from_iter(rows), ascii);
}

#[test]
fn png32_is_rgba() {
    let folder = Folder::new();
    folder.run("encode hi -t PNG32 -o a.png").prints("");
    assert_eq!(folder.open("a.png").color(), ColorType::Rgba8);
    assert_eq!(folder.open("a.png").to_luma8(), code("hi").to_image(8));
}

#[test]
fn case_is_ignored_as_the_last_flag_says() {
    for (flags, text) in [
        ("-i", "HI"),
        ("-i -c", "hi"),
        ("-c -i", "HI"),
        ("-i -8", "hi"),
    ] {
        assert_eq!(
            output(&format!("-t grid {flags}")),
            code(text).to_grid(),
            "{flags}"
        );
    }
    let run = |flags: &str| {
        Folder::new()
            .pipe(&format!("encode -k -t grid {flags}"), b"\x83a")
            .stdout
    };
    assert_eq!(run("-i"), run(""));
}

#[test]
fn its_other_flags_are_understood() {
    assert_eq!(output("-t svg --inline --svg-path --rle"), output("-t svg"));
    assert_eq!(
        output("-t ascii -l H -l L -t svg -s 1 -s 2"),
        output("-t svg -l L -s 2")
    );
    let folder = Folder::new();
    folder
        .run("encode -V")
        .prints(format!("qrmend {}\n", env!("CARGO_PKG_VERSION")));
    folder
        .run("encode hi --verbose -o a.png")
        .says(0, "File: a.png, Version: 1");
    folder
        .run("encode hi -o a.qr")
        .says(0, "a.qr will be a PNG");
    assert_eq!(folder.read("a.qr"), folder.read("a.png"));
}
