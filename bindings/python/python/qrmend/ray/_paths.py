"""The files that paths, folders and URIs stand for."""

import errno
import os
import urllib.parse
from collections.abc import Iterator

import pyarrow.fs

# A name that ends so is taken for a file's, as asking a store about each takes too long.
_PICTURES = (".bmp", ".gif", ".heic", ".jpeg", ".jpg", ".pdf", ".png", ".tif", ".tiff", ".webp")


def locate(
    name: str, filesystem: "pyarrow.fs.FileSystem | None"
) -> "tuple[pyarrow.fs.FileSystem | None, str]":
    """Return a name's file system, or None for this machine's own, and its path there."""
    if filesystem is None and "://" in name:
        filesystem, name = pyarrow.fs.FileSystem.from_uri(name)
    return filesystem, name


def list_files(name: str, filesystem: "pyarrow.fs.FileSystem | None") -> Iterator[str]:
    """Give the files in a folder, or else the name itself, whose worker will report any fault."""
    if filesystem is None and "://" not in name:
        if not os.path.lexists(name):
            _refuse_if_folder(name)
        # Workers start in another folder.
        yield from _list_local(os.path.abspath(name))
    elif name.lower().endswith(_PICTURES):
        yield name
    else:
        yield from _list_stored(name, *locate(name, filesystem))


def _refuse_if_folder(name: str) -> None:
    """A file that is missing gets its row, but a folder would take all its files with it."""
    if not os.path.splitext(name)[1][1:2].isalpha():
        raise FileNotFoundError(errno.ENOENT, "No such file or folder", name)


def _list_stored(name: str, filesystem: "pyarrow.fs.FileSystem", path: str) -> Iterator[str]:
    kind = filesystem.get_file_info(path).type
    if kind == pyarrow.fs.FileType.NotFound:
        _refuse_if_folder(path)
    if kind != pyarrow.fs.FileType.Directory:
        yield name
    else:
        for entry in filesystem.get_file_info(pyarrow.fs.FileSelector(path, recursive=True)):
            within = "/" + entry.path.removeprefix(path).lstrip("/")
            if entry.is_file and "/." not in within:
                yield _name_within(name, within, is_uri=name != path)


def _name_within(folder: str, within: str, *, is_uri: bool) -> str:
    if not is_uri:
        return folder.rstrip("/") + within if folder else within[1:]
    base, mark, query = folder.partition("?")
    return base.rstrip("/") + urllib.parse.quote(within) + mark + query


def _list_local(path: str) -> Iterator[str]:
    try:
        entries = sorted(os.scandir(path), key=lambda entry: entry.name)
    except OSError:
        yield path
        return
    for entry in entries:
        if entry.name.startswith("."):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _list_local(entry.path)
        elif entry.is_file() or not os.path.exists(entry.path):
            yield entry.path
