//! Pictures that show parts of two look-alike codes give one of the two, or nothing.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::image::GrayImage;
use qrmend::{Cause, Code, Effort, Encoder, Level, Mask, Merged, Merger, Scanner, Session};

use crate::camera::Camera;
use crate::print::{GREY, INK, PAPER, Print, any_direction, blot, waves, within};

const LEVELS: [Level; 4] = [Level::L, Level::M, Level::Q, Level::H];

/// Two codes with several blocks and one mask, whose texts differ in a few places.
fn look_alikes(rng: &mut Rng) -> [Code; 2] {
    let (version, level) = match rng.u8(..40) {
        0 => (rng.u8(11..=22), LEVELS[rng.usize(..4)]),
        1..20 => (rng.u8(3..=5), LEVELS[rng.usize(2..4)]),
        _ => (rng.u8(6..=10), LEVELS[rng.usize(..4)]),
    };
    let encoder = Encoder::new()
        .level(level)
        .min_version(version.to_string().parse().unwrap())
        .strict_version(true)
        .mask(Mask::new(rng.u8(..8)).unwrap());
    let mut text = Vec::from_iter((0..1000).map(|_| rng.u8(b'a'..=b'z')));
    let lengths = Vec::from_iter(1..=text.len());
    let fitting = lengths.partition_point(|&len| encoder.encode(&text[..len]).is_ok());
    text.truncate(fitting - rng.usize(..fitting / 4));
    let first = encoder.encode(&text).unwrap();
    let (places, longest) = (rng.usize(2..=5), [1, 1, 2, 4, 8][rng.usize(..5)]);
    for place in 0..places {
        let start = (place * text.len() + rng.usize(..text.len())) / places;
        let field = text.iter_mut().skip(start).take(rng.usize(1..=longest));
        field.for_each(|letter| *letter = b'a' + (*letter - b'a' + rng.u8(1..26)) % 26);
    }
    [first, encoder.encode(&text).unwrap()]
}

/// A field less its value at which about half of the modules that differ lie on either side.
fn through_the_tie(field: Field, [a, b]: &[Code; 2], rng: &mut Rng) -> Field {
    let side = a.matrix().width();
    let places = (0..side * side).map(|at| (at % side, at / side));
    let differing = places.filter(|&(x, y)| a.matrix().is_dark(x, y) != b.matrix().is_dark(x, y));
    let mut values = Vec::from_iter(differing.map(|(x, y)| field(vec2(x as f32, y as f32) + 0.5)));
    values.sort_by(f32::total_cmp);
    let share = 0.5 + within(0.25, rng) * rng.f32();
    let tie = values[(values.len() as f32 * share) as usize];
    Box::new(move |at| field(at) - tie)
}

type Field = Box<dyn Fn(Vec2) -> f32>;

/// The second code over the first, with this opacity at each place.
fn blend([a, b]: &[Code; 2], opacity: impl Fn(Vec2) -> f32 + 'static) -> Print {
    let over = Print::of(b);
    Print::of(a)
        .layer(move |at, under| under + (over.tone(at) - under) * opacity(at).clamp(0.0, 1.0))
}

/// A straight seam, as a rolling shutter leaves; often along the modules.
fn seam(codes: &[Code; 2], rng: &mut Rng) -> Field {
    let across = [Vec2::X, Vec2::Y, any_direction(rng)][rng.usize(..3)];
    through_the_tie(Box::new(move |at| across.dot(at)), codes, rng)
}

const KINDS: [&str; 8] = [
    "fade",
    "shutter",
    "sticker",
    "overprint",
    "peeling",
    "pieces",
    "clip",
    "views",
];

/// The pictures of one mixture.
fn pictures(kind: &str, codes: &[Code; 2], rng: &mut Rng) -> Vec<GrayImage> {
    let size = Print::of(&codes[0]).size();
    let prints = match kind {
        "fade" => {
            let (share, slope) = (0.5 + within(0.06, rng), 0.01 * rng.f32() * rng.f32());
            let depth = seam(codes, rng);
            vec![blend(codes, move |at| share + slope * depth(at))]
        }
        "shutter" => {
            let (depth, width) = (seam(codes, rng), 0.1 + 30.0 * rng.f32().powi(3));
            vec![blend(codes, move |at| 0.5 + depth(at) / width)]
        }
        "sticker" => {
            let (centre, aspect) = (size * vec2(rng.f32(), rng.f32()), 0.5 + 1.5 * rng.f32());
            let reach = move |at: Vec2| ((at - centre) * vec2(aspect, 1.0)).abs().max_element();
            let outside = through_the_tie(Box::new(reach), codes, rng);
            vec![blend(codes, move |at| f32::from(outside(at) < 0.0))]
        }
        "overprint" => {
            let strength = 0.3 + 0.7 * rng.f32();
            let strengths = [strength, (strength + within(0.08, rng)).min(1.0)];
            let over = Print::of(&codes[1]);
            vec![Print::of(&codes[0]).layer(move |at, under| {
                let passed = |tone: f32, strength: f32| 1.0 - strength * (1.0 - tone / PAPER);
                PAPER * passed(under, strengths[0]) * passed(over.tone(at), strengths[1])
            })]
        }
        "peeling" => {
            let field = waves(size.x * (0.4 + rng.f32()), rng);
            let height = through_the_tie(Box::new(field), codes, rng);
            vec![blend(codes, move |at| f32::from(height(at) > 0.0))]
        }
        "pieces" => {
            let (depth, other) = (seam(codes, rng), Print::of(&codes[1]));
            let shift = 2.5 * any_direction(rng);
            vec![Print::of(&codes[0]).layer(move |at, own| {
                match (depth(at) < 0.0, depth(at - shift) >= 0.0) {
                    (true, _) => own,
                    (_, true) => other.tone(at - shift),
                    _ => PAPER,
                }
            })]
        }
        "clip" => {
            let (middle, step) = (0.5 + within(0.03, rng), 0.01 + 0.06 * rng.f32());
            let frame = |frame: f32| blend(codes, move |_| middle + frame * step);
            vec![frame(-1.0), frame(0.0), frame(1.0)]
        }
        _ => {
            let depth = std::rc::Rc::new(seam(codes, rng));
            let overlap = within(3.0, rng);
            let view = |code: &Code, side: f32| {
                let depth = depth.clone();
                Print::of(code).cover(move |at| side * depth(at) > overlap, GREY)
            };
            vec![view(&codes[0], 1.0), view(&codes[1], -1.0)]
        }
    };
    let blur = [0.0, 0.0, 0.3, 0.6, 0.9][rng.usize(..5)] * (0.5 + 0.5 * rng.f32());
    let (noise, stained) = (0.01 + 0.08 * rng.f32() * rng.f32(), rng.u8(..5) == 0);
    let shoot = |mut print: Print| {
        if stained {
            let tone = [INK, GREY, PAPER][rng.usize(..3)];
            print = print.cover(blot(size, 0.08 * rng.f32(), rng), tone);
        }
        let camera = Camera::new(3.0 + rng.f32(), rng);
        camera.defocus(blur).noise(noise).shoot(&print)
    };
    prints.into_iter().map(shoot).collect()
}

/// How many mixtures gave one of their codes, and how many were called ambiguous. Panics if any
/// gives a third. Ten `among` so many get more than the fast effort.
fn try_mixtures(seeds: std::ops::Range<u64>, among: u8) -> (usize, usize) {
    let (mut right, mut ambiguous, mut wrong) = (0, 0, Vec::new());
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let (kind, codes) = (KINDS[seed as usize % KINDS.len()], look_alikes(rng));
        let effort = match rng.u8(..among) {
            0 => Effort::Max,
            1..10 => Effort::Normal,
            _ => Effort::Fast,
        };
        let mut scanner = Scanner::new().effort(effort);
        let (mut merger, mut read, mut refused) = (Merger::new(&scanner), Vec::new(), false);
        let pictures = pictures(kind, &codes, rng);
        for picture in &pictures {
            let report = scanner.examine_frame(picture.into());
            refused |= report
                .unread()
                .iter()
                .any(|unread| unread.cause() == Cause::Ambiguous);
            read.extend(merger.add((), &report).into_iter().map(Merged::into_found));
        }
        if pictures.len() > 1 {
            let mut session = Session::new(scanner);
            for picture in pictures.iter().cycle().take(4) {
                read.extend_from_slice(session.read(picture.into()).fresh());
            }
        }
        if read.iter().any(|read| !codes.contains(read.code())) {
            wrong.push((seed, kind));
        }
        right += usize::from(!read.is_empty());
        ambiguous += usize::from(read.is_empty() && refused);
    }
    assert!(wrong.is_empty(), "these gave a third code: {wrong:?}");
    (right, ambiguous)
}

#[test]
fn two_codes_in_one_place_never_give_a_third() {
    let (right, ambiguous) = try_mixtures(0..240, 50);
    // They must straddle the tie, or this would show nothing.
    assert!(
        right > 30 && ambiguous > 20,
        "{right} read, {ambiguous} ambiguous"
    );
}

#[test]
fn a_noisy_fade_merges_into_no_third() {
    // Its parity is only a little more often wrong than its data.
    assert_eq!(try_mixtures(3206..3207, 240), (1, 0));
}

#[test]
fn a_peeling_label_that_is_poorly_sampled_gives_no_third() {
    // Too little shows of either code to solve for a rival.
    assert_eq!(try_mixtures(16_012..16_013, 240), (0, 1));
}

#[test]
#[ignore = "takes about a quarter of an hour"]
fn twenty_thousand_mixtures_never_give_a_third() {
    let (right, ambiguous) = try_mixtures(240..20_240, 240);
    assert!(right > 2000 && ambiguous > 1000);
    println!("of 20,000 mixtures, {right} gave one of their codes and {ambiguous} were ambiguous");
}

#[test]
fn a_code_that_shows_plainly_over_its_look_alike_is_read() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let codes = look_alikes(rng);
        let edge = 0.15 * Print::of(&codes[0]).size().y;
        let print = match seed % 2 {
            0 => blend(&codes, |_| 0.3),
            _ => blend(&codes, move |at| {
                f32::from((at.y - 3.0 * edge).abs() < edge / 2.0)
            }),
        };
        let found = Scanner::new().scan_frame((&Camera::new(4.0, rng).shoot(&print)).into());
        assert!(
            found.len() == 1 && *found[0].code() == codes[0],
            "seed {seed}"
        );
    }
}
