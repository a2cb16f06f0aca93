"""A restorer that follows docs/backup-format.md step by step, and shares no code with qrmend."""

import base64
import gzip
import hashlib
from collections.abc import Iterable
from functools import cache, reduce
from operator import xor

DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
ORDER = sorted(range(700), key=lambda position: position % 120)


@cache
def byte_product(a: int, b: int) -> int:
    product = 0
    for bit in reversed(range(8)):
        product = product << 1 ^ (0x11D if product & 0x80 else 0) ^ (a if b >> bit & 1 else 0)
    return product


def times(p: int, q: int) -> int:
    (a, b), (c, d) = divmod(p, 256), divmod(q, 256)
    high = byte_product(a, c) ^ byte_product(a, d) ^ byte_product(b, c)
    return high << 8 | byte_product(byte_product(a, c), 0x20) ^ byte_product(b, d)


def inverse(word: int) -> int:
    """The word to the power 2 + 4 + ... + 2^15."""
    result = 1
    for _ in range(15):
        word = times(word, word)
        result = times(result, word)
    return result


def packed(text: str) -> bytes:
    values = [DIGITS.index(character) for character in text]
    bits = "".join(f"{45 * a + b:011b}" for a, b in zip(values[::2], values[1::2], strict=True))
    return int(bits + "0000", 2).to_bytes(699, "big") + b"\xec"


def unpacked(body: bytes) -> str:
    bits = "".join(f"{byte:08b}" for byte in body)
    pairs = (divmod(int(bits[11 * pair :][:11], 2), 45) for pair in range(508))
    return "".join(DIGITS[a] + DIGITS[b] for a, b in pairs)


def places(number: int, column: int) -> tuple[int, int]:
    word = (column + 143 * number) % 350
    return ORDER[2 * word], ORDER[2 * word + 1]


def interpolate(bodies: dict[int, bytes], number: int) -> bytes:
    weights = {}
    for j in bodies:
        above = reduce(times, (number ^ m for m in bodies if m != j), 1)
        below = reduce(times, (j ^ m for m in bodies if m != j), 1)
        weights[j] = times(above, inverse(below))
    body = bytearray(700)
    for column in range(350):
        terms = []
        for j, weight in weights.items():
            high, low = places(j, column)
            terms.append(times(bodies[j][high] << 8 | bodies[j][low], weight))
        high, low = places(number, column)
        body[high], body[low] = divmod(reduce(xor, terms), 256)
    return bytes(body)


def restore(symbols: Iterable[bytes]) -> bytes:
    """The file, from the contents of enough symbols of one backup."""
    bodies = {}
    for symbol in symbols:
        is_data = len(symbol) == 1038
        label = (symbol[:22] if is_data else symbol[700:]).decode()
        bodies[int(label[18:], 32)] = packed(symbol[22:].decode()) if is_data else symbol[:700]
    needed = int(label[10:13], 32)
    known = dict(list(bodies.items())[:needed])
    data = (bodies.get(number) or interpolate(known, number) for number in range(needed))
    stream = base64.b32decode("".join(map(unpacked, data)))
    file = gzip.decompress(stream)
    comment = stream[10:].split(b"\0")[1]
    if hashlib.sha256(file).hexdigest().encode() != comment.rstrip():
        raise ValueError("the file does not have its hash")
    if hashlib.sha256(label[10:18].encode() + stream).hexdigest()[:6].upper() != label[4:10]:
        raise ValueError("the stream does not have its id")
    return file
