//! An incremental update: objects that are appended to a copy of a file, and replace their
//! namesakes. It is the only way to give the renderer something else than the file holds.

use std::collections::BTreeMap;
use std::fmt::Write;

use hayro::hayro_syntax::object::{Dict, FromBytes, ObjectIdentifier};
use memchr::memmem;

use crate::input::{Error, guard};

#[derive(Default)]
pub struct Update {
    objects: BTreeMap<ObjectIdentifier, Vec<u8>>,
    /// Entries that replace those of the file's trailer.
    pub trailer: String,
}

impl Update {
    pub fn put(&mut self, name: ObjectIdentifier, object: Vec<u8>) {
        self.objects.insert(name, object);
    }

    pub fn has(&self, name: ObjectIdentifier) -> bool {
        self.objects.contains_key(&name)
    }

    pub fn is_empty(&self) -> bool {
        self.objects.is_empty()
    }

    pub fn appended_to(self, file: &[u8]) -> Result<Vec<u8>, Error> {
        let (mut copy, mut table) = (Vec::new(), String::from("\nxref\n"));
        let added: usize = self.objects.values().map(|object| object.len() + 100).sum();
        guard::reserve(&mut copy, (file.len() + added + 1000) as u64)?;
        copy.extend(file);
        for (
            ObjectIdentifier {
                obj_number,
                gen_number,
            },
            object,
        ) in self.objects
        {
            let offset = copy.len() + 1;
            let _ = write!(table, "{obj_number} 1\n{offset:010} {gen_number:05} n \n");
            copy.extend(format!("\n{obj_number} {gen_number} obj\n").bytes());
            copy.extend(object);
            copy.extend(b"\nendobj");
        }
        // Where the last table is not to be found, the parser searches the file for its objects.
        let Some((previous, trailer)) = last_table(file) else {
            copy.extend(b"\nstartxref\n0\n%%EOF\n");
            return Ok(copy);
        };
        let start = copy.len() + 1;
        copy.extend(table.bytes().chain(*b"trailer\n"));
        let entries = format!("/Prev {previous}/XRefStm null{}", self.trailer);
        copy.extend(with_entries(&trailer, &entries));
        copy.extend(format!("\nstartxref\n{start}\n%%EOF\n").bytes());
        Ok(copy)
    }
}

/// Where the file's last table of objects is, and its trailer.
fn last_table(file: &[u8]) -> Option<(usize, Dict<'_>)> {
    const KEYWORD: &[u8] = b"startxref";
    let rest = file[memmem::rfind(file, KEYWORD)? + KEYWORD.len()..].trim_ascii_start();
    let digits = rest.split(|byte| !byte.is_ascii_digit()).next()?;
    let offset: usize = str::from_utf8(digits).ok()?.parse().ok()?;
    let table = file.get(offset..)?;
    let trailer = Dict::from_bytes(&table[memmem::find(table, b"<<")?..])?;
    trailer.contains_key(b"Root").then_some((offset, trailer))
}

/// A dictionary with more entries. Of two with one key, the parser takes the last.
pub fn with_entries(dictionary: &Dict<'_>, entries: &str) -> Vec<u8> {
    let text = dictionary.data();
    let open = text.strip_suffix(b">>").unwrap_or(text);
    [open, b"\n", entries.as_bytes(), b">>"].concat()
}

pub fn reference(name: ObjectIdentifier) -> String {
    format!("{} {} R", name.obj_number, name.gen_number)
}
