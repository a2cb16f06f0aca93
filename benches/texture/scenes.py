"""Generated pictures of clutter, with symbols in every state laid on it."""

import io
import string

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter, ImageFont

Greys = NDArray[np.floating]
Rng = np.random.Generator
# Its middle's x and y, its narrower side and its wider side.
Symbol = tuple[int, int, float, float]
SIDE = 768
# To a module, before a symbol is scaled.
SAMPLES = 8
# What may be wrong with a symbol whose modules have so many pixels. Repeats are commoner.
STATES = [("plain", 0), ("spread", 2), ("steep", 2), ("dim", 1.7), ("styled", 3.5), ("art", 8)]
STATES += [
    ("dim", 2.5),
    ("soft", 2),
    ("soft", 2.5),
    ("soft", 3),
    ("shaken", 2),
    ("shaken", 3),
    ("styled", 7),
]
STATES += [("styled", 10), ("styled", 12)]


def spread(rng: Rng, low: float, high: float) -> float:
    """Return a number whose logarithm is evenly spread."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def greys(picture: Image.Image) -> Greys:
    """Return a picture's tones, from 0 to 1."""
    return np.asarray(picture, np.float32) / np.float32(255)


def picture(tones: Greys) -> Image.Image:
    """Return the picture with these tones."""
    return Image.fromarray((np.clip(tones, 0, 1) * 255 + 0.5).astype(np.uint8))


def waves(rng: Rng, side: int, wavelength: float, stretch: float = 1) -> Greys:
    """Return smooth noise about 0."""
    shape = int(side / wavelength) + 2, int(side / wavelength / stretch) + 2
    coarse = Image.fromarray(rng.standard_normal(shape, np.float32))
    return np.asarray(coarse.resize((side, side), Image.Resampling.BICUBIC))


def text(rng: Rng, side: int, size: float) -> Greys:
    """Return the ink of lines of print, perhaps in a table."""
    ink = Image.new("L", (side, side))
    pen, font = ImageDraw.Draw(ink), ImageFont.load_default(size)
    letters = list([string.ascii_lowercase, string.ascii_uppercase, string.digits][rng.integers(3)])
    weight, ruled = size * rng.choice([0, 0, 0.02, 0.05]), rng.random() < 0.2
    for y in np.arange(0, side, size * rng.uniform(0.95, 2)):
        length = int(side / size * rng.uniform(0.8, 2.5)) + 1
        line = "".join(rng.choice(letters + [" "] * (len(letters) // 5), length))
        pen.text((side * 0.1 * rng.random(), y), line, 255, font, stroke_width=weight)
        if ruled:
            pen.rectangle((0, y, side * rng.integers(1, 5) / 4, side), outline=255)
    return greys(ink)


def leaves(rng: Rng, side: int) -> Greys:
    """Return the ink of discs, boxes and sticks that hide one another: the dead leaves model."""
    ink, least = Image.new("L", (side, side), 128), spread(rng, 2, 12)
    pen, count = ImageDraw.Draw(ink), int(min((side / least) ** 2 * spread(rng, 0.01, 0.4), 5000))
    for x, y, size, u, v, tone, shape in rng.random((count, 7)).tolist():
        x, y, size = x * side, y * side, least / (size + 1e-3) ** 0.6
        box = x, y, x + size * (0.1 + 2 * u * u), y + size * (0.1 + 2 * v * v)
        if shape < 0.7:
            (pen.ellipse if shape < 0.4 else pen.rectangle)(box, int(255 * tone))
        else:
            end = x + 8 * size * (u - 0.5), y + 8 * size * (v - 0.5)
            pen.line((x, y, *end), int(255 * tone), int(size / 3) + 1)
    return greys(ink.filter(ImageFilter.GaussianBlur(spread(rng, 0.3, 1.5))))


def surface(rng: Rng, side: int) -> Greys:
    """Return a square of one stuff: plain, litter, print, bars, a weave, grain or foliage."""
    kind, (dark, light) = rng.integers(-2, 9), np.sort(rng.random(2))
    if kind < 1:
        ink = leaves(rng, side)
        dark, light = dark * dark, light**0.5
    elif kind < 3:
        grain = spread(rng, 0.005, 0.1) * waves(rng, side, spread(rng, 1, 4))
        ink = 0.5 + 0.2 * waves(rng, side, side) + grain
    elif kind < 6:
        ink = text(rng, side, spread(rng, 7, max(side / 4, 12)))
        dark, light = dark * 0.4, 0.4 + light * 0.6
        ink = ink if rng.random() < 0.75 else 1 - ink
    elif kind < 7:
        pitch, along = spread(rng, 1.2, 10), np.arange(side, dtype=np.float32)
        bars = rng.random(side)[(along / pitch).astype(int)] < 0.5
        weave = np.sin(along / pitch) * np.sin(along / pitch)[:, None]
        ink = np.tile(bars, (side, 1)) if rng.random() < 0.6 else 0.5 + weave / 2
    else:
        finest, stretch = spread(rng, 1.5, 12), rng.choice([1, 1, 3, 12])
        layers = [waves(rng, side, finest * 2.5**octave, stretch) for octave in range(4)]
        ink = 0.5 + np.tanh(sum(layers) * spread(rng, 0.1, 0.8)) / 2
    return np.asarray(light + (dark - light) * ink, np.float32)


def ground(rng: Rng) -> Image.Image:
    """Return things of all sizes that hide one another, as in a photo."""
    whole = picture(surface(rng, SIDE))
    for size in sorted((spread(rng, 12, 700) for _ in range(int(spread(rng, 1, 60)))), key=float)[
        ::-1
    ]:
        side = int(size)
        shape, inset = Image.new("L", (side, side)), side * rng.uniform(0, 0.48)
        pen = ImageDraw.Draw(shape)
        draw = pen.ellipse if rng.random() < 0.3 else pen.rectangle
        draw((0, inset, side, side - inset), 255)
        thing = Image.merge("LA", [picture(surface(rng, side)), shape])
        turn = rng.uniform(0, 360) if rng.random() < 0.6 else 0
        thing = thing.rotate(turn, Image.Resampling.BILINEAR, expand=True)
        x, y = rng.integers(-side // 2, SIDE - side // 2, 2)
        whole.paste(thing.getchannel(0), (x, y), thing.getchannel(1))
    return whole


def cell(rng: Rng) -> Greys:
    """Return the ink of a dark module in some style: a dot, a letter's strokes, or thin print."""
    down, across = np.indices((SAMPLES, SAMPLES)) - (SAMPLES - 1) / 2
    strokes = (rng.random((SAMPLES, 1)) < 0.25) | (rng.random(SAMPLES) < 0.25) | (down == across)
    styles = [
        np.hypot(down, across) < rng.uniform(1.6, 4.2),
        strokes & (down < rng.uniform(0, 3)) & (across < 3),
        (down < rng.uniform(0, 4)) & (across < rng.uniform(0, 4)),
    ]
    return np.asarray(styles[rng.integers(3)], np.float32)


def modules(rng: Rng, count: int, state: str) -> Greys:
    """Return the ink of a symbol, which may be stained or torn."""
    dark = rng.random((count, count)) < 0.5
    ring = np.max(abs(np.mgrid[-3:5, -3:5]), axis=0)
    finder = (ring != 2) & (ring != 4)
    dark[:8, :8], dark[:8, -8:], dark[-8:, :8] = finder, finder[:, ::-1], finder[::-1]
    ink = np.kron(dark, cell(rng) if state == "styled" else np.ones((SAMPLES, SAMPLES)))
    if state == "spread":
        ink = np.maximum(ink, np.maximum(np.roll(ink, 2, 0), np.roll(ink, 2, 1)))
    if state == "art":
        ink = 0.6 * ink + 0.4 * leaves(rng, len(ink))
    for _ in range(rng.choice(4, p=[0.7, 0.2, 0.05, 0.05])):
        down, across = np.indices(ink.shape) / len(ink) - rng.random((2, 1, 1))
        ink[np.hypot(down, across) < rng.uniform(0.08, 0.22)] = rng.choice([0, 0.5, 1])
    return ink.astype(np.float32)


def blurred(rng: Rng, tones: Greys, module: float, state: str) -> Greys:
    """Return the tones through a lens, which may be as bad as can still be undone."""
    down, across = np.fft.fftfreq(len(tones))[:, None], np.fft.rfftfreq(len(tones))
    sigma = module * (rng.uniform(0.45, 1.25) if state == "soft" else rng.uniform(0.05, 0.35))
    length, turn = module * rng.uniform(1.5, 7) * (state == "shaken"), rng.uniform(0, np.pi)
    gain = np.exp(-2 * (np.pi * sigma) ** 2 * (down**2 + across**2))
    gain *= np.sinc(length * (down * np.sin(turn) + across * np.cos(turn)))
    return np.fft.irfft2(np.fft.rfft2(tones) * gain, tones.shape).astype(np.float32)


def lay_symbol(rng: Rng, whole: Image.Image, centre: tuple[int, int], side: float) -> float:
    """Lay a symbol on its card, and return its narrower side in pixels."""
    count = 17 + 4 * int(spread(rng, 1, max(min(21, (side - 13) / 6), 1.01)))
    module, is_tight = side / count, rng.random() < 0.2
    # A symbol that is bad in two ways could not be read, and would only blur the classes.
    state = str(rng.choice([name for name, least in STATES if module >= least]))
    ink = np.pad(modules(rng, count, state), SAMPLES * int(1 if is_tight else rng.integers(2, 7)))
    if is_tight:
        around = text(rng, len(ink) + 128, rng.uniform(20, 48)).copy()
        around[64:-64, 64:-64] = ink
        ink = around
    card = Image.merge("LA", [picture(ink), Image.new("L", ink.shape, 255)])
    squeeze = rng.uniform(1.3, module / 1.2) if state == "steep" else rng.uniform(1, 1.2)
    if state == "styled" and rng.random() < 0.4:
        squeeze = rng.uniform(1, 2.2)
    squeeze, size = min(squeeze, 5, max(module, 1)), len(ink) * module / SAMPLES
    card = card.resize((round(size * 2), round(size * 2 / squeeze)), Image.Resampling.BOX)
    turn = rng.uniform(0, 360) if rng.random() < 0.7 else 90 * int(rng.integers(4))
    card = card.rotate(turn, Image.Resampling.BILINEAR, expand=True).reduce(2)
    reach, paper = max(card.size) // 2 + 4, rng.uniform(0.2, 1) ** 0.5
    box = centre[0] - reach, centre[1] - reach, centre[0] + reach, centre[1] + reach
    contrast = spread(rng, 0.06, 0.5) if state == "dim" else rng.uniform(0.55, 1)
    light, dark = [paper, paper * (1 - contrast)][:: 1 if rng.random() < 0.8 else -1]
    part, gamma = whole.crop(box), rng.uniform(1, 2.2)
    corner = reach - card.width // 2, reach - card.height // 2
    ink = greys(card.getchannel(0))
    part.paste(picture(light + (dark - light) * ink), corner, card.getchannel(1))
    linear = blurred(rng, greys(part) ** gamma, module / squeeze, state)
    whole.paste(picture(np.maximum(linear, 0) ** (1 / gamma)), box)
    return side / squeeze


def scene(rng: Rng) -> tuple[NDArray[np.uint8], list[Symbol]]:
    """Return a picture and its symbols."""
    whole, symbols = ground(rng), list[Symbol]()
    if rng.random() < 0.5:
        whole = whole.filter(ImageFilter.GaussianBlur(spread(rng, 0.4, 3)))
    for side in (spread(rng, 21 if count else 150, 520) for count in range(rng.integers(30))):
        x, y = map(int, rng.integers(int(0.7 * side), int(SIDE - 0.7 * side), 2))
        if all(max(abs(x - u), abs(y - v)) > side + other for u, v, _, other in symbols):
            symbols.append((x, y, lay_symbol(rng, whole, (x, y), side), side))
    if rng.random() < 0.25:
        whole = whole.filter(ImageFilter.UnsharpMask(rng.uniform(1, 3), 100, 0))
    tones = greys(whole)
    if rng.random() < 0.75:
        tones = tones * np.exp(rng.uniform(0, 0.25) * waves(rng, SIDE, 300) - 0.1)
        tones = tones + spread(rng, 0.002, 0.03) * rng.standard_normal(tones.shape, np.float32)
    file = io.BytesIO()
    picture(tones).save(file, "JPEG", quality=int(rng.integers(60, 100)))
    return np.asarray(Image.open(file)), symbols
