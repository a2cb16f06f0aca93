//! The fax compressions.

use hayro_ccitt::{DecodeSettings, EncodingMode};

/// Sets the bytes of the inked pixels to 255, and tells how many bytes the data accounted for.
pub fn decode(
    data: &[u8],
    mode: EncodingMode,
    has_line_ends: bool,
    width: u32,
    pixels: &mut [u8],
) -> usize {
    let settings = DecodeSettings {
        columns: width,
        rows: (pixels.len() / width as usize) as u32,
        end_of_block: true,
        end_of_line: has_line_ends,
        rows_are_byte_aligned: mode == EncodingMode::Group3_1D && !has_line_ends,
        encoding: mode,
        // A noisy telephone line spoils rows, and the rest of the page is still of use.
        strict: false,
        cancel: None,
    };
    let length = pixels.len();
    let mut rows = Rows(pixels.chunks_exact_mut(width as usize));
    // A fault shows in the rows that are left over.
    let _ = hayro_ccitt::decode(data, &mut rows, &settings);
    length - rows.0.len() * width as usize
}

/// Blank rows, waiting for their ink.
struct Rows<'a>(std::slice::ChunksExactMut<'a, u8>);

impl hayro_ccitt::Decoder for Rows<'_> {
    fn push_row(&mut self, changes: &[u32]) {
        let Some(row) = self.0.next() else { return };
        for run in changes.chunks(2) {
            let end = run
                .get(1)
                .map_or(row.len(), |&end| row.len().min(end as usize));
            if let Some(ink) = row.get_mut(run[0] as usize..end) {
                ink.fill(u8::MAX);
            }
        }
    }
}
