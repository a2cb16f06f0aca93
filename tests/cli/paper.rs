//! `backup` and `restore`.

use crate::support::{Folder, random_bytes};

/// Has `key.bin`, and its two pages of six codes in `scans/pages.pdf`.
fn folder_with_a_backup() -> Folder {
    let folder = Folder::new();
    folder.write("key.bin", random_bytes(4000, 1));
    folder.write("scans/notes.txt", "not a picture");
    let run = folder.run("backup key.bin -o scans/pages.pdf --module 0.85mm");
    run.says(0, "2 pages, read back in full; any 7 of the 12 codes");
    folder
}

#[test]
fn a_file_comes_back_from_a_folder_with_other_things_in_it() {
    let folder = folder_with_a_backup();
    folder.write_code("scans/link.png", "https://example.org");
    folder.write("scans/cut.png", b"\x89PNG\r\n\x1a\n");
    let run = folder.run("restore scans -o out.bin");
    run.says(0, r#"of "key.bin""#).says(0, "cut.png: ");
    assert!(!run.stderr.contains("notes.txt"));
    assert!(folder.read("out.bin") == folder.read("key.bin"));
}

#[test]
fn pipes_work_at_both_ends_and_a_name_is_never_a_path() {
    let folder = Folder::new();
    let pdf = folder
        .pipe("backup -q -o - --module 1mm --name ../x", "secret")
        .stdout;
    folder.pipe("restore -q - -o -", &pdf).prints("secret");
    folder
        .pipe("restore - -o out", &pdf)
        .says(0, r#"of "../x""#);
    folder.pipe("restore -", &pdf).says(2, "--output");
    assert_eq!(folder.list(""), ["out"]);
    assert!(!folder.path("../x").exists());
}

#[test]
fn no_file_is_replaced_unasked_and_no_scan_at_all() {
    let folder = folder_with_a_backup();
    folder.write("out.bin", "old");
    folder.run("restore scans -o out.bin").says(2, "--force");
    assert_eq!(folder.read("out.bin"), b"old");
    folder
        .run("restore scans -o out.bin --force")
        .says(0, "restored");
    assert!(folder.read("out.bin") == folder.read("key.bin"));
    folder
        .run("restore scans -fo scans/pages.pdf")
        .says(2, "it is the input");
}

#[test]
fn too_little_writes_nothing_and_says_what_to_scan() {
    let folder = folder_with_a_backup();
    let run = folder.run("restore scans --pages 2 -o out.bin");
    run.says(1, "For the missing 1, scan again page 1 (not seen)");
    folder.write_code("link.png", "https://example.org");
    folder
        .run("restore link.png -o out.bin")
        .says(1, "no code of a qrmend backup");
    folder
        .run("restore missing.png -o out.bin")
        .says(2, "missing.png");
    assert!(!folder.path("out.bin").exists());
}

#[test]
fn one_of_several_backups_is_chosen_by_name() {
    let folder = folder_with_a_backup();
    folder
        .pipe("backup -q --name pin --module 1mm -o scans/pin.pdf", "1234")
        .prints("");
    folder
        .run("restore scans -o -")
        .says(2, "choose one with --backup");
    let run = folder.run("restore scans --backup pin -o -");
    assert_eq!(run.says(0, "passed over backup").text(), "1234");
}

#[test]
fn a_backup_that_cannot_be_made_says_why() {
    let folder = Folder::new();
    folder.write("keys/large", vec![0; (16 << 20) + 1]);
    for (arguments, status, words) in [
        ("keys/large -o a.pdf", 1, "over 16 MiB"),
        ("keys -o a.pdf", 2, "it is a folder"),
        ("missing -o a.pdf", 2, "missing: "),
        ("keys/large -o a.png", 2, "end its name in .pdf"),
        ("- -o a.pdf", 2, "it is empty"),
    ] {
        folder
            .run(&format!("backup {arguments}"))
            .says(status, words);
    }
    folder
        .pipe("backup -o a.pdf --module 4", "x")
        .says(2, "with its unit");
    folder
        .pipe("backup -o a.pdf --redundancy 95%", "x")
        .says(2, "from 0 to 90");
    assert_eq!(folder.list(""), ["keys"]);
}

#[test]
fn a_given_date_makes_the_pages_reproducible() {
    let folder = Folder::new();
    folder.write("a", "the same");
    let print = |date: &str| {
        let mut command = folder.command("backup a -o -");
        crate::support::Run::from(command.env("SOURCE_DATE_EPOCH", date).output().unwrap())
    };
    let first = print("86400");
    assert!(first.says(0, "1970-01-02").stdout == print("86400").stdout);
    print("today").says(2, "SOURCE_DATE_EPOCH");
}
