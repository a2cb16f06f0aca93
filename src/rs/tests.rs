//! Each fast kernel against a naive twin.

use alloc::{vec, vec::Vec};

use fastrand::Rng;

use super::Convention;
use super::divider::Divider;
use super::evaluator::Evaluator;
use super::field::{div, mul, power};

fn random_bytes(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}

#[test]
fn the_tables_multiply_as_polynomials_do() {
    for a in 0..=u8::MAX {
        for b in 0..=u8::MAX {
            let product = (0..8).rev().fold(0u16, |sum, bit| {
                let doubled = sum << 1 ^ if sum >= 0x80 { 0x11D } else { 0 };
                doubled ^ u16::from(a * (b >> bit & 1))
            });
            assert_eq!(u16::from(mul(a, b)), product);
            assert!(b == 0 || div(mul(a, b), b) == a);
        }
    }
}

#[test]
fn wide_rows_give_the_remainder_of_long_division() {
    let mut rng = Rng::with_seed(1);
    let mut generator = vec![1];
    for parity in 1..255 {
        generator.push(0);
        for term in (1..=parity).rev() {
            generator[term] ^= mul(generator[term - 1], power(parity - 1));
        }
        let len = rng.usize(..=255 - parity);
        let data = random_bytes(&mut rng, len);
        let mut rest = [data.clone(), vec![0; parity]].concat();
        for start in 0..len {
            let factor = rest[start];
            rest[start..]
                .iter_mut()
                .zip(&generator)
                .for_each(|(rest, &term)| *rest ^= mul(term, factor));
        }

        let mut remainder = vec![0; parity];
        let (roots, basis) = Convention::QR.resolve(parity);
        Divider::new(parity, roots, &basis).remainder(&data, &mut remainder);
        assert_eq!(remainder, rest[len..], "r = {parity}");
    }
}

#[test]
fn evaluating_many_points_at_once_equals_horners_rule() {
    let mut rng = Rng::with_seed(2);
    let evaluator = Evaluator::new(254, 1);
    for terms in 0..=254 {
        let polynomial = random_bytes(&mut rng, terms);
        let points = rng.usize(..=255);
        let horner = |point| {
            polynomial
                .iter()
                .fold(0, |sum, &term| mul(sum, power(point)) ^ term)
        };
        assert_eq!(
            evaluator.values(&polynomial, points)[..points],
            Vec::from_iter((0..points).map(horner))
        );
    }
}
