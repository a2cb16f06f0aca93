"""Measures the pages a second that one and two Ray workers read from a folder, into Parquet.

Each file in the folder is one page.
"""

import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from cluster import run_isolated, two_nodes

# For each worker, so that both jobs take as long, and each has many tasks.
PAGES = 800


def measure(folder: Path) -> None:
    from qrmend.ray import read_codes

    files = sorted(folder.iterdir())

    def job(pages: int, workers: int) -> str:
        paths = [files[number % len(files)] for number in range(pages)]
        with tempfile.TemporaryDirectory() as output:
            start = time.perf_counter()
            read_codes(paths, workers=workers).write_parquet(output)
            rate = len(paths) / (time.perf_counter() - start)
            size = sum(file.stat().st_size for file in Path(output).iterdir()) / len(paths)
        return f"{workers} workers: {rate:.1f} pages a second, {size:.0f} bytes of Parquet a page"

    with two_nodes():
        # This one starts the workers.
        job(128, workers=2)
        results = [job(PAGES * workers, workers) for workers in (2, 1)]
    print(*results, sep="\n")


if __name__ == "__main__":
    if sys.argv[1] == "--isolated":
        measure(Path(sys.argv[2]))
    else:
        run_isolated(__file__, "--isolated", sys.argv[1], timeout=300)
