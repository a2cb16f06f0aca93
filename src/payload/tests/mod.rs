//! What the tests of the bit stream share.

mod damaged;
mod text;
mod writing;

use fastrand::Rng;

use super::grammar::{Grammar, Mode};
use super::read::segment_ends;
use super::write::{Packer, fits_mode};
use super::*;
use crate::symbol::{Family, Version};

fn version(name: &str) -> Version {
    name.parse().unwrap()
}

fn message(data: &[u8]) -> Message<'_> {
    Message {
        data,
        eci: true,
        ..Message::default()
    }
}

/// The codewords of `message`, with room for a few pad codewords.
fn write(message: Message, version: Version) -> Vec<u8> {
    let plan = message.plan(version).unwrap();
    plan.codewords(plan.bits().next_multiple_of(8) + 40)
}

fn round_trip(message: Message, version: Version) -> Payload {
    let data = write(message, version);
    let ends = segment_ends(&data, data.len() * 8, version);
    let planned = message.plan(version).unwrap().bits();
    assert!(message.data.is_empty() || ends.last() == Some(&planned));
    parse(&data, data.len() * 8, version).unwrap()
}

/// Parses a version 1 stream given field by field, as (value, width).
fn parse_fields(fields: &[(u32, usize)]) -> Option<Payload> {
    let mut packer = Packer::with_capacity(0);
    fields
        .iter()
        .for_each(|&(value, width)| packer.push(value, width));
    let data = packer.into_bytes();
    parse(&data, data.len() * 8, version("1")).ok()
}

fn byte_segment(bytes: &[u8]) -> Vec<(u32, usize)> {
    let header = [(4, 4), (bytes.len() as u32, 8)];
    header
        .into_iter()
        .chain(bytes.iter().map(|&byte| (byte.into(), 8)))
        .collect()
}

fn eci_segment(eci: u32, bytes: &[u8]) -> Vec<(u32, usize)> {
    let number = if eci < 128 {
        (eci, 8)
    } else {
        (0x8000 | eci, 16)
    };
    [vec![(7, 4), number], byte_segment(bytes)].concat()
}

fn text_of(fields: &[(u32, usize)]) -> Option<String> {
    parse_fields(fields).unwrap().text(None)
}

fn random_runs(rng: &mut Rng, alphabets: &[&[u8]], len: usize) -> Vec<u8> {
    let mut data = Vec::new();
    while data.len() < len {
        let alphabet = rng.choice(alphabets).unwrap();
        data.extend((0..rng.usize(1..10)).map(|_| *rng.choice(*alphabet).unwrap()));
    }
    data.truncate(len);
    data
}
