//! The reader and its options.

use std::mem::MaybeUninit;
use std::time::Duration;

use qrmend::{Effort, Scanner};

use crate::arguments::{given, unknown, within};
use crate::error::{QrmendError, guarded};

/// Scanner option: how hard to try, as a QRMEND_EFFORT_ constant.
pub const QRMEND_SCAN_EFFORT: i32 = 100;
/// Scanner option: 1 accepts only reads within the standard's limit of correction. By default 0.
pub const QRMEND_SCAN_STRICT: i32 = 101;
/// Scanner option: the milliseconds after which the search of a frame or a page ends with what it
/// has. Unpacking or drawing a page is not interrupted. By default 0, which is no limit.
pub const QRMEND_SCAN_TIME_LIMIT_MS: i32 = 102;
/// Scanner option: a frame or a page is left once so many symbols are read. By default 0, for all.
pub const QRMEND_SCAN_MAX_SYMBOLS: i32 = 103;
/// Scanner option: the largest frame or picture, in millions of pixels. By default 256.
pub const QRMEND_SCAN_MAX_MEGAPIXELS: i32 = 104;

/// Effort: one look at each likely symbol.
pub const QRMEND_EFFORT_FAST: i32 = 200;
/// Effort, the default: also takes out blur, and goes after badly damaged symbols.
pub const QRMEND_EFFORT_NORMAL: i32 = 201;
/// Effort: follows every lead, which may take a second or two.
pub const QRMEND_EFFORT_MAX: i32 = 202;

/// Reads frames and files. It keeps its working memory between them, so use it again.
pub struct QrmendScanner {
    pub(crate) options: Options,
    pub(crate) scanner: Scanner,
}

/// Kept beside the scanner, which cannot take a limit back.
pub(crate) struct Options {
    effort: Effort,
    strict: bool,
    milliseconds: u32,
    max_symbols: u32,
    pub(crate) megapixels: u32,
}

impl Options {
    fn set(&mut self, option: i32, value: i32) -> Result<(), QrmendError> {
        let at_least = |least, name| within(name, value, least..=i32::MAX);
        match option {
            QRMEND_SCAN_EFFORT => self.effort = effort(value)?,
            QRMEND_SCAN_STRICT => self.strict = within("strict", value, 0..=1)? == 1,
            QRMEND_SCAN_TIME_LIMIT_MS => self.milliseconds = at_least(0, "the time limit")?,
            QRMEND_SCAN_MAX_SYMBOLS => self.max_symbols = at_least(0, "the limit of symbols")?,
            QRMEND_SCAN_MAX_MEGAPIXELS => self.megapixels = at_least(1, "the limit of megapixels")?,
            _ => return Err(unknown("a QRMEND_SCAN_ option", option)),
        }
        Ok(())
    }

    pub(crate) fn scanner(&self) -> Scanner {
        let mut scanner = Scanner::new().effort(self.effort).strict(self.strict);
        if self.milliseconds > 0 {
            scanner = scanner.time_limit(Duration::from_millis(self.milliseconds.into()));
        }
        if self.max_symbols > 0 {
            scanner = scanner.max_symbols(self.max_symbols as usize);
        }
        scanner
    }
}

fn effort(number: i32) -> Result<Effort, QrmendError> {
    match number {
        QRMEND_EFFORT_FAST => Ok(Effort::Fast),
        QRMEND_EFFORT_NORMAL => Ok(Effort::Normal),
        QRMEND_EFFORT_MAX => Ok(Effort::Max),
        _ => Err(unknown("a QRMEND_EFFORT_ constant", number)),
    }
}

/// A scanner with the default options.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_scanner_new() -> Box<QrmendScanner> {
    let options = Options {
        effort: Effort::default(),
        strict: false,
        milliseconds: 0,
        max_symbols: 0,
        megapixels: 256,
    };
    Box::new(QrmendScanner {
        scanner: options.scanner(),
        options,
    })
}

/// Sets one of the QRMEND_SCAN_ options. If it fails, nothing has changed.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_scanner_set(
    scanner: Option<&mut QrmendScanner>,
    option: i32,
    value: i32,
    error: Option<&mut MaybeUninit<Box<QrmendError>>>,
) -> bool {
    let set = || {
        let QrmendScanner { options, scanner } = given("scanner", scanner)?;
        options.set(option, value)?;
        *scanner = options.scanner();
        Ok(())
    };
    guarded(error, set).is_some()
}

#[unsafe(no_mangle)]
pub extern "C" fn qrmend_scanner_free(scanner: Option<Box<QrmendScanner>>) {
    drop(scanner);
}
