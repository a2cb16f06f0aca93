//! Nothing is lost: whole files or none, inputs spared, and a closed pipe taken quietly.

use std::fs::{self, File};
use std::process::Stdio;

use crate::support::{Folder, Run, random_bytes};

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write_code("1.png", "hi");
    let original = folder.read("1.png");
    fs::hard_link(folder.path("1.png"), folder.path("link.png")).unwrap();
    for arguments in [
        "encode -r 1.png -o 1.png",
        "repair 1.png -o ./1.png",
        "repair 1.png -o link.png",
        "damage 1.png -o 1.png --flip 1",
        "decode 1.png --explain 1.png",
    ] {
        folder.run(arguments).says(2, "never overwritten");
    }
    let mut redirected = folder.command("repair - -o 1.png");
    redirected.stdin(File::open(folder.path("1.png")).unwrap());
    Run::from(redirected.output().unwrap()).says(2, "never overwritten");
    assert_eq!(folder.read("1.png"), original);

    folder.write("1.txt", "a\n");
    folder
        .run("encode --each-line -r 1.txt -o {n}.txt")
        .says(2, "never overwritten");
    assert_eq!(folder.read("1.txt"), b"a\n");
}

#[test]
fn a_set_is_written_whole_or_not_at_all() {
    let folder = Folder::new();
    folder.write("part-01.png", "old");
    folder.write("part-02.png/in-the-way", "");
    let run = folder.pipe("encode -S -v 1 -o part.png", random_bytes(30, 1));
    run.says(2, "cannot write part-02.png: it is a folder");
    assert_eq!(folder.read("part-01.png"), b"old");
    assert_eq!(folder.list(""), ["part-01.png", "part-02.png"]);
}

#[test]
fn a_missing_folder_is_named() {
    let run = Folder::new().run("encode hi -o nowhere/a.png");
    run.says(2, "the folder nowhere does not exist; create it first");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_keeps_the_old_file() {
    let folder = Folder::new();
    folder.write("a.svg", "old");
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" encode hi -v 30 -o a.svg";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_qrmend")]);
    let output = shell.current_dir(folder.path("")).output().unwrap();
    Run::from(output).says(2, "cannot write a.svg");
    assert_eq!(folder.read("a.svg"), b"old");
    assert_eq!(folder.list(""), ["a.svg"]);
}

#[cfg(unix)]
#[test]
fn replacing_a_file_keeps_its_permissions_and_the_link_to_it() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let mode = |name| {
        fs::metadata(folder.path(name))
            .unwrap()
            .permissions()
            .mode()
            & 0o777
    };
    folder.write("ordinary", "");
    folder.run("encode old -o real.png").prints("");
    assert_eq!(mode("real.png"), mode("ordinary"));

    fs::set_permissions(folder.path("real.png"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.png", folder.path("link.png")).unwrap();
    folder.run("encode new -o link.png").prints("");
    assert!(folder.path("link.png").is_symlink());
    assert_eq!(mode("real.png"), 0o640);
    folder.run("decode real.png").prints("new\n");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new();
    folder.write_code("a.png", "hi");
    for arguments in [
        "encode hi",
        "decode -j 2 a.png a.png a.png",
        "completions bash",
        "man",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(arguments);
        command.stdout(Stdio::from(writer));
        Run::from(command.output().unwrap()).prints("");
    }
}
