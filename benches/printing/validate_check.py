"""Holds the verdicts of `qrmend check` against what zxing-cpp reads, over suites of pictures.

A suite is a folder with a manifest.jsonl, each line of which names a `file`. This needs the
packages zxing-cpp and pillow.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import zxingcpp
from PIL import Image, ImageOps, UnidentifiedImageError

LEAST_SHARE = 0.97
COLUMNS = ["pictures", "passed", "passed and read", "failed", "failed but read"]
FORMATS = zxingcpp.barcode_formats_from_str("QRCode,MicroQRCode,RMQRCode")


def count_by_zxing(picture: Path) -> int | None:
    """The codes that it reads at its defaults on a white page, or None if Pillow cannot open it."""
    try:
        with Image.open(picture) as opened:
            if getattr(opened, "n_frames", 1) > 1 and opened.format != "MPO":
                return None
            upright = ImageOps.exif_transpose(opened)
            if upright.has_transparency_data:
                page = Image.new("RGBA", upright.size, "white")
                upright = Image.alpha_composite(page, upright.convert("RGBA"))
            grey = upright.convert("L")
    except (UnidentifiedImageError, OSError, Image.DecompressionBombError):
        return None
    return len(zxingcpp.read_barcodes(grey, formats=FORMATS))


def pictures_with_codes(suite: Path) -> list[Path]:
    lines = (suite / "manifest.jsonl").read_text().splitlines()
    entries = [json.loads(line) for line in lines]
    return [suite / entry["file"] for entry in entries if entry["codes"] and "file" in entry]


def verdicts(qrmend: str, pictures: list[Path]) -> list[dict[str, Any]]:
    command = [qrmend, "check", "--json", *map(str, pictures)]
    checked = subprocess.run(command, capture_output=True, check=False)
    return [json.loads(line) for line in checked.stdout.splitlines()]


def validate(qrmend: str, suite: Path, counts: dict[str, int | None]) -> Counter[str]:
    pictures = pictures_with_codes(suite)
    for picture in pictures:
        if str(picture) not in counts:
            counts[str(picture)] = count_by_zxing(picture)
    pictures = [picture for picture in pictures if counts[str(picture)] is not None]
    tally: Counter[str] = Counter(pictures=len(pictures))
    for picture, verdict in zip(pictures, verdicts(qrmend, pictures), strict=True):
        # A picture counts as read only if zxing-cpp reads as many codes in it as we do.
        is_read = (counts[str(picture)] or 0) >= max(1, len(verdict["symbols"]))
        if verdict["pass"]:
            tally.update({"passed": 1, "passed and read": is_read})
            if not is_read:
                print(f"passed but not read: {picture}", file=sys.stderr)
        else:
            tally.update({"failed": 1, "failed but read": is_read})
    return tally


def print_row(name: str, cells: list[str]) -> None:
    print("|", " | ".join([name, *cells]), "|", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qrmend", help="the program to test")
    parser.add_argument("suites", nargs="+", type=Path)
    parser.add_argument("--cache", type=Path, help="a file in which to keep zxing-cpp's results")
    arguments = parser.parse_args()
    cache = arguments.cache
    counts = json.loads(cache.read_text()) if cache and cache.exists() else {}

    print_row("suite", COLUMNS)
    print_row("---", ["---"] * len(COLUMNS))
    total: Counter[str] = Counter()
    for suite in arguments.suites:
        tally = validate(arguments.qrmend, suite, counts)
        print_row(suite.name, [str(int(tally[column])) for column in COLUMNS])
        total.update(tally)
        if cache:
            cache.write_text(json.dumps(counts))
    print_row("all", [str(int(total[column])) for column in COLUMNS])
    return 0 if total["passed and read"] >= LEAST_SHARE * total["passed"] > 0 else 1


if __name__ == "__main__":
    sys.exit(main())
