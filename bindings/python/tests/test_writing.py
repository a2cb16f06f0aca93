import base64
import io
import pickle
import resource
from decimal import Decimal

import numpy as np
import pytest
import zxingcpp
from PIL import Image

import qrmend
from support import URL, texts

IBAN = "DE89 3704 0044 0532 0130 00"


def read_by_peer(code):
    [barcode] = zxingcpp.read_barcodes(code.to_picture().to_pil().convert("RGB"))
    return barcode


@pytest.mark.parametrize(
    ("data", "options", "expected"),
    [
        (URL, {}, ("qr", "2", "M")),
        (URL, {"level": "H", "version": 7}, ("qr", "7", "H")),
        ("123", {"version": "M1", "level": "L"}, ("micro", "M1", "L")),
        ("0123456789", {"family": "rmqr"}, ("rmqr", "R11x27", "M")),
        ("日本語の文字です", {"kanji": True}, ("qr", "1", "M")),
        ("Привет", {"eci": 22}, ("qr", "1", "M")),
        ("1" * 30, {"byte_mode": True}, ("qr", "3", "M")),
    ],
)
def test_another_reader_reads_what_is_written(data, options, expected):
    code = qrmend.encode(data, **options)
    assert (code.family, code.version, code.level) == expected
    assert read_by_peer(code).text == data
    assert pickle.loads(pickle.dumps(code)) == code


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.png", b"\x89PNG"),
        ("a", b"\x89PNG"),
        ("a.SVG", b"<"),
        ("a.pdf", b"%PDF"),
        ("a.eps", b"%!PS"),
        ("a.txt", b"#######."),
    ],
)
def test_the_extension_chooses_the_format(tmp_path, name, start):
    qrmend.encode(URL).save(tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_saving_to_an_open_file():
    code, file = qrmend.encode(URL), io.BytesIO()
    code.save(file, "svg", margin=6)
    assert file.getvalue().decode() == code.styled(margin=6).to_svg() != code.to_svg()


def test_a_format_may_be_in_capitals():
    code, file = qrmend.encode(URL, width=50), io.BytesIO()
    code.save(file, "PNG", width=330)
    assert file.getvalue() == code.to_png(width=330)
    assert code.flaws("PNG") == code.flaws("png") != code.flaws("SVG")
    assert code.to_text("ASCII") == code.to_text("ascii")


def test_data_uris_and_pillow():
    code = qrmend.encode(URL)
    for uri, kind, content in [
        (code.to_data_uri(scale=2), "image/png", code.to_png(scale=2)),
        (code.to_data_uri("SVG"), "image/svg+xml", code.to_svg().encode()),
        (code.to_picture().to_data_uri(), "image/png", code.to_picture().to_png()),
    ]:
        assert uri == f"data:{kind};base64,{base64.b64encode(content).decode()}"
        assert texts(uri) == [URL]
    assert code.to_pil(scale=3).size == (99, 99)
    with pytest.raises(ValueError, match="not 'grid'"):
        code.to_data_uri("grid")


def test_a_code_is_a_source():
    code = qrmend.encode(URL, level="H")
    assert texts(code) == texts(qrmend.damage(code, blot=10)) == [URL]
    assert all(qrmend.check(code))
    [check] = qrmend.check(code.styled(width="5mm"))
    assert "small_print" in [flaw.name for flaw in check.flaws]


def test_a_mistaken_argument_is_named():
    code = qrmend.encode(URL)
    for call, message in [
        (lambda: code.to_png(scal=2), "^unexpected keyword argument 'scal'; did you mean 'scale'"),
        (lambda: qrmend.encode_transfer("A", IBAN, level="H"), "^unexpected keyword argument"),
        (lambda: qrmend.save_sheet([URL], io.BytesIO(), columns=1, rows=1), "a Code, not str"),
        (lambda: qrmend.join([code]), "a Found, not Code"),
    ]:
        with pytest.raises(TypeError, match=message):
            call()


def test_a_failed_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "code.svg"
    path.write_text("old")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            qrmend.encode(URL).save(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("format", ["utf8", "ascii", "grid"])
def test_text_drawings_read_back(format):
    assert texts(qrmend.Grid(qrmend.encode(URL).to_text(format))) == [URL]


def test_the_matrix_is_the_drawing():
    code = qrmend.encode("0123456789", family="rmqr")
    pixels = np.array(code.to_picture(scale=2).to_pil().convert("L"))
    assert (pixels[4:-4:2, 4:-4:2] == 0).tolist() == code.matrix


def test_a_style_with_a_logo(tmp_path):
    Image.new("RGB", (30, 30), (200, 30, 30)).save(tmp_path / "logo.png")
    code = qrmend.encode(
        URL, logo=tmp_path / "logo.png", shape="rounded", foreground="#1a237e", width=300
    )
    (tmp_path / "logo.png").unlink()
    code = pickle.loads(pickle.dumps(code)).styled(background=(255, 255, 224))
    image = Image.open(io.BytesIO(code._repr_png_())).convert("RGB")
    assert image.size == (300, 300)
    assert (image.getpixel((150, 150)), image.getpixel((0, 0))) == ((200, 30, 30), (255, 255, 224))
    left, capacity = code.correction
    assert capacity / 4 <= left < capacity
    assert read_by_peer(code).text == URL


def test_colours_by_name_and_logo_sizes():
    code = qrmend.encode(URL, level="H", width="33mm")
    assert code.to_png(foreground="navy") == code.to_png(foreground=(0, 0, 128))
    logo = np.full((9, 9), 90, np.uint8)
    drawings = [code.to_svg(logo=logo, logo_size=size) for size in [20, 0.2, "1/5", 15.5, "3mm"]]
    assert drawings[0] == drawings[1] == drawings[2]
    assert len(set(drawings)) == 3


def test_segments_are_written_as_given():
    code = qrmend.encode_segments([("byte", b"12"), ("numeric", "34")])
    assert read_by_peer(code).text == "1234"
    segments = qrmend.decode(code)[0].to_dict()["segments"]
    assert [(it["mode"], it["bytes"]) for it in segments] == [("byte", 2), ("numeric", 2)]
    with pytest.raises(qrmend.EncodeError, match="numeric"):
        qrmend.encode_segments([("numeric", "a")])
    with pytest.raises(ValueError, match="not 'digits'"):
        qrmend.encode_segments([("digits", "1")])


def test_a_drawing_that_may_not_scan_warns_its_caller():
    code = qrmend.encode(URL, width="5mm")
    assert [flaw.name for flaw in code.flaws("pdf")] == ["small_print"]
    with pytest.warns(qrmend.ScanWarning, match="too fine") as caught:
        code.to_pdf()
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="'日'"):
        qrmend.encode(URL).to_png(caption="日本")


def test_a_sheet_reads_back(tmp_path):
    codes = (qrmend.encode(name, caption=name) for name in ["Ada", "Grace", "Edsger"])
    qrmend.save_sheet(codes, tmp_path / "labels.pdf", columns=2, rows=1, gaps=("5mm", "0mm"))
    found = qrmend.decode(tmp_path / "labels.pdf", effort="fast")
    assert [(label.text, label.page) for label in found] == [
        ("Ada", 1),
        ("Grace", 1),
        ("Edsger", 2),
    ]


def test_contents():
    wifi = qrmend.encode_wifi("Café; upstairs", "open sesame", level="Q")
    assert read_by_peer(wifi).text == r"WIFI:T:WPA;S:Café\; upstairs;P:open sesame;;"
    card = qrmend.encode_vcard("Ada Lovelace", phone=["+44 1", "+44 2"], email="a@example.org")
    assert b"TEL:+44 1\r\nTEL:+44 2\r\nEMAIL:a@example.org\r\nEND" in read_by_peer(card).bytes
    [transfer] = qrmend.decode(qrmend.encode_transfer("Müller", IBAN, Decimal("12.5")).to_png())
    assert transfer.text == "BCD\n002\n1\nSCT\n\nMüller\nDE89370400440532013000\nEUR12.50"
    assert (transfer.level, transfer.eci) == ("M", None)
    with pytest.raises(qrmend.EncodeError, match="IBAN"):
        qrmend.encode_transfer("Müller", IBAN[:-1] + "1")


@pytest.mark.parametrize(
    ("data", "options", "error", "message"),
    [
        ("x" * 3000, {}, qrmend.EncodeError, "3,?000"),
        (URL, {"version": 1, "strict_version": True}, qrmend.EncodeError, "version"),
        (URL, {"foreground": "fff"}, qrmend.EncodeError, "too alike"),
        (URL, {"logo": np.full((9, 9), 9), "logo_size": 90}, qrmend.EncodeError, "logo"),
        (URL, {"level": "X"}, ValueError, "L, M, Q or H"),
        (URL, {"foreground": (1, 2)}, ValueError, r"\(1, 2\) is not a colour"),
        (URL, {"mask": 8}, ValueError, "0 to 7"),
        (URL, {"colour": "000"}, TypeError, "^unexpected keyword argument 'colour'"),
        (URL, {"levl": "H"}, TypeError, "did you mean 'level'"),
        (7, {}, TypeError, "str or bytes, not int"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_its_cause(data, options, error, message):
    with pytest.raises(error, match=message):
        qrmend.encode(data, **options)


def test_an_unknown_format_writes_nothing(tmp_path):
    with pytest.raises(ValueError, match="not 'jpg'"):
        qrmend.encode(URL).save(tmp_path / "code.jpg")
    assert list(tmp_path.iterdir()) == []
