"""`to_dict`, held against the command line's own output."""

import dataclasses
import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

import qrmend
from support import file_of, grey, halves, ruined


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def printed(*arguments):
    command = [sys.executable, "-m", "qrmend", *arguments, "--json"]
    output = subprocess.run(command, capture_output=True).stdout
    return [json.loads(line) for line in output.splitlines()]


def parts():
    codes = qrmend.encode_parts("more than one small symbol holds", version=1, scale=3)
    return np.hstack([np.asarray(code.to_picture()) for code in codes])


@pytest.mark.parametrize(
    ("make", "field"),
    [
        (lambda: qrmend.damage(grey("héllo 0123456789", level="H"), blot=10).to_png(), "symbols"),
        (lambda: qrmend.encode(b"\0\xff", width="30mm").to_pdf(), "symbols"),
        (lambda: file_of(parts()), "joined"),
        (lambda: file_of(ruined()), "unread"),
        (lambda: file_of(grey())[:60], "error"),
    ],
)
def test_a_report_is_a_line_of_decode(tmp_path, make, field):
    (tmp_path / "input").write_bytes(make())
    [line], report = printed("decode", "input"), qrmend.examine("input")
    assert line[field]
    assert json.dumps(report.to_dict()) == json.dumps(line)
    assert pickle.loads(pickle.dumps(report)).to_dict() == line


def test_a_merged_symbol_names_its_views(tmp_path):
    for name, view in zip("ab", halves(), strict=True):
        (tmp_path / name).write_bytes(file_of(view))
    [merged] = qrmend.merge(["a", "b"])
    assert [merged.to_dict()] == printed("decode", "--merge", "a", "b")[1]["symbols"]


def test_a_check_is_a_symbol_of_check():
    qrmend.encode("hi", margin=2).save("code.png")
    [check] = qrmend.check("code.png")
    assert [check.to_dict()] == printed("check", "code.png")[0]["symbols"]


def test_a_changed_result_gives_no_stale_form():
    [found] = qrmend.decode(grey())
    with pytest.raises(ValueError, match="as it was read"):
        dataclasses.replace(found, page=2).to_dict()
