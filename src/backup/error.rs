//! Why a backup was not made, or not restored.

use super::stream::{MAX_FILE_LEN, MAX_NAME_LEN};
use super::{Backup, Summary};

/// Why a [`Backup`] was not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BackupError {
    /// The file is larger than [`Backup::MAX_LEN`].
    #[error(
        "the file is over 16 MiB ({MAX_FILE_LEN} bytes), the most that a backup holds; split it"
    )]
    TooLarge,
    /// The file needs more symbols or pages than can be numbered.
    #[error(
        "a backup has at most 65,536 codes on 32,767 pages; \
         use less redundancy or a smaller module, or split the file"
    )]
    TooManySymbols,
    /// The name is too long, or has a zero byte.
    #[error("the name must have at most {MAX_NAME_LEN} bytes, and none of them zero")]
    Name,
    /// The module's size is out of range, or is in pixels.
    #[error("the module's size must be from 0.15mm to 2mm, with its unit")]
    Module,
    /// The redundancy is out of range.
    #[error("the redundancy must be from 0 to {} percent", Backup::MAX_REDUNDANCY)]
    Redundancy,
    /// The pages did not read back as they were meant. This is a fault in qrmend.
    #[error("the pages did not read back, which is a fault in qrmend: {0}")]
    ReadBack(String),
    /// The caller asked to stop.
    #[error("the backup was cancelled")]
    Cancelled,
}

/// Why a [`Restorer`](super::Restorer) gave no file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RestoreError {
    /// No symbol of any backup was seen.
    #[error("no code of a qrmend backup was found")]
    NoBackup,
    /// The only backups that were seen have a later version of the format.
    #[error("this backup has a newer format; restore it with a newer qrmend")]
    NewerFormat,
    /// None of these backups has the id or name that was asked for.
    #[error("no backup has that id or name; there is {}", list(.0))]
    NoSuchBackup(Vec<Summary>),
    /// Any of these backups may be the one that is meant.
    #[error("there are several backups: {}", list(.0))]
    Several(Vec<Summary>),
    /// Too little is left. More scans may yet be added.
    #[error("too little is left of {}: {}", .0, .0.shortfall())]
    TooLittle(Box<Summary>),
    /// Enough symbols were read, but they do not give a file that has their hash.
    #[error("the codes of {0} do not give a file with their hash; some are forged or altered")]
    Corrupt(Box<Summary>),
}

fn list(backups: &[Summary]) -> String {
    Vec::from_iter(backups.iter().map(Summary::to_string)).join(", and ")
}
