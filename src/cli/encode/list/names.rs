//! File names made from cells.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::cli::drawing::suffixed;

/// With two cells and an extension, a name stays within the 255 bytes of most file systems.
const MAX_CELL_BYTES: usize = 100;
const MAX_NAME_BYTES: usize = 255;
const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"];

/// A cell as a part of a name, on any system. It is never empty, and holds nothing that could lead
/// to another folder, hide the file or pass for a flag.
pub fn harmless(cell: &str) -> String {
    let cell = &cell[..cell.floor_char_boundary(MAX_CELL_BYTES)];
    let is_hazard = |(index, character): (usize, char)| match character {
        '.' => index == 0 || index + 1 == cell.len(),
        '-' => index == 0,
        _ => character.is_control() || r#"/\:*?"<>|"#.contains(character),
    };
    let safe = cell
        .char_indices()
        .map(|placed| if is_hazard(placed) { '_' } else { placed.1 });
    let safe = String::from_iter(safe);
    if safe.is_empty() || is_device(&safe) {
        format!("_{safe}")
    } else {
        safe
    }
}

/// Whether the system would refuse a path for its length. It can say so only of a folder that exists.
pub fn is_too_long(path: &Path) -> bool {
    path.iter().any(|name| name.len() > MAX_NAME_BYTES)
        || path
            .metadata()
            .is_err_and(|error| error.kind() == ErrorKind::InvalidFilename)
}

/// On Windows these names are devices in every folder, whatever their extension.
fn is_device(name: &str) -> bool {
    let stem = name
        .split('.')
        .next()
        .unwrap_or_default()
        .to_ascii_uppercase();
    let (letters, rest) = stem.split_at_checked(3).unwrap_or_default();
    let is_numbered = matches!(letters, "COM" | "LPT");
    DEVICES.contains(&letters)
        && matches!(
            (is_numbered, rest.as_bytes()),
            (false, []) | (true, [b'0'..=b'9'])
        )
}

/// The names given out so far, each with the last suffix that was tried for it.
#[derive(Default)]
pub struct Taken(HashMap<String, u64>);

impl Taken {
    /// The name, or if that is taken, `name-2` or the first after it that is free.
    pub fn claim(&mut self, wanted: &Path) -> PathBuf {
        // Many file systems do not tell capitals from small letters, and Windows has two separators.
        let key = |path: &Path| PathBuf::from_iter(path).to_string_lossy().to_lowercase();
        let mut path = wanted.to_owned();
        while self.0.contains_key(&key(&path)) {
            let suffix = self.0.entry(key(wanted)).or_insert(1);
            *suffix += 1;
            path = suffixed(wanted, *suffix);
        }
        self.0.insert(key(&path), 1);
        path
    }
}
