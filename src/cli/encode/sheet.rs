//! The flags that lay codes out on pages.

use clap::Args;
use qrmend::{Length, Paper, Sheet};

#[derive(Args)]
pub struct SheetFlags {
    /// Lay the codes out as labels in a PDF, such as 3x8 a page
    #[arg(long, value_name = "COLUMNSxROWS", value_parser = parse_grid, conflicts_with = "size")]
    sheet: Option<(u32, u32)>,

    /// The sheet's paper: a4 or letter [default: a4]
    #[arg(long, requires = "sheet")]
    paper: Option<Paper>,

    /// The page's margins: one length, or SIDES,TOP [default: 10mm]
    #[arg(long, value_name = "LENGTHS", requires = "sheet", value_parser = parse_lengths)]
    sheet_margin: Option<(Length, Length)>,

    /// The gaps between labels: one length, or ACROSS,DOWN [default: 0]
    #[arg(long, value_name = "LENGTHS", requires = "sheet", value_parser = parse_lengths)]
    sheet_gap: Option<(Length, Length)>,
}

impl SheetFlags {
    pub fn sheet(&self) -> Option<Sheet> {
        let (columns, rows) = self.sheet?;
        let mut sheet = Sheet::new(columns, rows).paper(self.paper.unwrap_or_default());
        if let Some((sides, ends)) = self.sheet_margin {
            sheet = sheet.margins(sides, ends);
        }
        if let Some((columns, rows)) = self.sheet_gap {
            sheet = sheet.gaps(columns, rows);
        }
        Some(sheet)
    }

    pub fn labels_a_page(&self) -> usize {
        self.sheet.map_or(1, |(columns, rows)| {
            (columns as usize).saturating_mul(rows as usize)
        })
    }
}

fn parse_grid(text: &str) -> Result<(u32, u32), &'static str> {
    let count = |text: &str| text.parse().ok().filter(|&count| count > 0);
    let grid = text.split_once(['x', 'X', '×']);
    grid.and_then(|(columns, rows)| count(columns).zip(count(rows)))
        .ok_or("give the columns and the rows of a page, such as 3x8")
}

fn parse_lengths(text: &str) -> Result<(Length, Length), String> {
    let length = |text: &str| {
        let length: Length = text.parse().map_err(|error| format!("{error}"))?;
        if text.trim() != "0"
            && text
                .trim()
                .ends_with(|last: char| last.is_ascii_digit() || last == 'x')
        {
            return Err(format!(
                "{text:?} needs a unit of paper, as in 7.5mm or 0.5in"
            ));
        }
        Ok(length)
    };
    let (first, second) = text.split_once(',').unwrap_or((text, text));
    Ok((length(first)?, length(second)?))
}
