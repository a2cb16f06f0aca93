"""Writes a file whole or not at all, or as a URI."""

import binascii
import os
import stat
from typing import Protocol, TypeAlias

Path: TypeAlias = str | os.PathLike[str]


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


Target: TypeAlias = Path | Writable


def extension_of(target: Target) -> str:
    """In lower case and without its dot. An open file has that of its name, if any."""
    name = target if isinstance(target, str | os.PathLike) else getattr(target, "name", "")
    return os.path.splitext(name)[1][1:].lower() if isinstance(name, str | os.PathLike) else ""


def require_extension(target: Target, extension: str) -> None:
    if extension_of(target) not in ("", extension):
        raise ValueError(f"this is saved as {extension.upper()}; end the name in .{extension}")


def data_uri(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{binascii.b2a_base64(data, newline=False).decode()}"


def write(target: Target, data: bytes) -> None:
    if not isinstance(target, str | os.PathLike):
        target.write(data)
    elif _can_replace(target):
        _replace(os.path.realpath(target), data)
    else:
        with open(target, "wb") as file:
            file.write(data)


def _can_replace(path: Path) -> bool:
    """Devices and pipes can only be written to, and `open` has the best words for a refusal."""
    if os.path.exists(path) and not (os.path.isfile(path) and os.access(path, os.W_OK)):
        return False
    return os.access(os.path.dirname(os.path.realpath(path)), os.W_OK)


def _replace(path: str, data: bytes) -> None:
    temporary = os.path.join(os.path.dirname(path), f".qrmend-{os.urandom(8).hex()}")
    try:
        with open(temporary, "xb") as file:
            file.write(data)
        if os.path.exists(path):
            os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(temporary, path)
    finally:
        if os.path.exists(temporary):
            os.remove(temporary)
