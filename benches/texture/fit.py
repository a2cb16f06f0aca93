"""Fits the network that tells a symbol's texture from clutter, to generated pictures alone.

    pip install numpy pillow
    python benches/texture/fit.py > src/scan/detect/texture/weights.rs

`tiles` and `windows` are the twins of the files with those names beside the weights.
"""

from collections.abc import Iterator
from functools import reduce
from multiprocessing import Pool

import numpy as np
from numpy.typing import NDArray
from scenes import Symbol, scene

Plane = NDArray[np.int16]
Floats = NDArray[np.float32]
Numbers = NDArray[np.int64]
SCENES, STEPS, UNITS = 1400, 16_000, 16
FINEST = 3
CROSS = [(0, 0), (0, -1), (0, 1), (-1, 0), (1, 0)]
WAYS = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1), (1, -1), (-1, 1)]


def squares(plane: Plane) -> Plane:
    """Return the four corners of each square of two by two, in reading order."""
    height, width = plane.shape[0] // 2 * 2, plane.shape[1] // 2 * 2
    return np.stack([plane[y:height:2, x:width:2] for y in (0, 1) for x in (0, 1)])


def halve(plane: Plane) -> Plane:
    """Return the next level of a pyramid."""
    return np.asarray((squares(plane).sum(0) + 2) >> 2, np.int16)


def tiles(picture: NDArray[np.uint8]) -> Iterator[tuple[int, list[Plane]]]:
    """Yield each level from the finest tiles' on, with its channels."""
    levels = [picture.astype(np.int16)]
    while min(levels[-1].shape) >= 4:
        levels.append(halve(levels[-1]))
    rows = squares(np.repeat(levels[0][::2], 2, 0)[: len(picture)])
    lows, highs = squares(rows.min(0)).min(0), squares(rows.max(0)).max(0)
    for level in range(FINEST, len(levels)):
        ranges, parts = highs - lows, squares(levels[level - 1])
        lows, highs = squares(lows).min(0), squares(highs).max(0)
        a, b, c, d = squares(levels[level - 2])
        steps = [abs(mean(a, c) - mean(b, d)), abs(mean(a, b) - mean(c, d))]
        steps += [abs(mean(a, d) - mean(b, c))]
        edges = [mean(*squares(own)[[0, 2, 1, 3]]) for own in steps]
        channels = [levels[level], lows, highs, parts.min(0), parts.max(0), mean(*squares(ranges))]
        yield level, [*channels, squares(ranges).min(0), *edges]


def mean(*planes: Plane) -> Plane:
    """Return the mean of 2, 4 or 8 planes, taken two at a time."""
    half = len(planes) // 2
    return (mean(*planes[:half]) + mean(*planes[half:]) + 1) >> 1 if half else planes[0]


def windows(level: int, channels: list[Plane]) -> tuple[NDArray[np.bool_], Floats]:
    """Return which windows are busy, and the network's inputs for those."""
    height, width = channels[0].shape
    means, lows, highs, darkest, lightest, ranges, least, across, down, diagonal = (
        np.pad(channel, 4, "edge") for channel in channels
    )

    def at(plane: Plane, y: int, x: int) -> Plane:
        return plane[4 + y : 4 + y + height, 4 + x : 4 + x + width]

    def smooth(plane: Plane) -> Plane:
        a, b, c = (
            mean(mean(at(plane, y, -1), at(plane, y, 1)), at(plane, y, 0)) for y in (-1, 0, 1)
        )
        return mean(mean(a, c), b)

    def cross(plane: Plane) -> Plane:
        return np.stack([at(plane, *place) for place in CROSS])

    def rays(plane: Plane, pick: np.ufunc) -> Plane:
        def ray(y: int, x: int) -> Plane:
            first = 1 if x and y else 2
            return reduce(pick, (at(plane, y * n, x * n) for n in range(first, first + 3)))

        return np.stack([ray(*way) for way in WAYS])

    light, dark = rays(lightest, np.maximum), rays(darkest, np.minimum)
    calm, edges = rays(ranges, np.minimum), np.stack([smooth(across), smooth(down)])
    grey, activity, evenness = smooth(means), smooth(ranges), cross(ranges).min(0)
    is_busy = (activity >= 6) & (smooth(least) >= activity // 2)
    is_busy &= evenness >= activity // 2
    is_busy &= smooth(diagonal) >= (3 if level == FINEST else 0)
    greys = [smooth(lows), smooth(darkest), smooth(lightest), cross(means).min(0)]
    greys += [cross(means).max(0), light.min(0), mean(*light), dark.max(0), mean(*dark)]
    steps = [edges.min(0), edges.max(0), smooth(diagonal), activity, smooth(least), evenness]
    steps += [cross(ranges).max(0), np.ptp(cross(lows), 0), np.ptp(cross(highs), 0)]
    steps += [calm.max(0), mean(*calm)]
    contrast = (smooth(highs) - smooth(lows))[is_busy] + 2.0
    relative = [plane[is_busy] / contrast for plane in [own - grey for own in greys] + steps]
    absolute = [contrast / (contrast + 40), grey[is_busy] / 255]
    absolute += [np.full_like(contrast, level == own) for own in (FINEST, FINEST + 1)]
    return is_busy, np.clip(np.stack(relative + absolute, 1), -2, 2).astype(np.float32)


def labels(level: int, shape: tuple[int, ...], symbols: list[Symbol], first: int) -> Numbers:
    """Return 0 for clutter, a symbol's number near its middle if it suits the level, or else -1."""
    side, marks = 1 << level, np.zeros(shape, np.int64)
    down, across = (np.indices(shape) + 0.5) * side
    for number, (x, y, narrow, wide) in enumerate(symbols, first):
        distance = np.hypot(across - x, down - y)
        marks[(distance < 0.75 * wide + side) & (marks == 0)] = -1
        if (narrow >= 3 * side or level == FINEST) and narrow < 7.5 * side:
            marks[distance < max(0.25 * narrow, 0.75 * side)] = number
    return marks


def examples(seed: int) -> list[tuple[Floats, Numbers]]:
    """Return the inputs and labels of one scene, and of a close crop of one of its symbols."""
    rng = np.random.default_rng(seed)
    pictures, result = [scene(rng)], []
    for x, y, narrow, wide in pictures[0][1][:1]:
        reach = int(wide * rng.uniform(0.5, 0.7))
        crop = pictures[0][0][y - reach : y + reach, x - reach : x + reach]
        pictures.append((crop, [(reach, reach, narrow, wide)]))
    for view, (picture, symbols) in enumerate(pictures):
        for level, channels in tiles(picture):
            is_busy, inputs = windows(level, channels)
            marks = labels(level, is_busy.shape, symbols, 100 * seed + 50 * view + 1)[is_busy]
            # The fine levels have far more clutter than is needed.
            is_drawn = rng.random(len(marks)) < 0.3 * (level - FINEST + 1)
            is_kept = (marks > 0) | (marks == 0) & is_drawn
            result.append((inputs[is_kept], marks[is_kept]))
    return result


def fit(inputs: Floats, marks: Numbers) -> list[Floats]:
    """Return the layers, by Adam. Of a symbol's windows, only the best need score well."""
    rng, centre, scale = np.random.default_rng(0), inputs.mean(0), inputs.std(0)
    order = np.argsort(marks, kind="stable")
    inputs = (inputs[order] - centre) / scale
    starts = np.append(np.unique(marks[order], return_index=True)[1], len(marks))
    shapes = [(inputs.shape[1], UNITS), (UNITS,), (UNITS,), (1,)]
    layers = [0.2 * rng.standard_normal(shape, np.float32) for shape in shapes]
    moments = [np.zeros((2, *shape), np.float32) for shape in shapes]
    weights, biases, outputs, offset = layers
    for step in range(STEPS):
        chosen = rng.integers(1, len(starts) - 1, (128, 1))
        some = inputs[rng.integers(starts[chosen], starts[chosen + 1], (128, 5))]
        best = (np.maximum(some @ weights + biases, 0) @ outputs).argmax(1)
        batch = np.concatenate(
            [some[np.arange(128), best], inputs[rng.integers(0, starts[1], 2048)]]
        )
        hidden = np.maximum(batch @ weights + biases, 0)
        errors = (0.5 + np.tanh((hidden @ outputs + offset) / 2) / 2) / 128
        errors[:128] -= 1 / 128
        back = np.outer(errors, outputs) * (hidden > 0)
        slopes = [batch.T @ back + 5e-4 * weights, back.sum(0)]
        slopes += [hidden.T @ errors + 5e-4 * outputs, errors.sum(keepdims=True)]
        for layer, slope, (first, second) in zip(layers, slopes, moments, strict=True):
            first += 0.1 * (slope - first)
            second += 0.01 * (slope * slope - second)
            layer -= 0.02 * (1 - step / STEPS) * first / (np.sqrt(second) + 1e-6)
    return [weights / scale[:, None], biases - centre / scale @ weights, outputs, offset]


def main() -> None:
    """Print the weights as Rust."""
    with Pool() as pool:
        parts = [part for own in pool.map(examples, range(SCENES)) for part in own]
    inputs, marks = (np.concatenate(own) for own in zip(*parts, strict=True))
    weights, biases, outputs, offset = (
        np.round(256 * layer).astype(int).tolist() for layer in fit(inputs, marks)
    )
    print("//! In 256ths. Written by `benches/texture/fit.py`.\n")
    print(f"#[rustfmt::skip]\npub(super) const WEIGHTS: [[i16; {UNITS}]; {len(weights)}] = [")
    print(*(f"    {row}," for row in weights), "];", sep="\n")
    for name, row in ("BIASES", biases), ("OUTPUTS", outputs):
        print(f"#[rustfmt::skip]\npub(super) const {name}: [i16; {UNITS}] =\n    {row};")
    print(f"pub(super) const OFFSET: i16 = {offset[0]};")


if __name__ == "__main__":
    main()
