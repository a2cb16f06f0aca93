//! Other codes, other backups and false symbols among the pages.

use qrmend::backup::{RestoreError, Restorer};
use qrmend::{Encoder, Found, Level, Scanner};

use crate::support::{Sheet, coarse, print, random_bytes, scan};

fn add_code(restorer: &mut Restorer, bytes: &[u8]) {
    let code = Encoder::new().level(Level::L).encode(bytes).unwrap();
    restorer.add(&Scanner::new().examine(&code.to_image(3).into()));
}

fn contents(sheet: &Sheet) -> Vec<Vec<u8>> {
    let found = Scanner::new().scan(&sheet.picture.clone().into());
    found.iter().map(Found::bytes).map(Vec::from).collect()
}

#[test]
fn repeats_other_codes_and_part_of_another_backup_do_no_harm() {
    let file = random_bytes(7000, 1);
    let own = print(&coarse().name("own"), &file);
    let other = print(&coarse().name("other"), &random_bytes(7000, 2));
    let mut restorer = scan([&own[2], &other[0], &own[0], &own[2]]);
    add_code(&mut restorer, b"https://example.org");
    assert!(restorer.restore(None).unwrap().bytes() == file);
    let backups = restorer.backups();
    let names = Vec::from_iter(backups.iter().map(|backup| backup.name()));
    assert_eq!(names, [Some("own"), Some("other")]);
}

#[test]
fn where_it_is_not_clear_which_backup_is_meant_the_caller_chooses() {
    let large = print(&coarse().name("large"), &random_bytes(12_000, 3));
    let small = print(&coarse().name("small"), b"small");
    for seen in [2, 5] {
        let restorer = scan(large[..seen].iter().chain(&small));
        let refusal = restorer.restore(None);
        assert!(matches!(&refusal, Err(RestoreError::Several(all)) if all.len() == 2));
        assert_eq!(restorer.restore(Some("small")).unwrap().bytes(), b"small");
        let id = restorer.backups()[0].id().to_lowercase();
        assert_eq!(restorer.restore(Some(&id)).is_ok(), seen == 5);
        let refusal = restorer.restore(Some("medium"));
        assert!(matches!(refusal, Err(RestoreError::NoSuchBackup(_))));
    }
}

#[test]
fn a_symbol_with_other_content_is_outvoted_or_refused() {
    let file = random_bytes(2000, 4);
    let mut symbols = contents(&print(&coarse(), &file)[0]);
    symbols[1][100..110].copy_from_slice(b"AAAAAAAAAA");
    let restore = |symbols: &[Vec<u8>]| {
        let mut restorer = Restorer::new();
        symbols
            .iter()
            .for_each(|bytes| add_code(&mut restorer, bytes));
        restorer.restore(None)
    };
    assert!(restore(&symbols).unwrap().bytes() == file);
    assert!(matches!(
        restore(&symbols[..4]),
        Err(RestoreError::Corrupt(_))
    ));
}

#[test]
fn a_label_is_not_trusted_for_memory() {
    let refusal = |label: &str| {
        let mut restorer = Restorer::new();
        add_code(
            &mut restorer,
            format!("{label}{}", "A".repeat(1016)).as_bytes(),
        );
        let mut refusal = None;
        let spent = allocation_counter::measure(|| refusal = restorer.restore(None).err());
        assert!(spent.bytes_max < 100_000, "{label}: {spent:?}");
        refusal.unwrap()
    };
    // The most data that a label can state, and then the most parity for the least data.
    assert!(matches!(
        refusal("QRM1ABCDEFVVV100880000"),
        RestoreError::TooLittle(_)
    ));
    assert_eq!(refusal("QRM1ABCDEF001100880000"), RestoreError::NoBackup);
    assert_eq!(refusal("QRM1ABCDEF000000000000"), RestoreError::NoBackup);
    assert_eq!(refusal("QRM2ABCDEF001001110000"), RestoreError::NewerFormat);
}
