"""A stand-in for `pyzbar.pyzbar` that reads QR codes, and needs no system library.

Write `from qrmend import pyzbar` for `from pyzbar import pyzbar`. What was imported from
`pyzbar.pyzbar`, `pyzbar.wrapper`, `pyzbar.locations` or `pyzbar.pyzbar_error` is here.
"""

import functools
import warnings
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from . import _reading
from ._errors import Error, UnreadableError
from ._merging import join
from ._results import Corners, Found, Joined
from ._sources import Source

__all__ = [
    "EXTERNAL_DEPENDENCIES",
    "ORIENTATION_AVAILABLE",
    "Decoded",
    "Point",
    "PyZbarError",
    "Rect",
    "ZBarSymbol",
    "decode",
]

EXTERNAL_DEPENDENCIES: list[object] = []
ORIENTATION_AVAILABLE = True


class PyZbarError(Error, ValueError):
    """The pixels do not match their size, or only symbologies other than QR were asked for."""


class ZBarSymbol(IntEnum):
    """ZBar's symbologies, of which only `QRCODE` is read."""

    NONE = 0
    PARTIAL = 1
    EAN2 = 2
    EAN5 = 5
    EAN8 = 8
    UPCE = 9
    ISBN10 = 10
    UPCA = 12
    EAN13 = 13
    ISBN13 = 14
    COMPOSITE = 15
    I25 = 25
    DATABAR = 34
    DATABAR_EXP = 35
    CODABAR = 38
    CODE39 = 39
    PDF417 = 57
    QRCODE = 64
    SQCODE = 80
    CODE93 = 93
    CODE128 = 128


class Point(NamedTuple):
    """A place, in pixels."""

    x: int
    y: int


class Rect(NamedTuple):
    """An upright box, in pixels."""

    left: int
    top: int
    width: int
    height: int


class Decoded(NamedTuple):
    """A message that was read.

    Attributes:
        data: Text as UTF-8, whatever it was stored in. Binary data is as it was stored, and so is
            text whose character set is in doubt.
        type: "QRCODE".
        rect: The box round the polygon.
        polygon: The corners, anticlockwise on the screen from the leftmost.
        quality: 1, as ZBar gives for every QR code.
        orientation: Where the symbol's top points: "UP", "RIGHT", "DOWN" or "LEFT". It is
            "UNKNOWN" for a message of several symbols.
    """

    data: bytes
    type: str
    rect: Rect
    polygon: list[Point]
    quality: int
    orientation: str


def decode(
    image: Source | tuple[bytes, int, int], symbols: Iterable[int] | None = None
) -> list[Decoded]:
    """Return the QR codes in a picture.

    Args:
        image: A Pillow image, an array, or (grey bytes, width, height).
        symbols: Those to read. Of any but `ZBarSymbol.QRCODE` there is one warning.

    Raises:
        PyZbarError: If QR codes are not among them.
    """
    wanted = set(map(ZBarSymbol, symbols or ()))
    if others := ", ".join(symbol.name for symbol in sorted(wanted - {ZBarSymbol.QRCODE})):
        if ZBarSymbol.QRCODE not in wanted:
            raise PyZbarError(f"qrmend reads only QRCODE, not {others}")
        _warn_once(f"qrmend reads only QRCODE, and passes over {others}")
    source = _grey(*image) if isinstance(image, tuple | list) else image

    messages = []
    sets: dict[tuple[int, int], list[Found]] = {}
    for found in _reading.decode(source):
        if found.part:
            sets.setdefault((found.part.total, found.part.parity), []).append(found)
        else:
            polygon = _polygon(found.corners)
            messages.append(_decoded(found, polygon, _orientation(found)))
    for parts in sets.values():
        try:
            joined = join(parts)
        except UnreadableError:
            # Nothing here could say that the data is only a part.
            continue
        x, y, width, height = _box([point for part in parts for point in _polygon(part.corners)])
        outline = ((x, y), (x + width, y), (x + width, y + height), (x, y + height))
        messages.append(_decoded(joined, _polygon(outline), "UNKNOWN"))
    return messages


@functools.cache
def _warn_once(message: str) -> None:
    warnings.warn(message, stacklevel=3)


def _grey(pixels: bytes, width: int, height: int) -> memoryview:
    if min(width, height) < 1 or len(pixels) != width * height:
        raise PyZbarError(f"{len(pixels)} bytes are not {width}×{height} grey pixels of 8 bits")
    return memoryview(pixels).cast("B", (height, width))


def _decoded(message: Found | Joined, polygon: list[Point], orientation: str) -> Decoded:
    text = None if message.charset_doubtful else message.text
    data = message.data if text is None else text.encode()
    return Decoded(data, "QRCODE", _box(polygon), polygon, 1, orientation)


def _polygon(corners: Corners) -> list[Point]:
    points = [Point(round(x), round(y)) for x, y in reversed(corners)]
    first = points.index(min(points))
    return points[first:] + points[:first]


def _box(points: Sequence[Point]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def _orientation(found: Found) -> str:
    # Corners run clockwise in the picture, which in a mirror is down the symbol's left side.
    a, b, c, d = found.corners
    top_right, bottom_left = (d, b) if found.mirrored else (b, d)
    x, y = (a[axis] + top_right[axis] - bottom_left[axis] - c[axis] for axis in (0, 1))
    if abs(x) > abs(y):
        return "RIGHT" if x > 0 else "LEFT"
    return "DOWN" if y > 0 else "UP"
