//! Typed grids, and the hints for a code past plain repair.

use qrmend::{Encoder, Level};

use crate::support::{Folder, as_editors_save};

const LINK: &str = "https://example.org/tickets/0123456789abcdefghijklmno";

fn grid(text: &str) -> String {
    Encoder::new()
        .level(Level::L)
        .encode(text)
        .unwrap()
        .to_grid()
}

/// The grid of `LINK`, 29 modules wide, without the columns that hold its first codewords.
fn grid_without_its_start() -> String {
    let hide = |(y, row): (usize, &str)| match y {
        ..9 => format!("{row}\n"),
        _ => format!("{}????????\n", &row[..21]),
    };
    grid(LINK).lines().enumerate().map(hide).collect()
}

#[test]
fn a_grid_may_come_as_any_editor_saves_it() {
    let typed = format!("\n{}\n", grid("hi").replace('\n', " \t\n"));
    for file in as_editors_save(&typed) {
        Folder::new().pipe("decode -", file).prints("hi\n");
    }
}

#[test]
fn any_of_the_marks_will_do() {
    for (dark, light) in [("X", "_"), ("x", "."), ("1", "0")] {
        let typed = grid("hi").replace('#', dark).replace('.', light);
        Folder::new().pipe("decode -", typed).prints("hi\n");
    }
}

#[test]
fn a_slip_is_named_by_its_row() {
    let mut rows = Vec::from_iter(grid("hi").lines().map(String::from));
    rows[4].pop();
    Folder::new()
        .pipe("decode -", rows.join("\n"))
        .says(2, "row 5");
    rows[4].push('z');
    Folder::new()
        .pipe("decode -", rows.join("\n"))
        .says(2, "'z'");
}

#[test]
fn a_failed_read_says_how_far_it_got() {
    let run = Folder::new().pipe("decode --json -", grid_without_its_start());
    run.says(1, "found a 29×29 symbol at level L")
        .says(1, "--prefix");
    let unread = &run.json()[0]["unread"][0];
    assert!(
        unread["reason"]
            .as_str()
            .unwrap()
            .contains("more codewords")
    );
    assert!(unread["unverified"].is_null());
    assert_eq!(unread["cause"], "too_damaged");
}

#[test]
fn a_known_start_fills_in_and_a_wrong_guess_gives_no_read() {
    let with = |prefix| {
        Folder::new().pipe(
            &format!("decode - --prefix {prefix}"),
            grid_without_its_start(),
        )
    };
    with("https://example.org/").prints(format!("{LINK}\n"));
    assert!(
        with("https://evil.invalid/")
            .says(1, "found a")
            .stdout
            .is_empty()
    );
}

#[test]
fn what_is_legible_is_labelled_unverified() {
    let hide = |(y, row): (usize, &str)| match y {
        ..9 | 20.. => format!("{row}\n"),
        _ => format!("{}{}\n", "?".repeat(18), &row[18..]),
    };
    let typed: String = grid(LINK).lines().enumerate().map(hide).collect();
    let run = Folder::new().pipe("decode - --partial", typed);
    assert!(
        run.says(1, "found a")
            .text()
            .starts_with("unverified: https://example.org/")
    );
    assert!(run.text().contains('\u{FFFD}'));
}

#[test]
fn every_text_type_that_is_written_is_read() {
    let folder = Folder::new();
    for flags in [
        "-t ascii",
        "-t ascii -m 40",
        "-t utf8",
        "-t ansiutf8",
        "-t utf8 -m 0",
    ] {
        let drawn = folder.run(&format!("encode hi {flags}"));
        let as_powershell_saves = format!("\u{FEFF}{}", drawn.text().replace('\n', "\r\n"));
        let utf16 = as_powershell_saves
            .encode_utf16()
            .flat_map(u16::to_le_bytes);
        for file in [Vec::from_iter(utf16), drawn.stdout] {
            folder.pipe("decode -", file).prints("hi\n");
        }
    }
}

#[test]
fn a_sheet_may_leave_its_light_cells_empty() {
    let sheet = grid("hi").replace('#', "x,").replace('.', ",");
    let run = Folder::new().pipe("decode --json -", format!("Label 12\n{sheet}"));
    let symbol = &run.json()[0]["symbols"][0];
    assert_eq!([&symbol["text"], &symbol["unit"]], ["hi", "module"]);
}
