//! Sets whose total and parity byte are the same, in every order that matters.

use super::*;
use crate::payload::{Message, Part};
use crate::symbol::{Blocks, Format};
use crate::{Code, Encoder, Found, Level, Mask, Scanner, Version};

mod piles;

/// A part of two, such as "a1". Those named for one place all have the same parity.
fn part(name: &str, parity: u8) -> Found {
    let index = usize::from(name.ends_with('2'));
    symbol(&spelling(name), Part::new(index, 2, parity))
}

fn symbol(text: &str, part: Part) -> Found {
    let (version, level) = (Version::qr(1).unwrap(), Level::L);
    let message = Message {
        data: text.as_bytes(),
        part: Some(part),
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

/// What becomes of the pictures. Parts in one picture are joined by `+`, and `...` is many
/// pictures with none.
fn outcome(pictures: &str, parity: u8) -> String {
    let (mut joiner, mut sets) = (Joiner::new(), Vec::new());
    for picture in pictures.split(' ') {
        if picture == "..." {
            (0..40).for_each(|_| sets.extend(joiner.add(picture, [])));
            continue;
        }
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
        ("a2 a1 b2 b1 c2 c1", "a1a2 b1b2 c1c2"),
        ("a1 ... a2 b1 ... b2", "a1a2 b1b2"),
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
        ("a1 a2 b1 a2 b2", "a1a2 Mixed(b1 b2)"),
        ("a2 b1 b2 ...", "Mixed(a2 b1 b2)"),
        // Two losses, between which every part has the wrong neighbour for a partner.
        ("a1 a2 b2 c1 c2 d1 e1 e2", "a1a2 Mixed(b2 c1 c2 d1) e1e2"),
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
    for number in 0..1100 {
        let rival = symbol(&format!("{number}{number}1"), Part::new(0, 2, PARITY));
        sets.extend(joiner.add((), &[rival]));
    }
    assert_eq!(sets.len(), 1);
    sets.extend(joiner.add((), &[part("a2", PARITY)]));
    sets.extend(joiner.finish());
    assert!(
        sets.iter()
            .all(|set| set.message() == Err(&JoinError::Mixed))
    );
}

#[test]
fn fragments_join_as_their_symbols_do() {
    let message = "Grüße 0123456789012345 AUS KÖLN, und 日本語のテキスト";
    let small = Encoder::new().min_version(Version::qr(1).unwrap());
    for encoder in [small.clone().kanji(true), small.clone().eci(false), small] {
        let read = |code: &Code| Scanner::new().examine_grid(&code.matrix().into());
        let codes = encoder.encode_parts(message).unwrap();
        let parts = Vec::from_iter(codes.iter().flat_map(|code| read(code).into_found()));
        let fragments = Vec::from_iter(parts.iter().rev().filter_map(Found::fragment));
        let joined = join_fragments(&fragments, None).unwrap();
        assert_eq!(joined.text(), Some(message));
        assert_eq!(Ok(joined), join(&parts));

        let cut = &fragments[0][..fragments[0].len() - 1];
        assert_eq!(join_fragments([cut], None), Err(JoinError::NotParts));
        assert_eq!(
            read(&encoder.encode("1").unwrap()).found()[0].fragment(),
            None
        );
    }
}
