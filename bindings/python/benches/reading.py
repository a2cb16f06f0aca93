"""Races qrmend, the zxing-cpp wheel and pyzbar on the arrays of a suite, group by group.

A suite is a folder of pictures with a `manifest.jsonl` that lists each one's group and codes.
"""

import argparse
import json
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

import numpy as np
import zxingcpp
from PIL import Image
from pyzbar import pyzbar

import qrmend

ROUNDS = 3

READERS: dict[str, Callable[[np.ndarray], list[str | None]]] = {
    "qrmend": lambda array: [found.text for found in qrmend.decode(array)],
    "zxing-cpp": lambda array: [
        barcode.text for barcode in zxingcpp.read_barcodes(array, zxingcpp.BarcodeFormat.QRCode)
    ],
    "pyzbar": lambda array: [
        decoded.data.decode() for decoded in pyzbar.decode(array, [pyzbar.ZBarSymbol.QRCODE])
    ],
}


def race(array: np.ndarray, expected: Counter[str]) -> Counter[tuple[str, str]]:
    """Take turns, and give each reader's least CPU time and the codes that it read."""
    seconds = defaultdict(list)
    score: Counter[tuple[str, str]] = Counter()
    for _ in range(ROUNDS):
        for name, read in READERS.items():
            start = time.process_time_ns()
            texts = read(array)
            seconds[name].append(time.process_time_ns() - start)
            score[name, "read"] = (Counter(texts) & expected).total()
            score[name, "ns"] = min(seconds[name])
    return score


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path)
    parser.add_argument("--rgb", action="store_true", help="give colour arrays, not grey ones")
    arguments = parser.parse_args()

    groups: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for line in (arguments.suite / "manifest.jsonl").read_text().splitlines():
        entry = json.loads(line)
        image = Image.open(arguments.suite / entry["file"]).convert("RGB" if arguments.rgb else "L")
        expected = Counter(code.get("text") for code in entry["codes"])
        group = groups[entry["group"]]
        group.update(race(np.array(image), expected))
        group.update({("all", "pictures"): 1, ("all", "codes"): expected.total()})

    print("| group | codes |", " | ".join(READERS), "|")
    for name, group in groups.items():
        pictures = group["all", "pictures"]
        cells = (
            f"{group[reader, 'ns'] / pictures / 1e6:.3g} ms, {group[reader, 'read']}"
            for reader in READERS
        )
        print(f"| {name} | {group['all', 'codes']} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
