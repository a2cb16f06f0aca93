"""A file on paper, and back."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, Unpack, cast

from . import _native
from ._errors import InputError, UnreadableError
from ._pages import readings
from ._reading import ReadOptions, reader_of
from ._report import CUT_SHORT
from ._sources import Source, as_array, name_of


def backup(
    data: bytes | bytearray | memoryview,
    *,
    name: str = "",
    paper: Literal["a4", "letter"] = "a4",
    module: str | None = None,
    redundancy: int | None = None,
) -> bytes:
    """Return a PDF of pages that hold a file of up to 16 MiB. It has been read back once.

    Args:
        name: The file's, which the pages show and hold.
        module: The side of a module, from "0.15mm" to "2mm". The default suits an office printer.
        redundancy: The percent of the codes that may be lost, up to 90; 30 by default.

    Raises:
        EncodeError: If the file is too large, or a setting is out of range.
    """
    file = memoryview(data).tobytes()
    return _native.backup(file, name=name, paper=paper, module=module, redundancy=redundancy)


@dataclass(frozen=True, slots=True, kw_only=True)
class Restored:
    """A whole file, which has the SHA-256 hash that its backup states.

    Attributes:
        id: The six hexadecimal digits that each page shows.
        name: The file's. Whoever printed the pages chose it, so do not use it as a path.
        date: That of the backup, as YYYY-MM-DD.
        codes: How many the backup has.
        codes_needed: Any so many give the file.
        codes_read: How many were read whole.
        warnings: Why some sources or pages could not be read.
    """

    data: bytes = field(repr=False)
    id: str
    name: str | None
    date: str | None
    codes: int
    codes_needed: int
    codes_read: int
    warnings: tuple[str, ...]


def restore(
    sources: Source | Iterable[Source],
    *,
    backup: str | None = None,
    **options: Unpack[ReadOptions],
) -> Restored:
    """Return the file that scans or photos of a backup's pages hold, in any order.

    A broken scan is only one more lost page. It also takes the options of `decode`.

    Args:
        backup: Which of several: its id or name.

    Raises:
        UnreadableError: If too little is left. The message tells which pages to scan again.
        ValueError: If it is not clear which backup is meant.
    """
    reader, restorer = reader_of(options), _native.Restorer()
    faults = []
    for source in _each(sources):
        for reading in readings(reader, source, repeats=True):
            if isinstance(reading, InputError):
                faults.append(f"{name_of(source)}: {reading}")
            else:
                restorer.add(reading)
    if reader.take_cut_short():
        faults.append(CUT_SHORT)
    try:
        return Restored(**restorer.restore(backup), warnings=tuple(faults))
    except UnreadableError as error:
        for fault in faults:
            error.add_note(fault)
        raise


def _each(sources: Source | Iterable[Source]) -> Iterable[Source]:
    """Paths, bytes, files and arrays can be iterated too."""
    is_one = isinstance(sources, str | bytes | bytearray | memoryview) or hasattr(sources, "read")
    if isinstance(sources, Iterable) and not is_one and as_array(sources) is None:
        return cast("Iterable[Source]", sources)
    return [cast("Source", sources)]
