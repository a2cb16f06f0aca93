//! `--each-line`: an item for each line of a text.

use super::template::{self, NUMBER};
use super::{Item, List};
use crate::cli::lines::Lines;
use crate::cli::outcome::{Status, Stop};
use crate::cli::streams;

/// In a caption, the line itself.
const LINE: &str = "line";

pub fn run(list: List) -> Result<Status, Stop> {
    let (encode, source) = (list.encode, list.source);
    let pattern = list.pattern(|name| name == NUMBER)?;
    streams::prompt_if_typed(source);
    let unreadable = |error| Stop::unreadable(source, &error);
    let lines = streams::open(source)
        .and_then(Lines::new)
        .map_err(unreadable)?;

    let items = lines.map(|line| {
        let line = line.map_err(unreadable)?;
        let content = line.content.as_deref().unwrap_or_default();
        if let Some(oddity) = oddity(content) {
            list.warn(oddity, line.number, oddity);
        }
        let number = |name: &str| (name == NUMBER).then(|| line.number.to_string());
        let text =
            |name: &str| (name == LINE).then(|| String::from_utf8_lossy(content).into_owned());
        let caption = encode.drawing.caption();
        let caption = caption
            .map(|caption| template::fill(caption, |name| number(name).or_else(|| text(name))));
        let name = pattern.map(|pattern| template::fill(pattern, number));
        let data = match line.content {
            // Which code page it is cannot be told, and a wrong guess would be printed on a label.
            Ok(bytes) if !encode.symbol.takes_bytes() && str::from_utf8(&bytes).is_err() => Err(
                "not UTF-8; save the list as UTF-8, or add -8 to store its bytes as they are"
                    .into(),
            ),
            content => content.map_err(|fault| fault.to_string()),
        };
        Ok(Item {
            line: line.number,
            data,
            caption,
            name,
        })
    });
    list.write(items, None)
}

/// What an editor or a spreadsheet may have added unseen. It may be meant, so it is kept.
fn oddity(line: &[u8]) -> Option<&'static str> {
    match line {
        [b'"', .., b'"'] => Some(
            "is in quotes, which go into its code; \
             if a spreadsheet added them, use --csv instead",
        ),
        _ if line.trim_ascii() != line => {
            Some("starts or ends with a space, which goes into its code; remove any not meant")
        }
        _ => None,
    }
}
