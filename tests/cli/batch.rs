//! Many files at once: folders, lists and threads.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Folder, as_editors_save};

#[test]
fn folders_are_read_recursively_in_sorted_order() {
    let folder = Folder::new();
    for name in ["in/c.png", "in/a.png", "in/b/no-extension"] {
        folder.write_code(name, &name[3..4]);
    }
    let run = folder.run("decode in");
    assert_eq!(
        run.text().replace('\\', "/"),
        "in/a.png: a\nin/b/no-extension: b\nin/c.png: c\n"
    );
    assert_eq!(run.status, 0);
}

#[test]
fn other_files_in_a_folder_are_passed_over_unless_they_claim_to_be_pictures() {
    let folder = Folder::new();
    folder.write("in/notes.txt", "buy milk");
    folder.write("in/._a.png", "metadata");
    folder.run("decode in").says(1, "no pictures");
    folder.write_code("in/a.png", "a");
    folder.write("in/VERSION", "1.0.0");
    folder.write("in/todo.md", "P1 2 things to do");
    let run = folder.run("decode --json in");
    assert_eq!(run.says(0, "passed over 3 files").json().len(), 1);
    folder.write("in/b.jpg", "404 not found");
    folder.write("in/c.pdf", "%PDF-1.7");
    folder
        .run("decode in")
        .says(2, "b.jpg: not an image")
        .says(2, "c.pdf: ");
}

#[test]
fn a_list_may_come_as_any_editor_saves_it() {
    let folder = Folder::new();
    folder.write_code("a b.png", "one");
    folder.write_code("é.png", "two");
    for list in as_editors_save("é.png \n\n\"a b.png\"\n") {
        folder.write("list", &list);
        folder
            .run("decode --files-from list")
            .prints("é.png: two\na b.png: one\n");
        folder
            .pipe("decode --files-from -", list)
            .prints("é.png: two\na b.png: one\n");
    }
}

#[test]
fn a_list_that_is_not_text_ends_with_one_message() {
    let run = Folder::new().pipe("decode --files-from -", "a.png\0b.png\nc.png\0\n");
    assert_eq!(
        run.says(2, "line 1: this is not text")
            .stderr
            .lines()
            .count(),
        1
    );
}

#[test]
fn results_keep_the_order_of_the_inputs_on_any_number_of_threads() {
    let folder = Folder::new();
    let (mut list, mut expected) = (String::new(), String::new());
    for number in (0..40).rev() {
        let text = number
            .to_string()
            .repeat(if number % 8 == 7 { 500 } else { 1 });
        folder.write_code(&format!("{number}.png"), &text);
        list += &format!("{number}.png\n");
        expected += &format!("{number}.png: {text}\n");
    }
    for jobs in [1, 2, 7] {
        folder
            .pipe(&format!("decode --files-from - -j {jobs}"), &list)
            .prints(&expected);
    }
}

#[test]
fn a_result_comes_before_the_list_has_ended() {
    let folder = Folder::new();
    folder.write_code("a.png", "hi");
    let mut command = folder.command("decode --files-from - -j 2");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..3 {
        writeln!(child.stdin.as_ref().unwrap(), "a.png").unwrap();
        assert_eq!(results.next().unwrap().unwrap(), "a.png: hi");
    }
    assert!(child.wait().unwrap().success());
}
