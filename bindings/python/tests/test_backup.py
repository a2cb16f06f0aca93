import random

import pytest

import qrmend
from support import grey

FILE = random.Random(1).randbytes(3000)


@pytest.fixture(scope="module")
def pdf():
    return qrmend.backup(FILE, name="keys.tar", module="1mm", redundancy=50)


def test_a_file_comes_back_without_its_first_page(pdf):
    restored = qrmend.restore([b"a broken scan", pdf], pages="2-", backup="keys.tar")
    assert (restored.data, restored.name, len(restored.warnings)) == (FILE, "keys.tar", 1)
    assert restored.codes_needed <= restored.codes_read < restored.codes


def test_a_refusal_tells_why(pdf):
    with pytest.raises(qrmend.UnreadableError, match="too little is left"):
        qrmend.restore(pdf, pages=1)
    with pytest.raises(ValueError, match="choose one with backup="):
        qrmend.restore(pdf, pages=1, backup="another")
    with pytest.raises(qrmend.UnreadableError, match="no code of a qrmend backup"):
        qrmend.restore(grey())
    with pytest.raises(qrmend.EncodeError, match="redundancy"):
        qrmend.backup(FILE, redundancy=99)
