//! Structured append: one message over several symbols.

use serde_json::json;

use crate::support::{Folder, png, random_bytes, side_by_side};

const THREE_PARTS: &str = "one message in three parts";

fn three_parts() -> Folder {
    let folder = Folder::new();
    folder
        .pipe("encode -S -v 1 -s 3 -o p.png", THREE_PARTS)
        .prints("");
    assert_eq!(folder.list(""), ["p-01.png", "p-02.png", "p-03.png"]);
    folder
}

#[test]
fn twenty_kilobytes_survive_in_any_order() {
    let (folder, data) = (Folder::new(), random_bytes(20_480, 1));
    folder
        .pipe("encode -S -v 32 -s 2 -o part.png", &data)
        .prints("");
    let mut names = folder.list("");
    fastrand::Rng::with_seed(1).shuffle(&mut names);
    folder
        .run(&format!("decode --raw {}", names.join(" ")))
        .prints(data);
}

#[test]
fn parts_are_joined_within_a_picture_and_across_files() {
    let folder = three_parts();
    let [first, last] = ["p-01.png", "p-03.png"].map(|name| folder.open(name).into_luma8());
    folder.write("sheet.png", png(side_by_side(&last, &first)));
    folder
        .run("decode sheet.png p-02.png")
        .prints(format!("p-02.png: {THREE_PARTS}\n"));
}

#[test]
fn a_part_seen_twice_counts_once() {
    let run = three_parts().run("decode --raw p-02.png p-02.png p-01.png p-03.png p-01.png");
    run.prints(THREE_PARTS);
}

#[test]
fn files_left_from_a_longer_set_are_pointed_out_and_kept() {
    let folder = three_parts();
    folder
        .pipe("encode -S -v 1 -o p.png", "this one takes two")
        .says(0, "p-03.png was there before");
    assert_eq!(folder.list(""), ["p-01.png", "p-02.png", "p-03.png"]);
}

#[test]
fn two_messages_are_kept_apart() {
    let folder = three_parts();
    folder
        .pipe("encode -S -v 1 -o q.png", "another that needs three too")
        .prints("");
    let run = folder.run("decode p-01.png q-03.png q-01.png p-03.png q-02.png p-02.png");
    run.prints(format!(
        "q-02.png: another that needs three too\np-02.png: {THREE_PARTS}\n"
    ));
}

#[test]
fn missing_parts_are_named_and_no_fragment_passes_for_the_whole() {
    let run = three_parts().run("decode --raw p-01.png p-03.png");
    assert!(run.says(1, "part 2").says(1, "missing").stdout.is_empty());
}

#[test]
fn json_keeps_each_part_and_gives_the_whole_with_the_last() {
    let lines = three_parts()
        .run("decode --json p-03.png p-01.png p-02.png")
        .json();
    let parity = THREE_PARTS.bytes().fold(0, |parity, byte| parity ^ byte);
    for (line, index) in lines.iter().zip([3, 1, 2]) {
        let part = json!({"index": index, "total": 3, "parity": parity});
        assert_eq!(line["symbols"][0]["part"], part);
    }
    assert_eq!(lines[1]["joined"], json!([]));
    assert_eq!(lines[2]["joined"][0]["text"], THREE_PARTS);
    assert_eq!(lines[2]["joined"][0]["parts"], 3);
}
