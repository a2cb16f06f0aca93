"""Threads, signals and panics, and the command."""

import inspect
import os
import signal
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import qrmend
from support import URL, grey, ruined, texts

COMMAND = os.path.join(sysconfig.get_path("scripts"), "qrmend")


def test_threads_get_their_own_results():
    messages = [str(number) for number in range(24)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(texts, map(grey, messages))) == [[text] for text in messages]


def test_other_threads_run_during_a_read():
    array, gate, ran = np.tile(ruined(), (2, 2)), threading.Lock(), []
    gate.acquire()
    thread = threading.Thread(target=lambda: ran.append(gate.acquire()))
    interval = sys.getswitchinterval()
    # Now only a thread that gives up the GIL lets another have it.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        gate.release()
        qrmend.decode(array)
        assert ran
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_ctrl_c_stops_a_read_in_its_midst():
    array = np.tile(ruined(), (12, 12))
    calls = []

    def press_ctrl_c_the_third_time(number, frame):
        # Had the read run to its end, the signals would have come as one.
        if frame.f_code.co_name == "readings":
            calls.append(number)
            if len(calls) == 3:
                raise KeyboardInterrupt

    handler = signal.signal(signal.SIGALRM, press_ctrl_c_the_third_time)
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        with pytest.raises(KeyboardInterrupt):
            qrmend.decode(array, effort="max")
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
    assert texts(grey(), effort="max") == [URL]


def test_ctrl_c_stops_a_wait_on_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "camera")
    script = """
import signal, qrmend
signal.signal(signal.SIGINT, signal.default_int_handler)
qrmend.decode("camera")
"""
    arguments = [sys.executable, "-c", script]
    with (
        subprocess.Popen(arguments, cwd=tmp_path, stderr=subprocess.PIPE) as python,
        open(tmp_path / "camera", "wb"),
    ):
        python.send_signal(signal.SIGINT)
        assert python.communicate(timeout=60)[1].endswith(b"KeyboardInterrupt\n")


def test_a_panic_is_an_ordinary_exception(capfd):
    with pytest.raises(qrmend.InternalError, match=r"bug in qrmend.*call\.rs.*as was asked"):
        qrmend._native.provoke_panic()
    assert capfd.readouterr().err == ""
    assert texts(grey()) == [URL]


def test_all_that_is_public_has_a_docstring():
    for name in set(qrmend.__all__) - {"Source"}:
        item = getattr(qrmend, name)
        members = [value for key, value in vars(item).items() if not key.startswith("_")]
        for each in [item, *filter(inspect.isfunction, members)]:
            assert each.__doc__, each


def test_the_command(tmp_path):
    def run(*arguments):
        done = subprocess.run([COMMAND, *arguments], cwd=tmp_path, capture_output=True)
        return done.returncode, done.stdout

    assert run("encode", URL, "-o", b"\xff.png") == (0, b"")
    assert run("decode", "--raw", b"\xff.png") == (0, URL.encode())
    assert run("decode", "absent.png") == (2, b"")
    assert run("--version") == (0, f"qrmend {qrmend.__version__}\n".encode())
