//! Puts right what `hayro` would garble or leave out, and viewers show.

use hayro::hayro_syntax::object::{Array, Dict, MaybeRef, Stream};
use hayro::hayro_syntax::page::Page;

use super::update::{Update, reference, with_entries};
use super::{pictures, unpacking};
use crate::input::drawing::Omissions;
use crate::input::formats::jpeg;
use crate::input::{Error, Limits, guard};

/// Gives each button that has only an icon, as a form's picture field may, that for its appearance.
pub fn of_annotations(page: &Page<'_>) -> Update {
    let (mut update, annotations) = (Update::default(), page.raw().get::<Array<'_>>(b"Annots"));
    for annotation in annotations.iter().flat_map(Array::raw_iter) {
        if let MaybeRef::Ref(name) = annotation
            && let Some(annotation) = page.xref().get::<Dict<'_>>(name.into())
            && !annotation.contains_key(b"AP")
            && let Some(icon) = annotation
                .get::<Dict<'_>>(b"MK")
                .and_then(|look| look.get_ref(b"I"))
        {
            let appearance = format!("/AP<</N {}>>", reference(icon.into()));
            update.put(name.into(), with_entries(&annotation, &appearance));
        }
    }
    update
}

/// Replaces a JPEG that needs our mends, or our second decoder, with its pixels.
pub fn of_picture(
    stream: &Stream<'_>,
    update: &mut Update,
    omissions: &Omissions,
    limits: Limits,
) -> Result<(), Error> {
    let Some(name) = pictures::name(stream).filter(|&name| !update.has(name)) else {
        return Ok(());
    };
    let Some(file) = unpacking::jpeg_in(stream) else {
        return Ok(());
    };
    let ((picture, loss), channels) = match jpeg::mended(file, limits) {
        Ok(Some(mended)) => mended,
        Ok(None) | Err(Error::Data(_)) => return Ok(()),
        Err(error) => return Err(error),
    };
    if loss.is_some() {
        omissions.lose("a JPEG on it is corrupt or cut short");
    }
    let (width, height) = (picture.width(), picture.height());
    guard::check_memory(2 * picture.as_bytes().len() as u64)?;
    let pixels = match channels {
        1 => picture.into_luma8().into_raw(),
        _ => picture.into_rgb8().into_raw(),
    };
    let colours = match channels {
        4 => "/ColorSpace/DeviceRGB/Decode[0 1 0 1 0 1]",
        _ => "",
    };
    // The `Crypt` filter says that it is not encrypted.
    let entries = format!(
        "/Filter/Crypt/DecodeParms null/Length {}/Width {width}/Height {height}/BitsPerComponent 8{colours}",
        pixels.len()
    );
    let head = with_entries(stream.dict(), &entries);
    update.put(
        name,
        [&head[..], b"stream\n", &pixels, b"\nendstream"].concat(),
    );
    Ok(())
}
