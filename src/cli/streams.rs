//! Standard input, output and error.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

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

/// Whether the input is a pipe or a device, whose end may be long in coming.
pub fn is_live(path: &Path) -> bool {
    let path = if is_standard(path) {
        Path::new("/dev/stdin")
    } else {
        path
    };
    // Where there is no /dev/stdin, standard input is taken for a pipe.
    path.metadata()
        .map_or(path == "/dev/stdin", |input| !input.is_file())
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
        // The system never gives this kind, so the words are our own.
        ErrorKind::Other => error.to_string(),
        kind => qrmend::input::Error::Io(io::Error::new(kind, error.to_string())).to_string(),
    }
}

/// Refuses to read standard input twice, and prompts for it if need be.
pub fn check_standard_input<'a>(
    paths: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), &'static str> {
    match Vec::from_iter(paths.into_iter().filter(|path| is_standard(path)))[..] {
        [] => {}
        [path] => prompt_if_typed(path),
        _ => return Err("standard input can be read only once; give one -"),
    }
    Ok(())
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
    if cfg!(windows) && stdout.is_terminal() {
        // Its console shows colour escapes as text until it is asked not to.
        anstyle_query::windows::enable_ansi_colors();
    }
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
