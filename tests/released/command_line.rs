//! The released flags, JSON fields and exit codes.
//!
//! No JSON crate is used, since linking one would spoil the check on type inference.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::written;

/// The exit status and standard output.
fn run(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_qrmend"));
    let output = command
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout).into();
    (output.status.code().unwrap(), printed)
}

fn folder_with_a_code() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.png"), written::png()).unwrap();
    fs::write(folder.path().join("list"), "a.png\n").unwrap();
    fs::write(folder.path().join("rows.csv"), "url,name\nhi,Ada\n").unwrap();
    folder
}

#[test]
fn every_flag_is_still_taken() {
    let folder = folder_with_a_code();
    let limits = "--max-megapixels 9 --max-pages 9 --max-megabytes 9 --pages 1 --password x";
    let hints = "--corners 4,4,46,4,46,46,4,46 --prefix h";
    let short = "-t png -s 3 -m 4 -d 300";
    let long = "--type svg --size 3 --margin 4 --dpi 300 --foreground 000080 --background FFFFFF";
    let looks =
        "--width 50mm --shape dots --finder-shape rounded --finder-color 000080 --caption hi";
    let contact = "--phone 1 --email a@example.org --url https://example.org --org O --title T";
    let transfer = "encode --epc DE89370400440532013000 --payee P --amount 1.50";
    let sheet = "--sheet 3x8 --paper letter --sheet-margin 9mm,9mm --sheet-gap 1mm";
    for arguments in [
        &format!("encode hi -o b.png {short} -l H -v 2 -8"),
        &format!("encode hi --output b.svg {long} --level Q --symversion 2 --8bit"),
        "encode 123 -M --mask 1 -t utf8",
        "encode 123 --micro -v 2 --strict-version -t ansiutf8",
        "encode 123 --rmqr -t ascii",
        "encode 123 --rmqr=R7x43 --gs1 -t grid",
        "encode 東京 -k --no-eci",
        "encode 東京 --kanji",
        "encode -r a.png -S -v 5 -o part.png",
        "encode --read-from a.png --structured -v 5 -o piece.png",
        "encode --each-line -r list -o {n}.png",
        &format!("encode hi -o b.pdf {looks} --verbose"),
        "encode hi -o logo.png -l H --min-version 5 --logo a.png --logo-size 9 --finder-colour 000080",
        "encode hi -o b.eps -i -c --ignorecase --casesensitive --eci 3 --shape square",
        "encode hi -t svg --inline --rle",
        "encode hi -t svg --svg-path",
        "encode --wifi W --password password --security wpa3 --hidden",
        &format!("encode --vcard V {contact} --address s;t;r;p;c --note N"),
        &format!("{transfer} --bic COBADEFFXXX --reference RF18539007547034 --purpose CHAR"),
        &format!("{transfer} --remittance R"),
        &format!("encode --csv rows.csv --csv-charset latin1 {{url}} {sheet} -o sheet.pdf"),
        "encode -V",
        "encode --version",
        &format!("decode a.png --effort fast --charset latin1 --partial -j 1 {hints} {limits}"),
        "decode --files-from list --json --jobs 2 --effort normal",
        "decode a.png --raw --effort max --explain why.png",
        "decode a.png --explain why.png",
        "decode a.png a.png --merge -0 -1 -q -D -Sdisable -Sqrcode.enable",
        "decode a.png --null --oneshot --quiet --nodbus --nodisplay --set binary",
        &format!("repair a.png a.png --merge -o c.pdf {looks}"),
        "repair logo.png -o c.png --logo a.png --logo-size 9",
        &format!("check b.png -d 100 {limits}"),
        "check b.png --json --dpi 100",
        &format!("repair a.png -o c.png {short} --effort fast {hints} {limits}"),
        &format!("repair a.png --output c.svg {long}"),
        &format!("damage b.png -o d.png --flip 1 --blot 1 --tear 1% --seed 1 {limits}"),
        "damage b.png --output d.png --scratch 1 --blur 0.1 --defocus 0.1 --motion 0.1",
        "completions bash",
        "man",
        "--version",
    ] {
        assert_eq!(run(folder.path(), arguments).0, 0, "{arguments}");
    }
    let types = "png svg pdf eps utf8 ansiutf8 ascii grid \
                 png32 xpm ansi ansi256 ansi256utf8 utf8i ansiutf8i asciii";
    for kind in types.split(' ') {
        let arguments = format!("encode hi -o - -t {kind}");
        assert_eq!(run(folder.path(), &arguments).0, 0, "{arguments}");
    }
}

#[test]
fn output_and_exit_codes_are_as_they_were() {
    let folder = folder_with_a_code();
    let unknown = format!("{}\n", "?".repeat(21)).repeat(21);
    fs::write(folder.path().join("unknown.txt"), unknown).unwrap();
    for (arguments, status, printed) in [
        ("decode a.png", 0, "hi\n"),
        ("decode a.png a.png", 0, "a.png: hi\na.png: hi\n"),
        ("decode --raw a.png a.png", 0, "hihi"),
        ("decode -0 a.png", 0, "hi\0"),
        ("decode unknown.txt a.png", 1, "a.png: hi\n"),
        ("decode missing.png unknown.txt", 2, ""),
        ("decode --no-such-flag", 2, ""),
        (
            "encode 1234567890123456 -M -v 1 -l L --strict-version",
            1,
            "",
        ),
    ] {
        assert_eq!(
            run(folder.path(), arguments),
            (status, printed.into()),
            "{arguments}"
        );
    }
}

#[test]
fn json_still_has_every_field() {
    let folder = folder_with_a_code();
    let unknown = format!("{}\n", "?".repeat(21)).repeat(21);
    fs::write(folder.path().join("unknown.txt"), unknown).unwrap();
    run(
        folder.path(),
        "encode abcdefghijklmnopqrst -S -v 1 -l L -o p.png",
    );
    let expected = [
        r#""file":"a.png" "symbols":[{ "text":"hi" "hex":"6869" "family":"qr" "version":"1"
           "level":"M" "mask":2 "corners":[[4,4],[46,4],[46,46],[4,46]] "errors":0 "erasures":0
           "mirrored":false "inverted":false "page":1 "symbology":"]Q1" "part":null "joined":[]
           "unread":[] "error":null "warnings":[] "unit":"pixel" "charset": "charset_guessed":false
           "eci":null "segments":[{ "mode":"byte" "bytes":2 "merged":null"#,
        r#""part":{ "index":1 "total":2 "parity":20 "joined":[]"#,
        r#""joined":[{ "text":"abcdefghijklmnopqrst" "hex":"616263 "parts":2 "parity_checked":true"#,
        r#""symbols":[] "unread":[{ "reason":"found "corners":[[ "page":1 "unverified":null
           "unit":"module" "cause":"no_format""#,
        r#""file":"missing" "symbols":[] "error":"no"#,
    ];
    let (_, lines) = run(
        folder.path(),
        "decode --json a.png p-01.png p-02.png unknown.txt missing",
    );
    assert_eq!(lines.lines().count(), expected.len());
    for (line, fields) in lines.lines().zip(expected) {
        assert_has(line, fields);
    }
    let (_, joined) = lines.split_once(r#""joined":[{"#).unwrap();
    let (joined, _) = joined.split_once('}').unwrap();
    assert_has(joined, r#""charset": "charset_guessed":false"#);
}

#[test]
fn the_json_of_a_merge_still_names_its_views() {
    let folder = folder_with_a_code();
    let (_, grid) = run(folder.path(), "encode hi,there -l L -t grid");
    for (name, hidden) in [("top.txt", 13..21), ("bottom.txt", 0..13)] {
        let rows = grid
            .lines()
            .enumerate()
            .map(|(y, row)| match hidden.contains(&y) {
                true => format!("{}\n", "?".repeat(21)),
                false => format!("{row}\n"),
            });
        fs::write(folder.path().join(name), String::from_iter(rows)).unwrap();
    }
    let (_, lines) = run(folder.path(), "decode --json --merge top.txt bottom.txt");
    assert_has(&lines, r#""merged":[{"file":"top.txt","page":1}"#);
}

#[test]
fn the_json_of_a_check_still_has_every_field() {
    let folder = folder_with_a_code();
    let (status, line) = run(folder.path(), "check --json --dpi 2000 a.png");
    assert_eq!(status, 1);
    assert_has(
        &line,
        r#""file":"a.png" "pass":false "symbols":[{ "text":"hi" "family":"qr" "version":"1"
           "level":"M" "page":1 "corners":[[ "correction_left":4 "correction_capacity":4
           "contrast":1 "quiet_zone":2 "module_pixels":2 "module_mm":0.025 "inverted":false
           "damaged_finders":0 "flaws":[{ "name":"small_print" "fatal":true "reason":"
           "unread":[] "error":null"#,
    );
    assert_eq!(run(folder.path(), "check missing.png").0, 2);
}

#[track_caller]
fn assert_has(line: &str, fields: &str) {
    for field in fields.split_whitespace() {
        assert!(line.contains(field), "{field} is not in {line}");
    }
}
