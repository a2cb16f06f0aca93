//! Help, completions and the manual page.

use crate::support::Folder;

const COMMANDS: [&str; 9] = [
    "encode",
    "decode",
    "repair",
    "damage",
    "check",
    "backup",
    "restore",
    "completions",
    "man",
];

#[test]
fn each_help_ends_with_examples() {
    for command in COMMANDS.into_iter().chain([""]) {
        let run = Folder::new().run(&format!("{command} --help"));
        let last_paragraph = run.text().rsplit("\n\n").next().unwrap();
        let mut lines = last_paragraph.lines();
        assert_eq!(lines.next(), Some("Examples:"), "{command}");
        assert!(
            lines.all(|line| line.contains(&format!("qrmend {command}"))),
            "{last_paragraph}"
        );
    }
}

#[test]
fn the_placeholder_for_a_line_number_survives_in_help() {
    assert!(
        Folder::new()
            .run("encode --help")
            .text()
            .contains("-o 'out/{n}.png'")
    );
}

#[test]
fn a_file_in_place_of_a_command_gets_a_tip() {
    let folder = Folder::new();
    folder.write_code("a.png", "hi");
    for arguments in ["a.png", "scan a.png", "read a.png"] {
        folder.run(arguments).says(2, "qrmend decode FILE");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = Folder::new().run(&format!("completions {shell}"));
        assert!(run.text().contains("files-from"), "{shell}");
    }
}

#[test]
fn the_manual_page_covers_each_command() {
    let run = Folder::new().run("man");
    assert!(run.text().contains(".TH qrmend 1"));
    for command in COMMANDS {
        assert!(
            run.text()
                .contains(&format!(".SH \"QRMEND {}\"", command.to_uppercase()))
        );
    }
}

#[test]
fn the_reference_names_every_flag() {
    let docs = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let pages = ["command-line.md", "writing.md", "checking.md", "backup.md"];
    let reference = pages.map(|page| std::fs::read_to_string(docs.join(page)).unwrap());
    let reference = reference.concat();
    for command in COMMANDS {
        let run = Folder::new().run(&format!("{command} -h"));
        let words = run
            .text()
            .split(|letter: char| !letter.is_alphanumeric() && letter != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(reference.contains(flag), "{flag} is not in the docs");
        }
    }
}
