//! What people bring from zbarimg and from Windows.

use crate::support::{Folder, blank, picture, png, side_by_side};

fn with_codes() -> Folder {
    let folder = Folder::new();
    folder.write_code("a.png", "one\nline two");
    folder.write("two.png", png(side_by_side(&picture("l"), &picture("r"))));
    folder
}

#[test]
fn payloads_are_parted_by_zero_bytes_or_else_raw_warns() {
    let folder = with_codes();
    folder.run("decode -0 two.png").prints("l\0r\0");
    folder
        .run("decode --null a.png a.png")
        .prints("a.png: one\nline two\0".repeat(2));
    folder
        .run("decode --raw -0 two.png a.png")
        .prints("l\0r\0one\nline two\0");
    let run = folder.run("decode --raw two.png a.png");
    assert_eq!(
        run.says(0, "runs several payloads together").text(),
        "lrone\nline two"
    );
    assert_eq!(run.stderr.lines().count(), 1);
}

#[test]
fn oneshot_gives_one_payload_of_each_input() {
    let folder = with_codes();
    folder.run("decode -1 two.png").prints("l\n");
    folder
        .run("decode --oneshot two.png two.png")
        .prints("two.png: l\n".repeat(2));
}

#[test]
fn quiet_keeps_the_status_and_the_errors() {
    let folder = with_codes();
    folder.write("blank.png", png(blank()));
    folder.run("decode -q --raw two.png").prints("lr");
    let run = folder.run("decode --quiet blank.png");
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    folder.run("decode -q missing.png").says(2, "no such file");
}

#[test]
fn the_flags_of_zbarimg_are_taken_or_answered() {
    let folder = with_codes();
    let usual = "-q -1 -D --nodbus --raw -Sdisable -Sqrcode.enable -Sbinary";
    folder.run(&format!("decode {usual} two.png")).prints("l");
    for (flag, our_way) in [
        ("--xml", "--json"),
        ("-d", "--explain"),
        ("--verbose=3", "--explain"),
        ("-Sean13.enable", "--effort"),
        ("-Sqrcode.disable", "only QR codes"),
    ] {
        folder.run(&format!("decode {flag} a.png")).says(2, our_way);
    }
}

#[test]
fn wildcards_that_the_shell_left_are_expanded() {
    let folder = Folder::new();
    for name in ["b[1].png", "a[1].png", "c.png"] {
        folder.write_code(name, &name[..1]);
    }
    folder
        .run("decode ?[1].*")
        .prints("a[1].png: a\nb[1].png: b\n");
    folder.run("decode c*").prints("c\n");
    folder.run("decode *.jpg").says(2, "*.jpg: ");
}
