//! How a command ends.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::streams::{self, PrintError};

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    /// Nothing was at fault, but there is no code: none was read, or the data fits none.
    NoCode = 1,
    /// A file could not be read or written, or the usage is wrong.
    Trouble = 2,
}

/// Why a command ends early.
#[derive(Debug)]
pub enum Stop {
    Failed(Status, String),
    /// Whoever was reading the output has had enough, which is no error.
    PipeClosed,
}

impl Stop {
    pub fn no_code(message: impl Display) -> Self {
        Self::Failed(Status::NoCode, message.to_string())
    }

    pub fn trouble(message: impl Display) -> Self {
        Self::Failed(Status::Trouble, message.to_string())
    }

    /// Trouble with one input.
    pub fn input(path: &Path, message: impl Display) -> Self {
        Self::trouble(format_args!("{}: {message}", streams::input_name(path)))
    }

    /// An input that could not be opened or read.
    pub fn unreadable(path: &Path, error: &io::Error) -> Self {
        Self::input(path, streams::describe(error))
    }

    /// Tells the user, if there is anything to tell.
    pub fn report(self) -> Status {
        match self {
            Self::Failed(status, message) => {
                streams::say(message);
                status
            }
            Self::PipeClosed => Status::Done,
        }
    }
}

impl From<PrintError> for Stop {
    fn from(PrintError(error): PrintError) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::trouble(format_args!("cannot write to standard output: {error}")),
        }
    }
}
