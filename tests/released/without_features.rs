//! Every item that the library had with no feature.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use qrmend::*;

implements!(content::ContentError: Clone + Eq + Error);
has!(content::ContentError {
    field: fn(&content::ContentError) -> &str,
});

implements!(content::Transfer: Clone + Debug + Eq + Hash);
has!(content::Transfer {
    ENCODER: Encoder,
    new: fn(&str, &str) -> content::Transfer,
    bic: fn(content::Transfer, &str) -> content::Transfer,
    amount: fn(content::Transfer, &str) -> content::Transfer,
    purpose: fn(content::Transfer, &str) -> content::Transfer,
    reference: fn(content::Transfer, &str) -> content::Transfer,
    remittance: fn(content::Transfer, &str) -> content::Transfer,
    text: fn(&content::Transfer) -> Result<String, content::ContentError>,
});

implements!(content::VCard: Clone + Debug + Eq);
has!(content::VCard {
    new: fn(&str) -> content::VCard,
    phone: fn(content::VCard, &str) -> content::VCard,
    email: fn(content::VCard, &str) -> content::VCard,
    url: fn(content::VCard, &str) -> content::VCard,
    organization: fn(content::VCard, &str) -> content::VCard,
    title: fn(content::VCard, &str) -> content::VCard,
    address: fn(content::VCard, &[&str]) -> content::VCard,
    note: fn(content::VCard, &str) -> content::VCard,
    text: fn(&content::VCard) -> Result<String, content::ContentError>,
});

implements!(content::Security: Copy + Debug + Eq + Hash + FromStr<Err = content::ContentError>);
has_variants!(content::Security {
    Open,
    Wep,
    Wpa,
    Wpa3
});

implements!(content::Wifi: Clone + Debug + Eq + Hash);
has!(content::Wifi {
    new: fn(&'static str) -> content::Wifi,
    new: fn(String) -> content::Wifi,
    password: fn(content::Wifi, &'static str) -> content::Wifi,
    password: fn(content::Wifi, String) -> content::Wifi,
    security: fn(content::Wifi, content::Security) -> content::Wifi,
    hidden: fn(content::Wifi, bool) -> content::Wifi,
    text: fn(&content::Wifi) -> Result<String, content::ContentError>,
});

implements!(Code: Clone + Debug + Eq + Hash);
has!(Code {
    matrix: fn(&Code) -> &Matrix,
    version: fn(&Code) -> Version,
    level: fn(&Code) -> Level,
    mask: fn(&Code) -> Mask,
});

implements!(Encoder: Clone + Debug + Eq + Hash + Default);
has!(Encoder {
    new: fn() -> Encoder,
    level: fn(Encoder, Level) -> Encoder,
    family: fn(Encoder, Family) -> Encoder,
    min_version: fn(Encoder, Version) -> Encoder,
    strict_version: fn(Encoder, bool) -> Encoder,
    mask: fn(Encoder, Mask) -> Encoder,
    eci: fn(Encoder, bool) -> Encoder,
    declare_eci: fn(Encoder, u32) -> Encoder,
    kanji: fn(Encoder, bool) -> Encoder,
    byte_mode: fn(Encoder, bool) -> Encoder,
    gs1: fn(Encoder, bool) -> Encoder,
    encode: fn(&Encoder, &'static str) -> Result<Code, EncodeError>,
    encode: fn(&Encoder, Vec<u8>) -> Result<Code, EncodeError>,
    encode_parts: fn(&Encoder, &'static str) -> Result<Vec<Code>, EncodeError>,
    encode_parts: fn(&Encoder, Vec<u8>) -> Result<Vec<Code>, EncodeError>,
});

implements!(EncodeError: Clone + Eq + Error);
has_variants!(EncodeError {
    Gs1, StructuredAppend, Model1, MicroEci, EciNumber,
    TooLong(TooLong),
    Level { version: Version, level: Level, .. },
    Mask { family: Family, mask: Mask, .. },
    FamilyMismatch { family: Family, version: Version, .. },
    Characters { version: Version, .. },
    Unconvertible { eci: u32, character: char, .. },
    Logo(LogoTooLarge),
});

implements!(LogoTooLarge: Clone + Eq + Error);
has!(LogoTooLarge {
    largest: fn(&LogoTooLarge) -> Option<u32>,
});

implements!(TooLong: Clone + Eq + Error);
has!(TooLong {
    size: fn(&TooLong) -> usize,
    limit: fn(&TooLong) -> usize,
    remedies: fn(&TooLong) -> &[Remedy],
});

implements!(Remedy: Copy + Debug + Eq + Hash + Display);
has_variants!(Remedy { Level(Level), Version(Version), Parts(usize) });

implements!(Part: Copy + Debug + Eq + Hash);
has!(Part {
    index: fn(Part) -> usize,
    total: fn(Part) -> usize,
    parity: fn(Part) -> u8,
});

implements!(rs::Codec: Clone + Debug);
has!(rs::Codec {
    MAX_BLOCK_LEN: usize,
    new: fn(usize) -> Result<rs::Codec, rs::Error>,
    parity: fn(&rs::Codec) -> usize,
    encode: fn(&rs::Codec, &[u8], &mut [u8]) -> Result<(), rs::Error>,
    is_valid: fn(&rs::Codec, &[u8]) -> bool,
    decode: fn(&rs::Codec, &mut [u8], &[usize]) -> Result<rs::Correction, rs::Error>,
});

implements!(rs::Correction: Clone + Eq + Debug);

implements!(rs::Error: Copy + Eq + Error);
has_variants!(rs::Error {
    Uncorrectable,
    ParityCount { parity: usize, .. },
    BlockLength { len: usize, parity: usize, .. },
    ParityBuffer { len: usize, parity: usize, .. },
    ErasurePosition { position: usize, len: usize, .. },
});

implements!(Level: Copy + Debug + Default + Ord + Hash + Display + FromStr<Err = ParseLevelError>);
has_variants!(Level { L, M, Q, H });

implements!(ParseLevelError: Clone + Eq + Error);

implements!(Mask: Copy + Debug + Ord + Hash + Display);
has!(Mask {
    new: fn(u8) -> Option<Mask>,
    index: fn(Mask) -> u8,
});

implements!(Matrix: Clone + Eq + Hash + Debug);
has!(Matrix {
    width: fn(&Matrix) -> usize,
    height: fn(&Matrix) -> usize,
    is_dark: fn(&Matrix, usize, usize) -> bool,
});

implements!(Family: Copy + Debug + Default + Ord + Hash + Display);
has_variants!(Family {
    Qr,
    Micro,
    Rmqr,
    Model1
});

implements!(Version: Copy + Debug + Ord + Hash + Display + FromStr<Err = ParseVersionError>);
has!(Version {
    qr: fn(u8) -> Option<Version>,
    micro: fn(u8) -> Option<Version>,
    model1: fn(u8) -> Option<Version>,
    rmqr: fn(usize, usize) -> Option<Version>,
    family: fn(Version) -> Family,
    width: fn(Version) -> usize,
    height: fn(Version) -> usize,
});

implements!(ParseVersionError: Clone + Eq + Error);

const _: fn(&rs::Correction) = |correction| {
    fn is_positions(_: impl ExactSizeIterator<Item = usize> + Clone + 'static) {}
    is_positions(correction.positions());
};

// These may be called in constants, and a level may be matched without a wildcard.
const _: (Family, usize, usize, u8, Encoder) = {
    let (qr, mask) = (Version::qr(1).unwrap(), Mask::new(0).unwrap());
    let (micro, model1) = (Version::micro(1).unwrap(), Version::model1(1).unwrap());
    let encoder = Encoder::new().level(Level::H).family(Family::Qr).mask(mask);
    let encoder = encoder.min_version(qr).strict_version(true).eci(true);
    let encoder = encoder.kanji(true).byte_mode(true).gs1(true).declare_eci(3);
    (
        qr.family(),
        micro.width(),
        model1.height(),
        mask.index(),
        encoder,
    )
};
const _: fn(Level) = |(Level::L | Level::M | Level::Q | Level::H)| {};
