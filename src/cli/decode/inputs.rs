//! The files to read: those named, those in named folders, and those in a list.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::cli::lines::Lines;
use crate::cli::outcome::Stop;
use crate::cli::streams;

/// The extensions with which a file claims to be a picture or a document.
const EXTENSIONS: [&str; 25] = [
    "apng", "avif", "bmp", "gif", "heic", "heif", "jfif", "jpeg", "jpg", "jxl", "mjpeg", "mjpg",
    "pam", "pbm", "pdf", "pgm", "png", "pnm", "ppm", "svg", "svgz", "tif", "tiff", "webp", "y4m",
];

pub enum Input {
    /// A file that the user named.
    Named(PathBuf),
    /// A file met in a folder that does not claim to be a picture, and is passed over if it is not.
    Stray(PathBuf),
    /// A folder, or a line of the list, that could not be read.
    Broken(PathBuf, String),
}

type Inputs = Box<dyn Iterator<Item = Input> + Send>;

/// The inputs in order, each found only when it is needed.
pub fn all(arguments: Vec<PathBuf>, list: Option<&Path>) -> Result<Inputs, Stop> {
    let named = arguments.into_iter().flat_map(expand);
    let Some(list) = list.map(Path::to_owned) else {
        return Ok(Box::new(named));
    };
    let lines = streams::open(&list).and_then(Lines::new);
    let lines = lines.map_err(|error| Stop::unreadable(&list, &error))?;
    // A picture given as the list would otherwise yield thousands of senseless names.
    let mut is_text = true;
    let lines = lines.take_while(move |line| {
        let name = line
            .as_ref()
            .ok()
            .and_then(|line| line.content.as_ref().ok());
        std::mem::replace(&mut is_text, name.is_none_or(|name| !name.contains(&0)))
    });
    let listed = lines.flat_map(move |line| {
        let path = line.map_err(|error| error.to_string()).and_then(|line| {
            let name = line.content.map_err(|fault| fault.to_string());
            name.and_then(listed_path)
                .map_err(|fault| format!("line {}: {fault}", line.number))
        });
        path.map_or_else(|fault| one(Input::Broken(list.clone(), fault)), expand)
    });
    Ok(Box::new(named.chain(listed)))
}

fn listed_path(name: Vec<u8>) -> Result<PathBuf, String> {
    if name.contains(&0) {
        return Err("this is not text; a list has one file name on each line".into());
    }
    let path = match String::from_utf8(name) {
        Ok(name) => {
            // Spreadsheets and "Copy as path" add quotes, and editors leave spaces.
            let bare = name.trim().trim_matches('"');
            // Windows opens a name whatever spaces end it.
            let is_exact = || !cfg!(windows) && Path::new(&name).exists();
            let meant_bare = bare != name && !is_exact() && Path::new(bare).exists();
            PathBuf::from(if meant_bare { bare } else { &name })
        }
        #[cfg(unix)]
        Err(name) => {
            use std::os::unix::ffi::OsStringExt;
            std::ffi::OsString::from_vec(name.into_bytes()).into()
        }
        #[cfg(not(unix))]
        Err(_) => return Err("not UTF-8; save the list again as UTF-8".into()),
    };
    // In a list, `-` is a file like any other.
    Ok(if streams::is_standard(&path) {
        "./-".into()
    } else {
        path
    })
}

fn claims_to_be_picture(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

fn one(input: Input) -> Inputs {
    Box::new(std::iter::once(input))
}

fn expand(path: PathBuf) -> Inputs {
    if streams::is_standard(&path) || !path.is_dir() {
        return one(Input::Named(path));
    }
    let walk = WalkDir::new(&path).follow_links(true).sort_by_file_name();
    let visible = walk.into_iter().filter_entry(|entry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    });
    Box::new(visible.filter_map(move |entry| match entry {
        Ok(entry) if !entry.file_type().is_file() => None,
        Ok(entry) if claims_to_be_picture(entry.path()) => Some(Input::Named(entry.into_path())),
        Ok(entry) => Some(Input::Stray(entry.into_path())),
        Err(error) => {
            let place = error.path().unwrap_or(&path).to_owned();
            // The one error with no cause is a link back to a folder that is already being read.
            let cause = streams::describe(&error.into_io_error()?);
            Some(if place.is_dir() || claims_to_be_picture(&place) {
                Input::Broken(place, cause)
            } else {
                Input::Stray(place)
            })
        }
    }))
}
