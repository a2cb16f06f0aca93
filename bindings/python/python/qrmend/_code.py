"""A finished symbol, and how it is drawn."""

import functools
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, Unpack

from . import _files, _native
from ._options import require_known
from ._picture import Picture
from ._sources import Source, load

if TYPE_CHECKING:
    import PIL.Image

Family: TypeAlias = Literal["qr", "micro", "rmqr", "model1"]
Level: TypeAlias = Literal["L", "M", "Q", "H"]
Color: TypeAlias = str | Sequence[int]
Shape: TypeAlias = Literal["square", "rounded", "dots"]
TextFormat: TypeAlias = Literal["utf8", "ansi", "ascii", "grid", "UTF8", "ANSI", "ASCII", "GRID"]
PictureFormat: TypeAlias = Literal["png", "svg", "pdf", "eps", "PNG", "SVG", "PDF", "EPS"]
Style: TypeAlias = tuple[tuple[str, Any], ...]

_MEDIA_TYPES = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "eps": "application/postscript",
}
_FORMAT_OF_EXTENSION = {"": "png", "txt": "grid"}


class ScanWarning(UserWarning):
    """A code was drawn in a way that ordinary readers may not read."""


class StyleOptions(TypedDict, total=False):
    """The keyword arguments of everything that draws. `Code.styled` describes them."""

    scale: int | None
    width: int | str | None
    margin: int | None
    dpi: int | None
    foreground: Color | None
    background: Color | None
    shape: Shape | None
    finder_shape: Shape | None
    finder_color: Color | None
    logo: Source | None
    logo_size: float | str | None
    caption: str | None
    rgba: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Flaw:
    """Something that keeps other readers from a code.

    Attributes:
        name: For programs, such as "no_quiet_zone".
        reason: For people.
        fatal: Whether it fails a check.
    """

    name: str
    reason: str
    fatal: bool


@dataclass(frozen=True, slots=True, repr=False)
class Code:
    """A symbol and its style, from `encode` or `repair`. It shows itself in a notebook.

    Every method that draws also takes the options of `styled`, and gives a `ScanWarning` for a
    drawing that ordinary readers may not read. As a source, it stands for its PNG file.
    """

    _symbol: _native.Symbol
    _style: Style = ()

    @property
    def family(self) -> Family:
        """One of "qr", "micro", "rmqr" and "model1"."""
        return self._symbol.family

    @property
    def version(self) -> str:
        """Such as "7", "M2" or "R7x43"."""
        return self._symbol.version

    @property
    def level(self) -> Level:
        """The error correction: "L", "M", "Q" or "H"."""
        return self._symbol.level

    @property
    def mask(self) -> int:
        """The mask's number."""
        return self._symbol.mask

    @property
    def matrix(self) -> list[list[bool]]:
        """The modules, row by row and without a margin; True is dark."""
        return self._symbol.matrix()

    @property
    def correction(self) -> tuple[int, int]:
        """The wrong codewords that its worst block survives, with its logo and without."""
        return self._symbol.correction_left(native_style(self._style))

    def styled(self, **style: Unpack[StyleOptions]) -> "Code":
        """Return the same symbol in another style. What is not given stays as it is.

        Args:
            scale: Pixels a module; 8 by default.
            width: The exact width with the margin, in place of a scale: 300, "25mm" or "1in".
            margin: In modules; 4 by default, or 2 for Micro QR and rMQR.
            dpi: Pixels an inch, which sets the size in print.
            foreground: A colour of CSS, such as "navy" or "#1a237e80"; inks, such as
                "cmyk(100,80,0,40)"; or a tuple of 3 or 4 bytes.
            background: Likewise.
            shape: That of the modules: "square", "rounded" or "dots".
            finder_shape: Likewise.
            finder_color: By default the foreground.
            logo: Any picture that `decode` takes. Give it to `encode`, which makes room for it.
            logo_size: In percent of the symbol's side, 20 by default; a fraction of it, such as
                0.15 or "7/46"; or a length, such as "7mm".
            caption: Text below the code.
            rgba: Write PNG at 32 bits a pixel, even where one would do.
        """
        return Code(self._symbol, style_of({**dict(self._style), **style}))

    def save(
        self,
        target: _files.Target,
        format: PictureFormat | TextFormat | None = None,
        **style: Unpack[StyleOptions],
    ) -> None:
        """Write it to a path or a binary file. A failed write leaves the old file as it was.

        By default the format follows the name's extension. With none it is PNG, and `.txt` is a
        typed grid.
        """
        extension = _files.extension_of(target)
        chosen = format or _FORMAT_OF_EXTENSION.get(extension, extension)
        _files.write(target, self._draw(chosen, style))

    def to_png(self, **style: Unpack[StyleOptions]) -> bytes:
        """Return it as a PNG file."""
        return self._draw("png", style)

    def to_svg(self, **style: Unpack[StyleOptions]) -> str:
        """Return it as an SVG document."""
        return self._draw("svg", style).decode()

    def to_pdf(self, **style: Unpack[StyleOptions]) -> bytes:
        """Return it as a PDF file of one page, as large as the drawing."""
        return self._draw("pdf", style)

    def to_eps(self, **style: Unpack[StyleOptions]) -> str:
        """Return it as an EPS drawing."""
        return self._draw("eps", style).decode()

    def to_picture(self, **style: Unpack[StyleOptions]) -> Picture:
        """Return its pixels, for NumPy, Pillow, `check` or `damage`."""
        return load(_native.Reader(), self._draw("png", style))

    def to_pil(self, **style: Unpack[StyleOptions]) -> "PIL.Image.Image":
        """Return it as an image of Pillow, which must be installed."""
        return load(_native.Reader(), self._draw("png", style)).to_pil()

    def to_data_uri(self, format: PictureFormat = "png", **style: Unpack[StyleOptions]) -> str:
        """Return it as a `data:` URI, for the `src` of an `<img>`."""
        kind = _picture_format(format)
        return _files.data_uri(_MEDIA_TYPES[kind], self._draw(kind, style))

    def to_text(self, format: TextFormat = "utf8", **style: Unpack[StyleOptions]) -> str:
        """Return it as text.

        Args:
            format: "utf8" for light half blocks on a dark terminal, "ansi" for the same in colours
                of its own, "ascii" for `##` and spaces, or "grid" for what `Grid` takes.
        """
        return self._draw(format, style).decode()

    def flaws(self, format: PictureFormat = "png") -> list[Flaw]:
        """Return what `check` would hold against a drawing of it, without making one."""
        flaws = self._symbol.flaws(native_style(self._style), _picture_format(format) != "png")
        return [Flaw(**fields) for fields in flaws]

    def _draw(self, format: str, options: StyleOptions) -> bytes:
        format, style = str(format).lower(), native_style(self.styled(**options)._style)
        drawing = self._symbol.draw(format, style)
        if format in _MEDIA_TYPES:
            # The viewer of an SVG file brings its own fonts.
            lettered = [] if format == "svg" else [style]
            warn_of(self._symbol.flaws(style, format != "png"), lettered, stacklevel=4)
        return drawing

    def _as_png(self) -> bytes:
        """With no warning, as whoever reads or checks a code learns more than it would say."""
        return self._symbol.draw("png", native_style(self._style))

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Code {self.family} {self.version}-{self.level}, mask {self.mask}>"

    def _repr_png_(self) -> bytes:
        return self.to_png()


def _picture_format(format: str) -> str:
    if (lower := str(format).lower()) not in _MEDIA_TYPES:
        raise ValueError(f"a picture's format is png, svg, pdf or eps, not {format!r}")
    return lower


def style_of(options: Mapping[str, Any]) -> Style:
    """Freeze the options. A logo is loaded now, so that the style outlives its file."""
    require_known(options, StyleOptions.__optional_keys__)
    frozen: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value
        for name, value in options.items()
        if value is not None
    }
    if "logo" in frozen:
        frozen["logo"] = load(_native.Reader(), frozen["logo"])
    return tuple(sorted(frozen.items()))


def native_style(style: Style) -> _native.Style:
    options = dict(style)
    if "logo" in options:
        options["logo"] = _native_logo(options["logo"])
    return _native.Style(**options)


# The codes of a list share their logo, which takes longer to prepare than they take to draw.
@functools.lru_cache(maxsize=1)
def _native_logo(picture: Picture) -> _native.Logo:
    return _native.Logo(picture._view())


def warn_of(
    flaws: Iterable[Mapping[str, Any]], lettered: Iterable[_native.Style], stacklevel: int
) -> None:
    if glyph := next(filter(None, (style.missing_glyph() for style in lettered)), None):
        message = f"the caption's font has no {glyph!r}, so it shows as a box; SVG can show it"
        warnings.warn(message, stacklevel=stacklevel)
    for flaw in flaws:
        if flaw["fatal"]:
            warnings.warn(f"the code may not scan: {flaw['reason']}", ScanWarning, stacklevel)
