"""Reads an archive on a cluster, with Ray Data. It needs the extra `qrmend[ray]`.

For example, `qrmend.ray.read_codes("/mnt/scans").write_parquet("/mnt/codes")`.
"""

import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Unpack

try:
    import pyarrow as pa
    import pyarrow.fs
    import ray.data
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "qrmend.ray needs Ray Data; install it with `pip install 'ray[data]'`", name=error.name
    ) from error

from .._files import Path
from .._reading import ReadOptions, reader_of, siblings_of
from ._paths import list_files
from ._rows import SCHEMA, table_of

__all__ = ["SCHEMA", "read_codes"]


def read_codes(
    paths: Path | Iterable[Path] | ray.data.Dataset,
    *,
    filesystem: "pyarrow.fs.FileSystem | None" = None,
    files_per_task: int = 32,
    workers: int | None = None,
    ray_remote_args: Mapping[str, Any] | None = None,
    **options: Unpack[ReadOptions],
) -> ray.data.Dataset:
    """Return a lazy dataset of the codes in many files, in no particular order.

    A row's `status` is "read" for a symbol, with the columns of a `Found`; "none" for a file that
    gave no symbol; or "error" for a file that is broken, wholly or in part, or that keeps killing
    its worker. The last two have a `reason`. If a worker dies, Ray runs its task again, and each
    row still comes once. Storage that fails for a while is tried again.

    It also takes the options of `qrmend.decode`.

    Args:
        paths: Files and folders that every node can reach, or URIs that PyArrow opens. Folders are
            listed here, recursively and without hidden files. For more files than this process
            should list, give a dataset with a column `path`. Its other columns are kept, with
            `input_` before a name that `SCHEMA` has too.
        filesystem: The PyArrow file system that the paths are on.
        files_per_task: The unit of work, and of work done again after a failure. A write makes a
            file for each.
        workers: The most tasks at once; by default one for each core of the cluster.
        ray_remote_args: Ray's options for each task, such as `memory` or `resources`.

    Raises:
        FileNotFoundError: If a path is not there and has no extension, as a mistyped folder.
    """
    if files_per_task < 1:
        raise ValueError(f"files_per_task must be at least 1, not {files_per_task}")
    if isinstance(pages := options.get("pages"), Iterator):
        options["pages"] = list(pages)
    options["like"] = siblings_of(options)
    # A mistaken option is raised here, not once on every worker.
    reader_of(options)

    tasks: ray.data.Dataset
    if isinstance(paths, ray.data.Dataset):
        tasks = paths.repartition(target_num_rows_per_block=files_per_task)
    else:
        given = [paths] if isinstance(paths, str | os.PathLike) else paths
        names = (name for path in given for name in list_files(os.fspath(path), filesystem))
        blocks = list(_blocks(names, files_per_task))
        # `from_arrow` would run a task for each block, just to measure it.
        tasks = ray.data.from_blocks(blocks or [SCHEMA.empty_table()])
        if not blocks:
            return tasks

    def read_files(batch: pa.Table) -> pa.Table:
        return table_of(batch, filesystem, options)

    remote_args = dict(ray_remote_args or {})
    codes = tasks.map_batches(
        read_files,
        batch_size=None,
        batch_format="pyarrow",
        compute=ray.data.TaskPoolStrategy(size=workers),
        **remote_args,
    )
    return _Codes.of(codes, workers, remote_args)


def _blocks(names: Iterator[str], size: int) -> Iterator[pa.Table]:
    """Names are bytes, as those on a disk need not be UTF-8."""
    while batch := [os.fsencode(name) for name in itertools.islice(names, size)]:
        yield pa.table({"path": pa.array(batch, pa.binary())})


class _Codes(ray.data.Dataset):
    """A dataset that is written by the tasks that read it.

    Ray fuses two steps only if their limits and options are the same. Otherwise it sets half of the
    cluster aside for the write, which has next to nothing to do.
    """

    _workers: int | None = None
    _remote_args: Mapping[str, Any] = {}

    @classmethod
    def of(
        cls, codes: ray.data.Dataset, workers: int | None, remote_args: Mapping[str, Any]
    ) -> ray.data.Dataset:
        copy = ray.data.Dataset.copy(codes, _as=cls)
        vars(copy).update(_workers=workers, _remote_args=remote_args)
        return copy

    def write_datasink(
        self,
        datasink: "ray.data.Datasink[Any]",
        *,
        ray_remote_args: dict[str, Any] | None = None,
        concurrency: int | None = None,
    ) -> None:
        super().write_datasink(
            datasink,
            ray_remote_args=ray_remote_args or dict(self._remote_args),
            concurrency=concurrency or self._workers,
        )
