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
FAULTS = {"00.png": OSError("AWS Error SLOW_DOWN"), "01.png": ConnectionResetError()}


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


class Unwell(pyarrow.fs.FSSpecHandler):
    """Fails once on 00.png and on 01.png, as stores do, and takes the worker down on 02.png."""

    def open_input_stream(self, path):
        name = Path(path).name
        if name == "02.png":
            os.kill(os.getpid(), signal.SIGKILL)
        if name in FAULTS and not (FOLDER / name).exists():
            (FOLDER / name).touch()
            raise FAULTS[name]
        return super().open_input_stream(path)


class Paired(pyarrow.fs.FSSpecHandler):
    """Opens no file until two workers have come for one."""

    def open_input_stream(self, path):
        (FOLDER / "workers" / str(os.getpid())).touch()
        wait_for(lambda: len(os.listdir(FOLDER / "workers")) > 1)
        return super().open_input_stream(path)


def stored(handler):
    return pyarrow.fs.PyFileSystem(handler(LocalFileSystem()))


def kill_the_victim():
    wait_for((FOLDER / "victim").is_symlink)
    # While this node is held up, the other must take on work.
    wait_for(lambda: len({*(FOLDER / "opened").read_text().split()[1::2]}) == 2)
    os.kill(int(os.readlink(FOLDER / "victim")), signal.SIGKILL)


with two_nodes(), ThreadPoolExecutor() as threads:
    killing = threads.submit(kill_the_victim)
    files = sorted(ARCHIVE.glob("*.png"))
    codes = read_codes(files, filesystem=stored(Watched), files_per_task=4)
    codes.write_parquet(FOLDER / "killed")
    killing.result()

    os.chdir(FOLDER)
    paths = ["mixed", "absent.png", (FOLDER / "by uri").as_uri()]
    read_codes(paths, files_per_task=5, max_megapixels=1).write_parquet(FOLDER / "mixed codes")

    items = [{"path": str(file), "box": n, "status": "new"} for n, file in enumerate(files[:6])]
    listed = ray.data.from_items(items, override_num_blocks=1)
    read_codes(listed, files_per_task=2).write_parquet(FOLDER / "listed")

    (FOLDER / "empty").mkdir()
    (FOLDER / "empty columns").write_text(" ".join(read_codes("empty").schema().names))

    (FOLDER / "workers").mkdir()
    options = {"workers": 2, "ray_remote_args": {"memory": 2**20}}
    codes = read_codes(files[:4], filesystem=stored(Paired), files_per_task=2, **options)
    codes.write_parquet(FOLDER / "paired")

    read_codes(files[:4], filesystem=stored(Unwell)).write_parquet(FOLDER / "unwell")
