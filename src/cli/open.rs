//! Opens a path as the library's pages, and words the errors with the flags that mend them.

use std::io;
use std::path::Path;

use clap::{Args, value_parser};
use qrmend::input::{CallerError, DataError, Error, LimitError, Limits, Options, Pages, Selection};

use super::streams;

const PASSWORD_VARIABLE: &str = "QRMEND_PASSWORD";

/// The flags of every command that opens pictures.
#[derive(Args, Clone)]
pub struct Opening {
    /// Only these pages or frames, such as 1,3-5
    #[arg(long, value_name = "LIST", help_heading = "Documents")]
    pages: Option<Selection>,

    /// The password of a locked PDF [default: the variable QRMEND_PASSWORD]
    #[arg(
        long,
        value_name = "TEXT",
        help_heading = "Documents",
        allow_hyphen_values = true
    )]
    password: Option<String>,

    /// Refuse a picture larger than this
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = 256, value_parser = value_parser!(u64).range(1..))]
    max_megapixels: u64,

    /// Refuse a file with more pages or frames than this
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = 1000, value_parser = value_parser!(u64).range(1..))]
    max_pages: u64,

    /// Refuse a file larger than this
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = 1024, value_parser = value_parser!(u64).range(1..))]
    max_megabytes: u64,
}

impl Opening {
    /// For files other than the inputs, to which `--pages` does not apply.
    pub fn options_for_all_pages(&self) -> Options {
        let pages = None;
        Self {
            pages,
            ..self.clone()
        }
        .options()
    }

    pub fn options(&self) -> Options {
        let limits = Limits::new()
            .megapixels(self.max_megapixels)
            .pages(self.max_pages)
            .megabytes(self.max_megabytes);
        let mut options = Options::new().limits(limits);
        let from_environment = || std::env::var(PASSWORD_VARIABLE).ok();
        let password = self.password.clone().or_else(from_environment);
        if let Some(password) = password.filter(|password| !password.is_empty()) {
            options = options.password(&password);
        }
        if let Some(pages) = &self.pages {
            options = options.select(pages.clone());
        }
        options
    }
}

/// Opens a file, standard input for `-`, or a `data:` URI.
pub fn pages(path: &Path, options: &Options) -> Result<Pages, Error> {
    let refusal = |reason| Error::Io(io::Error::other(reason));
    let name = path.as_os_str().as_encoded_bytes();
    let is = |scheme: &[u8]| name.starts_with(scheme) && !path.exists();
    let opened = if streams::is_standard(path) {
        options.open_reader(io::stdin())
    } else if is(b"data:") {
        options.open_bytes(name)
    } else if is(b"https://") || is(b"http://") {
        Err(refusal(
            "qrmend does not use the network; download the picture first",
        ))
    } else {
        options.open(path)
    };
    opened.map_err(|error| match error {
        Error::Data(DataError::Empty) if streams::is_live(path) => {
            refusal("it is empty; check the command that feeds it")
        }
        error => error,
    })
}

/// The cause, and what to do about it.
pub fn describe(error: &Error) -> String {
    match error {
        Error::Io(error) => streams::describe(error),
        Error::Limit(LimitError::Pixels { needed, .. } | LimitError::Animation { needed, .. }) => {
            format!("{error}; raise it with --max-megapixels {needed}")
        }
        Error::Limit(LimitError::TooIntricate) => {
            format!("{error}; raise it with --max-megapixels")
        }
        Error::Limit(LimitError::Pages { .. }) => format!("{error}; raise it with --max-pages"),
        Error::Limit(LimitError::Bytes { .. }) => format!("{error}; raise it with --max-megabytes"),
        Error::Caller(CallerError::PasswordNeeded | CallerError::WrongPassword) => {
            format!("{error}; give it with --password, or in the variable {PASSWORD_VARIABLE}")
        }
        Error::Caller(CallerError::NoSuchPage { .. }) => format!("{error}; check --pages"),
        Error::Caller(CallerError::NotAPicture) => {
            "this is a typed grid; draw it first with `qrmend repair FILE -o code.png`".into()
        }
        _ => error.to_string(),
    }
}

/// A message about a page, which is named unless it is the first.
pub fn on_page(page: usize, message: impl std::fmt::Display) -> String {
    match page {
        ..=1 => message.to_string(),
        _ => format!("page {page}: {message}"),
    }
}
