//! A program written against release 0.1.0 (commit 9f915ac), which must keep working.
//!
//! It is frozen: mend the library, and not this. Most of it checks by compiling.

// Each type is spelt out as it was released.
#![allow(clippy::type_complexity)]

/// Also checks the automatic traits, all of which every released type has.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = {
            use std::panic::{RefUnwindSafe, UnwindSafe};
            fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bounds)+>() {}
            check::<$type>
        };
    };
}

macro_rules! has_fields {
    ($type:ident::$variant:ident { $($field:ident: $field_type:ty),+ }) => {
        const _: fn($type) = |value| {
            if let $type::$variant { $($field,)+ .. } = value {
                $(let _: $field_type = $field;)+
            }
        };
    };
}

#[cfg(feature = "cli")]
mod command_line;
#[cfg(feature = "std")]
mod with_std;
mod without_features;
#[cfg(feature = "std")]
mod written;

/// A crate among the library's dependencies can add comparisons that make these ambiguous.
#[test]
fn types_are_still_inferred() {
    let code = qrmend::Encoder::new().encode("hi").unwrap();
    assert_eq!(code.matrix().width(), 21u8.into());
    assert_ne!([code.mask().index()][..], []);
}
