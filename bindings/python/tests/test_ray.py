import os
from collections import Counter
from pathlib import Path

import numpy as np
import pyarrow.parquet
import pytest

from cluster import run_isolated
from qrmend.ray import SCHEMA
from support import file_of, grey, ruined

FILES = 24


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ray")
    files = {
        f"archive/{n:02}.png": file_of(np.hstack([grey(f"{n}a"), grey(f"{n}b")]))
        for n in range(FILES)
    }
    files |= {
        "archive/broken.png": file_of(grey())[:60],
        "mixed/.hidden.png": file_of(grey("hidden")),
        "mixed/deep/pages.tif": file_of(grey("1"), grey("2", scale=40), grey("3"), format="TIFF"),
        "mixed/ruined.png": file_of(ruined()),
        os.fsdecode(b"mixed/\xff.png"): file_of(grey("odd name")),
        "by uri/.hidden/code.png": file_of(grey("hidden")),
        "by uri/50% #1.png": file_of(grey("uri")),
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    run_isolated(Path(__file__).with_name("ray_jobs.py"), folder, timeout=900)
    return folder


def rows(folder, *columns):
    table = pyarrow.parquet.read_table(folder)
    assert table.schema.equals(SCHEMA)
    return Counter(
        (Path(row["path"]).name, *(row[column] for column in columns)) for row in table.to_pylist()
    )


def test_a_killed_worker_loses_no_row_and_doubles_none(folder):
    opened = [line.split() for line in (folder / "opened").read_text().splitlines()]
    times = Counter(name for name, _ in opened)
    assert [name for name in sorted(times) if times[name] > 1] == ["04.png", "05.png", "06.png"]
    assert len({node for _, node in opened}) == 2

    read = [(f"{n:02}.png", "read", f"{n}{side}") for n in range(FILES) for side in "ab"]
    expected = Counter([*read, ("broken.png", "error", None)])
    assert rows(folder / "killed", "status", "text") == expected


def test_every_file_has_a_row(folder):
    assert rows(folder / "mixed codes", "status", "page", "text") == Counter(
        [
            ("pages.tif", "read", 1, "1"),
            ("pages.tif", "error", 2, None),
            ("pages.tif", "read", 3, "3"),
            ("ruined.png", "none", None, None),
            ("\ufffd.png", "read", 1, "odd name"),
            ("absent.png", "error", None, None),
            ("50%25%20%231.png", "read", 1, "uri"),
        ]
    )
    reasons = {name: reason for name, reason in rows(folder / "mixed codes", "reason") if reason}
    assert "No such file" in reasons["absent.png"]
    assert "more codewords" in reasons["ruined.png"]
    assert "max_megapixels" in reasons["pages.tif"]


def test_paths_may_be_a_dataset_or_none_at_all(folder):
    assert rows(folder / "listed", "data") == Counter([("00.png", b"0a"), ("00.png", b"0b")])
