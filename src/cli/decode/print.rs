//! What `decode` puts on standard output for each input.

use std::path::Path;

use super::json;
use super::parts::Message;
use crate::cli::escape;
use crate::cli::reading::Reading;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Plain,
    Raw,
    Json,
}

pub struct Printer {
    pub form: Form,
    /// Whether each plain line starts with its file's name.
    pub names_files: bool,
    /// Whether to show what is legible of unread symbols.
    pub partial: bool,
    pub on_terminal: bool,
}

impl Printer {
    /// The output for one file, and for the messages whose last part it held.
    pub fn render(&self, file: &Path, reading: &Reading, messages: &[Message]) -> Vec<u8> {
        if self.form == Form::Json {
            return json::line(file, reading, messages, self.partial).into_bytes();
        }
        let found = reading.found.iter().map(|(_, found)| found);
        let whole = found.filter(|found| found.part().is_none());
        let joined = messages.iter().map(|message| &message.joined);
        let payloads = whole
            .map(|found| (found.text(), found.bytes()))
            .chain(joined.map(|joined| (joined.text(), joined.bytes())));

        let mut output = Vec::new();
        for (text, bytes) in payloads {
            match self.form {
                Form::Raw => self.push(&mut output, bytes),
                _ => self.push_line(&mut output, file, text.map_or(bytes, str::as_bytes)),
            }
        }
        if self.partial {
            for legible in reading
                .unread
                .iter()
                .filter_map(|(_, unread)| unread.legible())
            {
                // Always one line, so that no part of it can pass for a verified read.
                let line = format!("unverified: {}", escape::visible(legible.as_bytes()));
                self.push_line(&mut output, file, line.as_bytes());
            }
        }
        output
    }

    fn push_line(&self, output: &mut Vec<u8>, file: &Path, payload: &[u8]) {
        if self.names_files {
            self.push(output, file.as_os_str().as_encoded_bytes());
            output.extend(b": ");
        }
        self.push(output, payload);
        output.push(b'\n');
    }

    fn push(&self, output: &mut Vec<u8>, bytes: &[u8]) {
        if self.on_terminal {
            output.extend(escape::visible(bytes).as_bytes());
        } else {
            output.extend(bytes);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_shown_on_a_terminal_and_left_alone_in_a_pipe() {
        let line = |on_terminal| {
            let printer = Printer {
                form: Form::Plain,
                names_files: true,
                partial: false,
                on_terminal,
            };
            let mut output = Vec::new();
            printer.push_line(&mut output, Path::new("a\x07.png"), b"\x1b[2J\n\xff");
            output
        };
        assert_eq!(line(true), b"a\\x07.png: \\x1b[2J\\n\\xff\n");
        assert_eq!(line(false), b"a\x07.png: \x1b[2J\n\xff\n");
    }
}
