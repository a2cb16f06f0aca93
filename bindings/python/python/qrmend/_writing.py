"""Making codes."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, Unpack

from . import _files, _native
from ._code import Code, Family, Level, Style, StyleOptions, native_style, style_of, warn_of
from ._options import require_known, require_type

if TYPE_CHECKING:
    from decimal import Decimal


class EncodeOptions(StyleOptions, total=False):
    """The keyword arguments of everything that encodes. `encode` describes them."""

    level: Level | None
    family: Family | None
    version: int | str | None
    strict_version: bool
    mask: int | None
    eci: bool | int
    kanji: bool
    byte_mode: bool
    gs1: bool


def encode(data: str | bytes, **options: Unpack[EncodeOptions]) -> Code:
    """Return the smallest symbol that holds text or bytes.

    It also takes the options of `Code.styled`. With a logo, the version, the mask and the level
    are chosen so that an ordinary reader keeps a quarter of its correction.

    Args:
        level: The error correction: "L", "M" (the default), "Q" or "H".
        family: "qr", "micro" or "rmqr". By default that of the version, or else "qr".
        version: The smallest to use: 1 to 40, "M1" to "M4", or such as "R7x43".
        strict_version: Fail rather than use a larger one.
        mask: By default the best by the standard's score.
        eci: False leaves text beyond ASCII unmarked. A number declares that character set, and
            converts the text to it.
        kanji: Allow Kanji mode for Japanese text.
        byte_mode: Use no other mode, even where it is shorter.
        gs1: Mark the data as GS1 element strings.

    Raises:
        EncodeError: If the data or the logo does not fit. The message tells what would help.
    """
    encoder, style = _split(options)
    return Code(encoder.encode(data, native_style(style)), style)


def encode_parts(data: str | bytes, **options: Unpack[EncodeOptions]) -> list[Code]:
    """Like `encode`, spread over up to 16 symbols of `version` (structured append)."""
    encoder, style = _split(options)
    native_style(style)
    return [Code(symbol, style) for symbol in encoder.encode_parts(data)]


def encode_segments(
    segments: Iterable[tuple[Literal["numeric", "alphanumeric", "byte", "kanji"], str | bytes]],
    **options: Unpack[EncodeOptions],
) -> Code:
    """Like `encode`, in exactly these segments, each a mode and its data.

    Some formats prescribe them: `[("byte", "shc:/"), ("numeric", "5676290952")]`.
    """
    encoder, style = _split(options)
    pairs = [(mode, data) for mode, data in segments]
    return Code(encoder.encode_segments(pairs, native_style(style)), style)


def _split(options: EncodeOptions) -> tuple[_native.Encoder, Style]:
    require_known(options, EncodeOptions.__optional_keys__)
    rest: dict[str, Any] = {**options}
    style = {name: rest.pop(name) for name in options if name in StyleOptions.__optional_keys__}
    return _native.Encoder(**rest), style_of(style)


def encode_wifi(
    ssid: str,
    password: str | None = None,
    *,
    security: Literal["wpa", "wpa3", "wep", "none"] | None = None,
    hidden: bool = False,
    **options: Unpack[EncodeOptions],
) -> Code:
    """Return a code that joins a network. With a password, the security is WPA by default."""
    return encode(_native.wifi(ssid, password, security, hidden), **options)


def encode_vcard(
    name: str,
    *,
    phone: str | Sequence[str] = (),
    email: str | Sequence[str] = (),
    url: str | Sequence[str] = (),
    organization: str = "",
    title: str = "",
    address: str | Sequence[str] = (),
    note: str = "",
    **options: Unpack[EncodeOptions],
) -> Code:
    """Return a code that holds a contact.

    Args:
        phone: One or several, like `email` and `url`.
        address: Street, town, region, postcode and country, of which the last may be left off.
    """
    text = _native.vcard(
        name,
        phones=_listed(phone),
        emails=_listed(email),
        urls=_listed(url),
        organization=organization,
        title=title,
        address=_listed(address),
        note=note,
    )
    return encode(text, **options)


def _listed(values: str | Sequence[str]) -> Sequence[str]:
    return [values] if isinstance(values, str) else values


def encode_transfer(
    payee: str,
    iban: str,
    amount: "Decimal | int | str | None" = None,
    *,
    bic: str = "",
    purpose: str = "",
    reference: str = "",
    remittance: str = "",
    **style: Unpack[StyleOptions],
) -> Code:
    """Return an EPC code (GiroCode) for a SEPA transfer in euros, with every field checked.

    Args:
        purpose: A code of four letters.
        reference: The payee's structured reference.
        remittance: Free text for the payee's statement, in place of a reference.
    """
    frozen = style_of(style)
    symbol = _native.transfer(
        payee,
        iban,
        amount="" if amount is None else str(amount),
        bic=bic,
        purpose=purpose,
        reference=reference,
        remittance=remittance,
        style=native_style(frozen),
    )
    return Code(symbol, frozen)


def save_sheet(
    codes: Iterable[Code],
    target: _files.Target,
    *,
    columns: int,
    rows: int,
    paper: Literal["a4", "letter"] = "a4",
    margins: tuple[str, str] | None = None,
    gaps: tuple[str, str] | None = None,
) -> None:
    """Write a PDF with each code, in its own style, on a label, on as many pages as it takes.

    Args:
        margins: At the sides and at the ends; ("10mm", "10mm") by default.
        gaps: Between columns and between rows; none by default.
    """
    _files.require_extension(target, "pdf")
    labels = []
    for code in codes:
        require_type(code, Code, "codes")
        labels.append((code._symbol, native_style(code._style)))
    pdf, flaws = _native.sheet(
        labels, columns=columns, rows=rows, paper=paper, margins=margins, gaps=gaps
    )
    warn_of(flaws, (style for _, style in labels), stacklevel=3)
    _files.write(target, pdf)
