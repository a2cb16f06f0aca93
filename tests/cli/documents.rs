//! PDF: passwords, and corners in points.

use serde_json::json;

use crate::pdf_writing::{A4, Pdf, squares};
use crate::support::{Folder, Run};

#[test]
fn a_password_comes_from_the_flag_or_else_the_environment() {
    let folder = Folder::new();
    folder.write(
        "a.pdf",
        Pdf::locked("sesame").page(A4, &squares("hi", 2.0)).finish(),
    );
    let run = |flags: &str, variable: &str| {
        let mut command = folder.command(&format!("decode a.pdf {flags}"));
        Run::from(command.env("QRMEND_PASSWORD", variable).output().unwrap())
    };
    run("", "")
        .says(2, "locked")
        .says(2, "--password")
        .says(2, "QRMEND_PASSWORD");
    run("", "sesame").prints("hi\n");
    run("--password sesame", "barley").prints("hi\n");
    assert!(
        !run("--password barley", "sesame")
            .says(2, "does not open")
            .stderr
            .contains("barley")
    );
}

#[test]
fn json_gives_the_page_and_corners_in_points() {
    let file = Pdf::default()
        .page(A4, "")
        .page(A4, &squares("hi", 2.0))
        .finish();
    let symbol = &Folder::new().pipe("decode --json -", file).json()[0]["symbols"][0];
    assert_eq!(json!([symbol["page"], symbol["unit"]]), json!([2, "point"]));
    let corners: [[f32; 2]; 4] = serde_json::from_value(symbol["corners"].clone()).unwrap();
    let drawn = [100.0, 142.0, 142.0, 142.0, 142.0, 184.0, 100.0, 184.0];
    let mut pairs = corners.as_flattened().iter().zip(drawn);
    assert!(
        pairs.all(|(measured, drawn)| (measured - drawn).abs() < 0.5),
        "{corners:?}"
    );
}
