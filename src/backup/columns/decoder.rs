//! Completes and corrects one column after another.

use super::locator;
use super::transform::{Domain, Pattern};

pub struct Decoder {
    domain: Domain,
    data_len: usize,
    /// Of the last column. Where whole symbols are lost, all columns have the same.
    pattern: Pattern,
}

impl Decoder {
    /// For columns of at least `len` words, of which the first `data_len` are data.
    pub fn new(data_len: usize, len: usize) -> Self {
        let domain = Domain::new(len);
        let pattern = domain.pattern(vec![false; domain.len()]);
        Self {
            domain,
            data_len,
            pattern,
        }
    }

    /// The length of the columns that it takes.
    pub fn len(&self) -> usize {
        self.domain.len()
    }

    /// Gives the data its parity.
    pub fn encode(&mut self, column: &mut [u16]) {
        self.expect(Vec::from_iter((0..self.len()).map(|x| x < self.data_len)));
        self.domain.fill(&self.pattern, column);
    }

    /// Restores the words that are not known, and corrects up to `most` that are wrong, or else
    /// leaves the column as it is. Each wrong word takes two known ones beyond the data's length.
    pub fn decode(&mut self, column: &mut [u16], known: Vec<bool>, most: usize) -> Option<()> {
        let count = known.iter().filter(|&&known| known).count();
        let spare = count.checked_sub(self.data_len)?;
        self.expect(known);
        let wrong = locator::wrong_points(&self.pattern, column, spare, most.min(spare / 2))?;
        let mut right = self.pattern.known.clone();
        wrong.into_iter().for_each(|x| right[x] = false);
        self.expect(right);
        self.domain.fill(&self.pattern, column);
        Some(())
    }

    fn expect(&mut self, known: Vec<bool>) {
        if known != self.pattern.known {
            self.pattern = self.domain.pattern(known);
        }
    }
}
