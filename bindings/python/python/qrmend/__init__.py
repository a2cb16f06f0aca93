"""Writes QR codes, and reads the ones that other readers give up on.

    import qrmend

    for found in qrmend.decode("scan.pdf", effort="max"):
        print(found.text, found.data, found.corners, found.page)
    qrmend.encode("https://example.org", level="H").save("code.svg")

`qrmend.pyzbar` stands in for pyzbar, `qrmend.ray` reads archives on a cluster, and `qrmend.rs` is
the Reed–Solomon codec.
"""

from . import _native, rs
from ._backup import Restored, backup, restore
from ._code import Code, Flaw, ScanWarning, StyleOptions
from ._damage import damage
from ._errors import (
    CutShortWarning,
    EncodeError,
    Error,
    InputError,
    InternalError,
    LimitError,
    PasswordError,
    UnreadableError,
)
from ._merging import Merger, explain_merged, join, merge
from ._native import Repairs
from ._picture import Picture
from ._reading import ReadOptions, check, decode, examine, explain, repair, stream
from ._report import Report
from ._results import Check, Found, Joined, Merged, Part, Unread
from ._sources import Grid, Source
from ._writing import (
    EncodeOptions,
    encode,
    encode_parts,
    encode_segments,
    encode_transfer,
    encode_vcard,
    encode_wifi,
    save_sheet,
)

__version__: str = _native.VERSION

__all__ = [
    "Check",
    "Code",
    "CutShortWarning",
    "EncodeError",
    "EncodeOptions",
    "Error",
    "Flaw",
    "Found",
    "Grid",
    "InputError",
    "InternalError",
    "Joined",
    "LimitError",
    "Merged",
    "Merger",
    "Part",
    "PasswordError",
    "Picture",
    "ReadOptions",
    "Repairs",
    "Report",
    "Restored",
    "ScanWarning",
    "Source",
    "StyleOptions",
    "Unread",
    "UnreadableError",
    "backup",
    "check",
    "damage",
    "decode",
    "encode",
    "encode_parts",
    "encode_segments",
    "encode_transfer",
    "encode_vcard",
    "encode_wifi",
    "examine",
    "explain",
    "explain_merged",
    "join",
    "merge",
    "repair",
    "restore",
    "rs",
    "save_sheet",
    "stream",
]

# Tracebacks, help and pickles then use the public names, which will not move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
