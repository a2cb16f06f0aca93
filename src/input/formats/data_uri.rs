//! A `data:` URI, as copied from a web page.

use data_url::DataUrl;

use super::grid::decode_text;
use super::signatures;
use crate::input::page::Opened;
use crate::input::source::Source;
use crate::input::{Error, LimitError, Options, guard};

pub fn open(source: Source, options: &Options) -> Opened {
    let bytes = source.into_bytes(options.limits)?;
    // The text, which may treble as it is decoded, and then the file.
    guard::check_memory(4 * bytes.len() as u64)?;
    let text = decode_text(&bytes);
    let uri = DataUrl::process(text.trim().trim_matches(['"', '\'']));
    let uri = uri.map_err(|error| Error::corrupt(format_args!("data: URI: {error}")))?;
    let (file, _) = uri
        .decode_to_vec()
        .map_err(|_| Error::corrupt("the base64 of its data: URI is not valid"))?;
    if signatures::data_uri(&file[..file.len().min(super::HEAD_BYTES)]) {
        return Err(LimitError::Nesting { limit: 1 }.into());
    }
    super::open(Source::bytes(file), options)
}
