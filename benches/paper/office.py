"""A simulated laser printer, scanner and phone, and what happens to paper between them."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

PRINTER_DPI = 600
PAPER, TONER, TABLE = 238, 35, 110
Box = tuple[float, float, float, float]


def printed(pdf: Path, page: int, rng: np.random.Generator) -> Image.Image:
    """Poppler's picture of the page, with toner that spreads and has ragged edges."""
    command = ["pdftoppm", "-gray", "-r", str(PRINTER_DPI), "-f", str(page), "-l", str(page)]
    subprocess.run([*command, "-singlefile", pdf, pdf.with_suffix("")], check=True)
    with Image.open(pdf.with_suffix(".pgm")) as ideal:
        soft = np.asarray(ideal.filter(ImageFilter.GaussianBlur(0.8)))
    is_white = soft > rng.integers(110, 210, soft.shape, np.uint8)
    return Image.fromarray(np.where(is_white, np.uint8(PAPER), np.uint8(TONER)))


def sensed(picture: Image.Image, blur: float, rng: np.random.Generator) -> Image.Image:
    grey = np.asarray(picture.filter(ImageFilter.GaussianBlur(blur)))
    noisy = grey + 5 * rng.standard_normal(grey.shape, np.float32)
    return Image.fromarray(noisy.clip(0, 255).astype(np.uint8))


def scanned(sheet: Image.Image, dpi: int, rng: np.random.Generator) -> Image.Image:
    """Askew by up to 1.5 degrees, a little soft, and noisy."""
    small = sheet.reduce(PRINTER_DPI // dpi)
    askew = small.rotate(rng.uniform(-1.5, 1.5), Image.Resampling.BILINEAR, fillcolor=PAPER)
    return sensed(askew, 0.8, rng)


def photographed(sheet: Image.Image, rng: np.random.Generator) -> Image.Image:
    """The whole page on a table at 12 megapixels, in perspective and uneven light."""
    sheet = sheet.reduce(2)
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    seen = np.array([[400, 330], [2600, 330], [2800, 3750], [200, 3750]])
    equations: list[list[float]] = []
    for x, y in seen + rng.uniform(-70, 70, (4, 2)):
        u, v = corners[len(equations) // 2] * sheet.size
        equations += [[x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y]]
    view = np.linalg.solve(np.array(equations), (corners * sheet.size).flatten()).tolist()
    photo = sheet.transform(
        (3000, 4000), Image.Transform.PERSPECTIVE, view, Image.Resampling.BILINEAR, fillcolor=TABLE
    )
    light = np.outer(np.linspace(0.7, 1, 4000), np.linspace(1, 0.8, 3000))
    return sensed(Image.fromarray((np.asarray(photo) * light).astype(np.uint8)), 1.0, rng)


def blot(sheet: Image.Image, rng: np.random.Generator) -> None:
    """Ink, 5 cm across."""
    side = 5 / 2.54 * PRINTER_DPI
    left, top = rng.uniform((200, 700), np.array(sheet.size) - side - 200)
    ImageDraw.Draw(sheet).ellipse((left, top, left + side, top + side), fill=TONER)


def bands(symbols: list[Box], share: float, rng: np.random.Generator) -> Iterator[Box]:
    """One across each symbol, between its finders, with this share of its area."""
    for left, top, right, bottom in symbols:
        start = rng.uniform(0.11, 0.88 - share) * (right - left)
        end = start + share * (right - left)
        upright = (left + start, top, left + end, bottom)
        yield upright if rng.random() < 0.5 else (left, top + start, right, top + end)


def scrape(sheet: Image.Image, symbols: list[Box], share: float, rng: np.random.Generator) -> None:
    for band in bands(symbols, share, rng):
        ImageDraw.Draw(sheet).rectangle(band, fill=PAPER)
