"""Programs that were written against version 0.1.0 keep working."""

import base64
import pickle
from pathlib import Path

import pytest
from surface import surface

import qrmend

HERE = Path(__file__).parent
LONG = "more than one small symbol holds"


def test_all_that_it_offered_is_there():
    released = (HERE / "0.1.0.txt").read_text().splitlines()
    offered = set(surface())
    assert len(released) > 300
    assert [fact for fact in released if fact not in offered] == []


def test_its_values_are_the_same():
    [found] = qrmend.decode(qrmend.encode("héllo", level="Q", mask=5).to_png(scale=4))
    expected = {
        "text": "héllo",
        "data": "héllo".encode(),
        "page": 1,
        "unit": "pixel",
        "family": "qr",
        "version": "1",
        "level": "Q",
        "mask": 5,
        "repairs": qrmend.Repairs(0, 0),
        "mirrored": False,
        "inverted": False,
        "charset": "UTF-8",
        "charset_guessed": False,
        "charset_doubtful": False,
        "eci": 26,
        "symbology": "]Q1",
        "part": None,
    }
    assert {name: getattr(found, name) for name in expected} == expected
    assert found.corners[2] == pytest.approx((100, 100), abs=0.5)
    assert (found.repairs.errors, found.repairs.erasures, found.repairs.total) == (0, 0, 0)
    assert qrmend.Found(**vars(found)) == found
    assert qrmend.InputError("broken", 2).page == 2
    assert qrmend.InputError("broken").found == qrmend.UnreadableError("none").unread == []


def test_its_pickles_load():
    """They are of `encode("hi", scale=3)`, a report of the parts of `LONG`, and `rs.Codec(4)`."""
    code, report, codec = pickle.loads(base64.b64decode((HERE / "0.1.0.pickle.txt").read_text()))
    assert code == qrmend.encode("hi", scale=3)
    assert report.joined[0].text == qrmend.join(report.found).text == LONG
    assert (report.reason, report.cut_short, codec.parity) == (None, False, 4)
