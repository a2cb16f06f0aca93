"""Reed–Solomon over GF(256), as QR codes or other standards have it, for any data.

A block with r parity bytes survives t wrong bytes and e erased ones while 2t + e ≤ r.

    codec = qrmend.rs.Codec(parity=8)
    block = bytearray(codec.encode(b"hello"))
    block[:5] = bytes(5)
    assert codec.decode(block, erasures=range(5)).data == b"hello"
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Self, TypeAlias

from . import _native

__all__ = ["Codec", "Correction"]

_Bytes: TypeAlias = bytes | bytearray | memoryview
_Convention: TypeAlias = (
    Literal["qr", "dvb", "data_matrix", "ccsds", "ccsds_conventional"] | tuple[int, int, int]
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Correction:
    """A corrected block.

    Attributes:
        data: The block without its parity.
        block: All of it.
        positions: Those of the bytes that were changed.
    """

    data: bytes
    block: bytes
    positions: tuple[int, ...]


class Codec:
    """Encodes and decodes blocks of up to 255 bytes that end in `parity` parity bytes.

    Args:
        convention: The standard to match byte for byte; or the field's polynomial, the first root
            and the step between roots, such as (0x11D, 0, 1).
    """

    def __init__(self, parity: int, convention: _Convention = "qr") -> None:
        self._codec = _native.Codec(parity, convention)
        self._convention = convention

    @property
    def parity(self) -> int:
        """The parity bytes in each block."""
        return self._codec.parity

    def encode(self, data: _Bytes) -> bytes:
        """Return the block: the data, and then its parity."""
        data = _bytes_of(data)
        return data + self._codec.encode(data)

    def is_valid(self, block: _Bytes) -> bool:
        """Tell whether a block's parity matches its data."""
        return self._codec.is_valid(_bytes_of(block))

    def decode(self, block: _Bytes, erasures: Iterable[int] = ()) -> Correction:
        """Correct a block, given the positions that are known to be unreliable.

        Past 2t + e ≤ r the result is usually an error, but may be another valid block. The less
        parity the erasures leave, the likelier that is.

        Raises:
            UnreadableError: If no valid block is within reach.
        """
        block, positions = self._codec.decode(_bytes_of(block), list(erasures))
        return Correction(data=block[: -self.parity], block=block, positions=tuple(positions))

    def __repr__(self) -> str:
        other = "" if self._convention == "qr" else f", convention={self._convention!r}"
        return f"Codec(parity={self.parity}{other})"

    def __reduce__(self) -> tuple[type[Self], tuple[int, _Convention]]:
        return type(self), (self.parity, self._convention)


def _bytes_of(data: _Bytes) -> bytes:
    # `bytes(5)` would take a number for a length.
    return memoryview(data).tobytes()
