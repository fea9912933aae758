"""Quantisation tables, and the order of their entries."""

from collections.abc import Mapping

import numpy as np

from ._arguments import Array, array_of, wrong_type

# For each place in zigzag order, the place in natural order. Odd diagonals run down to the left.
ZIGZAG = np.array(sorted(range(64), key=lambda i: (i // 8 + i % 8, i if (i // 8 + i) % 2 else -i)))


def table_of(name: str, divisors: object) -> Array:
    """64 divisors in natural order, from an array of (8, 8) or (64,)."""
    table = array_of(name, divisors)
    if table.dtype.kind not in "iu":
        raise TypeError(f"{name} must be integers, not {table.dtype}")
    if table.shape not in ((64,), (8, 8)):
        raise ValueError(f"the shape of {name} must be (8, 8) or (64,), not {table.shape}")
    if table.min() < 1 or int(table.max()) > 65535:
        raise ValueError(f"{name} must be 1 to 65535")
    return table.reshape(64).astype(np.uint16)


def tables_of(name: str, value: object) -> list[Array]:
    """From Pillow's list of tables, or from its dictionary of them by number."""
    if isinstance(value, Mapping):
        if set(value) != set(range(len(value))):
            raise ValueError(f"the keys of {name} must count from 0, but are {list(value)}")
        value = [value[number] for number in range(len(value))]
    if not isinstance(value, (list, tuple, np.ndarray)):
        raise wrong_type(name, "a list or a dictionary of tables", value)
    if not 1 <= len(value) <= 4:
        raise ValueError(f"{name} must be 1 to 4 tables, not {len(value)}")
    return [table_of(f"{name}[{number}]", table) for number, table in enumerate(value)]


def scaled(table: Array, quality: int) -> Array:
    """As libjpeg scales the standard's tables for a baseline file."""
    percent = 5000 // quality if quality < 50 else 200 - 2 * quality
    return np.asarray(np.clip((table.astype(np.int64) * percent + 50) // 100, 1, 255), np.uint16)
