//! Round trips through a picture for every size and level, with codewords corrupted block by block.
//! They live in the crate because they need to know which modules belong to which codeword.

use fastrand::Rng;
use image::{GrayImage, Luma};

use crate::payload::Message;
use crate::symbol::{Blocks, Format};
use crate::{Code, Effort, Encoder, Family, Found, Level, Matrix, Scanner, Version};

const SCALE: u32 = 3;
const MARGIN: u32 = 4;

fn scan(matrix: &Matrix, effort: Effort) -> Vec<Found> {
    let pixels = |modules: usize| (modules as u32 + 2 * MARGIN) * SCALE;
    let module = |pixel: u32| (pixel / SCALE).wrapping_sub(MARGIN) as usize;
    let picture = GrayImage::from_fn(pixels(matrix.width()), pixels(matrix.height()), |x, y| {
        Luma([if matrix.is_dark(module(x), module(y)) {
            0
        } else {
            255
        }])
    });
    Scanner::new().effort(effort).scan(&picture.into())
}

/// The code with `count` different codewords of every block changed to other values.
fn corrupt(code: &Code, blocks: Blocks, count: usize, rng: &mut Rng) -> Matrix {
    let mut matrix = code.matrix().clone();
    for block in 0..blocks.count() {
        for index in rng.choose_multiple(0..blocks.data_len(block) + blocks.parity(), count) {
            let modules = blocks.modules(block, index);
            let change = rng.u32(1..1 << modules.len());
            for (bit, &(x, y)) in modules.iter().enumerate() {
                matrix.flip_if(x.into(), y.into(), change >> bit & 1 == 1);
            }
        }
    }
    matrix
}

/// Random data that fills the symbol, and then one character more.
fn one_past_capacity(version: Version, blocks: Blocks, rng: &mut Rng) -> Vec<u8> {
    let plan_bits = |data: &[u8]| {
        let plan = Message {
            data,
            ..Message::default()
        }
        .plan(version);
        plan.ok().map(|plan| plan.bits())
    };
    let alphabets: [Vec<u8>; 3] = [
        (0x80..=0xFF).collect(),
        (b'A'..=b'Z').collect(),
        (b'0'..=b'9').collect(),
    ];
    let usable = alphabets
        .iter()
        .filter(|alphabet| plan_bits(alphabet).is_some());
    let usable: Vec<_> = usable.collect();
    let alphabet = rng.choice(usable).unwrap();
    let mut data: Vec<u8> = (0..blocks.data_bits())
        .map(|_| *rng.choice(alphabet).unwrap())
        .collect();
    // Never valid UTF-8, which would gain an ECI.
    data[0] = *alphabet.last().unwrap();
    let lengths: Vec<usize> = (0..data.len()).collect();
    data.truncate(
        lengths.partition_point(|&len| plan_bits(&data[..len]) <= Some(blocks.data_bits())),
    );
    data
}

/// A full symbol, after checking that the encoder takes no more.
fn fill(version: Version, level: Level, blocks: Blocks, rng: &mut Rng) -> (Vec<u8>, Code) {
    let mut data = one_past_capacity(version, blocks, rng);
    if version.family() == Family::Model1 {
        data.pop();
        let plan = Message {
            data: &data,
            ..Message::default()
        }
        .plan(version)
        .unwrap();
        let formats: Vec<_> = Format::all(version)
            .filter(|format| format.level == level)
            .collect();
        let code = Code::assemble(
            rng.choice(formats).unwrap(),
            &plan.codewords(blocks.data_bits()),
        );
        return (data, code);
    }
    let encoder = Encoder::new()
        .min_version(version)
        .strict_version(true)
        .level(level);
    assert!(
        encoder.encode(&data).is_err(),
        "{version}-{level} takes too much"
    );
    data.pop();
    let code = encoder.encode(&data).unwrap();
    (data, code)
}

fn round_trips(family: Family, levels: &[Level]) {
    let mut rng = Rng::with_seed(family as u64 * 4 + levels[0] as u64);
    for version in Version::all(family) {
        for &level in levels {
            let Some(blocks) = Blocks::of(version, level) else {
                continue;
            };
            let name = format!("{family} {version}-{level}");
            let (data, code) = fill(version, level, blocks, &mut rng);

            let limit = (blocks.parity() - blocks.reserved()) / 2;
            let found = scan(&corrupt(&code, blocks, limit, &mut rng), Effort::Normal);
            assert_eq!(found.len(), 1, "{name} at the limit");
            assert_eq!(
                (found[0].bytes(), found[0].code()),
                (&data[..], &code),
                "{name}"
            );
            assert_eq!(found[0].repairs().total(), limit * blocks.count(), "{name}");

            // Giving up on a large symbol takes long, and it is the small ones that can be misread.
            let effort = if blocks.count() == 1 {
                Effort::Normal
            } else {
                Effort::Fast
            };
            let past = rng.usize(limit + 1..=blocks.parity());
            for found in scan(&corrupt(&code, blocks, past, &mut rng), effort) {
                assert_eq!(found.bytes(), data, "{name} with {past} errors a block");
            }
        }
    }
}

#[test]
fn qr_level_l() {
    round_trips(Family::Qr, &[Level::L]);
}

#[test]
fn qr_level_m() {
    round_trips(Family::Qr, &[Level::M]);
}

#[test]
fn qr_level_q() {
    round_trips(Family::Qr, &[Level::Q]);
}

#[test]
fn qr_level_h() {
    round_trips(Family::Qr, &[Level::H]);
}

#[test]
fn micro() {
    round_trips(Family::Micro, &Level::ALL);
}

#[test]
fn rmqr() {
    round_trips(Family::Rmqr, &Level::ALL);
}

#[test]
fn model1() {
    round_trips(Family::Model1, &Level::ALL);
}
