"""Inputs that several test files make."""

import io

import numpy as np
from PIL import Image

import qrmend

URL = "https://example.org"
HALVES = "neither half is enough"


def grey(data=URL, **options):
    """A code as a writable array of bytes."""
    picture = qrmend.encode(data, **{"scale": 4, **options}).to_picture()
    return np.array(picture.to_pil().convert("L"))


def file_of(*arrays, format="PNG"):
    """The bytes of a file with a page or frame for each array."""
    first, *rest = map(Image.fromarray, arrays)
    file = io.BytesIO()
    first.save(file, format, **({"save_all": True, "append_images": rest} if rest else {}))
    return file.getvalue()


def texts(source, **options):
    return [found.text for found in qrmend.decode(source, **options)]


def ruined():
    """A code that shows its finders and format, and too little else."""
    array = grey("half of this is missing")
    array[53:, 53:] = 255
    return array


def halves():
    """Two views of one code, which read only together."""
    views = [grey(HALVES, level="L"), grey(HALVES, level="L")]
    views[0][52:84, 52:116] = views[1][84:116, 52:116] = 0
    return views
