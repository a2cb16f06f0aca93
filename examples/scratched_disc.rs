//! Protects a file the way a compact disc does, scratches it, and restores it.
//!
//! ```text
//! cargo run --example scratched_disc -- FILE [ROWS_TO_SCRATCH]
//! ```
//!
//! The bytes go into matrices. Each column gets four parity bytes, then each row gets four. Rows
//! correct specks by themselves. A row that cannot is an erasure for the columns, which can then
//! restore four lost rows, where unflagged they could restore only two.

use std::process::ExitCode;
use std::{array, env, fs};

use qrmend::rs::{self, Codec};

const PARITY: usize = 4;
// A compact disc's two codes: 24 bytes to 28, and 28 bytes to 32.
const DATA_ROWS: usize = 24;
const DATA_COLUMNS: usize = 28;
const ROWS: usize = DATA_ROWS + PARITY;
const COLUMNS: usize = DATA_COLUMNS + PARITY;
const SECTOR_BYTES: usize = DATA_ROWS * DATA_COLUMNS;

/// Rows could correct two bytes, but about one ruined row in 130 would then pass as mended. Stopping
/// at one keeps two parity bytes as a check, and makes that one in 500,000.
const MOST_ROW_CORRECTIONS: usize = 1;

/// One matrix, with its parity.
type Sector = [[u8; COLUMNS]; ROWS];

#[derive(Debug, Default, PartialEq)]
struct Report {
    specks_corrected: usize,
    rows_restored: usize,
    /// Counted from 0. Their bytes are returned as read.
    lost_sectors: Vec<usize>,
}

fn column(sector: &Sector, x: usize) -> [u8; ROWS] {
    sector.map(|row| row[x])
}

fn set_column(sector: &mut Sector, x: usize, column: [u8; ROWS]) {
    sector
        .iter_mut()
        .zip(column)
        .for_each(|(row, byte)| row[x] = byte);
}

fn add_parity(codec: &Codec, block: &mut [u8]) -> Result<(), rs::Error> {
    let (data, parity) = block.split_at_mut(block.len() - PARITY);
    codec.encode(data, parity)
}

fn protect(codec: &Codec, file: &[u8]) -> Result<Vec<Sector>, rs::Error> {
    let mut disc = Vec::new();
    for bytes in file.chunks(SECTOR_BYTES) {
        let mut sector = [[0; COLUMNS]; ROWS];
        for (row, bytes) in sector.iter_mut().zip(bytes.chunks(DATA_COLUMNS)) {
            row[..bytes.len()].copy_from_slice(bytes);
        }
        for x in 0..DATA_COLUMNS {
            let mut column = column(&sector, x);
            add_parity(codec, &mut column)?;
            set_column(&mut sector, x, column);
        }
        for row in &mut sector {
            add_parity(codec, row)?;
            // A row of zeros is valid, and is also what a blank stretch of disc reads as.
            invert_parity(row);
        }
        disc.push(sector);
    }
    Ok(disc)
}

fn invert_parity(row: &mut [u8; COLUMNS]) {
    row[DATA_COLUMNS..]
        .iter_mut()
        .for_each(|byte| *byte = !*byte);
}

/// Ruins that many neighbouring rows of each sector, and leaves a speck on each other row.
fn scratch(disc: &mut [Sector], rows: usize, rng: &mut fastrand::Rng) {
    for sector in disc {
        let first = rng.usize(..=ROWS - rows);
        for (y, row) in sector.iter_mut().enumerate() {
            if (first..first + rows).contains(&y) {
                *row = array::from_fn(|_| rng.u8(..));
            } else {
                row[rng.usize(..COLUMNS)] ^= rng.u8(1..);
            }
        }
    }
}

fn restore(codec: &Codec, disc: &[Sector], len: usize) -> (Vec<u8>, Report) {
    let (mut file, mut report) = (Vec::new(), Report::default());
    for (number, mut sector) in disc.iter().copied().enumerate() {
        let mut failed_rows = Vec::new();
        for (y, row) in sector.iter_mut().enumerate() {
            invert_parity(row);
            match codec
                .decode(row, &[])
                .map(|correction| correction.positions().len())
            {
                Ok(specks @ ..=MOST_ROW_CORRECTIONS) => report.specks_corrected += specks,
                _ => failed_rows.push(y),
            }
        }
        let columns = (0..DATA_COLUMNS).try_for_each(|x| {
            let mut column = column(&sector, x);
            codec
                .decode(&mut column, &failed_rows)
                .map(|_| set_column(&mut sector, x, column))
        });
        match columns {
            Ok(()) => report.rows_restored += failed_rows.len(),
            Err(_) => report.lost_sectors.push(number),
        }
        file.extend(
            sector[..DATA_ROWS]
                .iter()
                .flat_map(|row| &row[..DATA_COLUMNS]),
        );
    }
    file.truncate(len);
    (file, report)
}

/// Whether the file came back whole.
fn run() -> Result<bool, Box<dyn std::error::Error>> {
    let mut arguments = env::args_os().skip(1);
    let path = arguments
        .next()
        .ok_or("usage: scratched_disc FILE [ROWS_TO_SCRATCH]")?;
    let rows = match arguments.next() {
        None => PARITY,
        Some(rows) => (rows.to_str().and_then(|rows| rows.parse().ok()))
            .filter(|&rows| rows <= ROWS)
            .ok_or(format!("ROWS_TO_SCRATCH is a number from 0 to {ROWS}"))?,
    };
    let file =
        fs::read(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;

    let codec = Codec::new(PARITY)?;
    let mut disc = protect(&codec, &file)?;
    scratch(&mut disc, rows, &mut fastrand::Rng::with_seed(1));
    let (restored, report) = restore(&codec, &disc, file.len());

    println!(
        "{} bytes in {} sectors, with {rows} of each sector's {ROWS} rows scratched out",
        file.len(),
        disc.len()
    );
    println!("specks corrected by rows:  {}", report.specks_corrected);
    println!("rows restored by columns:  {}", report.rows_restored);
    println!("sectors lost:              {}", report.lost_sectors.len());
    let is_whole = restored == file;
    println!(
        "the file is {}",
        if is_whole { "whole again" } else { "damaged" }
    );
    Ok(is_whole)
}

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SECTORS: usize = 50;

    /// Whether a file survives this wear, and the report.
    fn after(wear: impl Fn(&mut [Sector], &mut fastrand::Rng)) -> (bool, Report) {
        let mut rng = fastrand::Rng::with_seed(7);
        let mut file = vec![0; SECTORS * SECTOR_BYTES - 5];
        rng.fill(&mut file);
        let codec = Codec::new(PARITY).unwrap();
        let mut disc = protect(&codec, &file).unwrap();
        wear(&mut disc, &mut rng);
        let (restored, report) = restore(&codec, &disc, file.len());
        (restored == file, report)
    }

    #[test]
    fn four_lost_rows_are_restored() {
        let expected = Report {
            specks_corrected: SECTORS * (ROWS - 4),
            rows_restored: SECTORS * 4,
            lost_sectors: vec![],
        };
        assert_eq!(after(|disc, rng| scratch(disc, 4, rng)), (true, expected));
    }

    #[test]
    fn five_lost_rows_are_reported_as_lost() {
        let (is_whole, report) = after(|disc, rng| scratch(&mut disc[2..4], 5, rng));
        assert!(!is_whole);
        assert_eq!((report.rows_restored, report.lost_sectors), (0, vec![2, 3]));
    }

    #[test]
    fn blank_rows_count_as_lost_too() {
        let (is_whole, report) = after(|disc, _| disc[0][3..7].fill([0; COLUMNS]));
        assert!(is_whole);
        assert_eq!(report.rows_restored, 4);
    }
}
