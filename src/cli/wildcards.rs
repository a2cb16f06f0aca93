//! Wildcards in file names.

use std::path::PathBuf;

use glob::MatchOptions;

/// The names that an argument's `*` and `?` match, or else the argument itself.
///
/// The shells of Windows leave wildcards to the program. Elsewhere only a quoted one gets here.
pub fn expand(argument: PathBuf) -> Vec<PathBuf> {
    let pattern = argument.to_str().filter(|name| name.contains(['*', '?']));
    let Some(pattern) = pattern.filter(|_| argument.symlink_metadata().is_err()) else {
        return vec![argument];
    };
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    // Brackets are no wildcards on Windows, and are common in names.
    let matches = glob::glob_with(&pattern.replace('[', "[[]"), options);
    let matches = Vec::from_iter(matches.into_iter().flatten().flatten());
    if matches.is_empty() {
        vec![argument]
    } else {
        matches
    }
}
