//! `qrmend encode --each-line`: a code for each line of a list.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use qrmend::{Code, Encoder};

use super::Encode;
use super::symbol::Symbol;
use crate::cli::drawing::Pen;
use crate::cli::lines::{BadLine, Lines};
use crate::cli::load::LoadError;
use crate::cli::outcome::{Status, Stop};
use crate::cli::save::{self, Saver};
use crate::cli::streams;

const LINE_NUMBER: &str = "{n}";
const EXAMPLE: &str = "'out/{n}.png'";

pub fn run(encode: &Encode, list: &Path, encoder: &Encoder, pen: &Pen) -> Result<Status, Stop> {
    let pattern = encode.drawing.destination();
    check_pattern(pattern, pen)?;
    streams::prompt_if_typed(list);
    let unreadable = |error| Stop::input(list, LoadError::from(error));
    let lines = streams::open(list)
        .and_then(Lines::new)
        .map_err(unreadable)?;
    let (saver, name) = (Saver::sparing(Some(list)), streams::input_name(list));

    let (mut status, mut warned_of) = (None, HashSet::new());
    for line in lines {
        let line = line.map_err(unreadable)?;
        let number = line.number;
        let oddity = line.content.as_deref().ok().and_then(oddity);
        if let Some(oddity) = oddity.filter(|&oddity| warned_of.insert(oddity)) {
            streams::say(format_args!("warning: {name}: line {number} {oddity}"));
        }
        let code = encode_line(line.content, encoder, &encode.symbol);
        let outcome = match code {
            Ok(code) => {
                write(pen.draw(&code)?, &fill_in(pattern, number), &saver)?;
                Status::Done
            }
            Err(Stop::Failed(Status::NoCode, reason)) => {
                Stop::no_code(format_args!("{name}: line {number}: {reason}")).report()
            }
            Err(stop) => return Err(stop),
        };
        status = status.max(Some(outcome));
    }
    status.ok_or_else(|| Stop::input(list, "the list is empty; put one text on each line"))
}

fn check_pattern(pattern: &Path, pen: &Pen) -> Result<(), Stop> {
    if streams::is_standard(pattern) {
        pen.check_several(pattern, EXAMPLE)
    } else if pattern
        .to_str()
        .is_some_and(|name| name.contains(LINE_NUMBER))
    {
        Ok(())
    } else {
        Err(Stop::trouble(format_args!(
            "each line needs a file of its own; put {LINE_NUMBER} in a UTF-8 name, as in -o {EXAMPLE}"
        )))
    }
}

/// What an editor or a spreadsheet may have added unseen. It may be meant, so it is kept.
fn oddity(line: &[u8]) -> Option<&'static str> {
    match line {
        [b'"', .., b'"'] => Some(
            "is in quotes, which go into its code; \
             if a spreadsheet added them, paste the column into a text file instead",
        ),
        _ if line.trim_ascii() != line => {
            Some("starts or ends with a space, which goes into its code; remove any not meant")
        }
        _ => None,
    }
}

fn fill_in(pattern: &Path, number: u64) -> PathBuf {
    let pattern = pattern.to_string_lossy();
    pattern.replace(LINE_NUMBER, &number.to_string()).into()
}

fn encode_line(
    content: Result<Vec<u8>, BadLine>,
    encoder: &Encoder,
    symbol: &Symbol,
) -> Result<Code, Stop> {
    let content = content.map_err(Stop::no_code)?;
    // Which code page it is cannot be told, and a wrong guess would be printed on a label.
    if !symbol.takes_bytes() && str::from_utf8(&content).is_err() {
        return Err(Stop::no_code(
            "not UTF-8; save the list as UTF-8, or add -8 to store its bytes as they are",
        ));
    }
    encoder
        .encode(content)
        .map_err(|error| symbol.refusal(&error))
}

fn write(mut drawn: Vec<u8>, path: &Path, saver: &Saver) -> Result<(), Stop> {
    if streams::is_standard(path) {
        drawn.push(b'\n');
    } else {
        save::create_folders(path)?;
    }
    saver.save(path, &drawn)
}
