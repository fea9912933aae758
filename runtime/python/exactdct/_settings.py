"""From Python's arguments to the fields of exactdct_encode_settings, with errors that name them."""

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

T = TypeVar("T")

LARGEST_INT = 2**31 - 1
LARGEST_MARKER = 65533
APP1, COMMENT = 0xE1, 0xFE
EXIF_PREFIX, XMP_PREFIX = b"Exif\0\0", b"http://ns.adobe.com/xap/1.0/\0"

SAMPLINGS = {"420": 1, "422": 2, "440": 3, "444": 4, "Gray": 5, "411": 6}  # EXACTDCT_SAMPLING_*
MATRICES = {"bt601": 0, "bt709": 1}


class Settings(NamedTuple):
    """In the order in which _native.create() takes them."""
    width: int
    height: int
    quality: int
    sampling: int
    precision: int
    limited_range: bool
    matrix: int
    optimise: bool
    progressive: bool
    compact: bool
    web: bool
    max_size: int
    threads: int
    density: tuple[int, int, int]
    markers: tuple[tuple[int, bytes], ...]
    icc_profile: bytes


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def integer(name: str, value: object, least: int, most: int = LARGEST_INT) -> int:
    if isinstance(value, bool) or not isinstance(value, (int, np.integer)):
        raise wrong_type(name, "an integer", value)
    number = int(value)
    if not least <= number <= most:
        raise ValueError(f"{name} must be {least} to {most}, not {number}")
    return number


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (int, np.integer, np.bool_)):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def choice(name: str, value: object, choices: Mapping[str, T]) -> T:
    """Case and punctuation do not matter, so "4:2:0" and "bt.709" will do."""
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    if value in choices:
        return choices[value]
    wanted = value.upper().replace(":", "").replace(".", "").replace("GREY", "GRAY")
    for key, chosen in choices.items():
        if key.upper() == wanted:
            return chosen
    raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def precision_of(value: object) -> int:
    precision = integer("precision", value, 8, 12)
    if precision not in (8, 12):
        raise ValueError(f"precision must be 8 or 12, not {precision}")
    return precision


def binary(name: str, value: object) -> bytes:
    if value is not None and not isinstance(value, (bytes, bytearray, memoryview)):
        raise wrong_type(name, "bytes", value)
    return b"" if value is None else bytes(value)


def markers_of(exif: object, xmp: object, comment: object) -> tuple[tuple[int, bytes], ...]:
    if exif is xmp is comment is None:
        return ()
    markers = []
    for name, value, code, prefix in (("exif", exif, APP1, EXIF_PREFIX),
                                      ("xmp", xmp, APP1, XMP_PREFIX),
                                      ("comment", comment, COMMENT, b"")):
        is_text = isinstance(value, str) and name != "exif"
        data = (str(value).encode() if is_text else binary(name, value)).removeprefix(prefix)
        if len(prefix) + len(data) > LARGEST_MARKER:
            raise ValueError(f"{name} has {len(data)} bytes, and JPEG has room for only "
                             f"{LARGEST_MARKER - len(prefix)}")
        if data:
            markers.append((code, prefix + data))
    return tuple(markers)


def density_of(dpi: Any) -> tuple[int, int, int]:
    """JFIF's unit, and its two densities."""
    if dpi is None:
        return 0, 1, 1
    pair = dpi if isinstance(dpi, (tuple, list)) else (dpi, dpi)
    if len(pair) != 2 or not all(isinstance(value, numbers.Real) for value in pair):
        raise TypeError(f"dpi must be a number or a pair of numbers, not {dpi!r}")
    if not all(1 <= value <= 65535 for value in pair):
        raise ValueError(f"dpi must be 1 to 65535, not {dpi!r}")
    return 1, round(float(pair[0])), round(float(pair[1]))
