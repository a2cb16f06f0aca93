//! A scratch folder to run the binary in, and pictures to put there.

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;
use std::process::Command;

use qrmend::Encoder;
use qrmend::image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage, imageops};
use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Writes a PNG of a code that holds `data`.
    pub fn write_code(&self, name: &str, data: impl AsRef<[u8]>) {
        self.write(name, png(picture(data)));
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn open(&self, name: &str) -> DynamicImage {
        qrmend::image::load_from_memory(&self.read(name)).unwrap()
    }

    /// The names in a subfolder, sorted, hidden ones included.
    pub fn list(&self, subfolder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(subfolder)).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names = Vec::from_iter(names);
        names.sort();
        names
    }

    /// The binary, with arguments split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_qrmend"));
        command
            .current_dir(&self.0)
            .args(arguments.split_whitespace());
        command
    }

    /// A shell script, in which `qrmend` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let script = format!("qrmend() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_qrmend")]);
        shell.current_dir(&self.0).output().unwrap().into()
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, b"")
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(arguments));
        command.write_stdin(input.as_ref()).output().unwrap().into()
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        Self {
            status: output.status.code().unwrap(),
            stdout: output.stdout,
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// Checks for success, with exactly this output and no message.
    #[track_caller]
    pub fn prints(&self, expected: impl AsRef<[u8]>) {
        let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
        assert_eq!(
            (self.status, shown(&self.stdout), self.stderr.as_str()),
            (0, shown(expected.as_ref()), "")
        );
    }

    /// Checks the exit status, and that standard error has these words.
    #[track_caller]
    pub fn says(&self, status: i32, words: &str) -> &Self {
        assert!(
            self.stderr.contains(words),
            "{words:?} is not in {:?}",
            self.stderr
        );
        assert_eq!(self.status, status, "{}", self.stderr);
        self
    }

    pub fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }

    pub fn json(&self) -> Vec<Value> {
        let lines = self.text().lines();
        lines
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The page and text of each symbol in the first line of JSON.
    pub fn pages(&self) -> Vec<String> {
        let lines = self.json();
        let symbols = lines[0]["symbols"].as_array().unwrap().iter();
        let describe =
            |symbol: &Value| format!("{} {}", symbol["page"], symbol["text"].as_str().unwrap());
        symbols.map(describe).collect()
    }
}

/// A code at 4 pixels a module.
pub fn picture(data: impl AsRef<[u8]>) -> GrayImage {
    Encoder::new().encode(data).unwrap().to_image(4)
}

/// A white picture as large as that of a short text.
pub fn blank() -> GrayImage {
    GrayImage::from_pixel(116, 116, Luma([255]))
}

pub fn coloured(grey: &GrayImage, dark: [u8; 3], light: [u8; 3]) -> RgbImage {
    RgbImage::from_fn(grey.width(), grey.height(), |x, y| {
        Rgb(if grey[(x, y)].0[0] < 128 { dark } else { light })
    })
}

pub fn side_by_side(left: &GrayImage, right: &GrayImage) -> GrayImage {
    let height = left.height().max(right.height());
    let mut both = GrayImage::from_pixel(left.width() + right.width(), height, Luma([255]));
    imageops::replace(&mut both, left, 0, 0);
    imageops::replace(&mut both, right, left.width().into(), 0);
    both
}

pub fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub fn png(picture: impl Into<DynamicImage>) -> Vec<u8> {
    encoded(picture, ImageFormat::Png)
}

pub fn random_bytes(count: usize, seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; count];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// The text in each encoding and with each line end that editors save.
pub fn as_editors_save(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        windows.into(),
    ]
}

/// The dark modules of a code, and its side.
#[cfg(feature = "pdf")]
pub fn dark_modules(text: &str) -> (Vec<(usize, usize)>, usize) {
    let grid = Encoder::new().encode(text).unwrap().to_grid();
    let in_row = |(y, row)| str::match_indices(row, '#').map(move |(x, _)| (x, y));
    (
        grid.lines().enumerate().flat_map(in_row).collect(),
        grid.lines().count(),
    )
}
