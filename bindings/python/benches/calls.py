"""Measures what a call costs beyond its scan, and what a second thread gains."""

import statistics
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import qrmend
from qrmend import _native

CODE = np.array(qrmend.encode("https://example.org").to_picture(scale=4).to_pil().convert("L"))


def microseconds(*jobs: Callable[[], object]) -> list[float]:
    """Take turns, and give each job's median CPU time."""
    rounds = [
        [timeit.timeit(job, timer=time.thread_time, number=100) * 1e4 for job in jobs]
        for _ in range(101)
    ]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def overhead() -> None:
    # An array this small is not searched, so a call on it is all overhead.
    speck = np.full((1, 1), 255, np.uint8)
    reader = _native.Reader()
    empty, crossing, whole, native = microseconds(
        lambda: qrmend.decode(speck),
        lambda: reader.read_array(speck),
        lambda: qrmend.decode(CODE),
        lambda: reader.read_array(CODE),
    )
    print(f"overhead with no result: {empty:.1f} µs")
    print(f"overhead with one result: {whole - (native - crossing):.1f} µs of {whole:.1f} µs")


def threads() -> None:
    frame = np.random.default_rng(0).normal(200, 4, (720, 1280)).astype(np.uint8)
    frame[200:464, 500:764] = CODE.repeat(2, 0).repeat(2, 1)

    def read_frames(count: int) -> None:
        for _ in range(count):
            if not qrmend.decode(frame):
                raise AssertionError("the frame did not read")

    def seconds(workers: int) -> float:
        with ThreadPoolExecutor(workers) as pool:
            start = time.perf_counter()
            list(pool.map(read_frames, [600 // workers] * workers))
            return time.perf_counter() - start

    gains = sorted(seconds(1) / seconds(2) for _ in range(15))
    print(f"two threads on 720p frames: {gains[7]:.2f}× one ({gains[0]:.2f} to {gains[-1]:.2f})")


if __name__ == "__main__":
    overhead()
    threads()
