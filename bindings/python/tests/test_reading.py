import dataclasses
import io
import os
import pickle

import numpy as np
import pytest

import qrmend
from support import URL, file_of, grey, ruined, texts


def test_the_example(tmp_path):
    qrmend.encode(URL, width="50mm").save(tmp_path / "scan.pdf")
    [found] = qrmend.decode(str(tmp_path / "scan.pdf"), effort="max")
    assert (found.text, found.data, found.page, found.unit) == (URL, URL.encode(), 1, "point")
    margin = 50 / 25.4 * 72 * 4 / 33
    assert found.corners[0] == pytest.approx((margin, margin), abs=1)


def test_a_result_describes_its_symbol():
    [found] = qrmend.decode(grey("héllo", level="Q", mask=5))
    assert (found.text, found.data, found.eci) == ("héllo", "héllo".encode(), 26)
    assert (found.family, found.version, found.level, found.mask) == ("qr", "1", "Q", 5)
    assert np.allclose(found.corners, [(16, 16), (100, 16), (100, 100), (16, 100)], atol=0.5)
    assert (found.repairs.total, found.mirrored, found.inverted) == (0, False, False)
    assert repr(found) == "<Found 'héllo': qr 1-Q at (16, 16) on page 1>"
    assert vars(found).keys() == {field.name for field in dataclasses.fields(found)}


def test_binary_data_has_no_text():
    data = bytes(range(0, 256, 5))
    [found] = qrmend.decode(grey(data))
    assert (found.text, found.data) == (None, data)


def test_every_way_to_give_a_file(tmp_path):
    png = file_of(grey())
    path = tmp_path / os.fsdecode(b"not utf-8 \xff.png")
    path.write_bytes(png)
    with open(path, "rb") as buffered, open(path, "rb", buffering=0) as raw:
        files = [buffered, raw, io.BytesIO(png)]
        for source in [path, str(path), png, bytearray(png), memoryview(png), *files]:
            assert texts(source) == [URL]


@pytest.mark.parametrize("format", ["JPEG", "GIF", "WEBP", "BMP", "TIFF", "PPM"])
def test_picture_formats(format):
    assert texts(file_of(grey(), format=format)) == [URL]


def test_the_wheel_has_the_heavy_formats():
    assert texts(qrmend.encode(URL).to_svg().encode()) == [URL]
    with pytest.raises(qrmend.InputError) as heic:
        qrmend.decode(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic")
    assert "this build" not in str(heic.value)


@pytest.mark.parametrize(
    ("pages", "expected"),
    [(None, "123"), (2, "2"), ("2-", "23"), ([3, 1], "13"), (range(1, 3), "12")],
)
def test_pages(pages, expected):
    tiff = file_of(*map(grey, "123"), format="TIFF")
    found = qrmend.decode(tiff, pages=pages)
    assert [(symbol.text, symbol.page) for symbol in found] == [(n, int(n)) for n in expected]


def test_options_do_not_linger():
    both = np.hstack([grey("left"), grey("right")])
    assert len(texts(both, max_symbols=1)) == 1
    assert texts(both, families=["micro"]) == []
    assert texts(both, families="qr") == ["left", "right"]
    assert texts(both) == ["left", "right"]
    cyrillic = grey("да".encode("cp1251"))
    assert texts(cyrillic, charset="windows-1251") == ["да"]
    assert texts(cyrillic, charset="latin1") == ["äà"]


def test_a_report_tells_why_a_read_failed():
    report = qrmend.examine(ruined())
    unread = report.unread[0]
    assert (report.found, unread.cause, unread.level) == ([], "too_damaged", "M")
    assert unread.codewords_short > 0
    assert report.reason == unread.reason
    assert unread.reason.startswith("found a 25×25 symbol")
    assert len(str(unread.grid).split()) == 25
    assert qrmend.examine(np.full((50, 50), 200, np.uint8)).reason == "found no code"


def test_results_pickle():
    worn = qrmend.damage(grey(level="H"), blot=10)
    results = [qrmend.examine(worn), qrmend.examine(ruined()), qrmend.check(grey()), worn]
    assert results[0].found[0].repairs.total > 0
    assert pickle.loads(pickle.dumps(results)) == results
    assert len({*qrmend.decode(worn), *qrmend.decode(worn)}) == 1


def test_a_stream_reports_a_frame_before_the_next_has_come():
    frame = grey()
    reader, writer = os.pipe()
    with open(reader, "rb") as pipe, open(writer, "wb", buffering=0) as camera:
        camera.write(b"YUV4MPEG2 W%d H%d F1:1 Cmono\nFRAME\n" % frame.shape + frame.tobytes())
        reports = qrmend.stream(pipe)
        assert next(reports).found[0].text == URL
        camera.write(b"FRAME\n" + frame.tobytes())
        assert next(reports).found == []
        camera.close()
        assert list(reports) == []


def test_a_broken_page_loses_no_other():
    tiff = file_of(grey("small"), grey("large", scale=40), grey("last"), format="TIFF")
    with pytest.raises(qrmend.LimitError, match=r"page 2: .*max_megapixels=2") as raised:
        qrmend.decode(tiff, max_megapixels=1)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.page, [found.text for found in error.found]) == (2, ["small", "last"])
    report = qrmend.examine(tiff, max_megapixels=1)
    assert (len(report.found), [error.page for error in report.errors]) == (2, [2])


@pytest.mark.parametrize(
    ("source", "error", "message"),
    [
        (b"", qrmend.InputError, "empty"),
        (b"Dear Sir or Madam", qrmend.InputError, "not an image"),
        (file_of(grey())[:60], qrmend.InputError, "truncated"),
        ("absent.png", FileNotFoundError, "absent.png"),
        (".", IsADirectoryError, "directory"),
        (io.StringIO("text"), TypeError, "'rb'"),
        (None, TypeError, "not NoneType"),
        ([[0, 255]], TypeError, "not list"),
    ],
)
def test_a_bad_source_is_named(source, error, message):
    with pytest.raises(error, match=message):
        qrmend.decode(source)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"effort": "most"}, ValueError, "most"),
        ({"charset": "klingon"}, ValueError, "klingon"),
        ({"families": ["aztec"]}, ValueError, "aztec"),
        ({"pages": 0}, ValueError, "from 1"),
        (
            {"efort": "max"},
            TypeError,
            "^unexpected keyword argument 'efort'; did you mean 'effort'",
        ),
    ],
)
def test_a_bad_option_is_named(options, error, message):
    with pytest.raises(error, match=message):
        qrmend.decode(grey(), **options)


def test_an_exception_from_a_file_comes_through():
    class Failing(io.BytesIO):
        def read(self, size):
            if self.tell():
                raise ConnectionResetError("the peer left")
            return super().read(80)

    with pytest.raises(ConnectionResetError, match="the peer left"):
        qrmend.examine(Failing(file_of(grey())))
