//! `--like-batch`: holds the output back until the codes that read can help those that did not.

use super::worker::Delivery;
use crate::cli::hints::Siblings;

pub struct Hindsight {
    siblings: Siblings,
    /// From the first input that has an unread symbol, so that the order stays.
    held: Vec<Delivery>,
}

impl Hindsight {
    pub fn new(siblings: Siblings) -> Self {
        let held = Vec::new();
        Self { siblings, held }
    }

    /// Gives the delivery back if it need not wait.
    pub fn hold(&mut self, mut delivery: Delivery) -> Option<Delivery> {
        let has_unread = delivery.report().is_some_and(|report| {
            self.siblings.add(report);
            report.unread().next().is_some()
        });
        if self.held.is_empty() && !has_unread {
            return Some(delivery);
        }
        self.held.push(delivery);
        None
    }

    pub fn release(self, scanner: qrmend::Scanner) -> impl Iterator<Item = Delivery> {
        let wiser = self.siblings.teach(scanner);
        self.held.into_iter().map(move |mut delivery| {
            if let Some(report) = delivery.report() {
                report.reconsider(&wiser);
            }
            delivery
        })
    }
}
