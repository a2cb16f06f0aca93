//! Tests of the acceptance rule: grids that hold no message, or no longer hold theirs, never give
//! another.

use fastrand::Rng;

use super::accept;
use super::block::{SoftBlock, SoftCodeword};
use super::formats::function_modules;
use super::module_map::{ModuleMap, sign_of};
use super::osd;
use super::{Depth, Recovered, Recovery, Refusal, SoftGrid, Terms, Tries};
use crate::encode::{Code, Encoder};
use crate::payload::Hints;
use crate::rs::Codec;
use crate::symbol::{Blocks, Family, Format, Layout, Level, Role, Version};

fn recover(version: Version, grid: &SoftGrid, depth: Depth, prefix: &[u8]) -> Option<Recovered> {
    let mut hints = Hints::default();
    hints.set_prefix(prefix);
    let terms = Terms {
        hints: Some(&hints).filter(|hints| !hints.is_empty()),
        ..Terms::default()
    };
    Tries::default().at_grid(|count| Recovery::new(version).attempt(grid, depth, terms, count))
}

/// Mostly small, where there is least parity to go by.
fn any_format(rng: &mut Rng) -> Format {
    let version = match rng.u8(..100) {
        0..50 => Version::qr(1),
        50..70 => Version::qr(2),
        70..78 => Version::qr(rng.u8(3..=4)),
        78..80 => Version::qr(rng.u8(5..=10)),
        80..92 => Version::micro(rng.u8(1..=4)),
        _ => Version::all(Family::Rmqr).nth(rng.usize(..18)),
    };
    let formats: Vec<Format> = Format::all(version.unwrap()).collect();
    formats[rng.usize(..formats.len())]
}

/// A message that fills the symbol or leaves any amount of padding.
fn any_symbol(rng: &mut Rng, format: Format) -> (Vec<u8>, Code) {
    let encoder = Encoder::new()
        .min_version(format.version)
        .strict_version(true)
        .level(format.level);
    let encoder = if format.version.family() == Family::Rmqr {
        encoder
    } else {
        encoder.mask(format.mask)
    };
    let alphabet: &[u8] = [
        &b"0123456789"[..],
        b"ABCXYZ 012:/",
        b"abcdefghijklmnopqrstuvwxyz/.-",
    ][rng.usize(..3)];
    let room = Blocks::of(format.version, format.level)
        .unwrap()
        .data_bits()
        / 8;
    let len = if rng.bool() {
        3 * room
    } else {
        rng.usize(1..=room)
    };
    let mut message: Vec<u8> = (0..len)
        .map(|_| alphabet[rng.usize(..alphabet.len())])
        .collect();
    loop {
        match encoder.encode(&message) {
            Ok(code) => return (message, code),
            // The smallest symbols have no mode for small letters.
            Err(_) if message.len() == 1 => message = vec![b'7'; 2],
            Err(_) => message.truncate(message.len() - 1 - message.len() / 16),
        }
    }
}

fn darkness_of(code: &Code) -> ModuleMap {
    let matrix = code.matrix();
    ModuleMap::from_fn(matrix.width(), matrix.height(), |x, y| {
        sign_of(matrix.is_dark(x, y))
    })
}

/// What a blot, a sticker or a smudge may look like.
fn any_cover(rng: &mut Rng) -> fn(&mut Rng) -> f32 {
    let covers: [fn(&mut Rng) -> f32; 5] = [
        |_| 1.0,
        |_| -1.0,
        |_| 0.0,
        |rng| sign_of(rng.bool()),
        |rng| 2.0 * rng.f32() - 1.0,
    ];
    covers[rng.usize(..covers.len())]
}

/// Random, blank, striped or chequered modules, with or without a symbol's patterns round them.
fn no_message(rng: &mut Rng, format: Format) -> ModuleMap {
    let frame = function_modules(format.version, rng.bool().then_some(format));
    let (framed, patterned, cover) = (rng.u8(..4) > 0, rng.u8(..8) == 0, any_cover(rng));
    let inverted = rng.bool();
    ModuleMap::from_fn(frame.width, frame.height, |x, y| match frame[(x, y)] {
        darkness if darkness != 0.0 && framed => darkness,
        _ if patterned => sign_of(format.flips(x, y) != inverted),
        _ => cover(rng),
    })
}

/// A symbol damaged from about its limit to far past it.
pub(super) fn ruin(rng: &mut Rng, code: &Code) -> ModuleMap {
    let (mut darkness, layout) = (darkness_of(code), Layout::of(code.version()));
    let blocks = Blocks::of(code.version(), code.level()).unwrap();
    let parity_bits = 8 * blocks.parity() * blocks.count();
    let mut data: Vec<(usize, usize)> = layout
        .placement()
        .iter()
        .map(|&(x, y)| (x.into(), y.into()))
        .collect();
    let (cover, severity) = (any_cover(rng), 0.7 + 1.3 * rng.f32() * rng.f32());
    let mut lost = (parity_bits as f32 * severity) as usize;
    match rng.u8(..5) {
        // A round blot.
        0 | 1 => {
            let (cx, cy) = (rng.usize(..darkness.width), rng.usize(..darkness.height));
            data.sort_by_key(|&(x, y)| x.abs_diff(cx).pow(2) + y.abs_diff(cy).pow(2));
        }
        // The first codewords, which a prefix stands in for.
        2 => {}
        // Specks, each of which costs a whole codeword.
        3 => {
            rng.shuffle(&mut data);
            lost /= rng.usize(1..6);
        }
        // Noise all over.
        _ => {
            let spread = 1.2 + severity * parity_bits as f32 / data.len() as f32 * 2.0;
            data.iter().for_each(|&at| {
                darkness[at] = (darkness[at] + spread * (rng.f32() - rng.f32())).clamp(-1.0, 1.0)
            });
            lost = 0;
        }
    }
    data.iter()
        .take(lost)
        .for_each(|&at| darkness[at] = cover(rng));
    if rng.u8(..4) == 0 {
        let cover = any_cover(rng);
        for y in 0..darkness.height {
            (0..darkness.width)
                .filter(|&x| layout.role(x, y) == Role::Format)
                .for_each(|x| darkness[(x, y)] = cover(rng));
        }
    }
    darkness
}

/// No prefix, the right one, or one with a wrong letter.
fn any_prefix(rng: &mut Rng, message: &[u8]) -> Vec<u8> {
    let mut prefix = message[..rng.usize(1..=message.len().min(12))].to_vec();
    match rng.u8(..6) {
        0 => {}
        1 | 2 => {
            let at = rng.usize(..prefix.len());
            prefix[at] ^= rng.u8(1..4);
        }
        _ => prefix.clear(),
    }
    prefix
}

/// Panics on any wrong read; returns how many grids gave their own message.
fn try_grids(seeds: std::ops::Range<u64>) -> usize {
    let read_right = |&seed: &u64| {
        let rng = &mut Rng::with_seed(seed);
        let format = any_format(rng);
        let (message, code) = any_symbol(rng, format);
        let has_message = rng.u8(..4) > 0;
        let darkness = if has_message {
            ruin(rng, &code)
        } else {
            no_message(rng, format)
        };
        let (grid, prefix) = (SoftGrid::from_darkness(darkness), any_prefix(rng, &message));
        let read = recover(format.version, &grid, Depth::Exhaustive, &prefix);
        if let Some(read) = &read {
            assert!(
                has_message && read.payload.bytes() == message,
                "seed {seed} gave a wrong message"
            );
            // Two levels can share a message and all its codewords, and then only the format differs.
            let placement = Layout::of(format.version).placement().iter();
            let codewords = |code: &Code| -> Vec<bool> {
                let is_dark = |&(x, y): &(u8, u8)| code.matrix().is_dark(x.into(), y.into());
                placement.clone().map(is_dark).collect()
            };
            assert_eq!(
                codewords(&read.code),
                codewords(&code),
                "seed {seed} gave another symbol"
            );
        }
        read.is_some()
    };
    seeds.filter(read_right).count()
}

#[test]
fn ruined_grids_never_give_another_message() {
    let right = try_grids(0..5_000);
    // The damage must straddle the limit, or this would show nothing.
    assert!((500..2_500).contains(&right), "{right} were read");
}

#[test]
#[ignore = "takes about a quarter of an hour"]
fn a_million_ruined_grids_never_give_another_message() {
    let right = try_grids(5_000..1_005_000);
    println!("of 1,000,000 grids, {right} gave their own message and none gave another");
    assert!((100_000..500_000).contains(&right));
}

/// One in a million cannot be measured, but the same bound at one in a few can.
#[test]
fn unrelated_bytes_reach_each_evidence_no_more_often_than_the_bound_says() {
    const BLOCKS: usize = 4_000;
    let rng = &mut Rng::with_seed(1);
    let evidences: Vec<f32> = (0..BLOCKS)
        .map(|_| {
            // Hiding nearly all that parity can restore is what makes chance fits likeliest.
            let hidden = rng.usize(44..=56);
            let codewords = (0..26).map(|index| SoftCodeword {
                byte: rng.u8(..),
                reliability: std::array::from_fn(|bit| {
                    if 8 * index + bit < hidden {
                        0.0
                    } else {
                        SoftGrid::FULL_RELIABILITY
                    }
                }),
                assumed: 0,
                tied: 0,
            });
            let seen = SoftBlock {
                codewords: codewords.collect(),
                parity: 7,
            };
            accept::evidence(&seen, &osd::likeliest(&seen, true).unwrap())
        })
        .collect();
    for bits in 1..=8 {
        let reached = evidences
            .iter()
            .filter(|&&evidence| evidence >= bits as f32)
            .count();
        assert!(reached <= BLOCKS >> bits, "{reached} reached {bits} bits");
        assert!(
            bits > 3 || reached > 0,
            "none reached {bits} bits, so the test is too easy"
        );
    }
}

/// Without its format, a symbol is also a valid one of each lower level with the same blocks.
#[test]
fn a_lost_format_does_not_turn_parity_into_data() {
    let rng = &mut Rng::with_seed(2);
    for version in (1..=6).filter_map(Version::qr) {
        for format in Format::all(version).filter(|format| format.level != Level::L) {
            let (message, code) = any_symbol(rng, format);
            let mut darkness = darkness_of(&code);
            format
                .modules()
                .for_each(|(x, y, _)| darkness[(x, y)] = 0.0);
            let grid = SoftGrid::from_darkness(darkness);
            let read = recover(version, &grid, Depth::Exhaustive, &[]).unwrap();
            assert_eq!((read.payload.bytes(), &read.code), (&message[..], &code));
        }
    }
}

fn without_format(code: &Code) -> SoftGrid {
    let (layout, clean) = (Layout::of(code.version()), darkness_of(code));
    SoftGrid::from_darkness(ModuleMap::from_fn(clean.width, clean.height, |x, y| {
        clean[(x, y)] * f32::from(layout.role(x, y) != Role::Format)
    }))
}

/// One M2-L block in 256 is also valid at level M, where its last character may be cut off.
#[test]
fn levels_that_nothing_tells_apart_give_no_message() {
    let version = Version::micro(2).unwrap();
    let encoder = Encoder::new().min_version(version).level(Level::L);
    let mut refused = 0;
    for number in 1_000_000..1_002_048 {
        let message = format!("{number}A");
        let grid = without_format(&encoder.encode(&message).unwrap());
        let mut recovery = Recovery::new(version);
        match Tries::default()
            .at_grid(|count| recovery.attempt(&grid, Depth::Exhaustive, Terms::default(), count))
        {
            Some(read) => assert_eq!(read.payload.bytes(), message.as_bytes()),
            None => {
                assert_eq!(recovery.failure(&grid).refusal, Some(Refusal::Ambiguous));
                refused += 1;
            }
        }
    }
    assert!((1..=16).contains(&refused), "{refused} were refused");
}

#[test]
fn nearly_all_small_symbols_read_without_their_format() {
    const GRIDS: usize = 3_000;
    let rng = &mut Rng::with_seed(3);
    let (mut tried, mut read) = (0, 0);
    for _ in 0..GRIDS {
        let format = any_format(rng);
        let (message, code) = any_symbol(rng, format);
        let found = recover(
            format.version,
            &without_format(&code),
            Depth::Exhaustive,
            &[],
        );
        assert!(found.iter().all(|found| found.payload.bytes() == message));
        if Version::micro(1) == Some(format.version) {
            // Its two check bytes and its timing are too little evidence by themselves.
            assert!(found.is_none());
        } else {
            (tried, read) = (tried + 1, read + usize::from(found.is_some()));
        }
    }
    assert!(100 * read >= 99 * tried, "{read} of {tried} were read");
}

#[test]
fn a_scribble_that_resembles_a_lower_level_does_not_either() {
    let code = Encoder::new()
        .level(Level::H)
        .min_version(Version::qr(3).unwrap())
        .encode("a message in two blocks")
        .unwrap();
    let lower = Format {
        version: code.version(),
        level: Level::Q,
        mask: code.mask(),
    };
    let mut darkness = darkness_of(&code);
    lower
        .modules()
        .for_each(|(x, y, dark)| darkness[(x, y)] = sign_of(dark));
    let grid = SoftGrid::from_darkness(darkness);
    let read = recover(code.version(), &grid, Depth::Quick, &[]);
    assert_eq!(read.unwrap().code, code);
}

#[test]
fn a_clean_symbol_that_happens_to_fit_a_higher_level_keeps_its_own() {
    // One M4-L message in 65,536 has parity that is also valid at level M; these are two.
    let encoder = Encoder::new()
        .family(Family::Micro)
        .level(Level::L)
        .min_version(Version::micro(4).unwrap());
    let fits_higher = |code: &Code| {
        let format = Format {
            version: code.version(),
            level: code.level(),
            mask: code.mask(),
        };
        let blocks = Blocks::of(format.version, format.level).unwrap();
        Codec::shared(10)
            .is_valid(&SoftBlock::gather(&darkness_of(code), format, blocks, 0).bytes())
    };
    let short = (0..)
        .map(|number| encoder.encode(format!("no. {number}")).unwrap())
        .find(fits_higher);
    let full = encoder
        .byte_mode(true)
        .encode("part no. qayhux")
        .ok()
        .filter(fits_higher);
    for code in [short.unwrap(), full.unwrap()] {
        let grid = SoftGrid::from_darkness(darkness_of(&code));
        let read = recover(code.version(), &grid, Depth::Quick, &[]);
        assert_eq!(read.unwrap().code, code);
    }
}

#[test]
fn m1_is_not_taken_on_trust_where_it_is_hidden() {
    let code = Encoder::new()
        .family(Family::Micro)
        .level(Level::L)
        .encode("12345")
        .unwrap();
    let mut darkness = darkness_of(&code);
    // Unknown modules count as light, so hiding only light ones leaves the block valid.
    for &(x, y) in Layout::of(code.version()).placement() {
        let darkness = &mut darkness[(x.into(), y.into())];
        *darkness = darkness.max(0.0);
    }
    let grid = SoftGrid::from_darkness(darkness);
    assert!(recover(code.version(), &grid, Depth::Exhaustive, &[]).is_none());
}

/// Encoders differ in what follows the message, and the hidden part must not be taken on reliability.
#[test]
fn hidden_padding_is_filled_in_only_when_it_is_the_usual_kind() {
    let format = Format::all(Version::qr(2).unwrap()).next().unwrap();
    let blocks = Blocks::of(format.version, format.level).unwrap();
    let header = [0x40, 0x26, 0x86, 0x90];
    let usual = [0xEC, 0x11].into_iter().cycle();
    let paddings: [(Vec<u8>, bool); 3] = [
        (usual.clone().take(30).collect(), true),
        ([0].into_iter().chain(usual).take(30).collect(), true),
        (vec![0x5A; 30], false),
    ];
    for (padding, is_known) in paddings {
        let code = Code::assemble(format, &[&header[..], &padding].concat());
        let read_without = |hidden: std::ops::Range<usize>| {
            let mut darkness = darkness_of(&code);
            for &(x, y) in hidden.flat_map(|index| blocks.modules(0, index)) {
                darkness[(x.into(), y.into())] = 0.0;
            }
            let grid = SoftGrid::from_darkness(darkness);
            let read = recover(format.version, &grid, Depth::Exhaustive, &[]);
            read.map(|read| (read.payload.bytes().to_vec(), read.code))
        };
        let original = Some((b"hi".to_vec(), code.clone()));
        assert_eq!(read_without(5..11), original);
        assert_eq!(read_without(4..30), original.filter(|_| is_known));
    }
}
