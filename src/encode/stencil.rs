//! Everything about a symbol that does not depend on its data.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use crate::symbol::{Format, Layout, Level, Matrix, Role, Version};

const MASKS: usize = 8;

/// The symbol of one format whose bits are all zero: patterns, format words and the bare mask.
/// XOR with placed bits finishes a symbol a word at a time.
pub(super) struct Stencil {
    pub upright: Matrix,
    pub transposed: Matrix,
}

impl Stencil {
    /// The stencil of a format, drawn on first use.
    pub(super) fn of(format: Format) -> &'static Self {
        type ByLevelAndMask = [[OnceBox<Stencil>; MASKS]; Level::ALL.len()];
        static STENCILS: [OnceBox<ByLevelAndMask>; Version::COUNT] =
            [const { OnceBox::new() }; Version::COUNT];
        let of_version = STENCILS[format.version.ordinal()].get_or_init(Box::default);
        of_version[format.level as usize][usize::from(format.mask.index())]
            .get_or_init(|| Box::new(Self::draw(format)))
    }

    fn draw(format: Format) -> Self {
        let layout = Layout::of(format.version);
        let (width, height) = (format.version.width(), format.version.height());
        let mut upright = Matrix::from_fn(width, height, |x, y| match layout.role(x, y) {
            Role::Fixed(dark) => dark,
            Role::Format => false,
            Role::Data => format.flips(x, y),
        });
        for (x, y, dark) in format.modules() {
            upright.flip_if(x, y, dark);
        }
        Self {
            transposed: upright.transposed(),
            upright,
        }
    }
}
