//! `qrmend decode`: what it prints, and how it ends.

use qrmend::image::imageops;
use qrmend::{Encoder, Mask};
use serde_json::json;

use crate::support::{Folder, blank, picture, png, random_bytes};

#[test]
fn plain_output_is_a_payload_a_line_with_names_for_several_files() {
    let folder = Folder::new();
    folder.write_code("a.png", "Grüße");
    folder.write_code("b.png", "two");
    folder.run("decode a.png").prints("Grüße\n");
    folder
        .run("decode b.png a.png")
        .prints("b.png: two\na.png: Grüße\n");
    folder
        .pipe("decode -", folder.read("b.png"))
        .prints("two\n");
    folder.run("decode --effort fast b.png").prints("two\n");
    folder.run("decode --effort max b.png").prints("two\n");
}

#[test]
fn raw_output_is_the_exact_bytes() {
    let (folder, data) = (Folder::new(), random_bytes(200, 1));
    folder.write_code("a.png", &data);
    folder.run("decode --raw a.png").prints(&data);
    folder
        .run("decode a.png")
        .prints([&data[..], b"\n"].concat());
    assert_eq!(
        folder.run("decode --json a.png").json()[0]["symbols"][0]["text"],
        json!(null)
    );
}

#[test]
fn control_characters_are_left_alone_in_a_pipe() {
    let folder = Folder::new();
    folder.write_code("a.png", "red\x1b[31m\r\nend");
    folder.run("decode a.png").prints("red\x1b[31m\r\nend\n");
}

#[test]
fn json_has_exactly_these_fields() {
    let folder = Folder::new();
    let code = Encoder::new()
        .mask(Mask::new(3).unwrap())
        .encode("hi")
        .unwrap();
    folder.write("a.png", png(code.to_image(8)));
    let run = folder.run("decode --json a.png");
    let corners = run.json()[0]["symbols"][0]["corners"].clone();
    let measured: [[i32; 2]; 4] = serde_json::from_value(corners.clone()).unwrap();
    let drawn = [32, 32, 200, 32, 200, 200, 32, 200];
    let mut pairs = measured.as_flattened().iter().zip(drawn);
    assert!(
        pairs.all(|(measured, drawn)| measured.abs_diff(drawn) <= 1),
        "{corners}"
    );
    let line = concat!(
        r#"{"file":"a.png","symbols":[{"text":"hi","hex":"6869","family":"qr","version":"1","#,
        r#""level":"M","mask":3,"corners":CORNERS,"errors":0,"#,
        r#""erasures":0,"mirrored":false,"inverted":false,"page":1,"symbology":"]Q1","part":null,"#,
        r#""unit":"pixel","charset":"UTF-8","charset_guessed":false,"eci":null,"#,
        r#""segments":[{"mode":"byte","bytes":2,"eci":null}],"merged":null,"#,
        r#""within_limit":true,"evidence":null}],"#,
        r#""joined":[],"unread":[],"error":null,"warnings":[],"cut_short":false}"#,
        "\n"
    );
    run.prints(line.replace("CORNERS", &corners.to_string()));
}

#[test]
fn json_describes_every_family_and_look() {
    let folder = Folder::new();
    let symbol = || folder.run("decode --json a.png").json()[0]["symbols"][0].clone();
    for (flags, field, expected) in [
        ("-M", "family", "micro"),
        ("-M -v 4", "version", "M4"),
        ("--rmqr", "family", "rmqr"),
        ("--rmqr=R7x43", "version", "R7x43"),
        ("--gs1", "symbology", "]Q3"),
    ] {
        folder
            .run(&format!("encode 1012345 -o a.png {flags}"))
            .prints("");
        assert_eq!(
            (&symbol()[field], &symbol()["text"]),
            (&json!(expected), &json!("1012345"))
        );
    }
    let mut negative = imageops::flip_horizontal(&picture("hi"));
    imageops::invert(&mut negative);
    folder.write("a.png", png(negative));
    assert_eq!([&symbol()["mirrored"], &symbol()["inverted"]], [true, true]);
}

#[test]
fn json_is_one_line_for_each_input_and_the_worst_outcome_is_the_exit_status() {
    let folder = Folder::new();
    folder.write_code("good.png", "a\"b\\\n\u{2028}</script>");
    folder.write("blank.png", png(blank()));
    let run = folder.run("decode --json blank.png missing.png good.png");
    run.says(2, "blank.png: no code found; try --effort max")
        .says(2, "missing.png: no such file");
    let [blank, missing, good] = &run.json()[..] else {
        panic!("{}", run.text())
    };
    assert_eq!(
        (&blank["symbols"], &blank["error"]),
        (&json!([]), &json!(null))
    );
    assert_eq!(missing["error"], "no such file or folder; check the name");
    assert_eq!(good["symbols"][0]["text"], "a\"b\\\n\u{2028}</script>");
    folder
        .run("decode good.png blank.png")
        .says(1, "no code found");
}

#[cfg(target_os = "linux")]
#[test]
fn any_file_name_stays_text() {
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::new();
    let name = std::ffi::OsStr::from_bytes(b"\"\n\x1b\xff.png");
    std::fs::write(folder.path("").join(name), png(blank())).unwrap();
    let output = folder.command("decode --json").arg(name).output().unwrap();
    let run = crate::support::Run::from(output);
    assert_eq!(run.json()[0]["file"], "\"\n\x1b\u{FFFD}.png");
    run.says(1, "\"\\n\\x1b\u{FFFD}.png: no code found");
}

#[test]
fn the_charset_can_be_overridden() {
    let folder = Folder::new();
    folder.write_code("a.png", b"\xCF\xF0\xE8\xE2\xE5\xF2");
    folder
        .run("decode a.png --charset windows-1251")
        .prints("Привет\n");
    folder
        .run("decode a.png --charset latin1")
        .prints("Ïðèâåò\n");
}

#[test]
fn mistakes_are_named() {
    for (arguments, words) in [
        ("", "<FILE>"),
        ("a.png -o a.txt", "'> FILE'"),
        ("https://example.org/a.png", "download the picture first"),
        ("a.png --json --raw", "cannot be used with"),
        ("a.png --effort hard", "fast, normal, max"),
        ("a.png --charset klingon", "unknown character set"),
        ("a.png --corners 1,2,3", "8 numbers"),
        ("a.png --corners 1,2,3,4,5,6,7,nan", "'nan' is not a number"),
        ("a.png b.png --explain c.png", "one file at a time"),
        ("a.png --explain c.jpg", "end its name in .png"),
        ("- --files-from -", "only once"),
        ("a.png --pages 0", "not a page"),
        ("--files-from missing", "missing: no such file"),
    ] {
        let run = Folder::new().run(&format!("decode {arguments}"));
        assert!(run.says(2, words).stdout.is_empty());
    }
}

#[test]
fn json_tells_the_charset_and_whether_it_was_guessed() {
    let folder = Folder::new();
    folder.write_code("guessed.png", b"\xCF\xF0\xE8\xE2\xE5\xF2");
    folder.write_code("declared.png", "Привет");
    for (arguments, expected) in [
        ("guessed.png", json!(["windows-1251", true, null])),
        (
            "guessed.png --charset cp1251",
            json!(["windows-1251", false, null]),
        ),
        ("declared.png", json!(["UTF-8", false, 26])),
    ] {
        let symbol = &folder.run(&format!("decode --json {arguments}")).json()[0]["symbols"][0];
        let told = ["charset", "charset_guessed", "eci"].map(|field| &symbol[field]);
        assert_eq!((json!(told), &symbol["text"]), (expected, &json!("Привет")));
    }
}

#[test]
fn a_doubtful_guess_gets_no_hint_in_a_pipe() {
    let folder = Folder::new();
    folder.write_code("a.png", b"\xE4\xE0");
    assert_eq!(folder.run("decode a.png").stderr, "");
}

#[test]
fn a_usage_error_shows_escapes_and_does_not_obey_them() {
    for arguments in [
        "\x1b]0;title\x07",
        "decode --\x1b[2J",
        "decode a.png --effort \x1b[2J\u{202e}",
        "decode a.png --corners \x1b[2J",
        "damage a.png \x1b[2J",
    ] {
        let mut command = Folder::new().command(arguments);
        command
            .current_dir(".")
            .env("CLICOLOR_FORCE", "1")
            .env_remove("NO_COLOR");
        let run = crate::support::Run::from(command.output().unwrap());
        let hazards = ["\x1b[2J", "\x1b]", "\x07", "\u{202e}"];
        assert!(
            !hazards.iter().any(|hazard| run.stderr.contains(hazard)),
            "{:?}",
            run.stderr
        );
        run.says(2, r"\x1b");
    }
}
