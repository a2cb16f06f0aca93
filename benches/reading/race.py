"""Times qrmend's wheel beside zxing-cpp's: in one process, on one thread, on the same grey pixels.

    pip install ./bindings/python zxing-cpp numpy pillow
    python benches/reading/race.py FOLDER...

Each folder that holds pictures, at any depth, gets a line. A picture's shortest time counts.
"""

import sys
import time
from collections import defaultdict
from collections.abc import Callable, Sized
from importlib.metadata import version
from pathlib import Path

import numpy as np
import zxingcpp
from numpy.typing import NDArray
from PIL import Image, ImageOps

import qrmend

ROUNDS = 3
Pixels = NDArray[np.uint8]
FAMILY = (
    zxingcpp.BarcodeFormat.QRCode,
    zxingcpp.BarcodeFormat.MicroQRCode,
    zxingcpp.BarcodeFormat.RMQRCode,
)
READERS: list[Callable[[Pixels], Sized]] = [
    lambda pixels: zxingcpp.read_barcodes(pixels, formats=FAMILY),
    lambda pixels: qrmend.decode(pixels, effort="fast"),
    lambda pixels: qrmend.decode(pixels, effort="normal"),
]


def race(path: Path) -> NDArray[np.float64]:
    """Return each reader's count of codes and its seconds, taken in alternation."""
    pixels = np.asarray(ImageOps.exif_transpose(Image.open(path)).convert("L"))
    results = np.full((len(READERS), 2), np.inf)
    for _ in range(ROUNDS):
        for result, read in zip(results, READERS, strict=True):
            start = time.thread_time()
            count = len(read(pixels))
            result[:] = count, min(result[1], time.thread_time() - start)
    return results


def main() -> None:
    """Print a line for each folder."""
    folders: defaultdict[Path, list[Path]] = defaultdict(list)
    for top in sys.argv[1:] or sys.exit(__doc__):
        for path in sorted(Path(top).rglob("*")):
            if path.suffix.lower() in {".png", ".jpg", ".jpeg", ".webp"}:
                folders[path.parent].append(path)
    print(f"codes read by zxing-cpp {version('zxing-cpp')}, fast and normal; its time; our shares")
    for folder, paths in folders.items():
        counts, seconds = np.sum([race(path) for path in paths], axis=0).T
        reads = "".join(f"{count:6.0f}" for count in counts)
        shares = "".join(f"{own / seconds[0]:7.2f}" for own in seconds[1:])
        print(f"{reads}{1e3 * seconds[0] / len(paths):8.2f} ms{shares}  {folder}")


if __name__ == "__main__":
    main()
