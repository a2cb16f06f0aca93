//! Standard input, output and error.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::Path;

use super::escape;

/// Standard output could not be written.
pub struct PrintError(pub io::Error);

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether output to this path would appear on a terminal.
pub fn is_terminal(output: &Path) -> bool {
    is_standard(output) && io::stdout().is_terminal()
}

/// What to call an input in a message.
pub fn input_name(path: &Path) -> Cow<'_, str> {
    if is_standard(path) {
        "standard input".into()
    } else {
        path.to_string_lossy()
    }
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    if is_standard(path) {
        Ok(Box::new(io::stdin()))
    } else {
        Ok(Box::new(File::open(path)?))
    }
}

/// Why an input could not be read, and what to do about it.
pub fn describe(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            "no such file or folder; check the name".into()
        }
        ErrorKind::IsADirectory => "this is a folder; name one file in it".into(),
        ErrorKind::PermissionDenied => "permission denied; check who may read it".into(),
        _ => format!("cannot be read: {error}"),
    }
}

/// Explains the silence, if the program is about to wait for someone to type.
pub fn prompt_if_typed(path: &Path) {
    if is_standard(path) && io::stdin().is_terminal() {
        let key = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
        say(format_args!("reading standard input; end it with {key}"));
    }
}

/// Writes to standard output at once.
pub fn print(bytes: &[u8]) -> Result<(), PrintError> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(PrintError)
}

/// Writes a line to standard error. Messages quote file names, which may hold anything.
pub fn say(message: impl Display) {
    let line = format!(
        "qrmend: {}\n",
        escape::visible(message.to_string().as_bytes())
    );
    // With standard error gone there is nowhere left to complain.
    let _ = io::stderr().write_all(line.as_bytes());
}
