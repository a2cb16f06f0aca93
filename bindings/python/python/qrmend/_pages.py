"""Reads a source, a page at a time."""

from collections.abc import Iterator

from . import _native
from ._errors import InputError
from ._sources import Grid, Source, as_array, as_file


def readings(
    reader: _native.Reader, source: Source, *, repeats: bool = False
) -> Iterator[_native.Reading | InputError]:
    """Read each page in turn. A fault is given, not raised, since more pages may follow it."""
    try:
        if (array := as_array(source)) is not None:
            yield reader.read_array(array)
        elif isinstance(source, Grid):
            yield reader.read_grid(source.text)
        else:
            with as_file(source) as file:
                yield from _pages(reader.read_file(file, repeats))
    except InputError as error:
        yield error.with_traceback(None)


def _pages(pages: _native.Readings) -> Iterator[_native.Reading | InputError]:
    while True:
        try:
            yield next(pages)
        except InputError as error:
            # A traceback would keep the file open for as long as the error is kept.
            yield error.with_traceback(None)
        except StopIteration:
            return
