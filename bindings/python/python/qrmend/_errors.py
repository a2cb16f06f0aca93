"""The exceptions. A mistaken call raises TypeError or ValueError, and a missing file OSError."""

from ._results import Found, Unread


class Error(Exception):
    """The base of qrmend's exceptions."""


class InputError(Error, ValueError):
    """A file, a page or a typed grid is broken, or of a kind that is not read.

    Attributes:
        page: The page at fault, from 1, or None if it is the whole file.
        found: The symbols that were read all the same.
    """

    def __init__(self, message: str, page: int | None = None) -> None:
        super().__init__(message)
        self.page = page
        self.found: list[Found] = []


class PasswordError(InputError):
    """A document is locked, and the password is missing or wrong."""


class LimitError(InputError):
    """An input is larger than a limit allows. The message tells how to raise it."""


class UnreadableError(Error):
    """There is no symbol to work on, or too little is left of a message or a block.

    Attributes:
        unread: The symbols that were seen but not read.
    """

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.unread: list[Unread] = []


class EncodeError(Error, ValueError):
    """The data does not fit, a field is invalid, or a style cannot be drawn."""


class InternalError(Error, RuntimeError):
    """A bug in qrmend ended the call. Later calls are not affected."""


class CutShortWarning(UserWarning):
    """A search met its `timeout` or its `stop`, so that codes may be missing."""
