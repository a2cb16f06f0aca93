//! Pixels from anything that has the buffer protocol, in any layout and of any kind of number.

mod sample;

use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyMemoryError, PyTypeError};
use pyo3::prelude::*;
use qrmend::image::{DynamicImage, ImageBuffer};
use qrmend::{Frame, PixelFormat, Report, Scanner};

use crate::errors::{LimitError, of_argument};
use sample::{Range, Sample};

const MAX_SIDE: usize = u32::MAX as usize;

/// An array that stays where it is for as long as this is held.
pub struct Array {
    buffer: PyUntypedBuffer,
    sample: Sample,
    /// Rows, columns and channels.
    shape: [usize; 3],
    /// The bytes from one of each to the next.
    strides: [isize; 3],
    bgr: bool,
}

impl Array {
    pub fn new(object: &Bound<'_, PyAny>, bgr: bool, max_megapixels: u64) -> PyResult<Self> {
        let buffer = PyUntypedBuffer::get(object).map_err(|cause| {
            // PyO3 takes no buffer without dimensions.
            match object.getattr("ndim").and_then(|ndim| ndim.extract()) {
                Ok(0_usize) => wrong_shape(&[]),
                _ => refuse_type(object, cause),
            }
        })?;
        let sample = Sample::of(&buffer).ok_or_else(|| {
            let format = buffer.format().to_string_lossy();
            refuse_type(object, wrong_samples(&format!("'{format}'")))
        })?;
        let (shape, strides) = match (buffer.shape(), buffer.strides()) {
            (&[rows @ 1..=MAX_SIDE, columns @ 1..=MAX_SIDE], &[down, across]) => {
                ([rows, columns, 1], [down, across, 1])
            }
            (
                &[
                    rows @ 1..=MAX_SIDE,
                    columns @ 1..=MAX_SIDE,
                    channels @ 1..=4,
                ],
                &[down, across, within],
            ) => ([rows, columns, channels], [down, across, within]),
            (shape, _) => return Err(wrong_shape(shape)),
        };
        let [height, width, _] = shape;
        let needed = (width as u64 * height as u64).div_ceil(1_000_000);
        if needed > max_megapixels {
            return Err(LimitError::new_err(format!(
                "the array is {width}×{height}, over the limit of {max_megapixels} megapixels; \
                 raise it with max_megapixels={needed}"
            )));
        }
        Ok(Self {
            buffer,
            sample,
            shape,
            strides,
            bgr,
        })
    }

    pub fn pixel_count(&self) -> usize {
        self.shape[0] * self.shape[1]
    }

    pub fn examine(&self, scanner: &mut Scanner) -> PyResult<Report> {
        Ok(match self.frame() {
            Some(frame) => scanner.examine_frame(frame),
            None => scanner.examine(&self.picture()?),
        })
    }

    /// The pixels in place, if they are bytes that lie side by side in each row.
    fn frame(&self) -> Option<Frame<'_>> {
        let ([height, width, channels], [down, across, within]) = (self.shape, self.strides);
        let format = match (channels, self.bgr) {
            (1, _) => PixelFormat::Grey,
            (3, false) => PixelFormat::Rgb,
            (3, true) => PixelFormat::Bgr,
            (4, false) => PixelFormat::Rgba,
            (4, true) => PixelFormat::Bgra,
            _ => return None,
        };
        let is_packed = across == channels as isize && (within == 1 || channels == 1);
        (is_packed && self.sample.is_byte()).then_some(())?;
        let stride = usize::try_from(down).ok()?;
        let length = (height - 1) * stride + width * channels;
        // SAFETY: With no stride negative, these are the bytes from the array's first to its last,
        // which the buffer keeps alive. As with NumPy's own functions, the caller must not write to
        // them from another thread meanwhile.
        let bytes = unsafe { std::slice::from_raw_parts(self.buffer.buf_ptr().cast(), length) };
        let frame = Frame::with_format(bytes, width, height, stride, format).ok()?;
        let rows = bytes.chunks(stride).map(|row| &row[..width * channels]);
        (!is_mask(rows)).then_some(frame)
    }

    /// A copy, with red first.
    pub fn picture(&self) -> PyResult<DynamicImage> {
        use DynamicImage::*;
        let [height, width, channels] = self.shape;
        let (width, height) = (width as u32, height as u32);
        let is_byte = self.sample.is_byte();
        let bytes = is_byte.then(|| self.gather(|sample, _| sample[0]));
        let bytes = bytes.transpose()?.filter(|bytes| !is_mask([&bytes[..]]));
        let picture = if let Some(bytes) = bytes {
            match channels {
                1 => ImageBuffer::from_raw(width, height, bytes).map(ImageLuma8),
                2 => ImageBuffer::from_raw(width, height, bytes).map(ImageLumaA8),
                3 => ImageBuffer::from_raw(width, height, bytes).map(ImageRgb8),
                _ => ImageBuffer::from_raw(width, height, bytes).map(ImageRgba8),
            }
        } else {
            let deep = self.deepen()?;
            match channels {
                1 => ImageBuffer::from_raw(width, height, deep).map(ImageLuma16),
                2 => ImageBuffer::from_raw(width, height, deep).map(ImageLumaA16),
                3 => ImageBuffer::from_raw(width, height, deep).map(ImageRgb16),
                _ => ImageBuffer::from_raw(width, height, deep).map(ImageRgba16),
            }
        };
        Ok(picture.expect("every sample was gathered"))
    }

    /// The samples at 16 bits. Colour and opacity may each have a range of their own.
    fn deepen(&self) -> PyResult<Vec<u16>> {
        let channels = self.shape[2];
        let colours = if channels < 3 { 1 } else { 3 };
        let range = |channels| Range::of(self.samples(channels).map(|it| self.sample.value(it)));
        let (colour, opacity) = (range(0..colours), range(colours..channels));
        self.gather(|sample, channel| {
            let range = if channel < colours { colour } else { opacity };
            range.deepen(self.sample.value(sample))
        })
    }

    fn gather<T>(&self, convert: impl Fn(&[u8], usize) -> T) -> PyResult<Vec<T>> {
        let [height, width, channels] = self.shape;
        let mut gathered = Vec::new();
        let room = gathered.try_reserve_exact(self.pixel_count().saturating_mul(channels));
        room.map_err(|_| PyMemoryError::new_err("there is no memory for a copy of the array"))?;
        let is_swapped = self.bgr && channels >= 3;
        let order = &if is_swapped {
            [2, 1, 0, 3]
        } else {
            [0, 1, 2, 3]
        }[..channels];
        for y in 0..height {
            for x in 0..width {
                let samples = order
                    .iter()
                    .map(|&at| convert(self.sample_at([y, x, at]), at));
                gathered.extend(samples);
            }
        }
        Ok(gathered)
    }

    fn samples(&self, channels: std::ops::Range<usize>) -> impl Iterator<Item = &[u8]> {
        let [height, width, _] = self.shape;
        let rows = channels.flat_map(move |channel| (0..height).map(move |y| (channel, y)));
        rows.flat_map(move |(channel, y)| (0..width).map(move |x| self.sample_at([y, x, channel])))
    }

    fn sample_at(&self, index: [usize; 3]) -> &[u8] {
        assert!((0..3).all(|axis| index[axis] < self.shape[axis]));
        let offsets = (0..3).map(|axis| index[axis] as isize * self.strides[axis]);
        // SAFETY: The index is within the shape, and `Sample::of` refuses a buffer of pointers, so
        // this is where the protocol puts that item.
        unsafe {
            let start = self.buffer.buf_ptr().cast::<u8>().offset(offsets.sum());
            std::slice::from_raw_parts(start, self.sample.size())
        }
    }
}

/// Whether the highest byte is 1, which then stands for white.
fn is_mask<'a>(rows: impl IntoIterator<Item = &'a [u8]>) -> bool {
    let highest = rows.into_iter().try_fold(0, |highest, row| {
        Some(row.iter().copied().fold(highest, u8::max)).filter(|&highest| highest <= 1)
    });
    highest == Some(1)
}

/// NumPy's name for the type says more than the buffer protocol's.
fn refuse_type(object: &Bound<'_, PyAny>, otherwise: PyErr) -> PyErr {
    let dtype = object.getattr("dtype");
    dtype.map_or(otherwise, |dtype| wrong_samples(&dtype.to_string()))
}

fn wrong_samples(name: &str) -> PyErr {
    PyTypeError::new_err(format!(
        "an array of {name} is not a picture; pixels are bool, integers or floats of up to 64 bits"
    ))
}

fn wrong_shape(shape: &[usize]) -> PyErr {
    let hint = match shape {
        _ if shape.contains(&0) => "it is empty",
        [_] => "if it holds a file, pass array.tobytes()",
        [1..=4, _, _] => "if its channels come first, pass array.transpose(1, 2, 0)",
        _ => "that has (height, width), or (height, width, channels) with 1 to 4 channels",
    };
    let sides = Vec::from_iter(shape.iter().map(usize::to_string)).join(", ");
    let comma = if shape.len() == 1 { "," } else { "" };
    of_argument(format_args!(
        "an array of shape ({sides}{comma}) is not a picture; {hint}"
    ))
}
