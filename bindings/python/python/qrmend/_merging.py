"""One symbol from several views, and one message from several symbols."""

from collections.abc import Iterable
from typing import Unpack

from . import _native
from ._errors import InputError
from ._picture import Picture
from ._reading import ReadOptions, most_telling, reader_of
from ._results import Found, Joined, Merged
from ._sources import Source, readings


class Merger:
    """Reads symbols that no one view shows enough of, as the views arrive.

    It takes the options of `decode`. Its memory is bounded, so a camera may feed it for ever.
    """

    def __init__(self, **options: Unpack[ReadOptions]) -> None:
        self._reader = reader_of(options)
        self._merger = _native.Merger(self._reader)
        self._sources = 0

    def add(self, source: Source) -> list[Merged]:
        """Take each page of a source as a view, and return the symbols that are new with it."""
        merged = []
        errors = []
        index, self._sources = self._sources, self._sources + 1
        for reading in readings(self._reader, source, repeats=True):
            if isinstance(reading, InputError):
                errors.append(reading)
                continue
            for fields, views in self._merger.add(index, reading):
                merged.append(Merged._of({**fields, "views": tuple(views)}))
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
    try:
        for source in _several(sources):
            merged += merger.add(source)
    except InputError as error:
        error.found[:0] = merged
        raise
    return merged


def explain_merged(sources: Iterable[Source], **options: Unpack[ReadOptions]) -> Picture:
    """Draw what each view shows, and what they give together."""
    reader = reader_of(options)
    views = [most_telling(reader, source) for source in _several(sources)]
    return Picture(**_native.explain_merged(reader, views))


def _several(sources: Iterable[Source]) -> Iterable[Source]:
    if isinstance(sources, str | bytes):
        raise TypeError(f"expected a list of sources, not one {type(sources).__name__}")
    return sources


def join(parts: Iterable[Found], *, charset: str | None = None) -> Joined:
    """Join the parts of one structured-append message. They may come in any order, and repeat.

    Raises:
        UnreadableError: If a part is missing, or they are not all parts of one message.
    """
    symbols = [part.code._symbol for part in parts]
    return Joined(**_native.join(_native.Reader(charset=charset), symbols))
