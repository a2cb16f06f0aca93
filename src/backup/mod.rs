//! Puts a file on paper, and gets it back from ruined pages.
//!
//! A [`Backup`] spreads the file over QR codes, and adds codes of parity, so that any 30% of them may
//! be lost. A [`Restorer`] also uses those that do not read by themselves, and gives the exact file
//! or none. Nothing is encrypted.
//!
//! ```
//! # #[cfg(feature = "pdf")] {
//! use qrmend::backup::{Backup, Restorer};
//! use qrmend::{Scanner, input};
//!
//! let pdf = Backup::new().name("key.txt").print(b"a secret")?.into_pdf();
//!
//! let mut restorer = Restorer::new();
//! for reading in Scanner::new().read(input::Options::new().open_bytes(pdf)?).with_repeats() {
//!     restorer.add(reading?.report());
//! }
//! assert_eq!(restorer.restore(None)?.bytes(), b"a secret");
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The format is in `docs/backup-format.md`. Every later release restores it.

// The format.
mod columns;
mod label;
mod stream;
mod symbol;

// Restoring.
mod evidence;
mod fragment;
mod identify;
mod mend;
mod patch;
mod restorer;
mod summary;

// Writing.
mod error;
mod layout;
mod writer;

pub use error::{BackupError, RestoreError};
pub use restorer::{Restored, Restorer};
pub use summary::Summary;
pub use writer::{Backup, Printout};
