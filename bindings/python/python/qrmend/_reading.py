"""Reading one source: its symbols, why they failed, and whether others would read them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, TypedDict, Unpack, cast

from . import _native
from ._code import Code, Family
from ._errors import InputError, UnreadableError
from ._options import require_known
from ._pages import readings
from ._picture import Picture
from ._report import Report, report_of, warn_if
from ._results import Check, Found
from ._sources import Source, name_of


class ReadOptions(TypedDict, total=False):
    """The keyword arguments of everything that reads. `decode` describes them."""

    effort: Literal["fast", "normal", "max"]
    charset: str | None
    prefix: str | bytes | None
    pattern: str | None
    like: Found | Source | Sequence[Found | Source] | None
    corners: Sequence[Sequence[float]] | None
    families: Family | Sequence[Family] | None
    max_symbols: int | None
    strict: bool
    timeout: float | None
    stop: Callable[[], object] | None
    bgr: bool
    pages: int | str | Iterable[int] | None
    password: str | None
    max_megapixels: int | None
    max_pages: int | None
    max_megabytes: int | None


def siblings_of(options: ReadOptions) -> list[Found]:
    like = options.get("like")
    siblings = []
    items = like if isinstance(like, list | tuple | Iterator) else [like]
    for number, one in enumerate(items, 1):
        if isinstance(one, Found):
            siblings.append(one)
        elif one is not None:
            if not (found := decode(cast("Source", one))):
                raise ValueError(f"no code was read in item {number} of `like`")
            siblings += found
    return siblings


def reader_of(options: ReadOptions) -> _native.Reader:
    require_known(options, ReadOptions.__optional_keys__)
    arguments: dict[str, Any] = {**options}
    if isinstance(family := options.get("families"), str):
        arguments["families"] = [family]
    pages = options.get("pages")
    if pages is not None and isinstance(pages, Iterable) and not isinstance(pages, str):
        arguments["pages"] = ",".join(map(str, pages))
    arguments["like"] = [found.code.to_text("grid") for found in siblings_of(options)]
    return _native.Reader(**arguments)


def decode(source: Source, **options: Unpack[ReadOptions]) -> list[Found]:
    """Return every symbol that can be read, page by page and row by row.

    Other threads run meanwhile, but must not write to an array that is being read.

    Args:
        source: A path, a file's bytes, a binary file, a Pillow image, an array, a `Code` or
            a `Grid`.
        effort: "fast" for video, "normal" (the default) or "max".
        charset: That of text which declares none, such as "latin1". By default it is guessed.
        prefix: How the message is known to start, which stands in for lost codewords.
        pattern: The form of the whole message, as a regular expression. It helps likewise, and is
            no filter.
        like: Other codes from the same source, whose form is learnt: a list of what `decode` gives
            or takes.
        corners: A symbol's rough outline, four (x, y) in order round it, if no finder is left.
        families: Read only these of "qr", "micro", "rmqr" and "model1".
        max_symbols: Stop on each page after so many.
        strict: Accept only reads within the standard's own limit of correction.
        timeout: The most seconds to search each page. What was read by then is kept, and there is
            a `CutShortWarning`, or `cut_short` in a report.
        stop: A function, such as an event's `is_set`, that ends the whole read likewise once it is
            true. It is asked about 50 times a second, on the reading thread.
        bgr: Whether an array has blue first, as OpenCV's have.
        pages: Read only these of a file, counted from 1: 2, [1, 3] or "1,3-5,9-".
        password: That of a locked PDF.
        max_megapixels: The largest picture; 256 by default.
        max_pages: The most pages or frames; 1,000 by default.
        max_megabytes: The largest file; 1,024 by default.

    Raises:
        InputError: If the file or any page is broken. Its `found` has what the rest gave.
        OSError: If the file cannot be opened.
    """
    found: list[Found] = []
    errors = []
    reader = reader_of(options)
    for reading in readings(reader, source):
        if isinstance(reading, InputError):
            errors.append(reading)
        else:
            found += map(Found._of, reading.found())
    warn_if(reader.take_cut_short())
    if errors:
        errors[0].found = found
        raise errors[0]
    return found


def examine(source: Source, **options: Unpack[ReadOptions]) -> Report:
    """Like `decode`, and also tell what could not be read, and why.

    A broken file or page is listed in the report's `errors`, not raised.
    """
    reader = reader_of(options)
    return report_of(reader, name_of(source), readings(reader, source))


def stream(source: Source, **options: Unpack[ReadOptions]) -> Iterator[Report]:
    """Like `examine`, with a report for each page or frame as soon as it is read.

    The source may be a pipe that never ends. Over frames, a code is reported once.
    """
    reader, file = reader_of(options), name_of(source)
    return (report_of(reader, file, [reading]) for reading in readings(reader, source))


def repair(source: Source, **options: Unpack[ReadOptions]) -> Code:
    """Return a damaged symbol as it was, module for module. The effort is "max" by default.

    Raises:
        UnreadableError: If none can be read. The message tells why.
        ValueError: If there are several different ones. `decode` gives each its `code`.
    """
    options.setdefault("effort", "max")
    report = examine(source, **options)
    _require_symbol(report)
    warn_if(report.cut_short)
    code, *others = {found.code for found in report.found}
    if others:
        raise ValueError(
            f"there are {len(others) + 1} different codes; take the `code` of each from decode()"
        )
    return code


def check(
    source: Source, *, dpi: float | None = None, **options: Unpack[ReadOptions]
) -> list[Check]:
    """Tell for each symbol whether ordinary readers, such as phones, will read it too.

    Args:
        dpi: The picture's pixels an inch, in place of what its file states.

    Raises:
        UnreadableError: If no symbol can be read, so that `all(check(...))` is never idly true.
    """
    reader = reader_of(options)
    checks = []

    def checked() -> Iterator[_native.Reading | InputError]:
        for reading in readings(reader, source):
            if not isinstance(reading, InputError):
                checks.extend(reading.checks(dpi))
            yield reading

    report = report_of(reader, name_of(source), checked())
    _require_symbol(report)
    warn_if(report.cut_short)
    pairs = zip(report.found, checks, strict=True)
    return [Check._of({"found": found, **fields}) for found, fields in pairs]


def _require_symbol(report: Report) -> None:
    if report.errors:
        report.errors[0].found = report.found
        raise report.errors[0]
    if report.reason:
        error = UnreadableError(report.reason)
        error.unread = report.unread
        raise error


def explain(source: Source, **options: Unpack[ReadOptions]) -> Picture:
    """Draw what was repaired, or how far the read got, on the first page that has a code."""
    reader = reader_of(options)
    reading = most_telling(reader, source)
    warn_if(reader.take_cut_short())
    return Picture(**reading.explain())


def most_telling(reader: _native.Reader, source: Source) -> _native.Reading:
    """Return the first page with a code, or else the first with an unread one, or the first."""
    best = None
    for reading in readings(reader, source):
        if isinstance(reading, InputError):
            raise reading
        if reading.found():
            return reading
        if best is None or (reading.unread() and not best.unread()):
            best = reading
    if best is None:
        raise UnreadableError("no page was read")
    return best
