//! Text to matrix, beside fast_qr.

use fast_qr::{ECL, QRBuilder};
use qrmend::{Encoder, Level};

use crate::{Result, timing};

/// Versions 2, 10 and 40.
const LENGTHS: [usize; 3] = [24, 200, 2300];

pub fn compare() -> Result<()> {
    timing::heading("text → matrix, level M, best mask", "fast_qr");
    let mut rng = fastrand::Rng::with_seed(1);
    let ours = |text: &String| Encoder::new().level(Level::M).encode(text);
    let theirs = |text: &String| QRBuilder::new(text.as_str()).ecl(ECL::M).build();
    for len in LENGTHS {
        // Digits and both cases, so that qrmend has a real search for the shortest segments to do.
        let texts: Vec<String> = (0..timing::INPUTS)
            .map(|_| (0..len).map(|_| rng.alphanumeric()).collect())
            .collect();
        for text in &texts {
            if ours(text)?.matrix().width() != theirs(text)?.size {
                return Err(format!("the two choose different versions for {text}").into());
            }
        }
        timing::race(&format!("{len} bytes"), &texts, ours, theirs);
    }
    Ok(())
}
