//! What fits on a page, and what is refused.

use std::ops::ControlFlow;
use std::time::{Duration, UNIX_EPOCH};

use qrmend::backup::{Backup, BackupError};
use qrmend::{Length, Paper};

use crate::support::{coarse, print, random_bytes, scan};

#[test]
fn a_page_holds_what_the_manual_says() {
    let dense = Backup::new().module(Length::millimetres(0.17));
    for (backup, len, symbols) in [
        (Backup::new(), 20_800, 48),
        (Backup::new().paper(Paper::Letter), 18_300, 42),
        (dense, 84_900, 192),
    ] {
        let printout = backup.name("keys.tar").print(&random_bytes(len, 1));
        let summary = printout.unwrap().summary().clone();
        assert_eq!((summary.pages(), summary.symbols()), (1, symbols));
        assert!(10 * summary.needed() <= 7 * symbols);
    }
}

#[test]
fn the_smallest_and_the_largest_module_read_back() {
    for millimetres in [0.15, 2.0] {
        let backup = Backup::new().module(Length::millimetres(millimetres));
        for paper in [Paper::A4, Paper::Letter] {
            let printout = backup.clone().paper(paper).print(b"key").unwrap();
            assert_eq!(printout.summary().read(), printout.summary().symbols());
        }
    }
}

#[test]
fn an_empty_file_and_one_that_compresses_well_come_back() {
    for file in [Vec::new(), b"all work and no play ".repeat(20_000)] {
        let sheets = print(&coarse(), &file);
        assert_eq!(sheets.len(), 1);
        assert!(scan(&sheets).restore(None).unwrap().bytes() == file);
    }
}

#[test]
fn any_name_and_date_come_back_as_they_were() {
    let longest = "ы".repeat(127);
    for (name, seconds, date) in [
        ("../) Tj $(x) \\ 鍵\n", 951_782_400, Some("2000-02-29")),
        (&longest, 4_107_542_400, Some("2100-03-01")),
        ("late", 1 << 32, None),
    ] {
        let backup = coarse()
            .name(name)
            .date(UNIX_EPOCH + Duration::from_secs(seconds));
        let printout = backup.print(b"key").unwrap();
        assert_eq!(printout.summary().name(), Some(name));
        assert_eq!(printout.summary().date().as_deref(), date);
        assert!(backup.print(b"key").unwrap() == printout);
    }
}

#[test]
fn what_is_out_of_range_is_refused() {
    let refusal = |backup: Backup| backup.print(b"key").unwrap_err();
    assert_eq!(
        refusal(Backup::new().redundancy(91)),
        BackupError::Redundancy
    );
    assert_eq!(refusal(Backup::new().name("a\0")), BackupError::Name);
    assert_eq!(
        refusal(Backup::new().name("a".repeat(256))),
        BackupError::Name
    );
    for module in ["0mm", "0.13mm", "2.1mm", "4"] {
        let backup = Backup::new().module(module.parse().unwrap());
        assert_eq!(refusal(backup), BackupError::Module);
    }
    let too_large = Backup::new().print(&vec![0; Backup::MAX_LEN + 1]);
    assert_eq!(too_large.unwrap_err(), BackupError::TooLarge);
    let too_many = Backup::new()
        .redundancy(90)
        .print(&random_bytes(4_200_000, 2));
    assert_eq!(too_many.unwrap_err(), BackupError::TooManySymbols);
}

#[test]
fn progress_counts_every_page_twice_and_can_cancel() {
    let (file, mut steps) = (random_bytes(4000, 3), Vec::new());
    let printout = coarse().print_with_progress(&file, |done, all| {
        steps.push((done, all));
        ControlFlow::Continue(())
    });
    assert_eq!(printout.unwrap().summary().pages(), 2);
    assert_eq!(steps, [(1, 4), (2, 4), (3, 4), (4, 4)]);
    let cancelled = coarse().print_with_progress(&file, |_, _| ControlFlow::Break(()));
    assert_eq!(cancelled.unwrap_err(), BackupError::Cancelled);
}
