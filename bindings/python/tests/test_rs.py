import pickle
import random

import pytest

import qrmend
from qrmend.rs import Codec


def test_the_parity_of_one_is_the_generator():
    assert Codec(4).encode(b"\x01") == bytes([1, 0x0F, 0x36, 0x78, 0x40])


@pytest.mark.parametrize("errors", range(9))
def test_errors_and_erasures_up_to_the_bound(errors):
    chance, codec = random.Random(errors), pickle.loads(pickle.dumps(Codec(parity=16)))
    data = chance.randbytes(100)
    block = bytearray(codec.encode(data))
    assert codec.is_valid(block)
    spoilt = chance.sample(range(len(block)), 16 - errors)
    for position in spoilt:
        block[position] ^= chance.randrange(1, 256)
    correction = codec.decode(block, erasures=spoilt[errors:])
    assert (correction.data, correction.positions) == (data, tuple(sorted(spoilt)))
    assert not codec.is_valid(block)


def test_damage_and_mistakes_raise_differently():
    codec = Codec(4)
    with pytest.raises(qrmend.UnreadableError):
        codec.decode(codec.encode(b"hello"), erasures=range(5))
    with pytest.raises(ValueError, match="not 256"):
        codec.encode(bytes(252))
    with pytest.raises(ValueError, match="1 to 254"):
        Codec(0)
    with pytest.raises(TypeError):
        codec.encode(5)


@pytest.mark.parametrize("convention", ["data_matrix", (0x12D, 1, 1)])
def test_another_convention(convention):
    # "123456" in a Data Matrix symbol.
    codec = pickle.loads(pickle.dumps(Codec(5, convention)))
    assert [*codec.encode(bytes([142, 164, 186]))[3:]] == [114, 25, 5, 88, 102]
