//! Recovery takes any tones and trusts, restores all that the standard promises, and never gives
//! another symbol than the one that was damaged.

#![no_main]

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use qrmend::Code;
use qrmend::fuzzing::{Codeword, Form, Look, recover};
use qrmend_fuzz::choice::{AnyPrefix, AnySymbol, Area, effort, pick};

const MAX_LOOKS: usize = 3;

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    symbol: AnySymbol,
    mirrored: bool,
    first: AnyLook,
    later: Vec<AnyLook>,
    prefix: AnyPrefix,
    /// Pairs of a tone and a trust, for [`Harm::Overwrite`].
    samples: &'a [u8],
}

#[derive(Arbitrary, Debug)]
struct AnyLook {
    effort: u8,
    harms: Vec<(Place, Harm)>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Place {
    Everywhere,
    Area(Area),
    Scattered { seed: u8, count: u8 },
    Codewords { block: u8, first: u8, count: u8 },
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Harm {
    Hide,
    Doubt {
        trust: u8,
    },
    Flip {
        trust: u8,
    },
    Stain {
        tone: i8,
        trust: u8,
    },
    Noise {
        seed: u8,
    },
    /// Arbitrary tones and trusts, which may say anything.
    Overwrite,
}

fuzz_target!(|input: Input| {
    let (code, message) = input.symbol.get();
    let wanted = || {
        [&input.first]
            .into_iter()
            .chain(&input.later)
            .take(MAX_LOOKS)
    };
    let upright: Vec<Look> = wanted().map(|look| look.at(&code, input.samples)).collect();
    let mut looks = upright.clone();
    let (width, height) = (code.matrix().width(), code.matrix().height());
    if input.mirrored && width == height {
        for values in looks
            .iter_mut()
            .flat_map(|look| [&mut look.tones, &mut look.trusts])
        {
            *values = (0..values.len())
                .map(|at| values[at % width * width + at / width])
                .collect();
        }
    }

    let recovered = recover(code.version(), &looks, &input.prefix.get(&message));
    if is_within_standard(&upright[0], &code) && patterns_are_intact(&upright[0], &code) {
        assert_eq!(recovered, Some(code));
    } else if let Some(other) = recovered.filter(|recovered| *recovered != code) {
        // Any reader must give the other symbol if the damage has as good as drawn it.
        let drawn = |look| is_within_standard(look, &other);
        let mut harms = wanted().flat_map(|look| &look.harms);
        assert!(
            harms.any(|(_, harm)| matches!(harm, Harm::Overwrite)) || upright.iter().any(drawn),
            "{code:?} was read as {other:?}"
        );
    }
});

impl AnyLook {
    fn at(&self, code: &Code, samples: &[u8]) -> Look {
        let mut tones = tones(code);
        let mut trusts = vec![1.0; tones.len()];
        let share = |byte: u8| f32::from(byte) / 255.0;
        let signed = |byte: i8| f32::from(byte.max(-127)) / 127.0;
        let mut samples = samples.as_chunks().0.iter().cycle();
        for &(place, harm) in &self.harms {
            let mut rng = fastrand::Rng::with_seed(0);
            for at in place.positions(code) {
                (tones[at], trusts[at]) = match harm {
                    Harm::Hide => (0.0, 0.0),
                    Harm::Doubt { trust } => (tones[at], share(trust)),
                    Harm::Flip { trust } => (-tones[at], share(!trust)),
                    Harm::Stain { tone, trust } => (signed(tone), share(!trust)),
                    Harm::Noise { seed } => (signed(rng.i8(..) ^ seed.cast_signed()), rng.f32()),
                    Harm::Overwrite => {
                        let &[tone, trust] = samples.next().unwrap_or(&[0, 0]);
                        (signed(tone.cast_signed()), share(trust))
                    }
                };
            }
        }
        Look {
            tones,
            trusts,
            effort: effort(self.effort),
        }
    }
}

impl Place {
    fn positions(self, code: &Code) -> Vec<usize> {
        let (width, height) = (code.matrix().width(), code.matrix().height());
        match self {
            Self::Everywhere => (0..width * height).collect(),
            Self::Area(area) => area.positions(width, height).collect(),
            Self::Scattered { seed, count } => {
                let mut rng = fastrand::Rng::with_seed(seed.into());
                (0..count).map(|_| rng.usize(..width * height)).collect()
            }
            Self::Codewords {
                block,
                first,
                count,
            } => {
                let blocks = Form::of(code).blocks();
                let block = &blocks[usize::from(block) % blocks.len()];
                let indices = (usize::from(first)..).take(usize::from(count) % block.len());
                indices
                    .flat_map(|index| positions(pick(block, index), code))
                    .collect()
            }
        }
    }
}

fn positions(codeword: Codeword, code: &Code) -> impl Iterator<Item = usize> {
    let width = code.matrix().width();
    codeword
        .iter()
        .map(move |&(x, y)| usize::from(y) * width + usize::from(x))
}

fn tones(code: &Code) -> Vec<f32> {
    let (matrix, width) = (code.matrix(), code.matrix().width());
    let tone = |at| {
        if matrix.is_dark(at % width, at / width) {
            1.0
        } else {
            -1.0
        }
    };
    (0..width * matrix.height()).map(tone).collect()
}

/// Whether each block has no more wrong or unknown codewords than the standard's limit.
fn is_within_standard(look: &Look, code: &Code) -> bool {
    let (form, tones) = (Form::of(code), tones(code));
    let is_wrong = |at: usize| look.tones[at] * look.trusts[at] * tones[at] <= 0.0;
    form.blocks().into_iter().all(|block| {
        let wrong = block
            .into_iter()
            .filter(|codeword| positions(codeword, code).any(is_wrong));
        wrong.count() <= form.correctable()
    })
}

/// Whether all modules outside the codewords are untouched.
fn patterns_are_intact(look: &Look, code: &Code) -> bool {
    let tones = tones(code);
    let mut intact: Vec<bool> = (0..tones.len())
        .map(|at| look.tones[at] * look.trusts[at] == tones[at])
        .collect();
    for codeword in Form::of(code).blocks().concat() {
        positions(codeword, code).for_each(|at| intact[at] = true);
    }
    !intact.contains(&false)
}
