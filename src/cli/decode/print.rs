//! What `decode` puts on standard output for each input.

use std::path::Path;

use super::entry::{Entry, Payload};
use super::json;
use crate::cli::escape;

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
    /// Whether each payload ends with a zero byte.
    pub null: bool,
    /// Whether to show what is legible of unread symbols.
    pub partial: bool,
    pub on_terminal: bool,
}

impl Printer {
    pub fn render(&self, entry: &Entry) -> Vec<u8> {
        if self.form == Form::Json {
            return json::line(entry, self.partial).into_bytes();
        }
        let mut output = Vec::new();
        for Payload { text, bytes, .. } in entry.payloads() {
            let text = text.filter(|_| self.form == Form::Plain);
            self.push_line(&mut output, &entry.file, text.map_or(bytes, str::as_bytes));
        }
        if self.partial {
            for legible in entry.report.unread().filter_map(|unread| unread.legible()) {
                // Always one line, so that no part of it can pass for a verified read.
                let line = format!("unverified: {}", escape::visible(legible.as_bytes()));
                self.push_line(&mut output, &entry.file, line.as_bytes());
            }
        }
        output
    }

    fn push_line(&self, output: &mut Vec<u8>, file: &Path, payload: &[u8]) {
        if self.names_files && self.form == Form::Plain {
            self.push(output, file.as_os_str().as_encoded_bytes());
            output.extend(b": ");
        }
        self.push(output, payload);
        if self.null {
            output.push(0);
        } else if self.form == Form::Plain {
            output.push(b'\n');
        }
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
                null: false,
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
