//! A few bytes turned into a symbol, an area or a setting.

use arbitrary::Arbitrary;
use qrmend::fuzzing::{Form, Options, versions};
use qrmend::{Code, Effort, Family};

/// Large symbols are slow and mostly run the same code, so most choices stay below this version.
const SMALL_VERSIONS: usize = 7;

/// One of `items`, whatever the number.
pub fn pick<T: Copy>(items: &[T], number: impl Into<usize>) -> T {
    items[number.into() % items.len()]
}

/// One of the three efforts.
pub fn effort(number: u8) -> Effort {
    pick(&[Effort::Fast, Effort::Normal, Effort::Max], number)
}

/// Any family, version, level and mask.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct AnyForm {
    family: u8,
    version: u8,
    format: u8,
}

impl AnyForm {
    pub fn get(self) -> Form {
        let families = [Family::Qr, Family::Micro, Family::Rmqr, Family::Model1];
        let family = pick(&families, self.family);
        let mut versions = versions(family);
        if family != Family::Rmqr && self.version < 216 {
            versions.truncate(SMALL_VERSIONS);
        }
        pick(&Form::all(pick(&versions, self.version)), self.format)
    }
}

/// A well-formed symbol.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct AnySymbol {
    form: AnyForm,
    alphabet: u8,
    seed: u8,
    /// The message's length, in 255ths of the most that could fit.
    fill: u8,
}

impl AnySymbol {
    /// The symbol and its message.
    pub fn get(self) -> (Code, Vec<u8>) {
        let form = self.form.get();
        let alphabet = pick(
            &[b'0'..=b'9', b'A'..=b'Z', b' '..=b'~', 0..=255].each_ref(),
            self.alphabet,
        )
        .clone();
        let mut rng = fastrand::Rng::with_seed(self.seed.into());
        let len = 1 + form.data_bits() / 4 * usize::from(self.fill) / 255;
        let mut message: Vec<u8> = (0..len).map(|_| rng.u8(alphabet.clone())).collect();
        loop {
            if let Some((data, _)) = form.write(&message, Options::default()) {
                return (form.assemble(&data), message);
            }
            match message.len() {
                // Every symbol holds a digit.
                1 => message[0] = b'0' + message[0] % 10,
                len => message.truncate(len * 7 / 8),
            }
        }
    }
}

/// What the caller claims that a message starts with.
#[derive(Arbitrary, Clone, Debug)]
pub struct AnyPrefix {
    true_len: u8,
    then: Vec<u8>,
}

impl AnyPrefix {
    pub fn get(&self, message: &[u8]) -> Vec<u8> {
        let true_part = message.iter().take(self.true_len.into());
        true_part.chain(&self.then).copied().collect()
    }
}

/// A rectangle, in 256ths of whatever it lies on.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Area {
    left: u8,
    top: u8,
    width: u8,
    height: u8,
}

impl Area {
    /// The positions that it covers in a row-major rectangle.
    pub fn positions(self, width: usize, height: usize) -> impl Iterator<Item = usize> {
        let span = |start: u8, len: u8, whole: usize| {
            let start = usize::from(start) * whole / 256;
            start..whole.min(start + 1 + usize::from(len).pow(2) * whole / 65_536)
        };
        let columns = span(self.left, self.width, width);
        let rows = span(self.top, self.height, height);
        rows.flat_map(move |y| columns.clone().map(move |x| y * width + x))
    }
}
