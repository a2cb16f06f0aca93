//! Adds the likely remedy to the usage errors that new users meet most.

use std::path::Path;

use clap::error::{ContextKind, ContextValue, Error, ErrorKind};

pub fn add(mut error: Error) -> Error {
    let command = std::env::args_os().nth(1).unwrap_or_default();
    let stray = error.get(ContextKind::InvalidArg).map(ToString::to_string);
    let tip = match (error.kind(), command.to_str(), stray.as_deref()) {
        (ErrorKind::InvalidSubcommand, ..) if Path::new(&command).exists() => {
            "to read a file, use 'qrmend decode FILE'"
        }
        (ErrorKind::UnknownArgument, Some("decode"), Some("-o" | "--output")) => {
            "decode prints to standard output; save that with '> FILE'"
        }
        (ErrorKind::UnknownArgument, Some(command), Some(word)) if !word.starts_with('-') => {
            match command {
                "encode" => "put text with spaces in quotes, and -o before the output's name",
                "repair" | "damage" => "give one input, and put -o before the output's name",
                _ => return error,
            }
        }
        _ => return error,
    };
    error.insert(
        ContextKind::Suggested,
        ContextValue::StyledStrs(vec![tip.into()]),
    );
    error
}
