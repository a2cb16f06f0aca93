//! Finds the wrong words among the known ones of a column, by Berlekamp–Massey.

use super::field::{FIELD, add_logs};
use super::transform::{Pattern, add_scaled};

/// A recurrence that has foretold this many syndromes is taken to be the right one. A long column
/// has thousands, and each costs a pass over it.
const FORETOLD: usize = 8;

/// The points whose values are wrong, if `spare` more are known than the polynomial needs, and no
/// more than `most` are wrong.
pub fn wrong_points(
    pattern: &Pattern,
    values: &[u16],
    spare: usize,
    most: usize,
) -> Option<Vec<usize>> {
    let field = &*FIELD;
    let locator = recurrence(syndromes(pattern, values).take(spare), most)?;
    let horner = |x: usize| {
        let terms = locator.iter();
        terms.fold(0, |sum, term| field.mul(sum, x as u16) ^ term)
    };
    let roots = Vec::from_iter((0..values.len()).filter(|&x| pattern.known[x] && horner(x) == 0));
    (roots.len() + 1 == locator.len()).then_some(roots)
}

/// Σ value·weight·xʲ for j = 0, 1, …, to which right values add nothing while parity lasts.
fn syndromes(pattern: &Pattern, values: &[u16]) -> impl Iterator<Item = u16> {
    let field = &*FIELD;
    let mut at_zero = field.scale(values[0] * u16::from(pattern.known[0]), pattern.weights[0]);
    let points = (1..values.len()).filter(|&x| pattern.known[x] && values[x] != 0);
    let mut terms = Vec::from_iter(points.map(|x| {
        let term = add_logs(field.log(values[x]), pattern.weights[x]);
        (term, field.log(x as u16))
    }));
    std::iter::repeat_with(move || {
        let mut sum = std::mem::take(&mut at_zero);
        for (term, step) in &mut terms {
            sum ^= field.power(*term);
            *term = add_logs(*term, *step);
        }
        sum
    })
}

/// The shortest recurrence that makes the syndromes, unless it is longer than `most`. Read highest
/// term first, it has the wrong points as its roots.
fn recurrence(syndromes: impl Iterator<Item = u16>, most: usize) -> Option<Vec<u16>> {
    let field = &*FIELD;
    let (mut locator, mut seen) = (vec![1], Vec::new());
    // The recurrence before the last lengthening, and when and by how much it failed.
    let (mut older, mut older_miss, mut shift) = (vec![1], 1, 0);
    for syndrome in syndromes {
        seen.push(syndrome);
        shift += 1;
        let len = locator.len() - 1;
        let products = locator.iter().zip(seen.iter().rev());
        let miss = products.fold(0, |sum, (&term, &past)| sum ^ field.mul(term, past));
        let factor = field.div(miss, older_miss);
        if miss == 0 {
            if seen.len() >= 2 * len + FORETOLD {
                break;
            }
        } else if 2 * len >= seen.len() {
            add_scaled(field, &mut locator[shift..], &older, factor);
        } else if seen.len() - len > most {
            return None;
        } else {
            let before = locator.clone();
            locator.resize(seen.len() - len + 1, 0);
            add_scaled(field, &mut locator[shift..], &older, factor);
            (older, older_miss, shift) = (before, miss, 0);
        }
    }
    Some(locator)
}
