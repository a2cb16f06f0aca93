//! Parses the arguments, and words the errors in them.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use clap::Parser;
use clap::error::{ContextKind, ContextValue, Error, ErrorKind};

use super::escape;
use super::outcome::Status;

/// The parsed arguments, or else the exit status, once help or an error has been printed.
pub fn parse<P: Parser>(arguments: &[OsString]) -> Result<P, Status> {
    try_parse(arguments).map_err(|error| {
        let error = without_hazards::<P>(error, arguments);
        let status = if error.use_stderr() {
            Status::Trouble
        } else {
            Status::Done
        };
        // With the stream gone there is nowhere left to complain.
        let _ = with_tip(error, arguments)
            .print()
            .and_then(|()| io::stdout().flush());
        status
    })
}

fn try_parse<P: Parser>(arguments: &[OsString]) -> Result<P, Error> {
    P::try_parse_from([&"qrmend".into()].into_iter().chain(arguments))
}

/// An error quotes the arguments amid its own colours, so it is made again from escaped ones.
fn without_hazards<P: Parser>(error: Error, arguments: &[OsString]) -> Error {
    let visible = |argument: &OsString| escape::visible(argument.as_encoded_bytes()).into();
    let shown: Vec<OsString> = arguments.iter().map(visible).collect();
    if shown == arguments || !error.use_stderr() {
        return error;
    }
    let again = try_parse::<P>(&shown).err();
    let again = again.filter(|again| again.kind() == error.kind());
    again.unwrap_or_else(|| Error::new(error.kind()).with_cmd(&P::command()))
}

/// Adds the likely remedy to the errors that new users meet most.
fn with_tip(mut error: Error, arguments: &[OsString]) -> Error {
    let command = arguments.first().cloned().unwrap_or_default();
    let stray = error.get(ContextKind::InvalidArg).map(ToString::to_string);
    let tip = match (error.kind(), command.to_str(), stray.as_deref()) {
        (ErrorKind::InvalidSubcommand, word, _)
            if matches!(word, Some("scan" | "read")) || Path::new(&command).exists() =>
        {
            "to read a file, use 'qrmend decode FILE'"
        }
        (ErrorKind::UnknownArgument, Some("decode"), Some("-o" | "--output")) => {
            "decode prints to standard output; save that with '> FILE'"
        }
        // The flags of zbarimg.
        (ErrorKind::UnknownArgument, Some("decode"), Some(flag)) if flag.starts_with('-') => {
            match flag {
                "--xml" | "--polygon" => "for all that is known of each code, use --json",
                "--noxml" => "plain text is the default, so leave it out",
                "-d" | "--display" => "to see what was found, use '--explain OUT.png'",
                "-v" | "--verbose" => "for details, use --json or '--explain OUT.png'",
                "--version" => "use 'qrmend --version'",
                _ => return error,
            }
        }
        (ErrorKind::UnknownArgument, Some(command), Some(word)) if !word.starts_with('-') => {
            match command {
                "encode" => "put text with spaces in quotes, and -o before the output's name",
                "backup" => {
                    "give one file, such as a tar or zip, and put -o before the output's name"
                }
                "damage" => "give one input, and put -o before the output's name",
                _ => return error,
            }
        }
        _ => return error,
    };
    error.remove(ContextKind::SuggestedSubcommand);
    error.remove(ContextKind::SuggestedArg);
    error.insert(
        ContextKind::Suggested,
        ContextValue::StyledStrs(vec![tip.into()]),
    );
    error
}
