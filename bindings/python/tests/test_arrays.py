import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

import qrmend
from support import URL, grey, texts

# Wider than high, with the code off centre, so that a mix-up of the axes shows.
GREY = np.pad(grey(), ((0, 10), (40, 0)), constant_values=255)
RGB = np.dstack([GREY] * 3)
CORNERS = [(56, 16), (156, 16), (156, 116), (56, 116)]


def read_only(array):
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)


def with_a_nan(array):
    array[0, 0], array[0, 1] = np.nan, np.inf
    return array


class Tensor:
    def __array__(self, dtype=None, copy=None):
        return GREY


ARRAYS = {
    "grey": GREY,
    "one channel": GREY[..., None],
    "grey and alpha": np.dstack([GREY * 0, 255 - GREY]),
    "rgb": RGB,
    "rgba": np.dstack([RGB * 0, 255 - GREY]),
    "float rgb under byte alpha": np.dstack([RGB / 255, GREY * 0 + 255]),
    "bool": GREY > 127,
    "mask": (GREY > 127).astype(np.uint8),
    "transposed mask": (GREY > 127).astype(np.uint8).T.copy().T,
    "int8": (GREY.astype(int) - 128).astype(np.int8),
    "16 bits": GREY.astype(np.uint16) * 257,
    "12 bits": GREY.astype(np.uint16) * 16,
    "big-endian": (GREY // 255 * 200 + np.uint16(100)).astype(">u2"),
    "int64": GREY.astype(np.int64),
    "float16": (GREY / 255).astype(np.float16),
    "float32 to 1": (GREY / 255).astype(np.float32),
    "float64 to 255": GREY.astype(float),
    "float about 0": RGB / 127.5 - 1,
    "tiny floats": GREY * 1e-12,
    "not all finite": with_a_nan(GREY / 255),
    "read-only": read_only(GREY),
    "cropped": np.pad(GREY, 9)[9:-9, 9:-9],
    "every other pixel": GREY.repeat(2, 0).repeat(2, 1)[::2, ::2],
    "one channel of three": RGB[..., 1],
    "transposed": GREY.T.copy().T,
    "channels first": RGB.transpose(2, 0, 1).copy().transpose(1, 2, 0),
    "backwards": GREY[::-1, ::-1].copy()[::-1, ::-1],
    "bottom up": GREY[::-1].copy()[::-1],
    "channels reversed": RGB[..., ::-1],
    "broadcast": np.broadcast_to(GREY[..., None], RGB.shape),
    "memoryview": memoryview(GREY.tobytes()).cast("B", GREY.shape),
    "tensor": Tensor(),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_arrays_as_people_have_them(name):
    [found] = qrmend.decode(ARRAYS[name])
    assert (found.text, found.mirrored, found.inverted) == (URL, False, False)
    assert np.allclose(found.corners, CORNERS, atol=1)


@pytest.mark.parametrize(
    "mode", ["1", "L", "LA", "P", "PA", "RGB", "RGBA", "RGBX", "CMYK", "YCbCr", "HSV", "I", "F"]
)
def test_pillow_modes(mode):
    [found] = qrmend.decode(Image.fromarray(GREY).convert(mode))
    assert (found.text, found.inverted) == (URL, False)
    assert np.allclose(found.corners, CORNERS, atol=1)


@pytest.mark.parametrize("order", "<>")
def test_pillow_keeps_16_bits(order):
    deep = (GREY.astype(np.uint16) * 8 + 1000).astype(order + "u2")
    assert texts(Image.fromarray(deep)) == [URL]


def test_pillow_palette_with_transparency():
    image = Image.fromarray(GREY // 255).convert("P")
    image.putpalette(bytes(6))
    image.info["transparency"] = 1
    assert texts(image) == [URL]


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray])
def test_bgr_weighs_the_channels_the_other_way(layout):
    # Blue is darker than red, so the order decides which is the ink.
    blue_on_red = layout(np.dstack([GREY, GREY * 0, 255 - GREY]))
    assert not qrmend.decode(blue_on_red)[0].inverted
    assert qrmend.decode(blue_on_red, bgr=True)[0].inverted


@pytest.mark.parametrize(
    ("array", "error", "message"),
    [
        (np.zeros(9, np.uint8), ValueError, r"shape \(9,\).*tobytes"),
        (np.zeros((3, 40, 50)), ValueError, r"shape \(3, 40, 50\).*transpose"),
        (np.zeros((40, 50, 5)), ValueError, r"shape \(40, 50, 5\)"),
        (np.zeros((1, 40, 50, 3)), ValueError, r"shape \(1, 40, 50, 3\)"),
        (np.zeros((0, 50)), ValueError, r"shape \(0, 50\).*empty"),
        (np.zeros(()), ValueError, r"shape \(\)"),
        (np.zeros((9, 9), complex), TypeError, "complex128"),
        (np.zeros((9, 9), object), TypeError, "object"),
        (np.zeros((9, 9), "U1"), TypeError, "U1"),
        (np.zeros((9, 9), "datetime64[s]"), TypeError, "datetime64"),
        (np.broadcast_to(0, (10**6, 10**6)), qrmend.LimitError, "1000000×1000000"),
        (Image.new("L", (0, 5)), ValueError, "empty"),
    ],
)
def test_a_wrong_array_is_named(array, error, message):
    with pytest.raises(error, match=message):
        qrmend.decode(array)


def run(script):
    return subprocess.run(
        [sys.executable, "-c", script], check=True, capture_output=True, text=True
    ).stdout


def test_contiguous_grey_is_not_copied():
    # Both reads take the same working memory, so the second peak is higher by a copy.
    growth = """
import numpy, qrmend
array = numpy.full((2000, 2000), 200, numpy.uint8){}
peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
before = peak()
qrmend.decode(array, effort="fast")
print(peak() - before)
"""
    in_place, copied = (int(run(growth.format(view))) for view in ("", ".T"))
    assert copied - in_place > 0.8 * 2000 * 2000 / 1024


def test_numpy_and_pillow_are_optional():
    script = """
import sys
sys.modules.update(numpy=None, PIL=None)
import qrmend, qrmend.pyzbar
print(qrmend.decode(qrmend.encode("plain").to_picture())[0].text)
"""
    assert run(script) == "plain\n"
