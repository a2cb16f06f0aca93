"""Reads an archive on a cluster, with Ray Data. It needs the extra `qrmend[ray]`.

For example, `qrmend.ray.read_codes("/mnt/scans").write_parquet("/mnt/codes")`.
"""

import itertools
import os
import urllib.parse
from collections.abc import Iterable, Iterator
from typing import Any, Unpack

try:
    import pyarrow as pa
    import pyarrow.fs
    import ray.data
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "qrmend.ray needs Ray Data; install it with `pip install 'ray[data]'`", name=error.name
    ) from error

from ._errors import InternalError
from ._files import Path
from ._reading import ReadOptions, examine, reader_of
from ._results import Found, Report

__all__ = ["SCHEMA", "read_codes"]

SCHEMA = pa.schema(
    {
        "path": pa.string(),
        "status": pa.string(),
        "reason": pa.string(),
        "page": pa.int32(),
        "text": pa.string(),
        "data": pa.binary(),
        "corners": pa.list_(pa.float32()),
        "unit": pa.string(),
        "family": pa.string(),
        "version": pa.string(),
        "level": pa.string(),
        "errors": pa.int32(),
        "erasures": pa.int32(),
        "symbology": pa.string(),
        "part_number": pa.int32(),
        "part_total": pa.int32(),
        "part_parity": pa.int32(),
    }
)
"""The columns that `read_codes` gives."""


def read_codes(
    paths: Path | Iterable[Path] | ray.data.Dataset,
    *,
    filesystem: "pyarrow.fs.FileSystem | None" = None,
    files_per_task: int = 32,
    workers: int | None = None,
    **options: Unpack[ReadOptions],
) -> ray.data.Dataset:
    """Return a lazy dataset of the codes in many files, in no particular order.

    A row's `status` is "read" for a symbol, with the columns of a `Found`; "none" for a file that
    gave no symbol; or "error" for a file that is broken, wholly or in part. The last two have a
    `reason`. If a worker dies, Ray runs its task again, and each row still comes once.

    It also takes the options of `qrmend.decode`.

    Args:
        paths: Files and folders that every node can reach, or URIs that PyArrow opens. Folders are
            listed here, recursively and without hidden files. For more files than this process
            should list, give a dataset with a column `path`, each block of which is one task.
        filesystem: The PyArrow file system that the paths are on.
        files_per_task: The unit of work, and of work done again after a failure.
        workers: The most tasks at once; by default one for each core of the cluster.
    """
    if files_per_task < 1:
        raise ValueError(f"files_per_task must be at least 1, not {files_per_task}")
    if isinstance(pages := options.get("pages"), Iterator):
        options["pages"] = list(pages)
    # A mistaken option is raised here, not once on every worker.
    reader_of(options)

    if not isinstance(paths, ray.data.Dataset):
        given = [paths] if isinstance(paths, str | os.PathLike) else paths
        names = (name for path in given for name in _list(os.fspath(path), filesystem))
        paths = ray.data.from_arrow(list(_tasks(names, files_per_task)))

    def read_files(batch: pa.Table) -> pa.Table:
        names = map(os.fsdecode, batch["path"].to_pylist())
        rows = [row for name in names for row in _rows(name, filesystem, options)]
        return pa.Table.from_pylist(rows, SCHEMA)

    return paths.map_batches(
        read_files,
        batch_size=None,
        batch_format="pyarrow",
        compute=ray.data.TaskPoolStrategy(size=workers),
    )


def _tasks(names: Iterator[str], size: int) -> Iterator[pa.Table]:
    """Give at least one table. Names are bytes, as those on a disk need not be UTF-8."""
    while True:
        batch = [os.fsencode(name) for name in itertools.islice(names, size)]
        yield pa.table({"path": pa.array(batch, pa.binary())})
        if len(batch) < size:
            return


def _locate(
    name: str, filesystem: "pyarrow.fs.FileSystem | None"
) -> "tuple[pyarrow.fs.FileSystem | None, str]":
    """Return a name's file system, or None for this machine's own, and its path there."""
    if filesystem is None and "://" in name:
        filesystem, name = pyarrow.fs.FileSystem.from_uri(name)
    return filesystem, name


def _list(name: str, filesystem: "pyarrow.fs.FileSystem | None") -> Iterator[str]:
    """Give the files in a folder, or else the name itself, whose worker will report any fault."""
    filesystem, path = _locate(name, filesystem)
    if filesystem is None:
        # Workers start in another folder.
        yield from _list_local(os.path.abspath(path))
    elif filesystem.get_file_info(path).type != pyarrow.fs.FileType.Directory:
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


def _rows(
    name: str, filesystem: "pyarrow.fs.FileSystem | None", options: ReadOptions
) -> list[dict[str, Any]]:
    try:
        report = _examine(name, filesystem, options)
    except (OSError, ValueError, InternalError, MemoryError) as error:
        rows: list[dict[str, Any]] = [{"status": "error", "reason": _printable(str(error))}]
    else:
        rows = [_symbol_row(found) for found in report.found]
        if report.errors:
            reason = "; ".join(map(str, report.errors))
            rows.append({"status": "error", "reason": reason, "page": report.errors[0].page})
        elif not rows:
            rows.append({"status": "none", "reason": report.reason})
    return [{"path": _printable(name), **row} for row in rows]


def _examine(name: str, filesystem: "pyarrow.fs.FileSystem | None", options: ReadOptions) -> Report:
    filesystem, path = _locate(name, filesystem)
    if filesystem is None:
        return examine(path, **options)
    with filesystem.open_input_stream(path, compression=None) as file:
        return examine(file, **options)


def _symbol_row(found: Found) -> dict[str, Any]:
    number, total, parity = found.part or (None, None, None)
    return {
        "status": "read",
        "page": found.page,
        "text": found.text,
        "data": found.data,
        "corners": [along for corner in found.corners for along in corner],
        "unit": found.unit,
        "family": found.family,
        "version": found.version,
        "level": found.level,
        "errors": found.repairs.errors,
        "erasures": found.repairs.erasures,
        "symbology": found.symbology,
        "part_number": number,
        "part_total": total,
        "part_parity": parity,
    }


def _printable(text: str) -> str:
    """Put U+FFFD for each byte of a name that is not UTF-8, which Arrow would refuse."""
    return text.encode(errors="surrogateescape").decode(errors="replace")
