import os
from collections import Counter
from pathlib import Path

import numpy as np
import pyarrow.parquet
import pytest

from cluster import run_isolated
from qrmend.ray import SCHEMA, read_codes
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
    assert table.select(range(len(SCHEMA))).schema.equals(SCHEMA)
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


def test_a_dataset_is_cut_into_tasks_and_keeps_its_columns(folder):
    expected = [(f"{n:02}.png", f"{n}{side}", n, "new") for n in range(6) for side in "ab"]
    assert rows(folder / "listed", "text", "box", "input_status") == Counter(expected)
    assert len(os.listdir(folder / "listed")) == 3


def test_an_empty_folder_has_the_columns(folder):
    assert (folder / "empty columns").read_text().split() == SCHEMA.names


def test_a_mistyped_folder_is_refused(tmp_path):
    for path in [tmp_path / "scnas", (tmp_path / "scans.2024").as_uri()]:
        with pytest.raises(FileNotFoundError, match=r"scnas|scans"):
            read_codes([tmp_path, path])


def test_two_workers_read_at_once(folder):
    assert rows(folder / "paired", "status") == {(f"{n:02}.png", "read"): 2 for n in range(4)}


def test_storage_is_tried_again_and_a_deadly_file_is_given_up(folder):
    read = {(f"{n:02}.png", "read"): 2 for n in (0, 1, 3)}
    assert rows(folder / "unwell", "status") == {**read, ("02.png", "error"): 1}
    assert any("died" in (reason or "") for _, reason in rows(folder / "unwell", "reason"))
