//! A true hint's priors include a true one, however the text was cut into segments.

use fastrand::Rng;

use super::{Hints, Pattern, Prior};
use crate::payload::grammar::Mode;
use crate::payload::{Message, parse};
use crate::symbol::Version;

const BITS: usize = 8 * 80;

fn version() -> Version {
    Version::qr(4).unwrap()
}

fn stream(text: &str, byte_mode: bool) -> Vec<u8> {
    let message = Message {
        data: text.as_bytes(),
        eci: true,
        byte_only: byte_mode,
        ..Message::default()
    };
    message.plan(version()).unwrap().codewords(BITS)
}

/// With a stretch of 100 bits hidden.
fn seen(stream: &[u8], hidden: usize) -> Vec<f32> {
    let soft_bit = |at: usize| match stream[at / 8] << (at % 8) >= 0x80 {
        _ if (hidden..hidden + 100).contains(&at) => 0.0,
        true => 1.0,
        false => -1.0,
    };
    (0..BITS).map(soft_bit).collect()
}

fn holds(prior: &Prior, stream: &[u8]) -> bool {
    prior.known.iter().zip(stream).all(|(known, byte)| {
        let wrong = known.value ^ byte;
        wrong & known.fixed == 0 && [0, known.tied].contains(&(wrong & known.tied))
    })
}

/// The most bits that a true prior fixes.
fn fixed(hints: &Hints, stream: &[u8], hidden: usize) -> Option<usize> {
    let priors = hints.priors(&seen(stream, hidden), version());
    let true_ones = priors.iter().filter(|prior| holds(prior, stream));
    true_ones.map(|prior| prior.bits().count()).max()
}

fn with_pattern(pattern: &str) -> Hints {
    let mut hints = Hints::default();
    hints.set_pattern(pattern.parse().unwrap());
    hints
}

#[test]
fn a_pattern_fits_whichever_way_the_text_was_cut() {
    let rng = &mut Rng::with_seed(1);
    for (pattern, text, most_open) in [
        (
            r"[0-9]{6};lot=A7;qty=[0-9]{1,3}",
            "004217;lot=A7;qty=31",
            32,
        ),
        (r"^(ORDER|REFUND)-\d+/x$", "REFUND-123456789012/x", 66),
        (
            r"id:[0-9a-f]{32}",
            "id:9f86d081884c7d659a2feaa0c55ad015",
            192,
        ),
        (r"Grüße (aus|an) [A-Z]{3}", "Grüße aus BER", 15),
        (
            r"(?i)https://t\.example/\w{4}",
            "HTTPS://T.EXAMPLE/A1B2",
            200,
        ),
    ] {
        for byte_mode in [false, true] {
            let (hints, stream) = (with_pattern(pattern), stream(text, byte_mode));
            for hidden in [0, rng.usize(..150), 400] {
                let fixed = fixed(&hints, &stream, hidden);
                let case = format!("{pattern}, bytes {byte_mode}, from {hidden}: {fixed:?}");
                assert!(fixed >= Some(BITS - most_open), "{case}");
            }
        }
    }
}

#[test]
fn siblings_teach_their_fields_and_segments() {
    let text = |serial: u64| format!("https://t.example/{serial:012}?gate=north");
    let payload = |serial| parse(&stream(&text(serial), false), BITS, version()).unwrap();
    let siblings = [4216, 4298].map(payload);
    assert_eq!(siblings[0].segments()[1].mode(), Mode::Numeric);
    let mut hints = Hints::default();
    hints.set_siblings(
        &siblings
            .each_ref()
            .map(|own| (own, version(), crate::Level::L)),
    );
    for (serial, most_open) in [(4217, 10), (900_000_000_001, 40)] {
        let fixed = fixed(&hints, &stream(&text(serial), false), 100);
        assert!(fixed >= Some(BITS - most_open), "{serial}: {fixed:?}");
    }
}

#[test]
fn a_usual_opening_is_supposed_without_a_hint() {
    let stream = stream("https://example.org/tickets/late-show", true);
    let priors = Hints::default()
        .and_common("e.org/tickets/late-show")
        .priors(&seen(&stream, 0), version());
    let opening = |prior: &Prior| prior.bits().take_while(|bit| bit.0 < 76).count();
    assert!(
        priors
            .iter()
            .any(|own| holds(own, &stream) && opening(own) == 76)
    );
}

#[test]
fn a_pattern_of_another_form_is_contradicted() {
    let stream = stream("https://example.org/tickets/late-show", true);
    let seen = seen(&stream, 0);
    let is_contradicted = |pattern| {
        let priors = with_pattern(pattern).priors(&seen, version());
        priors.iter().all(|prior| prior.corrected(&seen).is_some())
    };
    assert!(is_contradicted(r"\d{6};lot=A7"));
    assert!(!is_contradicted(r"https://example\.org/[a-z/-]+"));
}

#[test]
fn what_a_pattern_cannot_use_is_named() {
    for (pattern, words) in [
        (r"(a)\1", "backreferences"),
        (r"a(?=b)", "look-around"),
        (r"\bword", "word boundaries"),
        (r"[äö]", "only ASCII"),
        (r"[a-", "unclosed"),
        (r"[^\x00-\xFF]", "no text"),
        (r"a{7090}", "7090 characters"),
        (r"((a{0,9999}){0,9999}){0,9999}", "too large"),
        (r"(a?){4000000000}", "too large"),
        (&"a|".repeat(100_000), "too large"),
    ] {
        let error = pattern.parse::<Pattern>().unwrap_err().to_string();
        assert!(error.contains(words), "{pattern:.30}: {error}");
    }
}
