"""Checks keyword arguments that are passed on, so that a mistake is named where it was made."""

from collections.abc import Mapping, Set


def require_known(options: Mapping[str, object], known: Set[str]) -> None:
    for name in options:
        if name not in known:
            import difflib

            close = difflib.get_close_matches(name, known, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"use {', '.join(sorted(known))}"
            raise TypeError(f"unexpected keyword argument {name!r}; {hint}")


def require_type(value: object, kind: type, name: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must each be a {kind.__name__}, not {type(value).__name__}")
