//! Every item that the library had with no feature.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use qrmend::rs::{Codec, Correction, Error as RsError};
use qrmend::{
    Code, EncodeError, Encoder, Family, Level, Mask, Matrix, ParseLevelError, ParseVersionError,
    Part, Remedy, TooLong, Version,
};

implements!(Code: Clone + Debug + PartialEq + Eq + Hash);
const _: fn(&Code) -> &Matrix = Code::matrix;
const _: fn(&Code) -> Version = Code::version;
const _: fn(&Code) -> Level = Code::level;
const _: fn(&Code) -> Mask = Code::mask;

implements!(Encoder: Clone + Debug + PartialEq + Eq + Hash + Default);
const _: fn() -> Encoder = Encoder::new;
const _: fn(Encoder, Level) -> Encoder = Encoder::level;
const _: fn(Encoder, Family) -> Encoder = Encoder::family;
const _: fn(Encoder, Version) -> Encoder = Encoder::min_version;
const _: fn(Encoder, bool) -> Encoder = Encoder::strict_version;
const _: fn(Encoder, Mask) -> Encoder = Encoder::mask;
const _: fn(Encoder, bool) -> Encoder = Encoder::eci;
const _: fn(Encoder, bool) -> Encoder = Encoder::kanji;
const _: fn(Encoder, bool) -> Encoder = Encoder::byte_mode;
const _: fn(Encoder, bool) -> Encoder = Encoder::gs1;
const _: fn(&Encoder, &'static str) -> Result<Code, EncodeError> = Encoder::encode;
const _: fn(&Encoder, Vec<u8>) -> Result<Code, EncodeError> = Encoder::encode;
const _: fn(&Encoder, &'static str) -> Result<Vec<Code>, EncodeError> = Encoder::encode_parts;
const _: fn(&Encoder, Vec<u8>) -> Result<Vec<Code>, EncodeError> = Encoder::encode_parts;

implements!(EncodeError: Clone + Debug + PartialEq + Eq + Error + Display);
const _: fn(TooLong) -> EncodeError = EncodeError::TooLong;
has_fields!(EncodeError::Level {
    version: Version,
    level: Level
});
has_fields!(EncodeError::Mask {
    family: Family,
    mask: Mask
});
has_fields!(EncodeError::FamilyMismatch {
    family: Family,
    version: Version
});
has_fields!(EncodeError::Characters { version: Version });
const _: [EncodeError; 3] = [
    EncodeError::Gs1,
    EncodeError::StructuredAppend,
    EncodeError::Model1,
];

implements!(Remedy: Clone + Copy + Debug + PartialEq + Eq + Hash + Display);
const _: fn(Level) -> Remedy = Remedy::Level;
const _: fn(Version) -> Remedy = Remedy::Version;
const _: fn(usize) -> Remedy = Remedy::Parts;

implements!(TooLong: Clone + Debug + PartialEq + Eq + Display + Error);
const _: fn(&TooLong) -> usize = TooLong::size;
const _: fn(&TooLong) -> usize = TooLong::limit;
const _: fn(&TooLong) -> &[Remedy] = TooLong::remedies;

implements!(Part: Clone + Copy + Debug + PartialEq + Eq + Hash);
const _: fn(Part) -> usize = Part::index;
const _: fn(Part) -> usize = Part::total;
const _: fn(Part) -> u8 = Part::parity;

implements!(Codec: Clone + Debug);
const _: usize = Codec::MAX_BLOCK_LEN;
const _: fn(usize) -> Result<Codec, RsError> = Codec::new;
const _: fn(&Codec) -> usize = Codec::parity;
const _: fn(&Codec, &[u8], &mut [u8]) -> Result<(), RsError> = Codec::encode;
const _: fn(&Codec, &[u8]) -> bool = Codec::is_valid;
const _: fn(&Codec, &mut [u8], &[usize]) -> Result<Correction, RsError> = Codec::decode;

implements!(Correction: Clone + PartialEq + Eq + Debug);
const _: fn(&Correction) = |correction| {
    fn is_positions(_: impl ExactSizeIterator<Item = usize> + Clone) {}
    is_positions(correction.positions());
};

implements!(RsError: Clone + Copy + Debug + PartialEq + Eq + Error + Display);
has_fields!(RsError::ParityCount { parity: usize });
has_fields!(RsError::BlockLength {
    len: usize,
    parity: usize
});
has_fields!(RsError::ParityBuffer {
    len: usize,
    parity: usize
});
has_fields!(RsError::ErasurePosition {
    position: usize,
    len: usize
});
const _: [RsError; 1] = [RsError::Uncorrectable];

implements!(Level: Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Display + FromStr<Err = ParseLevelError>);
const _: [Level; 4] = [Level::L, Level::M, Level::Q, Level::H];

implements!(ParseLevelError: Clone + Debug + PartialEq + Eq + Error + Display);

implements!(Mask: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Display);
const _: fn(u8) -> Option<Mask> = Mask::new;
const _: fn(Mask) -> u8 = Mask::index;

implements!(Matrix: Clone + PartialEq + Eq + Hash + Debug);
const _: fn(&Matrix) -> usize = Matrix::width;
const _: fn(&Matrix) -> usize = Matrix::height;
const _: fn(&Matrix, usize, usize) -> bool = Matrix::is_dark;

implements!(Family: Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Display);
const _: [Family; 4] = [Family::Qr, Family::Micro, Family::Rmqr, Family::Model1];

implements!(ParseVersionError: Clone + Debug + PartialEq + Eq + Error + Display);

implements!(Version: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Display + FromStr<Err = ParseVersionError>);
const _: fn(u8) -> Option<Version> = Version::qr;
const _: fn(u8) -> Option<Version> = Version::micro;
const _: fn(u8) -> Option<Version> = Version::model1;
const _: fn(usize, usize) -> Option<Version> = Version::rmqr;
const _: fn(Version) -> Family = Version::family;
const _: fn(Version) -> usize = Version::width;
const _: fn(Version) -> usize = Version::height;

// These may be called in constants, and a level may be matched without a wildcard.
const _: (Family, usize, usize, u8, Encoder) = {
    let (qr, mask) = (Version::qr(1).unwrap(), Mask::new(0).unwrap());
    let (micro, model1) = (Version::micro(1).unwrap(), Version::model1(1).unwrap());
    let encoder = Encoder::new().level(Level::H).family(Family::Qr).mask(mask);
    let encoder = encoder.min_version(qr).strict_version(true).eci(true);
    let encoder = encoder.kanji(true).byte_mode(true).gs1(true);
    (
        qr.family(),
        micro.width(),
        model1.height(),
        mask.index(),
        encoder,
    )
};
const _: fn(Level) = |(Level::L | Level::M | Level::Q | Level::H)| {};
