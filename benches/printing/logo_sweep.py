"""Writes seeded codes with logos and shapes, and counts those that other readers read.

It needs the packages zxing-cpp and pillow, and the programs zbarimg, pdftoppm and rsvg-convert.
"""

import argparse
import random
import string
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import zxingcpp
from PIL import Image, ImageDraw, ImageFont

SHAPES = ["square", "rounded", "dots"]
LOGOS = ["black", "colour", "noise", "disc", "word", "checker", "target"]
INKS = ["000000", "000000", "1A237E", "1B5E20", "7B1FA2"]
ZBAR_SHARE = 0.95


def draw_logo(kind: str, chance: random.Random) -> Image.Image:
    """A logo of one kind. `checker` looks like modules, and `target` like a finder."""
    side = 210
    colour = (chance.randrange(256), chance.randrange(256), chance.randrange(256))
    if kind == "noise":
        noise = Image.frombytes("RGB", (30, 30), chance.randbytes(30 * 30 * 3))
        return noise.resize((side, side), Image.Resampling.NEAREST)
    logo = Image.new("RGBA", (side, side))
    pen = ImageDraw.Draw(logo)
    if kind == "black":
        pen.rectangle((0, 0, side, side), "black")
    elif kind == "colour":
        pen.rectangle((0, 0, chance.randint(70, side), chance.randint(70, side)), colour)
    elif kind == "disc":
        pen.ellipse((0, 0, side, side), colour)
        pen.text((105, 105), "Q", "white", ImageFont.load_default(150), "mm")
    elif kind == "word":
        pen.text((105, 105), "Brand", colour, ImageFont.load_default(70), "mm")
    elif kind == "checker":
        for x in range(0, side, 30):
            for y in range(x % 60, side, 60):
                pen.rectangle((x, y, x + 29, y + 29), "black")
    else:
        for inset, fill in [(0, "black"), (30, "white"), (60, "black")]:
            pen.ellipse((inset, inset, side - inset, side - inset), fill)
    return logo


def choose_text(chance: random.Random) -> str:
    length = round(4 * 150 ** chance.random())
    start, alphabet = chance.choice(
        [
            ("https://example.org/", string.ascii_letters + string.digits + "/-"),
            ("", string.digits),
            ("ID ", string.ascii_uppercase + string.digits),
            ("Grüße ", string.ascii_lowercase + " "),
        ]
    )
    return start + "".join(chance.choices(alphabet, k=length))


def choose_flags(chance: random.Random) -> dict[str, str]:
    flags = {
        "--shape": chance.choice(SHAPES),
        "--logo-size": str(chance.randint(8, 45)),
        "--size": str(chance.randint(3, 10)),
        "--foreground": chance.choice(INKS),
    }
    for flag, values, share in [
        ("--finder-shape", SHAPES, 0.4),
        ("--finder-color", ["B71C1C", "0D47A1"], 0.25),
        ("--level", list("LMQH"), 0.3),
    ]:
        if chance.random() < share:
            flags[flag] = chance.choice(values)
    return flags


def as_png(drawing: Path) -> Path:
    """Other programs turn vectors into pixels, as many as the PNG would have."""
    if drawing.suffix == ".png":
        return drawing
    png = drawing.with_suffix(".png")
    if drawing.suffix == ".pdf":
        stem = png.with_suffix("")
        subprocess.run(["pdftoppm", "-r", "72", "-png", "-singlefile", drawing, stem], check=True)
    else:
        subprocess.run(["rsvg-convert", "-o", png, drawing], check=True)
    return png


def readers_of(png: Path, text: str, qrmend: str) -> dict[str, bool]:
    by_zxing = zxingcpp.read_barcodes(Image.open(png).convert("L"))
    zbar = ["zbarimg", "--nodbus", "-q", "--raw", "-Sdisable", "-Sqrcode.enable", str(png)]
    by_zbar = subprocess.run(zbar, capture_output=True, check=False)
    checked = subprocess.run([qrmend, "check", png], capture_output=True, check=False)
    return {
        "zxing-cpp": any(barcode.text == text for barcode in by_zxing),
        "ZBar": by_zbar.stdout == text.encode() + b"\n",
        "check": checked.returncode == 0,
    }


def sweep(qrmend: str, count: int, seed: int, folder: Path) -> Counter[str]:
    tally: Counter[str] = Counter()
    while tally["written"] < count:
        number = tally["written"] + tally["refused"]
        chance = random.Random(f"{seed} {number}")
        kind, text, flags = chance.choice(LOGOS), choose_text(chance), choose_flags(chance)
        logo = folder / f"{number}-logo.png"
        draw_logo(kind, chance).save(logo)
        drawing = folder / f"{number}.{chance.choice(['png', 'png', 'png', 'svg', 'pdf'])}"
        options = [f"{flag}={value}" for flag, value in flags.items()]
        command = [qrmend, "encode", text, f"--logo={logo}", f"--output={drawing}", *options]
        written = subprocess.run(command, capture_output=True, text=True, check=False)
        if "the largest that fits" in written.stderr:
            tally["refused"] += 1
            continue
        written.check_returncode()
        tally["written"] += 1
        tally["with a warning"] += "warning" in written.stderr
        results = readers_of(as_png(drawing), text, qrmend)
        tally.update(reader for reader, has_read in results.items() if has_read)
        if missed := [reader for reader, has_read in results.items() if not has_read]:
            symbol = written.stderr.split(";")[0].removeprefix("qrmend: ")
            print(f"{drawing.name}: {', '.join(missed)} missed {kind}, {symbol},", *options)
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qrmend", help="the program to test")
    parser.add_argument("--count", type=int, default=500, help="codes to write")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the pictures")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        tally = sweep(arguments.qrmend, arguments.count, arguments.seed, folder)
    for name in ["refused", "written", "with a warning", "zxing-cpp", "ZBar", "check"]:
        print(f"{name}: {tally[name]}")
    written = tally["written"]
    holds = tally["zxing-cpp"] == tally["check"] == written
    return 0 if holds and tally["ZBar"] >= ZBAR_SHARE * written else 1


if __name__ == "__main__":
    sys.exit(main())
