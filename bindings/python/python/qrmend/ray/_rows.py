"""The rows that a task gives for its files."""

import os
from typing import Any

import pyarrow as pa
import pyarrow.fs

from .._errors import InternalError
from .._reading import ReadOptions, examine
from .._report import CUT_SHORT, Report
from .._results import Found
from ._faults import Ledger, patiently
from ._paths import locate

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
        "within_limit": pa.bool_(),
        "evidence": pa.float32(),
    }
)
"""The columns that `read_codes` gives."""


def table_of(
    batch: pa.Table, filesystem: "pyarrow.fs.FileSystem | None", options: ReadOptions
) -> pa.Table:
    """Read the file of each row. Its other columns go with each row that it gives."""
    if "path" not in batch.column_names:
        raise ValueError(f"the dataset needs a column 'path', and has {batch.column_names}")
    rows: list[dict[str, Any]] = []
    origins: list[int] = []
    with Ledger() as ledger:
        for origin, path in enumerate(batch["path"].to_pylist()):
            if path is None:
                own = [{"status": "error", "reason": "the path is null"}]
            else:
                own = _rows(os.fsdecode(path), filesystem, options, ledger)
            rows += own
            origins += [origin] * len(own)
    table = pa.Table.from_pylist(rows, SCHEMA)
    others = batch.drop_columns("path").take(origins)
    for name, column in zip(others.column_names, others.columns, strict=True):
        while name in table.column_names:
            name = f"input_{name}"
        table = table.append_column(name, column)
    return table


def _rows(
    name: str, filesystem: "pyarrow.fs.FileSystem | None", options: ReadOptions, ledger: Ledger
) -> list[dict[str, Any]]:
    try:
        with ledger.opening(name):
            report = patiently(lambda: _examine(name, filesystem, options))
    except (OSError, ValueError, InternalError, MemoryError) as error:
        rows: list[dict[str, Any]] = [{"status": "error", "reason": _printable(str(error))}]
    else:
        rows = [_symbol_row(found) for found in report.found]
        if report.errors:
            reason = "; ".join(map(str, report.errors))
            rows.append({"status": "error", "reason": reason, "page": report.errors[0].page})
        elif report.cut_short:
            rows.append({"status": "error", "reason": CUT_SHORT})
        elif not rows:
            rows.append({"status": "none", "reason": report.reason})
    return [{"path": _printable(name), **row} for row in rows]


def _examine(name: str, filesystem: "pyarrow.fs.FileSystem | None", options: ReadOptions) -> Report:
    filesystem, path = locate(name, filesystem)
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
        "within_limit": found.within_limit,
        "evidence": found.evidence,
    }


def _printable(text: str) -> str:
    """Put U+FFFD for each byte of a name that is not UTF-8, which Arrow would refuse."""
    return text.encode(errors="surrogateescape").decode(errors="replace")
