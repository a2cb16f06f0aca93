"""The stand-in, held against pyzbar itself."""

import inspect

import numpy as np
import pytest
from PIL import Image, ImageOps
from pyzbar import pyzbar as theirs

import qrmend
from qrmend import pyzbar as ours
from support import grey


def edges(rect):
    return rect.left, rect.top, rect.left + rect.width, rect.top + rect.height


def assert_alike(image, *arguments, count=1):
    mine, other = (sorted(module.decode(image, *arguments)) for module in (ours, theirs))
    assert len(mine) == len(other) == count
    for a, b in zip(mine, other, strict=True):
        assert a._replace(rect=0, polygon=0) == b._replace(rect=0, polygon=0)
        # ZBar's corners are up to three pixels off, which can change the one that is leftmost.
        assert np.allclose(edges(a.rect), edges(b.rect), atol=3)
        assert any(np.allclose(np.roll(a.polygon, n, 0), b.polygon, atol=3) for n in range(4))
        assert (a.polygon[0], b.polygon[0]) == (min(a.polygon), min(b.polygon))
        assert {type(number) for point in [a.rect, *a.polygon] for number in point} == {int}


def test_the_names_are_the_same():
    assert set(theirs.__all__) <= set(ours.__all__)
    for name in ["Decoded", "Rect", "Point"]:
        assert getattr(ours, name)._fields == getattr(theirs, name)._fields
    assert dict(ours.ZBarSymbol.__members__) == dict(theirs.ZBarSymbol.__members__)
    assert [*inspect.signature(ours.decode).parameters] == ["image", "symbols"]


def test_a_clean_code_gives_the_very_same_result():
    array = grey("hello", scale=8)
    assert repr(ours.decode(array)) == repr(theirs.decode(array))


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("degrees", [0, 20, 65, 90, 160, 180, 205, 250, 270, 340])
def test_turned_codes(degrees, mirrored):
    image = Image.fromarray(grey(scale=6))
    image = ImageOps.mirror(image) if mirrored else image
    assert_alike(image.rotate(degrees, Image.Resampling.BILINEAR, expand=True, fillcolor=255))


@pytest.mark.parametrize(
    ("data", "options"),
    [
        ("0123456789", {}),
        ("héllo wörld", {}),
        ("日本語", {"kanji": True}),
        ("Привет", {"eci": 7}),
        ("0112345678901231\x1d10A", {"gs1": True}),
        ("x" * 400, {}),
    ],
)
def test_text_comes_as_utf8(data, options):
    assert_alike(grey(data, **options))


def test_each_kind_of_argument():
    array = np.hstack([grey("left"), grey("right")])
    height, width = array.shape
    colour = Image.fromarray(array).convert("RGB")
    for image in [array, np.array(colour), colour, (array.tobytes(), width, height)]:
        for symbols in [None, [], [ours.ZBarSymbol.QRCODE], {theirs.ZBarSymbol.QRCODE}]:
            assert_alike(image, symbols, count=2)
    assert_alike(array * 0 + 255, count=0)


@pytest.mark.parametrize(
    "data", [bytes(range(0, 256, 5)), bytes.fromhex("deadbeef"), b"\x12\x05hello\x18\xb5\x01"]
)
def test_binary_data_is_left_as_it_is(data):
    assert ours.decode(grey(data))[0].data == data


def test_a_sure_guess_is_converted():
    text = "Grüße aus München"
    assert ours.decode(grey(text.encode("latin1")))[0].data == text.encode()


def test_other_symbologies_are_passed_over_with_one_warning():
    symbols = [ours.ZBarSymbol.QRCODE, theirs.ZBarSymbol.CODE128]
    with pytest.warns(UserWarning, match="passes over CODE128") as caught:
        reads = [ours.decode(grey("a"), symbols=symbols)[0].data for _ in range(3)]
    assert (reads, [warning.filename for warning in caught]) == ([b"a"] * 3, [__file__])


def test_parts_come_whole_or_not_at_all():
    message = b"a message too long for one symbol"
    arrays = [np.asarray(code.to_picture()) for code in qrmend.encode_parts(message, version=1)]
    assert [decoded.data for decoded in ours.decode(np.hstack(arrays))] == [message]
    assert ours.decode(np.hstack(arrays[1:])) == []


def test_what_cannot_be_done_raises():
    with pytest.raises(ours.PyZbarError, match="only QRCODE, not EAN13"):
        ours.decode(grey(), symbols=[ours.ZBarSymbol.EAN13])
    with pytest.raises(ours.PyZbarError, match="99 bytes"):
        ours.decode((bytes(99), 10, 10))
