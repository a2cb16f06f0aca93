//! Sets whose total and parity byte are the same, in every order that matters.

use super::*;
use crate::payload::{Message, Part};
use crate::symbol::{Blocks, Format};
use crate::{Code, Found, Level, Mask, Scanner, Version};

/// A part of two, such as "a1". Those named for one place all have the same parity.
fn part(name: &str, parity: u8) -> Found {
    let (index, text) = (usize::from(name.ends_with('2')), spelling(name));
    let (version, level) = (Version::qr(1).unwrap(), Level::L);
    let message = Message {
        data: text.as_bytes(),
        part: Some(Part::new(index, 2, parity)),
        ..Message::default()
    };
    let bits = Blocks::of(version, level).unwrap().data_bits();
    let data = message.plan(version).unwrap().codewords(bits);
    let mask = Mask::new(0).unwrap();
    let code = Code::assemble(
        Format {
            version,
            level,
            mask,
        },
        &data,
    );
    let report = Scanner::new().examine_grid(&code.matrix().into());
    report.into_found().remove(0)
}

fn spelling(name: &str) -> String {
    name[..1].to_owned() + name
}

const PARITY: u8 = b'1' ^ b'2';

/// What becomes of the pictures. Parts in one picture are joined by `+`.
fn outcome(pictures: &str, parity: u8) -> String {
    let (mut joiner, mut sets) = (Joiner::new(), Vec::new());
    for picture in pictures.split(' ') {
        let parts = Vec::from_iter(picture.split('+').map(|name| part(name, parity)));
        sets.extend(joiner.add(picture, &parts));
    }
    sets.extend(joiner.finish());
    let describe = |set: &PartSet<&str>| match set.message() {
        Ok(joined) => format!(
            "{}{}",
            &joined.text().unwrap()[1..3],
            &joined.text().unwrap()[4..]
        ),
        Err(JoinError::Missing { .. }) => "missing".into(),
        Err(error) => format!("{error:?}({})", set.sources().join(" ")),
    };
    Vec::from_iter(sets.iter().map(describe)).join(" ")
}

#[test]
fn sets_that_come_one_after_the_other_are_joined() {
    for (pictures, expected) in [
        ("a2 a1", "a1a2"),
        ("a1 a2 b2 b1", "a1a2 b1b2"),
        ("a1+a2 b2+b1", "a1a2 b1b2"),
        // Scanned again.
        ("a1 a1 a2 a1", "a1a2"),
        ("a1 a2 a1 a2 b1 b2", "a1a2 b1b2"),
        ("a1 a1 a2 a2 b1 b1 b2 b2", "a1a2 b1b2"),
        ("a1 a2 a1 b1 b2", "a1a2 b1b2"),
        // With a part in common.
        ("a1 a2 a1 b2 a1 c2", "a1a2 a1b2 a1c2"),
        ("a1 a2 b1 a2", "a1a2 b1a2"),
        ("a1 a1", "missing"),
    ] {
        assert_eq!(outcome(pictures, PARITY), expected, "{pictures}");
    }
}

#[test]
fn rivals_for_a_place_are_never_mixed() {
    for (pictures, expected) in [
        ("a1 b1 a2 b2", "Mixed(a1 b1 a2 b2)"),
        ("a1 b1 b2", "Mixed(a1 b1 b2)"),
        ("a1 b2 a2", "Mixed(a1 b2 a2)"),
        ("a1+b2+a2 b1", "Mixed(a1+b2+a2 a1+b2+a2 a1+b2+a2 b1)"),
        ("a1 a2 b1 a2 b2", "a1a2 Mixed(b1 a2 b2)"),
        ("a1 b1 a2 b2 c1 c2", "Mixed(a1 b1 a2 b2) c1c2"),
    ] {
        for parity in [PARITY, 0] {
            assert_eq!(outcome(pictures, parity), expected, "{pictures}");
        }
    }
}

#[test]
fn only_a_parity_byte_of_zero_is_excused() {
    let joined = |parity| join(&[part("a1", parity), part("a2", parity)]);
    assert!(joined(PARITY).unwrap().is_parity_checked());
    assert!(!joined(0).unwrap().is_parity_checked());
    assert_eq!(joined(7), Err(JoinError::Parity));
}

#[test]
fn a_message_waits_a_little_unless_it_is_flushed() {
    let parts = [part("a1", PARITY), part("a2", PARITY)];
    let mut joiner = Joiner::new();
    assert!(joiner.add(0, &parts).is_empty() && joiner.waiting().eq(&[0]));
    let given_at = (1..100).find(|&number| !joiner.add(number, []).is_empty());
    assert_eq!(given_at, Some(32));

    let mut live = Joiner::new();
    assert!(live.add(0, &parts).is_empty());
    assert_eq!((live.flush().len(), live.finish().len()), (1, 0));
}

#[test]
fn endless_rivals_are_let_go_and_still_not_mixed() {
    let (mut joiner, mut sets) = (Joiner::new(), Vec::new());
    for letter in '!'..='~' {
        sets.extend(joiner.add((), &[part(&format!("{letter}1"), PARITY)]));
    }
    assert_eq!(sets.len(), 1);
    sets.extend(joiner.add((), &[part("a2", PARITY)]));
    sets.extend(joiner.finish());
    assert!(
        sets.iter()
            .all(|set| set.message() == Err(&JoinError::Mixed))
    );
}
