"""All that a source gave."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from . import _native
from ._errors import CutShortWarning, InputError
from ._results import Found, Joined, Result, Unread

CUT_SHORT = "the search was cut short, so codes may be missing"


@dataclass(frozen=True, kw_only=True)
class Report(Result):
    """All that was seen in a source, or on one page of it.

    Attributes:
        found: The symbols that were read.
        unread: Those that were not; on each page, the one that came closest first.
        joined: The messages whose parts are all here.
        errors: Why the file, or some of its pages, could not be read.
        warnings: What else was amiss, such as a missing part.
        file: The source's path, or "-" if it has none.
        cut_short: Whether a search met its `timeout` or its `stop`.
    """

    found: list[Found] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    joined: list[Joined] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    file: str = field(default="-", compare=False)
    cut_short: bool = False

    @property
    def reason(self) -> str | None:
        """Why nothing was read, or None if something was."""
        if self.found:
            return None
        if self.errors:
            return str(self.errors[0])
        if self.cut_short:
            return CUT_SHORT
        return self.unread[0].reason if self.unread else "found no code"

    def to_dict(self) -> dict[str, Any]:
        """Return it as a line of the command line's `--json`, ready for `json.dumps`."""
        return {
            "file": self.file,
            "symbols": [found.to_dict() for found in self.found],
            "joined": [joined.to_dict() for joined in self.joined],
            "unread": [unread.to_dict() for unread in self.unread],
            "error": ". ".join(map(str, self.errors)) or None,
            "warnings": list(self.warnings),
            "cut_short": self.cut_short,
        }


def report_of(
    reader: _native.Reader, file: str, pages: Iterable[_native.Reading | InputError]
) -> Report:
    report = Report(file=file)
    joiner = _native.Joiner()
    for reading in pages:
        if isinstance(reading, InputError):
            report.errors.append(reading)
            continue
        report.found.extend(map(Found._of, reading.found()))
        report.unread.extend(map(Unread._of, reading.unread()))
        report.warnings.extend(reading.warnings())
        joiner.add(reading)
    messages, faults = joiner.finish()
    report.joined.extend(map(Joined._of, messages))
    report.warnings.extend(faults)
    if reader.take_cut_short():
        report.warnings.append(CUT_SHORT)
        return replace(report, cut_short=True)
    return report


def warn_if(cut_short: bool) -> None:
    """Tell the caller of a function whose result has no room to say so."""
    if cut_short:
        warnings.warn(CUT_SHORT, CutShortWarning, stacklevel=3)
