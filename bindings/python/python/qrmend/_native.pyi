from collections.abc import Callable, Sequence
from typing import Any, Literal, Self, TypeAlias, final

__all__ = [
    "VERSION",
    "Codec",
    "Encoder",
    "Joiner",
    "Logo",
    "Merger",
    "Reader",
    "Reading",
    "Readings",
    "Repairs",
    "Restorer",
    "Style",
    "Symbol",
    "backup",
    "damage",
    "explain_merged",
    "join",
    "provoke_panic",
    "run",
    "sheet",
    "to_png",
    "transfer",
    "vcard",
    "wifi",
]

# A path, a file's bytes, or a function that gives up to so many of them.
_File: TypeAlias = str | bytes | Callable[[int], bytes]
# The keyword arguments of a dataclass.
_Fields: TypeAlias = dict[str, Any]
_Color: TypeAlias = str | Sequence[int]

VERSION: str

@final
class Reader:
    def __new__(
        cls,
        *,
        effort: str = "normal",
        charset: str | None = None,
        prefix: str | bytes | None = None,
        corners: Sequence[Sequence[float]] | None = None,
        families: Sequence[str] | None = None,
        max_symbols: int | None = None,
        bgr: bool = False,
        pages: int | str | None = None,
        password: str | None = None,
        max_megapixels: int | None = None,
        max_pages: int | None = None,
        max_megabytes: int | None = None,
        strict: bool = False,
        timeout: float | None = None,
        stop: Callable[[], object] | None = None,
        pattern: str | None = None,
        like: Sequence[str] = ...,
    ) -> Self: ...
    def take_cut_short(self) -> bool: ...
    def read_array(self, array: object) -> Reading: ...
    def read_grid(self, text: str) -> Reading: ...
    def read_file(self, file: _File, repeats: bool) -> Readings: ...
    def load_array(self, array: object) -> _Fields: ...
    def load_file(self, file: _File) -> tuple[_Fields, list[str]]: ...

@final
class Readings:
    def __iter__(self) -> Self: ...
    def __next__(self) -> Reading: ...

@final
class Reading:
    def found(self) -> list[_Fields]: ...
    def unread(self) -> list[_Fields]: ...
    def warnings(self) -> list[str]: ...
    def checks(self, dpi: float | None) -> list[_Fields]: ...
    def explain(self) -> _Fields: ...

@final
class Repairs:
    def __new__(cls, errors: int, erasures: int) -> Self: ...
    @property
    def errors(self) -> int: ...
    @property
    def erasures(self) -> int: ...
    @property
    def total(self) -> int: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Merger:
    def __new__(cls, reader: Reader) -> Self: ...
    def add(
        self, source: int, name: str, reading: Reading
    ) -> list[tuple[_Fields, list[tuple[int, int]]]]: ...

def explain_merged(reader: Reader, readings: Sequence[Reading]) -> _Fields: ...
def join(fragments: Sequence[bytes], charset: str | None) -> _Fields: ...

@final
class Joiner:
    def __new__(cls) -> Self: ...
    def add(self, reading: Reading) -> None: ...
    def finish(self) -> tuple[list[_Fields], list[str]]: ...

@final
class Encoder:
    def __new__(
        cls,
        *,
        level: str | None = None,
        family: str | None = None,
        version: int | str | None = None,
        strict_version: bool = False,
        mask: int | None = None,
        eci: bool | int | None = None,
        kanji: bool = False,
        byte_mode: bool = False,
        gs1: bool = False,
    ) -> Self: ...
    def encode(self, data: str | bytes, style: Style) -> Symbol: ...
    def encode_segments(
        self, segments: Sequence[tuple[str, str | bytes]], style: Style
    ) -> Symbol: ...
    def encode_parts(self, data: str | bytes) -> list[Symbol]: ...

@final
class Symbol:
    def __new__(cls, grid: str) -> Self: ...
    @property
    def family(self) -> Literal["qr", "micro", "rmqr", "model1"]: ...
    @property
    def version(self) -> str: ...
    @property
    def level(self) -> Literal["L", "M", "Q", "H"]: ...
    @property
    def mask(self) -> int: ...
    def matrix(self) -> list[list[bool]]: ...
    def draw(self, format: str, style: Style) -> bytes: ...
    def flaws(self, style: Style, vector: bool) -> list[_Fields]: ...
    def correction_left(self, style: Style) -> tuple[int, int]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Logo:
    def __new__(cls, pixels: memoryview) -> Self: ...

@final
class Style:
    def __new__(
        cls,
        *,
        scale: int | None = None,
        width: int | str | None = None,
        margin: int | None = None,
        dpi: int | None = None,
        foreground: _Color | None = None,
        background: _Color | None = None,
        shape: str | None = None,
        finder_shape: str | None = None,
        finder_color: _Color | None = None,
        logo: Logo | None = None,
        logo_size: float | str | None = None,
        caption: str | None = None,
        rgba: bool = False,
    ) -> Self: ...
    def missing_glyph(self) -> str | None: ...

def sheet(
    labels: Sequence[tuple[Symbol, Style]],
    *,
    columns: int,
    rows: int,
    paper: str,
    margins: tuple[str, str] | None,
    gaps: tuple[str, str] | None,
) -> tuple[bytes, list[_Fields]]: ...
def wifi(ssid: str, password: str | None, security: str | None, hidden: bool) -> str: ...
def vcard(
    name: str,
    *,
    phones: Sequence[str],
    emails: Sequence[str],
    urls: Sequence[str],
    organization: str,
    title: str,
    address: Sequence[str],
    note: str,
) -> str: ...
def transfer(
    payee: str,
    iban: str,
    *,
    amount: str,
    bic: str,
    purpose: str,
    reference: str,
    remittance: str,
    style: Style,
) -> Symbol: ...
def to_png(pixels: memoryview) -> bytes: ...
def damage(
    pixels: memoryview,
    *,
    flip: int,
    blot: float,
    tear: float,
    scratch: int,
    blur: float,
    defocus: float,
    motion: float,
    seed: int,
) -> _Fields: ...

@final
class Codec:
    def __new__(cls, parity: int, convention: str | tuple[int, int, int]) -> Self: ...
    @property
    def parity(self) -> int: ...
    def encode(self, data: bytes) -> bytes: ...
    def is_valid(self, block: bytes) -> bool: ...
    def decode(self, block: bytes, erasures: Sequence[int]) -> tuple[bytes, list[int]]: ...

def backup(
    data: bytes, *, name: str, paper: str, module: str | None, redundancy: int | None
) -> bytes: ...

@final
class Restorer:
    def __new__(cls) -> Self: ...
    def add(self, reading: Reading) -> None: ...
    def restore(self, choice: str | None) -> _Fields: ...

def run(arguments: Sequence[str]) -> int: ...
def provoke_panic() -> None: ...
