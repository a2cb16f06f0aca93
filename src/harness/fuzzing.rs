//! Ways into private code for the targets in `fuzz/`. Only `--cfg fuzzing` builds have them.

use crate::payload::{self, Message};
use crate::recover::{Depth, ModuleMap, Recovery, SoftGrid, Terms, Tries};
use crate::symbol::{Blocks, Format};
use crate::{Charset, Code, Effort, Family, Part, Version};

/// The modules of one codeword, as `(x, y)`.
pub type Codeword = &'static [(u8, u8)];

/// Every size of a family, smallest first.
pub fn versions(family: Family) -> Vec<Version> {
    Version::all(family).collect()
}

/// A version, level and mask.
#[derive(Clone, Copy, Debug)]
pub struct Form(Format);

/// How a message may be written. `part` is an index, a total and a parity byte.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub eci: bool,
    pub kanji: bool,
    pub byte_only: bool,
    pub gs1: bool,
    pub part: Option<(usize, usize, u8)>,
}

impl Form {
    pub fn all(version: Version) -> Vec<Self> {
        Format::all(version).map(Self).collect()
    }

    pub fn of(code: &Code) -> Self {
        Self(Format {
            version: code.version(),
            level: code.level(),
            mask: code.mask(),
        })
    }

    pub fn version(self) -> Version {
        self.0.version
    }

    pub fn data_bits(self) -> usize {
        self.split().data_bits()
    }

    /// The errors in each block that the standard has every reader correct.
    pub fn correctable(self) -> usize {
        (self.split().parity() - self.split().reserved()) / 2
    }

    pub fn blocks(self) -> Vec<Vec<Codeword>> {
        let split = self.split();
        let codewords = |block| {
            let indices = 0..split.data_len(block) + split.parity();
            indices.map(|index| split.modules(block, index)).collect()
        };
        (0..split.count()).map(codewords).collect()
    }

    /// The data codewords for a message, and the bit at which it ends; `None` if it does not fit.
    pub fn write(self, data: &[u8], options: Options) -> Option<(Vec<u8>, usize)> {
        let message = Message {
            named: &[],
            data,
            eci: options.eci,
            declared: None,
            kanji: options.kanji,
            byte_only: options.byte_only,
            gs1: options.gs1,
            part: options
                .part
                .map(|(index, total, parity)| Part::new(index, total, parity)),
        };
        let plan = message.plan(self.version()).ok()?;
        (plan.bits() <= self.data_bits()).then(|| (plan.codewords(self.data_bits()), plan.bits()))
    }

    pub fn assemble(self, data: &[u8]) -> Code {
        Code::assemble(self.0, data)
    }

    pub fn parse(self, data: &[u8]) -> Option<Payload> {
        let parsed = payload::parse(data, self.data_bits(), self.version());
        parsed.ok().map(Payload)
    }

    pub fn legible(self, data: &[u8], known: &[u8]) -> String {
        payload::legible(data, known, self.data_bits(), self.version())
    }

    pub fn segment_ends(self, data: &[u8]) -> Vec<usize> {
        payload::segment_ends(data, self.data_bits(), self.version())
    }

    pub fn padding(self, end_bit: usize) -> Vec<bool> {
        payload::padding(end_bit, self.data_bits(), self.version(), false)
    }

    fn split(self) -> Blocks {
        Blocks::of(self.0.version, self.0.level).expect("a format's version has its level")
    }
}

/// A parsed message.
pub struct Payload(payload::Payload);

impl Payload {
    pub fn bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    pub fn text(&self, charset: Option<Charset>) -> Option<String> {
        self.0.text(charset)
    }

    pub fn part(&self) -> Option<Part> {
        self.0.part()
    }

    pub fn followed_by(&self, next: &Self) -> Self {
        Self(payload::Payload::join(&[&self.0, &next.0]))
    }
}

/// One sampling of a symbol, row by row.
#[derive(Clone, Debug)]
pub struct Look {
    /// From −1 (light) to 1 (dark).
    pub tones: Vec<f32>,
    /// From 0 (unknown) to 1.
    pub trusts: Vec<f32>,
    pub effort: Effort,
}

/// Recovers a symbol from successive looks at it, and describes each failure as a scan would.
pub fn recover(version: Version, looks: &[Look], prefix: &[u8]) -> Option<Code> {
    let field = |values: &[f32]| ModuleMap {
        width: version.width(),
        height: version.height(),
        values: values.to_vec(),
    };
    // Nothing but its format word tells Model 1 from QR.
    let sampled_as = match version.family() {
        Family::Model1 => Version::qr(version.number())?,
        _ => version,
    };
    let mut hints = crate::payload::Hints::default();
    hints.set_prefix(prefix);
    let (mut recovery, mut tries) = (Recovery::new(sampled_as), Tries::default());
    looks.iter().find_map(|look| {
        let grid = SoftGrid {
            darkness: field(&look.tones),
            reliability: field(&look.trusts)
                .map(|reliability| reliability * SoftGrid::FULL_RELIABILITY),
        };
        let depth = match look.effort {
            Effort::Fast => Depth::Quick,
            Effort::Normal => Depth::Thorough,
            Effort::Max => Depth::Exhaustive,
        };
        let terms = Terms {
            hints: Some(&hints),
            ..Terms::default()
        };
        let Some(recovered) = tries.at_grid(|count| recovery.attempt(&grid, depth, terms, count))
        else {
            recovery.known();
            recovery.failure(&grid);
            return None;
        };
        recovered.diagnosis.get().repairs();
        Some(recovered.code)
    })
}
