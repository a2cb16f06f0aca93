"""Outlasts storage that fails for a while, and files that kill their worker."""

import errno
import hashlib
import os
import random
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import ray.data
from ray.experimental import internal_kv as store

T = TypeVar("T")

# Between the attempts at a file, as in Ray's own readers.
_PAUSES = (1, 2, 4, 8, 16, 32, 32, 32, 32)
_PASSING_ERRNOS = (errno.EAGAIN, errno.EIO, errno.ESTALE, errno.ENETUNREACH, errno.EHOSTUNREACH)
# One death may be the node's fault.
_FATAL_DEATHS = 2
_NAMESPACE = "qrmend"


class StorageDownError(RuntimeError):
    """It ends the job, where an `error` row would blame one sound file after another."""


def patiently(read: Callable[[], T]) -> T:
    """Call it again for as long as its error is of a kind that passes."""
    pauses = iter(_PAUSES)
    while True:
        try:
            return read()
        except OSError as error:
            if not _may_pass(error):
                raise
            if pause := next(pauses, None):
                time.sleep(pause * random.uniform(0.8, 1.2))
            elif error.errno == errno.EIO:
                # A bad sector, which is this file's alone.
                raise
            else:
                raise StorageDownError(f"the storage keeps failing: {error}") from error


def _may_pass(error: OSError) -> bool:
    if isinstance(error, ConnectionError | TimeoutError) or error.errno in _PASSING_ERRNOS:
        return True
    patterns = ray.data.DataContext.get_current().retried_io_errors
    return any(_matches(pattern, f"{type(error).__name__}: {error}") for pattern in patterns)


def _matches(pattern: str, message: str) -> bool:
    """Ray takes each pattern both as plain text and as a regular expression."""
    try:
        return pattern in message or re.search(pattern, message) is not None
    except re.error:
        return False


class Ledger:
    """Counts the workers that died over each file of a task, in the cluster's own store.

    Ray runs a task again for as long as its worker dies, and does not tell it so. A task therefore
    leaves a mark while it runs. Only one that finds its own mark goes on to mark each file.
    """

    def __init__(self) -> None:
        self._task = ray.get_runtime_context().get_task_id() or ""

    def __enter__(self) -> "Ledger":
        self._is_rerun = store._internal_kv_put(self._task, "1", namespace=_NAMESPACE)
        return self

    def __exit__(self, *_: object) -> None:
        if not self._is_rerun:
            store._internal_kv_del(self._task, namespace=_NAMESPACE)

    @contextmanager
    def opening(self, name: str) -> Iterator[None]:
        """Raise ChildProcessError rather than die of the file once more."""
        if not self._is_rerun:
            yield
            return
        key = f"{self._task} {hashlib.sha256(os.fsencode(name)).hexdigest()}"
        deaths = int(store._internal_kv_get(key, namespace=_NAMESPACE) or 0)
        if deaths >= _FATAL_DEATHS:
            raise ChildProcessError(
                "the worker died again and again while it read this file; it may need more memory"
            )
        store._internal_kv_put(key, str(deaths + 1), namespace=_NAMESPACE)
        try:
            yield
        finally:
            store._internal_kv_del(key, namespace=_NAMESPACE)
