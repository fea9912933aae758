"""Checks of plain arguments, with errors that name them."""

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Array = NDArray[Any]

LARGEST_INT = 2**31 - 1
DLPACK_CPU = 1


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


def binary(name: str, value: object) -> bytes:
    if not isinstance(value, (bytes, bytearray, memoryview)):
        raise wrong_type(name, "bytes", value)
    return bytes(value)


def any_array(name: str, value: Any) -> Array:
    if hasattr(value, "__array__") or not hasattr(value, "__dlpack__"):
        return np.asarray(value)
    if value.__dlpack_device__()[0] != DLPACK_CPU:
        raise ValueError(f"{name} is not in the CPU's memory: copy it there first")
    return np.from_dlpack(value)


def array_of(name: str, value: object) -> Array:
    """A view of our own, whose shape no other thread can change once it has been checked."""
    array: Array = any_array(name, value).view()
    if array.dtype.kind in "OSUV":
        raise TypeError(f"{name} must be an array of integers, not {type(value).__name__}"
                        + (f" of {array.dtype}" if isinstance(value, np.ndarray) else ""))
    return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder())
