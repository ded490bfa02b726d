"""Identifiers for elements that no file has named."""

import uuid

_NAMESPACE = uuid.UUID("6f0c1f0e-58f5-4a0b-9d0e-1b7c5a3e9c42")
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"


def stable_global_id(*names: object) -> str:
    """Return an IFC GlobalId that depends on the names alone, so it survives a rebuild."""
    number = uuid.uuid5(_NAMESPACE, "\x1f".join(map(str, names))).int
    return "".join(_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))
