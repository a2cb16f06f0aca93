//! The writer and its options.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use qrmend::{Encoder, Family, Level};

use crate::arguments::{given, slice, unknown, within};
use crate::error::{QrmendError, guarded};
use crate::output::{Look, QrmendOutput, cannot_write};

/// Encoder option: how much of the symbol is parity, as a QRMEND_LEVEL_ constant.
pub const QRMEND_WRITE_LEVEL: i32 = 600;
/// Encoder option: the kind of symbol, as a QRMEND_FAMILY_ constant.
pub const QRMEND_WRITE_FAMILY: i32 = 601;
/// Encoder option: pixels a module, in PNG and SVG. By default 8.
pub const QRMEND_WRITE_SCALE: i32 = 602;
/// Encoder option: light modules round a PNG or SVG. By default 4, or 2 for Micro QR and rMQR.
pub const QRMEND_WRITE_MARGIN: i32 = 603;

/// Level: survives about 7% of wrong codewords.
pub const QRMEND_LEVEL_L: i32 = 700;
/// Level, the default: about 15%.
pub const QRMEND_LEVEL_M: i32 = 701;
/// Level: about 25%.
pub const QRMEND_LEVEL_Q: i32 = 702;
/// Level: about 30%.
pub const QRMEND_LEVEL_H: i32 = 703;

/// Family, the default: the everyday QR code.
pub const QRMEND_FAMILY_QR: i32 = 800;
/// Family: Micro QR.
pub const QRMEND_FAMILY_MICRO: i32 = 801;
/// Family: rectangular Micro QR.
pub const QRMEND_FAMILY_RMQR: i32 = 802;

/// Writes the smallest symbol that holds some data.
#[derive(Default)]
pub struct QrmendEncoder {
    encoder: Encoder,
    look: Look,
}

fn level(number: i32) -> Result<Level, QrmendError> {
    match number {
        QRMEND_LEVEL_L => Ok(Level::L),
        QRMEND_LEVEL_M => Ok(Level::M),
        QRMEND_LEVEL_Q => Ok(Level::Q),
        QRMEND_LEVEL_H => Ok(Level::H),
        _ => Err(unknown("a QRMEND_LEVEL_ constant", number)),
    }
}

fn family(number: i32) -> Result<Family, QrmendError> {
    match number {
        QRMEND_FAMILY_QR => Ok(Family::Qr),
        QRMEND_FAMILY_MICRO => Ok(Family::Micro),
        QRMEND_FAMILY_RMQR => Ok(Family::Rmqr),
        _ => Err(unknown("a QRMEND_FAMILY_ constant", number)),
    }
}

/// An encoder with the default options.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_encoder_new() -> Box<QrmendEncoder> {
    Box::default()
}

/// Sets one of the QRMEND_WRITE_ options. If it fails, nothing has changed.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_encoder_set(
    encoder: Option<&mut QrmendEncoder>,
    option: i32,
    value: i32,
    error: Option<&mut MaybeUninit<Box<QrmendError>>>,
) -> bool {
    let set = || {
        let QrmendEncoder { encoder, look } = given("encoder", encoder)?;
        match option {
            QRMEND_WRITE_LEVEL => *encoder = encoder.clone().level(level(value)?),
            QRMEND_WRITE_FAMILY => *encoder = encoder.clone().family(family(value)?),
            QRMEND_WRITE_SCALE => look.scale = Some(within("the scale", value, 1..=i32::MAX)?),
            QRMEND_WRITE_MARGIN => look.margin = Some(within("the margin", value, 0..=i32::MAX)?),
            _ => return Err(unknown("a QRMEND_WRITE_ option", option)),
        }
        Ok(())
    };
    guarded(error, set).is_some()
}

/// Writes UTF-8 text or any other bytes as one symbol. `form` is a QRMEND_OUTPUT_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn qrmend_encoder_write(
    encoder: Option<&QrmendEncoder>,
    data: *const c_void,
    length: usize,
    form: i32,
    error: Option<&mut MaybeUninit<Box<QrmendError>>>,
) -> Option<Box<QrmendOutput>> {
    guarded(error, || {
        let QrmendEncoder { encoder, look } = given("encoder", encoder)?;
        // SAFETY: The caller vouches for the length, and the code holds none of the data.
        let data = unsafe { slice("data", data, length) }?;
        let code = encoder.encode(data).map_err(cannot_write)?;
        QrmendOutput::new(&code, form, look).map(Box::new)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn qrmend_encoder_free(encoder: Option<Box<QrmendEncoder>>) {
    drop(encoder);
}
