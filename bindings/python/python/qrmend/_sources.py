"""Turns whatever is to be read into an array, a file or a grid for the native half."""

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _native
from ._picture import Picture

if TYPE_CHECKING:
    import PIL.Image


@dataclass(frozen=True, slots=True)
class Grid:
    """A symbol typed out as text, a row a line: `#` for dark, `.` for light and `?` for unknown.

    Type `?` rather than guess, as an unknown costs half as much parity as a mistake. It may be
    turned, mirrored, or copied from a spreadsheet. Reading it names any row that is at fault.
    """

    text: str

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Grid of {len(self.text.splitlines())} lines>"


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class HasArrayInterface(Protocol):
    @property
    def __array_interface__(self) -> object: ...


class HasArray(Protocol):
    def __array__(self) -> object: ...


class Drawable(Protocol):
    def _as_png(self) -> bytes: ...


Source: TypeAlias = (
    str
    | os.PathLike[str]
    | bytes
    | bytearray
    | memoryview
    | Readable
    | HasArrayInterface
    | HasArray
    | Drawable
    | Grid
)
"""A path, a file's bytes, a binary file, a Pillow image, an array, a `Code` or a `Grid`."""


def name_of(source: Source) -> str:
    """As the command line has it, where "-" is an input with no name."""
    if not isinstance(source, str | os.PathLike) or _is_data_uri(source):
        return "-"
    return os.fsencode(source).decode(errors="replace")


def _is_data_uri(source: str | os.PathLike[str]) -> bool:
    return isinstance(source, str) and source.startswith("data:") and not os.path.exists(source)


def load(reader: _native.Reader, source: Source) -> Picture:
    """Return the pixels of an array, or of a file's first page."""
    if isinstance(source, Picture):
        return source
    if isinstance(source, Grid):
        # The native half has the words for this refusal.
        source = source.text.encode()
    if (array := as_array(source)) is not None:
        return Picture(**reader.load_array(array))
    with as_file(source) as file:
        fields, faults = reader.load_file(file)
    for fault in faults:
        warnings.warn(f"{name_of(source)}: {fault}", stacklevel=3)
    return Picture(**fields)


def as_array(source: object) -> object:
    """Return its pixels as something with the buffer protocol, or None if it has none."""
    # What was never imported cannot have made the source.
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(source, numpy.ndarray):
        return source
    if isinstance(source, Picture):
        return source._view()
    if isinstance(source, memoryview):
        return None if source.ndim == source.itemsize == 1 else source
    if (pillow := sys.modules.get("PIL.Image")) and isinstance(source, pillow.Image):
        return _pixels_of(source)
    is_array_like = hasattr(source, "__array__") or hasattr(source, "__array_interface__")
    if numpy and is_array_like and not isinstance(source, str | bytes):
        return numpy.asarray(source)
    return None


_DEEP_MODES: dict[str, Any] = {"I": "i", "F": "f"}


def _pixels_of(image: "PIL.Image.Image") -> memoryview:
    if 0 in image.size:
        raise ValueError(f"an image of size {image.size} is empty")
    if image.mode.startswith("I;16"):
        image = image.convert("I")
    elif image.mode in ("1", "La"):
        image = image.convert("L" if image.mode == "1" else "LA")
    elif image.mode not in ("LA", "RGBA", *_DEEP_MODES):
        if image.mode in ("PA", "RGBa") or "transparency" in image.info:
            image = image.convert("RGBA")
        elif image.mode not in ("L", "RGB"):
            image = image.convert("RGB")
    shape = (image.height, image.width, len(image.getbands()))
    pixels: memoryview = memoryview(image.tobytes()).cast(_DEEP_MODES.get(image.mode, "B"), shape)
    return pixels


@contextmanager
def as_file(source: object) -> Iterator[str | bytes | Callable[[int], bytes]]:
    if isinstance(source, str) and _is_data_uri(source):
        yield source.encode()
    elif isinstance(source, str | os.PathLike):
        # Opened here, a failure names the file as Python does, and a wait on a pipe heeds Ctrl-C.
        with open(source, "rb") as file:
            yield os.fsdecode(source) if os.path.isfile(source) else file.read1
    elif isinstance(source, bytes | bytearray | memoryview):
        yield bytes(source)
    elif isinstance(source, io.TextIOBase):
        raise TypeError("the file is open as text; open it with mode 'rb'")
    elif isinstance(source, io.BufferedReader):
        # Its `read` would hold a live stream's frame back until the buffer was full.
        yield source.read1
    elif hasattr(source, "_as_png"):
        yield source._as_png()
    elif hasattr(source, "read"):
        yield source.read
    else:
        raise TypeError(
            "expected a path, bytes, a binary file, a PIL image, an array, a Code or a Grid, "
            f"not {type(source).__name__}"
        )
