"""Takes backups through poppler, a simulated office and zbarimg. Fails if a file is not restored.

Usage: trial.py QRMEND [FOLDER]. The folder keeps the pictures.
"""

import hashlib
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import from_the_format
import numpy as np
import office
from PIL import Image

SAMPLES = Path(__file__).parents[2] / "tests/paper"
NAME = "clés (1) $x.tar"


def run(*command: str | Path, folder: Path | None = None) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, cwd=folder, capture_output=True, check=False)


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


class Trial:
    """A backup of a random file, in a folder of its own."""

    def __init__(self, qrmend: Path, folder: Path, size: int, *options: str) -> None:
        self.qrmend, self.folder, self.pdf = qrmend, folder, folder / "pages.pdf"
        self.rng = np.random.default_rng(size)
        self.file = self.rng.bytes(size)
        folder.mkdir(parents=True)
        (folder / NAME).write_bytes(self.file)
        command = [str(qrmend), "backup", "-q", NAME, "-o", self.pdf.name, *options]
        subprocess.run(command, cwd=folder, check=True)

    def page(self, number: int) -> Image.Image:
        return office.printed(self.pdf, number, self.rng)

    def keep(self, picture: Image.Image, name: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        picture.save(path, quality=80, compress_level=1)
        return path

    def symbols(self, path: Path) -> list[dict[str, Any]]:
        return list(json.loads(run(self.qrmend, "decode", "--json", path).stdout)["symbols"])

    def restores(self, scans: Path, what: str) -> str:
        result = run(self.qrmend, "restore", scans, "-o", "-")
        words = result.stderr.decode().strip()
        require(result.stdout == self.file, f"{what}: {words.rpartition('; of ')[2]}")
        return words


def without_qrmend(trial: Trial) -> None:
    pages = run("pdftotext", "-layout", trial.pdf, "-").stdout.decode().split("\f")[:-1]
    facts = [NAME, f"{len(trial.file)} bytes", hashlib.sha256(trial.file).hexdigest(), "restore"]
    for number, text in enumerate(pages, 1):
        has_facts = all(fact in text for fact in [*facts, f"page {number} of {len(pages)}"])
        has_date = re.search(r"\d{4}-\d\d-\d\d", text) is not None
        require(has_facts and has_date, f"page {number} says what it is")
    run("pdftoppm", "-gray", "-png", "-r", "300", trial.pdf, "page", folder=trial.folder)
    follow_the_page(trial, trial.folder, ["zbarimg"])


def follow_the_page(trial: Trial, scans: Path, programs: list[str]) -> None:
    """Runs the lines on the page that start with these programs."""
    text = run("pdftotext", "-layout", trial.pdf, "-").stdout.decode()
    lines = [re.findall(f"{program} .*", text)[0] for program in programs]
    result = run("sh", "-ec", "\n".join(lines), folder=scans)
    is_restored = result.returncode == 0 and (scans / "restored").read_bytes() == trial.file
    require(is_restored, f"in {scans.name}: {'; '.join(lines)}")


def without_qrmend_from_scans(trial: Trial) -> None:
    sheet = trial.page(1)
    for name in ["first", "second"]:
        scans = trial.keep(office.scanned(sheet, 300, trial.rng), f"scans/{name}.png").parent
    follow_the_page(trial, scans, ["convert", "zbarimg"])


def by_the_format_alone(trial: Trial) -> None:
    contents = [bytes.fromhex(symbol["hex"]) for symbol in trial.symbols(trial.pdf)]
    restored = from_the_format.restore(contents[len(contents) * 3 // 10 :])
    require(restored == trial.file, "a restorer written from the format, with 30% lost")
    with Image.open(SAMPLES / "format-1-last-rows.png") as sample:
        large = sample.resize((4 * sample.width, 4 * sample.height), Image.Resampling.NEAREST)
    symbols = trial.symbols(trial.keep(large, "sample.png"))
    restored = from_the_format.restore(bytes.fromhex(symbol["hex"]) for symbol in symbols)
    require(len(restored) == 16_000, "the same, on the frozen sample")


def with_a_page_lost(trial: Trial) -> None:
    for number in [1, 3, 4, 5]:
        sheet = trial.page(number)
        office.blot(sheet, trial.rng)
        trial.keep(office.scanned(sheet, 300, trial.rng), f"scans/{number}.jpg")
        trial.keep(office.photographed(sheet, trial.rng), f"photos/{number}.jpg")
    trial.restores(trial.folder / "scans", "one page of five lost and four blotted, at 300 dpi")
    trial.restores(trial.folder / "photos", "the same, by phone")


def with_no_symbol_whole(trial: Trial) -> None:
    scale = office.PRINTER_DPI / 72
    corners = (np.array(symbol["corners"]) * scale for symbol in trial.symbols(trial.pdf))
    boxes = [(first[0], first[1], far[0], far[1]) for first, _, far, _ in corners]
    sheet = trial.page(1)
    office.scrape(sheet, boxes, 0.24, trial.rng)
    for name, picture in [
        ("scan.jpg", office.scanned(sheet, 300, trial.rng)),
        ("photo.jpg", office.photographed(sheet, trial.rng)),
    ]:
        words = trial.restores(trial.keep(picture, name), f"every symbol scraped, {name}")
        require(", 0 were read whole" in words, "no symbol read by itself")


def dense(trial: Trial) -> None:
    scan = trial.keep(office.scanned(trial.page(1), 600, trial.rng), "scan.jpg")
    trial.restores(scan, f"{len(trial.file)} bytes on one page, at 600 dpi")


def main(qrmend: Path, folder: Path) -> None:
    two_pages = Trial(qrmend, folder / "plain", 40_000)
    without_qrmend(two_pages)
    by_the_format_alone(two_pages)
    with_a_page_lost(Trial(qrmend, folder / "lost", 106_000))
    one_page = Trial(qrmend, folder / "single", 20_800)
    without_qrmend_from_scans(one_page)
    with_no_symbol_whole(one_page)
    dense(Trial(qrmend, folder / "dense", 84_900, "--module", "0.17mm"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), Path([*sys.argv, scratch][2]).resolve())
