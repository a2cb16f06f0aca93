//! What each module of a version is for.

use alloc::{boxed::Box, vec::Vec};

use once_cell::race::OnceBox;

use super::{Version, patterns, placement};

/// What a module is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The same in every symbol of this version; `true` is dark.
    Fixed(bool),
    /// A bit of the format word.
    Format,
    /// Masked: a bit of a codeword, or one of the few left over after the last.
    Data,
}

/// The map of one version.
#[derive(Debug)]
pub(crate) struct Layout {
    width: usize,
    roles: Vec<Role>,
    placement: Vec<(u8, u8)>,
}

impl Layout {
    /// The layout of a version, drawn on first use.
    #[inline]
    pub(crate) fn of(version: Version) -> &'static Self {
        static LAYOUTS: [OnceBox<Layout>; Version::COUNT] =
            [const { OnceBox::new() }; Version::COUNT];
        LAYOUTS[version.ordinal()].get_or_init(|| Box::new(Self::draw(version)))
    }

    fn draw(version: Version) -> Self {
        let width = version.width();
        let roles = patterns::roles(version);
        let placement = placement::order(version, |x, y| roles[y * width + x] == Role::Data);
        Self {
            width,
            roles,
            placement,
        }
    }

    /// The role of a module inside the symbol.
    #[inline]
    pub(crate) fn role(&self, x: usize, y: usize) -> Role {
        debug_assert!(x < self.width);
        self.roles[y * self.width + x]
    }

    /// `x` and `y` of every data module, in the order in which the bits are placed.
    #[inline]
    pub(crate) fn placement(&self) -> &[(u8, u8)] {
        &self.placement
    }
}
