"""Pixels that qrmend has drawn."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _files, _native

if TYPE_CHECKING:
    import PIL.Image


@dataclass(frozen=True, slots=True)
class Picture:
    """A picture. It shows itself in a notebook, and `numpy.asarray` and `decode` take it.

    Attributes:
        channels: 1 for grey, 2 with opacity, 3 for RGB, or 4 for RGBA.
        pixels: A byte for each channel, row by row.
    """

    width: int
    height: int
    channels: int
    pixels: bytes = field(repr=False)

    def save(self, target: _files.Target) -> None:
        """Write it as PNG to a path or a binary file."""
        _files.require_extension(target, "png")
        _files.write(target, self.to_png())

    def to_png(self) -> bytes:
        """Return it as a PNG file."""
        return _native.to_png(self._view())

    def to_data_uri(self) -> str:
        """Return it as a `data:` URI, for the `src` of an `<img>`."""
        return _files.data_uri("image/png", self.to_png())

    def to_pil(self) -> "PIL.Image.Image":
        """Return it as an image of Pillow, which must be installed."""
        import PIL.Image

        mode = ("L", "LA", "RGB", "RGBA")[self.channels - 1]
        return PIL.Image.frombytes(mode, (self.width, self.height), self.pixels)

    @property
    def __array_interface__(self) -> dict[str, object]:
        return {"version": 3, "shape": self._view().shape, "typestr": "|u1", "data": self.pixels}

    def _view(self) -> memoryview:
        depth = () if self.channels == 1 else (self.channels,)
        return memoryview(self.pixels).cast("B", (self.height, self.width, *depth))

    def _repr_png_(self) -> bytes:
        return self.to_png()
