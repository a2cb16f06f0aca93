//! Writes a file whole or not at all, and never over an input.

use std::fs;
use std::io::{self, Cursor, ErrorKind, Write};
use std::path::{Path, PathBuf};

use qrmend::image::{ImageFormat, RgbImage};
use same_file::Handle;
use tempfile::TempPath;

use super::outcome::Stop;
use super::streams;

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes a command's output.
pub struct Saver {
    inputs: Vec<PathBuf>,
    replaces: bool,
}

/// Output that is ready to take its name.
enum Staged<'a> {
    File(TempPath, PathBuf),
    /// Devices, pipes and descriptors cannot be replaced, only written to.
    Stream(&'a [u8]),
}

impl Saver {
    /// A saver that spares the command's input, whatever name or link leads to it.
    pub fn sparing(input: Option<&Path>) -> Self {
        Self::sparing_all(input.map(Path::to_owned).as_slice())
    }

    pub fn sparing_all(inputs: &[PathBuf]) -> Self {
        Self {
            inputs: inputs.to_vec(),
            replaces: true,
        }
    }

    /// Sets whether it takes the place of a file that is there, for a command with `--force`.
    pub fn replacing(self, replaces: bool) -> Self {
        Self { replaces, ..self }
    }

    fn is_input(&self, path: &Path) -> bool {
        let handle = |input: &PathBuf| match streams::is_standard(input) {
            true => Handle::stdin().ok(),
            false => identify(input),
        };
        let mut inputs = self.inputs.iter().filter_map(handle);
        identify(path).is_some_and(|output| inputs.any(|input| input == output))
    }

    /// Refuses a destination that is bound to fail, so that no work is wasted on it.
    pub fn check(&self, path: &Path) -> Result<(), Stop> {
        let folder = folder_of(path);
        let fault = if streams::is_standard(path) {
            return Ok(());
        } else if self.is_input(path) {
            "it is the input, which is never overwritten; choose another name".into()
        } else if !self.replaces && would_replace(path) {
            "it exists; choose another name, or replace it with --force".into()
        } else if path.is_dir() {
            "it is a folder; add a file name".into()
        } else if !folder.is_dir() {
            let folder = folder.display();
            format!("the folder {folder} does not exist; create it first")
        } else if fs::metadata(path).is_ok_and(|old| old.permissions().readonly()) {
            "it is read-only; choose another name, or remove it first".into()
        } else {
            return Ok(());
        };
        Err(cannot_write(path, fault))
    }

    pub fn save(&self, path: &Path, bytes: &[u8]) -> Result<(), Stop> {
        self.save_all(&[(path, bytes)])
    }

    /// Writes a set of files, of which none takes its name until all are on the disk.
    pub fn save_all(&self, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<(), Stop> {
        let mut ready = Vec::new();
        for (path, bytes) in files {
            let path = path.as_ref();
            self.check(path)?;
            let staged = stage(path, bytes.as_ref()).map_err(|error| failed(path, error))?;
            ready.push((path, staged));
        }
        ready
            .into_iter()
            .try_for_each(|(path, staged)| match staged {
                Staged::Stream(bytes) => write_stream(path, bytes),
                Staged::File(temporary, target) => match self.replaces {
                    true => temporary.persist(target),
                    false => temporary.persist_noclobber(target),
                }
                .map_err(|refusal| failed(path, refusal.error)),
            })
    }

    /// Like [`check`](Self::check), for output that can only be a PNG picture.
    pub fn check_png(&self, path: &Path) -> Result<(), Stop> {
        self.check_type(path, "picture", "PNG")
    }

    /// The same, for a PDF.
    pub fn check_pdf(&self, path: &Path) -> Result<(), Stop> {
        self.check_type(path, "printout", "PDF")
    }

    fn check_type(&self, path: &Path, output: &str, kind: &str) -> Result<(), Stop> {
        let extension = path.extension();
        if extension.is_some_and(|extension| !extension.eq_ignore_ascii_case(kind)) {
            let ending = kind.to_lowercase();
            let fault = format!("the {output} is a {kind}; end its name in .{ending}");
            return Err(cannot_write(path, fault));
        }
        refuse_on_terminal(path, kind)?;
        self.check(path)
    }

    pub fn save_png(&self, path: &Path, picture: &RgbImage) -> Result<(), Stop> {
        let mut png = Cursor::new(Vec::new());
        let encoded = picture.write_to(&mut png, ImageFormat::Png);
        encoded.map_err(|error| cannot_write(path, error))?;
        self.save(path, png.get_ref())
    }
}

pub fn refuse_png_on_terminal(path: &Path) -> Result<(), Stop> {
    refuse_on_terminal(path, "PNG")
}

fn refuse_on_terminal(path: &Path, kind: &str) -> Result<(), Stop> {
    if streams::is_terminal(path) {
        return Err(Stop::trouble(format_args!(
            "a {kind} would garble the terminal; name a file with -o, or redirect the output"
        )));
    }
    Ok(())
}

/// Whether saving to `path` would take the place of a file that is there.
pub fn would_replace(path: &Path) -> bool {
    path.is_file() && descriptor(path).is_none()
}

/// Creates the folders that lead to `path`.
pub fn create_folders(path: &Path) -> Result<(), Stop> {
    fs::create_dir_all(folder_of(path)).map_err(|error| failed(path, error))
}

fn folder_of(path: &Path) -> &Path {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    folder.unwrap_or(Path::new("."))
}

/// Only of regular files: opening a named pipe would wait for its other end.
fn identify(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn stage<'a>(path: &Path, bytes: &'a [u8]) -> io::Result<Staged<'a>> {
    let old = fs::metadata(path).ok();
    let is_special = old.as_ref().is_some_and(|old| !old.is_file());
    if descriptor(path).is_some() || is_special {
        return Ok(Staged::Stream(bytes));
    }
    // The file that a link leads to, even if it is yet to be made, so that the link stays.
    let target = links(path).last().unwrap_or_default();
    let mut temporary = tempfile::Builder::new()
        .prefix(".qrmend-")
        // Made as any new file is, and not private as temporary files are.
        .make_in(folder_of(&target), |path| fs::File::create_new(path))?;
    if let Some(old) = &old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    if old.is_some() {
        // Otherwise a power cut could leave neither the old content nor the new.
        temporary.as_file().sync_all()?;
    }
    Ok(Staged::File(temporary.into_temp_path(), target))
}

/// Writes after whatever the stream has had, as a shell's `>>` may have asked.
fn write_stream(path: &Path, bytes: &[u8]) -> Result<(), Stop> {
    let written = match descriptor(path) {
        Some(1) => return Ok(streams::print(bytes)?),
        Some(2) => io::stderr().write_all(bytes),
        number => {
            let mut options = fs::File::options();
            let stream = options.write(true).append(number.is_some()).open(path);
            stream.and_then(|mut stream| stream.write_all(bytes))
        }
    };
    written.map_err(|error| failed(path, error))
}

/// The number of the open descriptor that the path stands for, under whatever name.
fn descriptor(path: &Path) -> Option<u32> {
    if streams::is_standard(path) {
        return Some(1);
    }
    let own = fs::canonicalize("/dev/fd").ok()?;
    links(path).find_map(|step| {
        let number = step.file_name()?.to_str()?.parse().ok()?;
        (fs::canonicalize(folder_of(&step)).ok()? == own).then_some(number)
    })
}

/// The path, and each that its symbolic links lead to in turn.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |path: &PathBuf| Some(folder_of(path).join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MAX_LINKS + 1)
}

fn failed(path: &Path, error: io::Error) -> Stop {
    match error.kind() {
        ErrorKind::BrokenPipe => Stop::PipeClosed,
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => cannot_write(
            path,
            "permission denied; choose a folder that you may write to",
        ),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
            cannot_write(path, "the disk is full; make room, or write elsewhere")
        }
        _ => cannot_write(path, error),
    }
}

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> Stop {
    Stop::trouble(format_args!("cannot write {}: {reason}", path.display()))
}
