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

/// Two messages in two parts, with the same parity byte in each part and so in the whole.
fn twin_sets() -> (Folder, [&'static str; 2]) {
    let folder = Folder::new();
    let messages = ["invoice=12; ... pay=100 eur", "invoice=21; ... pay=001 eur"];
    for (name, message) in ["a", "b"].into_iter().zip(messages) {
        let arguments = format!("encode -S -8 -v 1 -l L -o {name}.png");
        folder.pipe(&arguments, message).prints("");
    }
    assert_eq!(folder.list("").len(), 4);
    (folder, messages)
}

#[test]
fn rival_parts_are_named_and_never_mixed() {
    let (folder, _) = twin_sets();
    for files in [
        "a-01.png b-01.png a-02.png b-02.png",
        "a-01.png b-02.png a-02.png",
    ] {
        let run = folder.run(&format!("decode {files}"));
        let names = files.replace(' ', ", ");
        assert_eq!(
            run.says(1, &format!("{names}: the set is ambiguous"))
                .text(),
            ""
        );
        let lines = folder.run(&format!("decode --json {files}")).json();
        assert!(lines.iter().all(|line| line["joined"] == json!([])));
    }
}

#[test]
fn a_stray_part_does_not_join_the_next_message_however_much_follows() {
    let (folder, _) = twin_sets();
    folder.write_code("c.png", "c");
    let others = " c.png".repeat(40);
    let run = folder.run(&format!("decode a-02.png b-01.png b-02.png{others}"));
    let run = run.says(1, "a-02.png, b-01.png, b-02.png: the set is ambiguous");
    assert_eq!(run.text(), "c.png: c\n".repeat(40));
}

#[test]
fn sets_that_follow_each_other_are_joined_in_their_turn() {
    let (folder, [a, b]) = twin_sets();
    folder.write_code("c.png", "c");
    folder
        .run("decode a-01.png a-02.png c.png a-02.png b-02.png b-01.png c.png")
        .prints(format!(
            "a-02.png: {a}\nc.png: c\nb-01.png: {b}\nc.png: c\n"
        ));
}

#[test]
fn parts_whose_parity_byte_is_zero_are_joined_with_a_warning() {
    let folder = Folder::new();
    // Halves of two messages whose parity is truly 0 are like the parts that Zint writes.
    for (name, message) in [("a", "abcdefghijabcdefghij"), ("b", "klmnopqrstklmnopqrst")] {
        let arguments = format!("encode -S -8 -v 1 -l L -o {name}.png");
        folder.pipe(&arguments, message).prints("");
    }
    let run = folder.run("decode --json a-01.png b-02.png");
    let joined = &run.says(0, "parity byte is 0 and did not check").json()[1]["joined"][0];
    assert_eq!(joined["text"], "abcdefghijabcdepqrst");
    assert_eq!(joined["parity_checked"], false);
    folder
        .run("decode a-01.png b-01.png b-02.png")
        .says(1, "ambiguous");
}
