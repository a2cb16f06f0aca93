//! A program written against the release of commit 6257943, which must keep working.
//!
//! It is frozen: mend the library, and not this. Most of it checks by compiling.

// Each type is spelt out as it was released.
#![allow(clippy::type_complexity)]

macro_rules! implements_only {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = {
            fn check<T: $($bounds)+>() {}
            check::<$type>
        };
    };
}

/// Also checks the automatic traits, all of which most released types have.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        implements_only!($type: Send + Sync + Unpin + $($bounds)+);
        implements_only!($type: std::panic::UnwindSafe + std::panic::RefUnwindSafe);
    };
}

/// Its functions and constants.
macro_rules! has {
    ($type:ty { $($item:ident: $item_type:ty,)+ }) => {
        $(const _: $item_type = <$type>::$item;)+
    };
}

/// A variant that ends in `..` may be matched, and the others may also be made.
macro_rules! has_variants {
    ($type:ty { $(
        $variant:ident $(($held:ty))? $({ $($field:ident: $field_type:ty,)+ .. })?
    ),+ $(,)? }) => {
        const _: () = {
            type Enum = $type;
            $(has_variants!(@one $variant $(($held))? $({ $($field: $field_type,)+ })?);)+
        };
    };
    (@one $variant:ident) => {
        const _: fn() -> Enum = || Enum::$variant;
    };
    (@one $variant:ident ($held:ty)) => {
        const _: fn($held) -> Enum = Enum::$variant;
    };
    (@one $variant:ident { $($field:ident: $field_type:ty,)+ }) => {
        const _: fn(Enum) = |value| {
            if let Enum::$variant { $($field,)+ .. } = value {
                $(let _: $field_type = $field;)+
            }
        };
    };
}

#[cfg(feature = "cli")]
mod command_line;
#[cfg(feature = "scan")]
mod with_scan;
#[cfg(feature = "std")]
mod with_std;
mod without_features;
#[cfg(feature = "std")]
mod written;

#[cfg(feature = "embed-cli")]
const _: fn(Vec<std::ffi::OsString>) -> u8 = qrmend::cli::run;

/// Each feature, and those that it turned on. A name that is gone is an unexpected `cfg`.
macro_rules! features {
    ($($feature:literal => $($implied:literal)+,)+) => {
        $($(const _: () = assert!(!cfg!(feature = $feature) || cfg!(feature = $implied));)+)+
    };
}

features! {
    "default" => "cli" "heic" "pdf" "svg",
    "embed-cli" => "cli",
    "cli" => "pictures",
    "pictures" => "bmp" "gif" "jpeg" "pnm" "tiff" "webp",
    "pdf" => "jpeg", "svg" => "jpeg", "tiff" => "jpeg",
    "bmp" => "std", "gif" => "std", "heic" => "std", "jpeg" => "std", "pnm" => "std", "webp" => "std",
    "std" => "scan",
}

/// A crate among the library's dependencies can add comparisons that make these ambiguous.
#[test]
fn types_are_still_inferred() {
    let code = qrmend::Encoder::new().encode("hi").unwrap();
    assert_eq!(code.matrix().width(), 21u8.into());
    assert_ne!([code.mask().index()][..], []);
}
