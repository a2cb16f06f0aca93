//! Each layout gives the modules that were written.

use super::*;
use crate::{Code, Color, Encoder, Family, Style};

fn codes() -> Vec<Code> {
    let encoders = [
        Encoder::new(),
        Encoder::new().min_version(Version::qr(40).unwrap()),
        Encoder::new().family(Family::Micro),
        Encoder::new().family(Family::Rmqr),
        Encoder::new().min_version("R7x43".parse().unwrap()),
    ];
    encoders
        .map(|encoder| encoder.encode("4217").unwrap())
        .into()
}

#[track_caller]
fn assert_spells(text: &str, code: &Code) {
    assert!(text.parse() == Ok(Grid::from(code.matrix())), "{text}");
}

fn without_trailing_space(text: &str) -> String {
    text.lines()
        .map(|line| line.trim_end().to_owned() + "\r\n")
        .collect()
}

fn table(code: &Code, [dark, light]: [&str; 2], delimiter: &str) -> String {
    let row = |row: &str| {
        let cells = row
            .chars()
            .map(|mark| if mark == '#' { dark } else { light });
        Vec::from_iter(cells).join(delimiter) + "\n"
    };
    code.to_grid().lines().map(row).collect()
}

#[test]
fn all_that_is_drawn_as_text_is_read_back() {
    for code in codes() {
        for margin in [0, 1, 2, 4, 60] {
            let style = Style::new().margin(margin);
            let navy = style.clone().foreground("000080".parse::<Color>().unwrap());
            for text in [
                code.to_ascii(&style),
                code.to_utf8(&style),
                code.to_terminal(&style),
                code.to_terminal(&navy),
            ] {
                let text = text.unwrap();
                assert_spells(&text, &code);
                assert_spells(&without_trailing_space(&text), &code);
            }
        }
    }
}

#[test]
fn a_spreadsheet_may_quote_its_cells_or_leave_the_light_ones_empty() {
    for code in codes() {
        for marks in [
            ["x", ""],
            ["1", " "],
            ["1.0", "0.0"],
            ["1.0e+00", "0.0e+00"],
            ["\"1\"", "\"0\""],
            ["\"#\"", "\"\""],
        ] {
            for delimiter in [",", ";", "\t", ", "] {
                let text = table(&code, marks, delimiter);
                assert_spells(&text, &code);
                assert_spells(&without_trailing_space(&text), &code);
                let moved = text.replace('\n', &format!("\n{delimiter}"));
                assert_spells(&format!("sep=;\nMy code,,\n,,\n{delimiter}{moved}"), &code);
            }
        }
    }
}

#[test]
fn an_empty_cell_among_marked_ones_is_unknown_and_a_missing_one_is_a_slip() {
    let code = &codes()[0];
    let text = table(code, ["1", "0"], ",");
    let expected = code.to_grid().replacen("##", "#?", 1).parse::<Grid>();
    assert_eq!(text.replacen("1,1,", "1,,", 1).parse(), expected);
    let slipped = text.replacen("1,1,", "1,", 1).parse::<Grid>();
    assert!(matches!(slipped, Err(GridError::Ragged { row: 1, .. })));
}

#[test]
fn other_text_is_no_grid() {
    for text in ["", ",,,", "buy milk", "a list\n...\nof things\nto do\n"] {
        assert!(text.parse::<Grid>().is_err());
    }
    let vast = format!("# {}#\n{}", " ".repeat(100_000), "# #\n".repeat(100_000));
    assert!(matches!(vast.parse::<Grid>(), Err(GridError::Size { .. })));
}
