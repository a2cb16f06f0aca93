//! Follows a symbol column by column from one side: for pipes, folds and receipt printers.

use super::{Judge, Method, Policy, Pyramid, Record, Site};
use crate::recover::Depth;
use crate::scan::ruled;

pub(in super::super) const METHOD: Method = Method {
    name: "ruled",
    cost: 20,
    suits: |site, _| site.finders.len() == 2,
    run,
};

fn run(pyramid: &Pyramid, site: &mut Site, _: &Policy, judge: &mut Judge) -> bool {
    let Some((version, grids)) = ruled::grids(pyramid, [site.finders[0], site.finders[1]]) else {
        return false;
    };
    grids.into_iter().any(|(grid, outline)| {
        let mut record = Record::new(version, site.inverted);
        let is_read = judge.decode(&mut record, grid, outline, Depth::Thorough);
        site.records
            .extend((record.recovery.solved() > 0).then_some(record));
        is_read
    })
}
