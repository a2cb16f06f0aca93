"""What reading gives. All of it is plain data that compares and pickles."""

import dataclasses
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeAlias

from ._code import Code, Family, Flaw, Level
from ._native import Repairs
from ._sources import Grid

Point: TypeAlias = tuple[float, float]
Corners: TypeAlias = tuple[Point, Point, Point, Point]


class Result:
    """What has a form in the command line's JSON."""

    # These come with a read, and are no fields: `dataclasses.replace` would let them go stale.
    __slots__ = ("_fragment", "_json")

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        # A frozen dataclass sets its fields one by one, which would add a third to the overhead.
        result = object.__new__(cls)
        object.__setattr__(result, "_json", fields.pop("json", None))
        object.__setattr__(result, "_fragment", fields.pop("fragment", None))
        object.__setattr__(result, "__dict__", fields)
        return result

    def to_dict(self) -> dict[str, Any]:
        """Return it as the command line's `--json` has it, ready for `json.dumps`."""
        import json

        if (text := getattr(self, "_json", None)) is None:
            raise ValueError(f"only a {type(self).__name__} as it was read has this form")
        fields: dict[str, Any] = json.loads(str(text))
        return fields

    def __setstate__(self, state: Any) -> None:  # noqa: ANN401
        if isinstance(state, list):
            # So version 0.1.0 pickled some. Fields that it lacked have their defaults.
            names = (field.name for field in dataclasses.fields(self))  # type: ignore[arg-type]
            state = dict(zip(names, state, strict=False))
        for attributes in state if isinstance(state, tuple) else [state]:
            for name, value in attributes.items():
                object.__setattr__(self, name, value)


class Part(NamedTuple):
    """A symbol's place in a message that spans several: part `number`, from 1, of `total`."""

    number: int
    total: int
    parity: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Found(Result):
    """A symbol that was read.

    Attributes:
        text: The message, or None if it is binary.
        data: The message's bytes as they were stored.
        corners: The outer corners as (x, y), clockwise from the symbol's own top left.
        page: The page or frame, from 1.
        unit: That of the corners: "pixel", "point" in a PDF, or "module" in a grid.
        family: "qr", "micro", "rmqr" or "model1".
        version: Such as "7", "M2" or "R7x43".
        level: "L", "M", "Q" or "H".
        mask: The mask's number.
        repairs: The codewords that were restored.
        mirrored: Whether it was seen from behind.
        inverted: Whether it is light on dark.
        charset: The character set that the text was read in.
        charset_guessed: Whether neither the symbol nor the caller named that.
        charset_doubtful: Whether the guess was a close one.
        eci: The first ECI that it declares.
        symbology: The ISO/IEC 15424 identifier, such as "]Q1", or "]Q3" for GS1.
        part: Its place in a longer message; see `join`.
        code: The symbol as it was before any damage, ready to save.
        within_limit: Whether it lay within the standard's own limit of correction.
        evidence: If not, the bits of evidence for its weakest block, which are more than 20.
    """

    text: str | None
    data: bytes
    corners: Corners
    page: int
    unit: str
    family: Family
    version: str
    level: Level
    mask: int
    repairs: Repairs
    mirrored: bool
    inverted: bool
    charset: str | None
    charset_guessed: bool
    charset_doubtful: bool
    eci: int | None
    symbology: str
    part: Part | None
    code: Code
    within_limit: bool = False
    evidence: float | None = None

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        fields["code"] = Code(fields["code"])
        if fields["part"]:
            fields["part"] = Part(*fields["part"])
        return super()._of(fields)

    def __repr__(self) -> str:
        message = self.data if self.text is None else self.text
        part = f"part {self.part.number} of {self.part.total}, " if self.part else ""
        x, y = self.corners[0]
        return (
            f"<{type(self).__name__} {message!r}: {part}{self.family} {self.version}-{self.level}"
            f" at ({x:.0f}, {y:.0f}) on page {self.page}>"
        )


@dataclass(frozen=True, kw_only=True, repr=False)
class Merged(Found):
    """A symbol that was read from one or several views. Its corners are in the last of them.

    Attributes:
        views: Each as the source's index, from 0, and its page. With one, the symbol read alone.
    """

    views: tuple[tuple[int, int], ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Unread(Result):
    """A symbol that was seen but not read. Its place and kind are given as in `Found`.

    Attributes:
        reason: A sentence on how far the read got.
        cause: "no_format", "too_damaged", "malformed" or "ambiguous".
        codewords_short: If it is too damaged, about how many more codewords it needs.
        unverified: What the sound modules seem to say, with U+FFFD for gaps. It may be wrong.
        grid: The modules as they were seen, to fill in by hand and read again.
    """

    reason: str
    cause: str
    codewords_short: int | None
    corners: Corners
    page: int
    unit: str
    family: Family
    version: str
    level: Level | None
    unverified: str | None
    grid: Grid

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        fields["grid"] = Grid(fields["grid"])
        return super()._of(fields)

    def __repr__(self) -> str:
        return f"<Unread on page {self.page}: {self.reason}>"


@dataclass(frozen=True, kw_only=True)
class Joined(Result):
    """A message that was spread over several symbols.

    Attributes:
        parts: How many.
        parity_checked: Whether their parity byte, which some writers leave 0, bears them out.
        charset: As in `Found`, like `charset_guessed` and `charset_doubtful`.
    """

    text: str | None
    data: bytes
    parts: int
    parity_checked: bool
    charset: str | None = None
    charset_guessed: bool = False
    charset_doubtful: bool = False


@dataclass(frozen=True, kw_only=True)
class Check(Result):
    """How a symbol looks to an ordinary reader. It is true if it passes.

    It is a forecast from one picture, and no ISO/IEC 15415 grade.

    Attributes:
        passes: Whether no flaw is fatal.
        flaws: What is wrong with it, the fatal flaws first.
        correction_left: How many more codewords of the worst block may go wrong.
        correction_capacity: How many a flawless block survives.
        contrast: From 0 to 1.
        quiet_zone: The clear modules all round it, counted up to 4.
        module_pixels: The size of a module.
        module_millimetres: The same, if the resolution is known.
        damaged_finders: How many finders do not show their pattern.
    """

    found: Found
    passes: bool
    flaws: tuple[Flaw, ...]
    correction_left: int
    correction_capacity: int
    contrast: float
    quiet_zone: int
    module_pixels: float
    module_millimetres: float | None
    damaged_finders: int

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        fields["flaws"] = tuple(Flaw(**flaw) for flaw in fields["flaws"])
        return super()._of(fields)

    def __bool__(self) -> bool:
        return self.passes
