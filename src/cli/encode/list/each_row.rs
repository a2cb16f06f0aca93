//! `--csv`: an item for each row of a table.

use std::collections::HashSet;
use std::path::Path;

use super::table::{self, Row, Table};
use super::template::{self, NUMBER};
use super::{Item, List, names};
use crate::cli::drawing::Pen;
use crate::cli::encode::{Encode, read_up_to};
use crate::cli::outcome::{Status, Stop};
use crate::cli::streams;

const MAX_BYTES: u64 = 64_000_000;

pub fn run(list: List) -> Result<Status, Stop> {
    let (encode, source) = (list.encode, list.source);
    let text = encode
        .text
        .as_ref()
        .map(|text| text.to_str().ok_or("TEXT is not UTF-8"));
    let text = text.transpose().map_err(Stop::trouble)?;
    let mut wanted = Vec::from_iter(text.into_iter().flat_map(template::names));
    let built = encode.content.text(|value| {
        wanted.extend(template::names(value));
        String::new()
    });
    if text.is_none() && built.is_none() {
        return Err(Stop::trouble(
            "--csv needs a TEXT that names a column, such as '{url}'",
        ));
    }
    if wanted.is_empty() {
        list.pen.warn(
            "alike",
            "all the codes are alike; name a column in TEXT, as in '{url}'",
        );
    }
    let fields = wanted.clone();
    let pattern = list.pattern(|_| true)?;
    wanted.extend(
        [pattern, encode.drawing.caption()]
            .into_iter()
            .flatten()
            .flat_map(template::names),
    );

    let table = read(encode, source, &wanted, list.pen)?;
    if table.rows.is_empty() {
        return Err(Stop::input(source, "there is no row below the header"));
    }
    let mut warned_of = HashSet::new();
    let items = (1_u64..).zip(&table.rows).map(|(number, row)| {
        let value_of = |name: &str| match table.column(name) {
            Some(column) => Some(row.cell(column).to_owned()),
            None => name
                .trim()
                .eq_ignore_ascii_case(NUMBER)
                .then(|| number.to_string()),
        };
        let data = data(&list, text, &table, row, &value_of);
        if built.is_some() && data.is_ok() {
            let is_empty = |name: &&String| value_of(name).is_some_and(|cell| cell.is_empty());
            for name in fields.iter().filter(is_empty) {
                warn_of_empty_field(&list, row, name, &mut warned_of);
            }
        }
        if let Some(cell) = wanted
            .iter()
            .filter_map(|name| value_of(name))
            .find(|cell| is_rounded(cell))
        {
            let advice = "if the spreadsheet rounded a long number, format its column as text";
            list.warn("rounded", row.line, format_args!("has {cell}; {advice}"));
        }
        Ok(Item {
            line: row.line,
            data: data.map(String::into_bytes),
            caption: encode
                .drawing
                .caption()
                .map(|caption| template::fill(caption, value_of)),
            name: pattern.map(|pattern| {
                template::fill(pattern, |name| Some(names::harmless(&value_of(name)?)))
            }),
        })
    });
    list.write(items, Some(table.rows.len()))
}

fn read(encode: &Encode, source: &Path, wanted: &[String], pen: &Pen) -> Result<Table, Stop> {
    let bytes = read_up_to(source, MAX_BYTES)?;
    let bytes =
        bytes.ok_or_else(|| Stop::input(source, "it is over the limit of 64 MB; split it"))?;
    let at_fault = |fault| Stop::input(source, fault);
    let (text, guessed) = table::decode(&bytes, encode.list.csv_charset).map_err(at_fault)?;
    if let Some(encoding) = guessed {
        let mut words =
            text.split(|letter: char| letter.is_ascii() && !letter.is_ascii_alphanumeric());
        let word = words.find(|word| !word.is_ascii()).unwrap_or_default();
        pen.warn(
            "guessed",
            format_args!(
                "{} is not UTF-8, and was read as {}; if {word:?} is wrong, name its character set with --csv-charset",
                streams::input_name(source),
                encoding.name(),
            ),
        );
    }
    Table::parse(&text, wanted).map_err(at_fault)
}

fn data(
    list: &List,
    text: Option<&str>,
    table: &Table,
    row: &Row,
    value_of: &impl Fn(&str) -> Option<String>,
) -> Result<String, String> {
    if table.overflows(row) {
        return Err(
            "more cells than the header has; put quotes round a cell that holds the separator"
                .into(),
        );
    }
    if let Some(built) = list
        .encode
        .content
        .text(|value| template::fill(value, value_of))
    {
        return built.map_err(|error| error.to_string());
    }
    let text = text.unwrap_or_default();
    // A link without its part from the row would be a code that scans, and is wrong.
    let names = template::names(text);
    let cells = names
        .iter()
        .filter_map(|name| Some((name, row.cell(table.column(name)?))));
    if let Some((name, _)) = cells.clone().find(|(_, cell)| cell.is_empty()) {
        if cells.clone().all(|(_, cell)| cell.is_empty()) {
            return Err(format!("the cell for {{{name}}} is empty"));
        }
        let advice = "it gets a code all the same, so remove it if it is a total or a footnote";
        list.warn(
            "empty",
            row.line,
            format_args!("has nothing for {{{name}}}; {advice}"),
        );
    }
    Ok(template::fill(text, value_of))
}

/// Names every row that lacks its password or amount. A list of contacts is full of gaps, so of any
/// other column only the first is named.
fn warn_of_empty_field(list: &List, row: &Row, name: &str, warned_of: &mut HashSet<String>) {
    let decisive = list.encode.content.decisive();
    let outcome = match decisive.filter(|(value, _)| template::names(value) == [name]) {
        Some((_, kind)) => format!("so its code is for {kind}"),
        None if warned_of.insert(name.to_owned()) => {
            "so that is left out, here and in any later row that lacks it".into()
        }
        None => return,
    };
    let (source, line) = (streams::input_name(list.source), row.line);
    list.pen.say(format_args!(
        "warning: {source}: line {line} has nothing for {{{name}}}, {outcome}"
    ));
}

/// Spreadsheets save a number of twelve digits or more as `4.00638E+12`.
fn is_rounded(cell: &str) -> bool {
    cell.contains("E+") && cell.replace(',', ".").parse::<f64>().is_ok()
}
