//! The fast transforms against Horner's rule and the field's definition.

use fastrand::Rng;

use super::Decoder;
use super::field::{FIELD, product};

/// A random polynomial's values at the first points.
fn column(rng: &mut Rng, data_len: usize, len: usize) -> Vec<u16> {
    let terms = Vec::from_iter((0..data_len).map(|_| rng.u16(..)));
    let horner = |x: usize| terms.iter().fold(0, |sum, t| product(sum, x as u16) ^ t);
    (0..len).map(horner).collect()
}

#[test]
fn the_tables_multiply_as_the_definition_does() {
    let mut rng = Rng::with_seed(1);
    assert_eq!(product(0x1234, 0xABCD), 0xD28E);
    for a in 0..=u16::MAX {
        let b = rng.u16(1..);
        assert_eq!(FIELD.mul(a, b), product(a, b));
        assert_eq!(FIELD.div(product(a, b), b), a);
    }
}

#[test]
fn parity_continues_the_polynomial() {
    let mut rng = Rng::with_seed(2);
    for (data_len, len) in [(1, 1), (1, 2), (3, 4), (33, 48), (256, 257), (20, 65_536)] {
        let mut decoder = Decoder::new(data_len, len);
        let expected = column(&mut rng, data_len, decoder.len());
        let mut written = expected.clone();
        written[data_len..].fill(7);
        decoder.encode(&mut written);
        assert!(written == expected, "{data_len} of {len}");
    }
}

#[test]
fn errors_and_erasures_are_mended_up_to_the_bound() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let len = 1 << rng.usize(1..10);
        let data_len = rng.usize(1..len);
        let errors = rng.usize(..=(len - data_len) / 2);
        let erasures = rng.usize(..=len - data_len - 2 * errors);
        let sent = column(&mut rng, data_len, len);
        let (mut seen, mut known) = (sent.clone(), vec![true; len]);
        let mut places = Vec::from_iter(0..len);
        rng.shuffle(&mut places);
        for (rank, &x) in places[..errors + erasures].iter().enumerate() {
            seen[x] ^= rng.u16(1..);
            known[x] = rank < errors;
        }
        let mut decoder = Decoder::new(data_len, len);
        if let Some(too_few) = errors.checked_sub(1) {
            assert!(decoder.decode(&mut seen, known.clone(), too_few).is_none());
        }
        decoder.decode(&mut seen, known, errors).unwrap();
        assert_eq!(seen, sent);
    }
}
