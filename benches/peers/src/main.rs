//! Times qrmend beside fast_qr and fec: in one process, on one thread, on the same input, in
//! alternation. Reading is raced by `benches/reading/race.py`.

mod correcting;
mod timing;
mod writing;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    writing::compare()?;
    correcting::compare()
}
