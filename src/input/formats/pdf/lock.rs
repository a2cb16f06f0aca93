//! Opens a PDF, with its password if it is locked.

use std::sync::Arc;

use hayro::hayro_syntax::object::{ObjectIdentifier, Stream};
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use memchr::memmem;
use unicode_normalization::UnicodeNormalization;

use super::unpacking;
use super::update::{Update, reference};
use crate::input::{CallerError, Error, Limits};

const LOCKED: LoadPdfError = LoadPdfError::Decryption(DecryptionError::PasswordProtected);

/// No file has so many objects, so the numbers from here on are free.
const UNUSED: u32 = 2_000_000_000;

/// The document, and the form of the password that opened it.
pub fn open(
    bytes: Vec<u8>,
    password: Option<&str>,
    limits: Limits,
) -> Result<(Pdf, String), Error> {
    let tables = unpacking::check_structure(&bytes, limits)?;
    if !tables.is_empty() && memmem::find(&bytes, b"/Encrypt").is_some() {
        check_encrypted(&bytes, &tables, password, limits)?;
    }
    unlock(Arc::new(bytes), password)
}

pub fn reopen(bytes: Vec<u8>, password: &str) -> Result<Pdf, Error> {
    Pdf::new_with_password(bytes, password).map_err(explain)
}

/// The parser decrypts and unpacks the tables that hold the pages as it opens a file. So it is first
/// given a copy with a page of our own, in which the tables are not named as such.
fn check_encrypted(
    file: &[u8],
    tables: &[ObjectIdentifier],
    password: Option<&str>,
    limits: Limits,
) -> Result<(), Error> {
    let names = [0, 1, 2].map(|index| ObjectIdentifier::new(UNUSED + index, 0));
    let [root, tree, page] = names.map(reference);
    let mut update = Update::default();
    update.put(names[0], format!("<</Type/Catalog/Pages {tree}>>").into());
    update.put(
        names[1],
        format!("<</Type/Pages/Kids[{page}]/Count 1>>").into(),
    );
    update.put(names[2], b"<</Type/Page/MediaBox[0 0 1 1]>>".into());
    update.trailer = format!("/Root {root}/Info null");
    let mut copy = update.appended_to(file)?;
    for at in memmem::find_iter(file, b"/ObjStm") {
        copy[at + 1] = b'_';
    }
    let (pdf, _) = unlock(Arc::new(copy), password)?;
    let mut total = 0;
    for table in tables
        .iter()
        .filter_map(|&name| pdf.xref().get::<Stream<'_>>(name))
    {
        total += unpacking::check_stream(&table, limits)?;
        limits.check_bytes(total)?;
    }
    Ok(())
}

fn unlock(bytes: Arc<Vec<u8>>, password: Option<&str>) -> Result<(Pdf, String), Error> {
    // A file with only an owner's password opens with none, whatever was given for others. Keyboards
    // differ in how they compose a letter, and writers in whether they normalise it.
    let given = password.unwrap_or_default();
    let mut forms = vec![
        String::new(),
        given.into(),
        given.nfkc().collect(),
        given.nfc().collect(),
        given.nfd().collect(),
    ];
    forms.dedup();
    for form in forms {
        match Pdf::new_with_password(Arc::clone(&bytes), &form) {
            Err(LOCKED) => {}
            opened => return Ok((opened.map_err(explain)?, form)),
        }
    }
    // Before AES-256 a password was stored at a byte a letter, and the parser takes only UTF-8.
    let is_old = memmem::find(&bytes, b"/AESV3").is_none();
    Err(match password {
        None => CallerError::PasswordNeeded,
        Some(password) if is_old && !password.is_ascii() => CallerError::PasswordNotAscii,
        Some(_) => CallerError::WrongPassword,
    }
    .into())
}

fn explain(error: LoadPdfError) -> Error {
    match error {
        LoadPdfError::Decryption(DecryptionError::UnsupportedAlgorithm) => {
            Error::unsupported("a PDF with this kind of encryption")
        }
        LoadPdfError::Decryption(_) => Error::corrupt("the PDF's encryption is not valid"),
        LoadPdfError::Invalid => Error::corrupt("no pages can be found in the PDF"),
    }
}
