"""The jobs of `test_ray.py`, which leave their results in the folder that they are given."""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pyarrow.fs
import ray
from fsspec.implementations.local import LocalFileSystem

from cluster import two_nodes
from qrmend.ray import read_codes

FOLDER = Path(sys.argv[1])
ARCHIVE = FOLDER / "archive"
PATIENCE = 300


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.05)


class Watched(pyarrow.fs.FSSpecHandler):
    """Logs who opens each file. The first worker to open 06.png gives its id, and waits to die."""

    def open_input_stream(self, path):
        with open(FOLDER / "opened", "a") as log:
            print(Path(path).name, ray.get_runtime_context().get_node_id(), file=log)
        if path.endswith("06.png") and not (FOLDER / "victim").is_symlink():
            (FOLDER / "victim").symlink_to(str(os.getpid()))
            time.sleep(PATIENCE)
        return super().open_input_stream(path)


def kill_the_victim():
    wait_for((FOLDER / "victim").is_symlink)
    # While this node is held up, the other must take on work.
    wait_for(lambda: len({*(FOLDER / "opened").read_text().split()[1::2]}) == 2)
    os.kill(int(os.readlink(FOLDER / "victim")), signal.SIGKILL)


with two_nodes(), ThreadPoolExecutor() as threads:
    killing = threads.submit(kill_the_victim)
    watched = pyarrow.fs.PyFileSystem(Watched(LocalFileSystem()))
    codes = read_codes(sorted(ARCHIVE.glob("*.png")), filesystem=watched, files_per_task=4)
    codes.write_parquet(FOLDER / "killed")
    killing.result()

    os.chdir(FOLDER)
    paths = ["mixed", "absent.png", (FOLDER / "by uri").as_uri()]
    read_codes(paths, files_per_task=5, max_megapixels=1).write_parquet(FOLDER / "mixed codes")

    listed = ray.data.from_items([{"path": str(ARCHIVE / "00.png")}])
    read_codes(listed).union(read_codes([])).write_parquet(FOLDER / "listed")
