//! `encode --csv`, and sheets from lists.

use crate::support::{Folder, as_editors_save};
use crate::{code, pdf_streams};

#[track_caller]
fn assert_holds(folder: &Folder, name: &str, text: &str) {
    assert!(
        folder.read(name) == code(text).to_grid().as_bytes(),
        "{name} is not {text}"
    );
}

#[test]
fn every_way_of_saving_a_table_gives_the_same_codes() {
    let tables = [
        "id,Full name\n7,\"Größe, \"\"XL\"\"\"\n8,\"two\nlines\"\n",
        "sep=;\nid;Full name\n7;\"Größe, \"\"XL\"\"\"\n8;\"two\nlines\"\n",
        "Stock, by id\t\t\n\t\t\n\t ID \tfull  name\n\t7 \tGröße, \"XL\"\n\n\t\t\n\t8\t\"two\nlines\"\n\t\t\n",
    ];
    for table in tables.into_iter().flat_map(as_editors_save) {
        let folder = Folder::new();
        folder.write("list.csv", table);
        let mut command = folder.command("encode --csv list.csv -o out/{n:03}-{id}.txt");
        assert!(
            command
                .arg("{id:02}={Full name}")
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(folder.list("out"), ["001-7.txt", "002-8.txt"]);
        assert_holds(&folder, "out/001-7.txt", "07=Größe, \"XL\"");
        assert_holds(&folder, "out/002-8.txt", "08=two\nlines");
    }
}

#[test]
fn one_column_keeps_its_commas() {
    for table in ["url\na,b;c\n", "url\n\"a,b;c\"\n"] {
        let folder = Folder::new();
        folder
            .pipe("encode --csv - {url} -o {n}.txt", table)
            .prints("");
        assert_holds(&folder, "1.txt", "a,b;c");
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_named() {
    let (folder, table) = (Folder::new(), b"name;x\nM\xFCller Stra\xDFe;1\n");
    folder
        .pipe("encode --csv - {name} -o {n}.txt", table)
        .says(0, "if \"Müller\" is wrong");
    assert_holds(&folder, "1.txt", "Müller Straße");
    folder
        .pipe(
            "encode --csv - {name} -o {n}.txt --csv-charset cp1251",
            table,
        )
        .prints("");
    assert_holds(&folder, "1.txt", "Mьller StraЯe");
}

#[test]
fn braces_in_cells_and_in_json_stay() {
    let folder = Folder::new();
    folder
        .pipe(
            r#"encode --csv - {"a":{"b":{a}}}{{a}}{} -o {n}.txt"#,
            "a,b\n{b},x\n",
        )
        .prints("");
    assert_holds(&folder, "1.txt", r#"{"a":{"b":{b}}}{a}{}"#);
}

#[test]
fn no_cell_leads_out_of_the_folder_or_over_another_row() {
    let folder = Folder::new();
    let table =
        "name,x\n../up,1\n..,2\na\\b:c,3\n,4\nsame,5\nSAME,6\nsame-2,7\nsame,8\nnul,9\n-,10\n";
    let run = folder.pipe("encode --csv - {x} -t grid -o out/{name}", table);
    let renamed = format!("out{}SAME-2", std::path::MAIN_SEPARATOR);
    run.says(
        0,
        &format!("line 7: an earlier row has out/SAME, so this is {renamed}"),
    );
    assert_eq!(folder.list(""), ["out"]);
    let names = [
        "_._up", "__", "a_b_c", "_", "same", "SAME-2", "same-2-2", "same-3", "_nul", "_-2",
    ];
    for (x, name) in (1..).zip(names) {
        assert_holds(&folder, &format!("out/{name}"), &x.to_string());
    }
    folder.write("list.csv", "name\nlist\n");
    folder
        .run("encode --csv list.csv {name} -t grid -o {name}.csv")
        .says(2, "never overwritten");
}

#[test]
fn a_bad_row_is_named_by_its_line_and_the_rest_are_written() {
    let folder = Folder::new();
    let table = format!(
        "id,x\n1,a\n\n\n,b\n3,c,d\n{},e\n4.00638E+12,f\n",
        "x".repeat(3000)
    );
    folder
        .pipe("encode --csv - https://example.org/{id} -o {n}.png", table)
        .says(1, "line 5: the cell for {id} is empty")
        .says(1, "line 6: more cells than the header")
        .says(1, "line 7: the data is")
        .says(1, "line 8 has 4.00638E+12");
    assert_eq!(folder.list(""), ["1.png", "5.png"]);
}

#[test]
fn a_footer_and_a_stray_byte_do_not_pass_unnoticed() {
    let run = |table: &[u8]| Folder::new().pipe("encode --csv - {a}/{b} -t grid", table);
    run(b"a,b\n1,2\nTotal\n").says(0, "line 3 has nothing for {b}");
    run(&["a,b\nä,öü\n1,".as_bytes(), b"\x92"].concat()).says(2, "line 3 is not UTF-8");
}

#[test]
fn a_table_that_cannot_be_used_writes_nothing() {
    for (table, words) in [
        (
            "Stock\nid;name\n1;a\n",
            "no column is named \"url\"; line 2 has id, name",
        ),
        ("url,URL\n1,2\n", "several columns"),
        ("url,x\n1,\"open\n2,b\n", "never closed"),
        ("url\n", "no row below the header"),
        ("\n", "it is empty"),
        ("PK\x03\x04", "workbook"),
    ] {
        let folder = Folder::new();
        folder
            .pipe("encode --csv - {url} -o {n}.png", table)
            .says(2, words);
        assert!(folder.list("").is_empty());
    }
}

#[test]
fn columns_fill_a_built_text_and_are_escaped_in_it() {
    let folder = Folder::new();
    let flags = "encode --csv - --wifi {room} --password {key} -o {n}.txt";
    folder
        .pipe(flags, "room,key\nA;1,12345678\nB,short\n")
        .says(1, "line 3: the password");
    assert_holds(&folder, "1.txt", r"WIFI:T:WPA;S:A\;1;P:12345678;;");
}

#[test]
fn a_sheet_takes_as_many_pages_as_its_list_needs() {
    let folder = Folder::new();
    let table = String::from_iter(
        ["id\n".to_owned()]
            .into_iter()
            .chain((0..5).map(|id| format!("{id}\n"))),
    );
    for (flags, pages, labels) in [
        ("--csv - {id} --caption {id}", 2, 5),
        ("--each-line --caption {line}", 2, 6),
        ("hello --caption hi", 1, 4),
    ] {
        folder
            .pipe(&format!("encode {flags} --sheet 2x2 -o a.pdf"), &table)
            .prints("");
        let pdf = folder.read("a.pdf");
        assert!(String::from_utf8_lossy(&pdf).contains(&format!("/Count {pages}")));
        assert_eq!(pdf_streams(&pdf).matches(" Tj").count(), labels);
    }
    for (flags, words) in [
        ("--sheet 2x2 -o b.png", "a sheet is a PDF"),
        ("--sheet 0x2 -o b.pdf", "such as 3x8"),
        ("--sheet 99999x99999 -o b.pdf", "under 2 mm"),
        ("--sheet 3x8 --width 9cm -o b.pdf", "room for 34.6 mm"),
        ("--sheet 3x8 --sheet-gap 3 -o b.pdf", "needs a unit"),
    ] {
        folder.run(&format!("encode hi {flags}")).says(2, words);
    }
    assert_eq!(folder.list(""), ["a.pdf"]);
}

#[cfg(feature = "pdf")]
#[test]
fn decode_reads_a_sheet_back() {
    let folder = Folder::new();
    let ids = String::from_iter((0..26).map(|id| format!("{id}\n")));
    let flags = "encode --csv - {id} --caption {id} --sheet 3x8 -o a.pdf";
    folder.pipe(flags, format!("id\n{ids}")).prints("");
    folder.run("decode a.pdf").prints(ids);
}

#[test]
fn every_row_without_its_password_or_amount_is_named() {
    let folder = Folder::new();
    folder.write("list.csv", "name,key,sum\na,,1\nb,opensesame,\nc,,\n");
    let run = |flags: &str| folder.run(&format!("encode --csv list.csv -o {{n}}.txt {flags}"));
    let open = "has nothing for {key}, so its code is for an open network";
    run("--wifi {name} --password {key}")
        .says(0, &format!("line 2 {open}"))
        .says(0, &format!("line 4 {open}"));
    run("--epc DE89370400440532013000 --payee {name} --amount {sum}")
        .says(
            0,
            "line 3 has nothing for {sum}, so its code is for a transfer with no amount",
        )
        .says(0, "line 4 has");
    let contacts = run("--vcard {name} --note {key} --title {sum}");
    contacts
        .says(0, "line 2 has nothing for {key}")
        .says(0, "line 3 has nothing for {sum}");
    assert_eq!(contacts.stderr.lines().count(), 2);
}

#[test]
fn a_name_that_is_too_long_costs_only_its_own_row() {
    for pattern in ["out/{a}{a}{a}.txt", "out/{a}{a}{a}/code.txt"] {
        let folder = Folder::new();
        folder.write("list.csv", format!("a\nx\n{}\nz\n", "y".repeat(99)));
        folder
            .run(&format!("encode --csv list.csv {{a}} -o {pattern}"))
            .says(1, "line 3: its file's name is too long");
        assert_holds(&folder, &pattern.replace("{a}", "z"), "z");
    }
}
