"""How sure a read is, and ending a search early."""

import itertools

import numpy as np
import pytest

import qrmend
from support import URL, file_of, grey, halves, ruined, texts

INSTANT = 1e-9


def test_a_read_tells_how_sure_it_is_and_strict_takes_only_the_surest():
    [clean] = qrmend.decode(grey(), strict=True)
    assert (clean.within_limit, clean.evidence) == (True, None)

    # Unknown modules in more codewords than there is parity for, and padding to make up for it.
    rows = qrmend.encode("hi", version=2, level="L").to_text("grid").split()
    rows[9:] = [row[:9] + "?" * 7 + row[16:] for row in rows[9:]]
    grid = qrmend.Grid("\n".join(rows))
    [far] = qrmend.decode(grid)
    assert (far.text, far.within_limit, far.to_dict()["within_limit"]) == ("hi", False, False)
    assert far.to_dict()["evidence"] == pytest.approx(far.evidence, abs=0.1)
    assert far.evidence > 20
    assert texts(grid, strict=True) == []


def test_a_timeout_is_reported_by_every_way_to_read():
    report = qrmend.examine(ruined(), timeout=INSTANT)
    assert report.to_dict()["cut_short"] is report.cut_short is True
    assert "cut short" in report.reason
    assert next(qrmend.stream(file_of(ruined()), timeout=INSTANT)).cut_short
    for read, source in [(qrmend.decode, ruined()), (qrmend.merge, halves())]:
        with pytest.warns(qrmend.CutShortWarning) as caught:
            assert read(source, timeout=INSTANT) == []
        assert caught[0].filename == __file__
    merger = qrmend.Merger(timeout=INSTANT)
    assert (merger.add(ruined()), merger.cut_short) == ([], True)
    assert not qrmend.examine(ruined(), timeout=600).cut_short


def test_a_stop_in_the_midst_of_a_search_keeps_what_was_read():
    array, questions = np.tile(ruined(), (12, 12)), itertools.count()
    clean = grey()
    array[: len(clean), : len(clean)] = clean
    report = qrmend.examine(array, effort="max", stop=lambda: next(questions) >= 40)
    assert ([found.text for found in report.found], report.cut_short) == ([URL], True)
    assert not qrmend.examine(clean, effort="max").cut_short


def test_a_stop_between_pages_is_reported():
    assert qrmend.examine(file_of(*map(grey, "12"), format="TIFF"), stop=lambda: True).cut_short


def test_an_exception_from_stop_comes_through():
    with pytest.raises(ZeroDivisionError):
        qrmend.decode(ruined(), stop=lambda: 1 / 0)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"timeout": 0}, ValueError),
        ({"timeout": float("nan")}, ValueError),
        ({"stop": 1}, TypeError),
    ],
)
def test_a_bad_limit_is_named(options, error):
    with pytest.raises(error, match=next(iter(options))):
        qrmend.decode(grey(), **options)
