//! Every page of a TIFF file.
//!
//! The `tiff` crate misreads or refuses much of what scanners and fax machines write: tiles of one
//! bit or in planes, reversed bits, palettes, and any file whose first page it cannot decode. So
//! the layout is read here, and only the decompression is left to other crates.

mod codecs;
mod colours;
mod compression;
mod fax;
mod layout;
mod old_jpeg;
mod raster;
mod tags;

use std::collections::{HashSet, VecDeque};

use crate::input::exif::Display;
use crate::input::ifd::{Directory, Tagged};
use crate::input::page::{Opened, Sequence};
use crate::input::source::{Seekable, Source};
use crate::input::{Error, Limits, Options, Page, guard};
use layout::Layout;

/// The bits of `NewSubfileType` that mark a thumbnail, and a mask, of another page.
const REDUCED: u32 = 0b001;
const MASK: u32 = 0b100;

/// A page may bring this many smaller copies of itself.
const COPIES_A_PAGE: usize = 16;

type Tiff = Tagged<Seekable>;

struct Document {
    file: Tiff,
    limits: Limits,
    /// Where the directories of the pages still to come are.
    pages: VecDeque<Result<u64, Error>>,
}

pub fn open(source: Source, options: &Options) -> Opened {
    let mut file = Tagged::open(source.into_seekable(options.limits)?)?;
    Ok(Box::new(Document {
        pages: list_pages(&mut file, options)?,
        file,
        limits: options.limits,
    }))
}

/// A broken directory ends the list with its error, so that the pages before it are still read.
fn list_pages(file: &mut Tiff, options: &Options) -> Result<VecDeque<Result<u64, Error>>, Error> {
    let (mut pages, mut visited, mut selected) = (VecDeque::new(), HashSet::new(), 0);
    let mut next = Some(file.first);
    while let Some(offset) = next.filter(|_| options.selection.goes_past(pages.len())) {
        if !visited.insert(offset) {
            break;
        }
        let directory = match file.directory(offset) {
            Ok(directory) => directory,
            Err(error) => {
                pages.push_back(Err(error));
                break;
            }
        };
        if pages.is_empty() || role(file, &directory) & (REDUCED | MASK) == 0 {
            pages.push_back(Ok(offset));
            selected += usize::from(options.selection.contains(pages.len()));
        }
        let copies = visited.len() - pages.len();
        options
            .limits
            .check_pages(selected.max(copies / COPIES_A_PAGE) as u64)?;
        next = directory.next;
    }
    Ok(pages)
}

fn role(file: &mut Tiff, directory: &Directory) -> u32 {
    let role = file.number(directory, tags::SUBFILE_TYPE);
    role.ok().flatten().unwrap_or(0)
}

impl Document {
    fn page(&mut self, offset: u64) -> Result<Page, Error> {
        let mut directory = self.file.directory(offset)?;
        let display = Display::of_directory(&mut self.file, &directory);
        if role(&mut self.file, &directory) & REDUCED != 0 {
            directory = self.largest_copy(directory)?;
        }
        let layout = Layout::read(&mut self.file, &directory, self.limits)?;
        if self.file.number(&directory, tags::COMPRESSION)? == Some(tags::OLD_JPEG) {
            let (picture, loss) = old_jpeg::picture(&mut self.file, &directory, &layout)?;
            let mut page = display.page(picture)?;
            page.warnings.extend(loss);
            return Ok(page);
        }
        let (picture, faults) = colours::picture(&mut self.file, &directory, &layout)?;
        let mut page = display.page(picture)?;
        page.is_truncated = faults.is_truncated;
        page.warnings.extend(faults.warning(layout.height));
        Ok(page)
    }

    /// Cameras put a thumbnail first, and the picture in a directory below it.
    fn largest_copy(&mut self, thumbnail: Directory) -> Result<Directory, Error> {
        let below = self.file.numbers(&thumbnail, tags::SUB_DIRECTORIES)?;
        let mut best = (0, thumbnail);
        for offset in below.into_iter().take(COPIES_A_PAGE) {
            let directory = self.file.directory(offset)?;
            let width = self.file.number(&directory, tags::WIDTH)?.unwrap_or(0);
            let colours = self.file.number(&directory, tags::PHOTOMETRIC)?;
            let is_raw = colours.is_some_and(|colours| tags::CAMERA_RAW.contains(&colours));
            if width > best.0 && !is_raw && role(&mut self.file, &directory) & MASK == 0 {
                best = (width, directory);
            }
        }
        Ok(best.1)
    }
}

impl Sequence for Document {
    fn next_page(&mut self) -> Option<Result<Page, Error>> {
        let offset = self.pages.pop_front()?;
        Some(guard::shielded(|| self.page(offset?)))
    }

    fn skip_page(&mut self) -> bool {
        self.pages.pop_front().is_some()
    }
}
