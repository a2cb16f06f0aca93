"""One symbol from several views, and one message from several symbols."""

from collections.abc import Iterable
from typing import Unpack

from . import _native
from ._errors import InputError
from ._options import require_type
from ._pages import readings
from ._picture import Picture
from ._reading import ReadOptions, decode, most_telling, reader_of
from ._report import warn_if
from ._results import Found, Joined, Merged
from ._sources import Grid, Source, name_of


class Merger:
    """Reads symbols that no one view shows enough of, as the views arrive.

    It takes the options of `decode`. Its memory is bounded, so a camera may feed it for ever.
    A view's search and its merging share one `timeout`.

    Attributes:
        cut_short: Whether the last `add` met its `timeout` or its `stop`.
    """

    def __init__(self, **options: Unpack[ReadOptions]) -> None:
        self._reader = reader_of(options)
        self._merger = _native.Merger(self._reader)
        self._sources = 0
        self.cut_short = False

    def add(self, source: Source) -> list[Merged]:
        """Take each page of a source as a view, and return the symbols that are new with it."""
        merged = []
        errors = []
        index, self._sources = self._sources, self._sources + 1
        for reading in readings(self._reader, source, repeats=True):
            if isinstance(reading, InputError):
                errors.append(reading)
                continue
            for fields, views in self._merger.add(index, name_of(source), reading):
                merged.append(Merged._of({**fields, "views": tuple(views)}))
        self.cut_short = self._reader.take_cut_short()
        if errors:
            errors[0].found += merged
            raise errors[0]
        return merged

    def __repr__(self) -> str:
        return f"<Merger of {self._sources} sources>"


def merge(sources: Iterable[Source], **options: Unpack[ReadOptions]) -> list[Merged]:
    """Return each symbol in several pictures once, reading from all what none shows enough of.

    It takes the options of `decode`.
    """
    merger = Merger(**options)
    merged = []
    cut_short = False
    try:
        for source in _several(sources):
            merged += merger.add(source)
            cut_short |= merger.cut_short
    except InputError as error:
        error.found[:0] = merged
        raise
    warn_if(cut_short)
    return merged


def explain_merged(sources: Iterable[Source], **options: Unpack[ReadOptions]) -> Picture:
    """Draw what each view shows, and what they give together."""
    reader = reader_of(options)
    views = [most_telling(reader, source) for source in _several(sources)]
    picture = Picture(**_native.explain_merged(reader, views))
    warn_if(reader.take_cut_short())
    return picture


def _several(sources: Iterable[Source]) -> Iterable[Source]:
    if isinstance(sources, str | bytes):
        raise TypeError(f"expected a list of sources, not one {type(sources).__name__}")
    return sources


def join(parts: Iterable[Found], *, charset: str | None = None) -> Joined:
    """Join the parts of one structured-append message. They may come in any order, and repeat.

    Raises:
        UnreadableError: If a part is missing, or they are not all parts of one message.
    """
    return Joined._of(_native.join([_fragment(part) for part in parts], charset))


def _fragment(part: Found) -> bytes:
    require_type(part, Found, "parts")
    if not hasattr(part, "_fragment"):
        # It was put together by hand.
        [part] = decode(Grid(part.code.to_text("grid")))
    return getattr(part, "_fragment", None) or b""
