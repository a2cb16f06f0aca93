//! Codes that programs draw with characters.

use qrmend::input::{DataError, Error};
use qrmend::{Encoder, Family, Grid, GridError, Style};

use crate::support::{assert_says, first, read};

/// A code with a margin of 3, in characters that hold so many modules each. `spell` is given a bit
/// for each dark one, row by row.
fn drawn(
    encoder: &Encoder,
    (across, down): (usize, usize),
    spell: impl Fn(u32) -> String,
) -> String {
    let code = encoder.encode("4217").unwrap();
    let matrix = code.matrix();
    let is_dark = |x: usize, y: usize| matrix.is_dark(x.wrapping_sub(3), y.wrapping_sub(3));
    let line = |top: usize| {
        let cells = (0..matrix.width() + 6).step_by(across).map(|left| {
            let parts = 0..across * down;
            let dark = parts.filter(|part| is_dark(left + part % across, top + part / across));
            spell(dark.map(|part| 1 << part).sum())
        });
        String::from_iter(cells) + "\n"
    };
    (0..matrix.height() + 6).step_by(down).map(line).collect()
}

fn every_way(encoder: &Encoder) -> Vec<String> {
    let one_of =
        |set: &'static str| move |bits| set.chars().nth(bits as usize).unwrap().to_string();
    let either = |pair: [&str; 2]| drawn(encoder, (1, 1), |bit| pair[bit as usize].into());
    let from = |first: u32, offset: u32| char::from_u32(first + offset).unwrap().to_string();
    let sextant = |bits: u32| match bits % 21 {
        0 => one_of(" ▌▐█")(bits / 21),
        _ => from(0x1FB00, bits - 1 - bits / 21),
    };
    let braille = |bits: u32| {
        let dots = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
        from(
            0x2800,
            (0..8).map(|part| (bits >> part & 1) * dots[part]).sum(),
        )
    };
    let coloured_halves = |bits: u32| {
        let [upper, lower] = [1, 2].map(|part| {
            if bits & part == 0 {
                "255;250;240"
            } else {
                "0;0;99"
            }
        });
        format!("\x1b[38;2;{upper};48;2;{lower}m▀\x1b[m")
    };
    vec![
        either(["\x1b[47m  \x1b[0m", "\x1b[40m  \x1b[0m"]),
        either(["\x1b[48;5;231m  \x1b[0m", "\x1b[48:5:16m  \x1b[0m"]),
        either(["\x1b[7m  \x1b[27m", "  "]),
        either(["  ", "\x1b[40m  \x1b[49m"]),
        either(["  ", "▓▓"]),
        either(["░░", "██"]),
        either(["  ", "##"]),
        either([".", "#"]),
        either(["⬜\u{FE0F}", "⬛\u{FE0F}"]),
        drawn(encoder, (1, 2), one_of(" ▀▄█")),
        drawn(encoder, (1, 2), one_of("█▄▀ ")),
        drawn(encoder, (1, 2), coloured_halves),
        drawn(encoder, (2, 2), one_of(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")),
        drawn(encoder, (2, 3), sextant),
        drawn(encoder, (2, 4), braille),
    ]
}

fn behind(text: &str, prefix: impl Fn(usize) -> String) -> String {
    let lines = ["Scan to log in:"]
        .into_iter()
        .chain(text.lines())
        .enumerate();
    lines
        .map(|(index, line)| format!("{}{}\r\n", prefix(index), line.trim_end()))
        .collect()
}

#[test]
fn every_way_of_drawing_gives_the_modules_alone_and_in_a_log() {
    for family in [Family::Qr, Family::Micro, Family::Rmqr] {
        for text in every_way(&Encoder::new().family(family)) {
            let interrupted = |line| match line {
                3 => "db-1   | ready\nbridge | ".into(),
                _ => "bridge | ".into(),
            };
            for file in [
                behind(&text, |line| {
                    format!("\x1b[36m#5 [{}]\x1b[0m ", line * line * line)
                }),
                behind(&text, |line| ["INFO  ", "DEBUG "][line % 2].into()),
                behind(&text, interrupted),
                "Starting...\n".repeat(999) + &text,
                text,
            ] {
                let reading = first(&file[..]).expect(&file);
                let found = &reading.report().found()[0];
                assert_eq!(
                    (found.text(), found.repairs().total()),
                    (Some("4217"), 0),
                    "{file}"
                );
                assert_eq!(read(file).len(), 1);
            }
        }
    }
}

#[test]
fn each_code_in_a_file_is_a_page() {
    let [a, b, c] = ["a", "b", "c"].map(|text| Encoder::new().encode(text).unwrap());
    let [a, b] = [a, b].map(|code| code.to_utf8(&Style::new()).unwrap());
    let pair = String::from_iter(a.lines().zip(b.lines()).map(|(a, b)| format!("{a}{b}\n")));
    let log = format!(
        "{pair}expired\n{}again\n{a}",
        c.to_ascii(&Style::new()).unwrap()
    );
    assert_eq!(read(&log[..]), ["1 a", "2 b", "3 c", "4 a"]);
    assert!(matches!(
        log.parse::<Grid>(),
        Err(GridError::Several { count: 4, .. })
    ));
}

#[test]
fn a_row_that_is_all_light_is_still_a_row() {
    let texts = (0..).map(|number| Encoder::new().encode(format!("{number}")).unwrap());
    let code = { texts }
        .find(|code| code.to_grid().contains(&".".repeat(21)))
        .unwrap();
    let text = code.to_ascii(&Style::new()).unwrap();
    assert_eq!(text.parse(), Ok(Grid::from(code.matrix())));
}

#[test]
fn web_pages_and_videos_are_refused_with_the_way_to_convert_them() {
    assert_says(
        "<table><tr><td bgcolor=#000>",
        "HTML files are not supported",
    );
    for file in [&b"\x1A\x45\xDF\xA3 webm"[..], b"RIFF\0\0\0\0AVI LIST"] {
        assert_says(file, "ffmpeg");
    }
    assert!(matches!(
        first("a log\nwith no code\n"),
        Err(Error::Data(DataError::Unrecognised))
    ));
}
