//! How files of each format begin.

use std::io::Read;

use super::grid::decode_text;

/// So many bytes tell every format that may come as a stream.
pub const LONGEST_MAGIC: usize = 12;

pub const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";
pub const GZIP: &[u8] = b"\x1F\x8B";

/// A reader of PDF looks for its header within so many bytes.
const PDF_PREAMBLE: usize = 1024;

pub fn png(head: &[u8]) -> bool {
    // What is shorter than the signature is a truncated PNG.
    head.starts_with(PNG) || !head.is_empty() && PNG.starts_with(head)
}

pub fn jpeg(head: &[u8]) -> bool {
    head.starts_with(b"\xFF\xD8")
}

pub fn webp(head: &[u8]) -> bool {
    head.starts_with(b"RIFF") && head.get(8..12) == Some(b"WEBP")
}

pub fn gif(head: &[u8]) -> bool {
    head.starts_with(b"GIF87a") || head.starts_with(b"GIF89a")
}

pub fn bmp(head: &[u8]) -> bool {
    // Text may begin with "BM" too, but has no zero bytes.
    head.starts_with(b"BM") && head.contains(&0)
}

pub fn tiff(head: &[u8]) -> bool {
    matches!(
        head,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]
    )
}

/// After its magic number a PNM file has a line end, or else a comment or its width.
pub fn pnm(head: &[u8]) -> bool {
    let [b'P', b'1'..=b'7', rest @ ..] = head else {
        return false;
    };
    matches!(rest, [b'\n' | b'\r', ..])
        || matches!(rest.trim_ascii_start(), [b'#' | b'0'..=b'9', ..])
}

/// A camera's stream: a boundary, and then the headers of a picture.
pub fn multipart(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head).to_ascii_lowercase();
    text.trim_start().starts_with("--") && text.contains("\ncontent-type: image/")
}

pub fn y4m(head: &[u8]) -> bool {
    head.starts_with(b"YUV4MPEG2 ")
}

pub fn data_uri(head: &[u8]) -> bool {
    let text = decode_text(head).to_ascii_lowercase();
    let rest = text.trim_start().trim_start_matches(['"', '\'']);
    // A log or a YAML file may begin with the same word.
    let media_type = rest
        .strip_prefix("data:")
        .and_then(|rest| rest.split_once(','));
    media_type.is_some_and(|(media_type, _)| {
        let is_media = |kind| media_type.starts_with(kind);
        ["image/", "application/", "text/", ";base64"]
            .into_iter()
            .any(is_media)
    })
}

pub fn pdf(head: &[u8]) -> bool {
    let mut lines = head[..head.len().min(PDF_PREAMBLE)].split(|byte| b"\r\n\0\xBF".contains(byte));
    lines.any(|line| line.trim_ascii_start().starts_with(b"%PDF-"))
}

pub fn svg(head: &[u8]) -> bool {
    let text = decode_text(head);
    let root = text.find("<svg").or_else(|| text.find(":svg "));
    let before_root = root.map(|root| text[..root].to_ascii_lowercase());
    text.trim_start().starts_with('<')
        && before_root.is_some_and(|before| !before.contains("<html") && !before.contains("<div"))
}

pub fn svgz(head: &[u8]) -> bool {
    head.starts_with(GZIP) && {
        let mut unpacked = vec![0; super::HEAD_BYTES];
        // The head ends in the middle of the data.
        let _ = flate2::bufread::GzDecoder::new(head).read_exact(&mut unpacked);
        svg(&unpacked)
    }
}

pub fn avif(head: &[u8]) -> bool {
    has_brand(head, &[b"avif", b"avis"])
}

pub fn heic(head: &[u8]) -> bool {
    has_brand(
        head,
        &[
            b"heic", b"heix", b"hevc", b"heim", b"heis", b"mif1", b"msf1",
        ],
    )
}

pub fn jpeg_xl(head: &[u8]) -> bool {
    head.starts_with(b"\xFF\x0A") || head.starts_with(b"\0\0\0\x0CJXL ")
}

pub fn jpeg_2000(head: &[u8]) -> bool {
    head.starts_with(b"\xFF\x4F\xFF\x51") || head.starts_with(b"\0\0\0\x0CjP  ")
}

/// MP4 and QuickTime, Matroska and WebM, AVI, Flash, Windows Media and MPEG.
pub fn video(head: &[u8]) -> bool {
    const TRANSPORT_PACKET: usize = 188;
    let brands = [
        b"isom", b"iso5", b"iso6", b"mp41", b"mp42", b"M4V ", b"qt  ", b"3gp4", b"3gp5",
    ];
    let magics: [&[u8]; 4] = [
        b"\x1A\x45\xDF\xA3",
        b"FLV\x01",
        b"\x30\x26\xB2\x75",
        b"\0\0\x01\xBA",
    ];
    let mut packets = head.chunks(TRANSPORT_PACKET);
    has_brand(head, &brands)
        || magics.iter().any(|magic| head.starts_with(magic))
        || head.starts_with(b"RIFF") && head.get(8..12) == Some(b"AVI ")
        || packets.len() > 3 && head.contains(&0) && packets.all(|packet| packet[0] == b'G')
}

/// Whether the whole `ftyp` box that opens an ISO media file is there, and names one of these.
fn has_brand(head: &[u8], wanted: &[&[u8; 4]]) -> bool {
    let [length, [b'f', b't', b'y', b'p'], words @ ..] = head.as_chunks().0 else {
        return false;
    };
    let count = (u32::from_be_bytes(*length) as usize / 4).saturating_sub(2);
    let brands = words.get(..count).unwrap_or_default();
    brands.iter().any(|brand| wanted.contains(&brand))
}
