//! Tests of hints that are nearly true: a ruined grid never gives its neighbour's message.

use fastrand::Rng;

use super::never_wrong::ruin;
use super::{Depth, Recovery, Reserve, SoftGrid, Terms, Tries};
use crate::encode::Encoder;
use crate::payload::{Hints, Payload};
use crate::symbol::{Level, Version};

/// In these, each of `#`, `%`, `@` and `!` stands for one of its class.
const FORMS: [&str; 7] = [
    "########",
    "SN-#####/@@",
    "######;lot=A#;qty=##",
    "https://t.example/######",
    "%%%%%%%%%%%%%%%%%%%%%%%%",
    "flags:!!!!!!!!!!!!!!!!!!!!!!!!!",
    "to account ######, pay ###.## by 2031-0#-1#, ref @@@####",
];

fn class(mark: u8) -> Option<&'static str> {
    match mark {
        b'#' => Some("0123456789"),
        b'%' => Some("0123456789abcdef"),
        b'@' => Some("ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
        b'!' => Some("01"),
        _ => None,
    }
}

fn any_of(rng: &mut Rng, mark: u8) -> u8 {
    class(mark).map_or(mark, |class| class.as_bytes()[rng.usize(..class.len())])
}

/// It differs in one or two characters.
fn neighbour(rng: &mut Rng, form: &[u8], text: &[u8]) -> Vec<u8> {
    let mut other = text.to_vec();
    for _ in 0..rng.u8(1..=2) {
        let before = other.clone();
        while other == before || other == text {
            let at = rng.usize(..form.len());
            other[at] = any_of(rng, form[at]);
        }
    }
    other
}

/// That of this text, with this share of its variable characters left open.
fn pattern(rng: &mut Rng, form: &[u8], text: &[u8], open: f32) -> String {
    let part = |(&mark, &byte): (&u8, &u8)| match class(mark) {
        Some(class) if rng.f32() < open => format!("[{class}]"),
        _ => format!(r"\x{byte:02x}"),
    };
    form.iter().zip(text).map(part).collect()
}

/// Panics on any wrong read; returns how many grids read unaided, and how many only with hints.
fn try_grids(seeds: std::ops::Range<u64>) -> [usize; 2] {
    let mut counts = [0; 2];
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let form = FORMS[rng.usize(..FORMS.len())].as_bytes();
        let text = Vec::from_iter(form.iter().map(|&mark| any_of(rng, mark)));
        let level = [Level::L, Level::M, Level::Q, Level::H][rng.usize(..4)];
        let encoder = Encoder::new().level(level).byte_mode(rng.bool());
        let code = encoder.encode(&text).unwrap();
        let version = code.version();
        let grid = SoftGrid::from_darkness(ruin(rng, &code));

        let (mut hints, other) = (Hints::default(), neighbour(rng, form, &text));
        match rng.u8(..8) {
            0..4 => {
                let mut sibling = || payload_of(&encoder, &neighbour(rng, form, &text), version);
                let siblings = Vec::from_iter((0..=seed % 3).filter_map(|_| sibling()));
                hints.set_siblings(&Vec::from_iter(
                    siblings.iter().map(|own| (own, version, level)),
                ));
            }
            4 => hints.set_prefix(&other[..rng.usize(1..=other.len())]),
            kind => {
                let open = [0.0, 0.5, 1.0][usize::from(kind - 5)];
                hints.set_pattern(pattern(rng, form, &other, open).parse().unwrap());
            }
        }
        let hinted = Terms {
            hints: Some(&hints),
            ..Terms::default()
        };
        // As a scan with hints goes, or one without them that is reconsidered.
        let (mut recovery, is_later) = (Recovery::new(version), rng.bool());
        let terms = if is_later { Terms::default() } else { hinted };
        let first = Tries::default()
            .at_grid(|count| recovery.attempt(&grid, Depth::Exhaustive, terms, count));
        let is_unaided = is_later && first.is_some();
        let read = first.or_else(|| {
            let failure = recovery.failure(&grid);
            let common = Hints::default().and_common(failure.legible.as_ref()?.text());
            let hints = terms.hints.or(Some(&common));
            let last = failure.retry(Terms { hints, ..terms }, Reserve::LastResort);
            last.or_else(|| is_later.then(|| failure.retry(hinted, Reserve::Hindsight))?)
        });
        if let Some(read) = read {
            assert_eq!(
                read.payload.bytes(),
                text,
                "seed {seed} gave a wrong message"
            );
            counts[usize::from(!is_unaided)] += usize::from(is_later);
        }
    }
    counts
}

/// `None` if it needs another version.
fn payload_of(encoder: &Encoder, text: &[u8], version: Version) -> Option<Payload> {
    let code = encoder.encode(text).ok()?;
    let grid = code.to_grid().parse().ok()?;
    let found = crate::Scanner::new()
        .examine_grid(&grid)
        .into_found()
        .pop()?;
    (code.version() == version).then_some(found.payload)
}

#[test]
fn nearly_true_hints_never_give_the_neighbour() {
    let [unaided, aided] = try_grids(0..2_000);
    // The hints must be at work, or this would show nothing.
    assert!(
        unaided > 100 && aided > 100,
        "{unaided} and {aided} were read"
    );
}

#[test]
#[ignore = "takes some minutes"]
fn a_hundred_thousand_nearly_true_hints_never_give_the_neighbour() {
    let [unaided, aided] = try_grids(2_000..102_000);
    println!(
        "of the half that were first tried unaided, {unaided} read, and {aided} more with hints"
    );
    assert!(aided > 5_000);
}
