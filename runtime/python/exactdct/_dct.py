"""The transform alone."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _pixels
from ._settings import integer

SAMPLE_TYPES = {"uint8": 0, "uint16": 1, "int16": 2}  # EXACTDCT_SAMPLE_*


def table_of(divisors: ArrayLike) -> bytes:
    table = _pixels.array_of("divisors", divisors)
    if table.dtype.kind not in "iu":
        raise TypeError(f"divisors must be integers, not {table.dtype}")
    if table.shape not in ((), (64,), (8, 8)):
        raise ValueError(f"the shape of divisors must be (8, 8), (64,) or (), not {table.shape}")
    if table.min() < 1 or int(table.max()) > 65535:
        raise ValueError("divisors must be 1 to 65535")
    return np.resize(table, 64).astype(np.uint16).tobytes()


def dct(plane: ArrayLike, divisors: ArrayLike | None = None, *, fraction_bits: int = 0,
        precision: int | None = None, threads: int = 1) -> NDArray[np.signedinteger[Any]]:
    """Returns the correctly rounded DCT of each 8x8 block of a plane.

    F is JPEG's DCT in real numbers. Ties round away from zero. The plane's last row and column are
    repeated to fill its blocks.

    Args:
        plane: An array of shape (height, width). From uint8 and uint16, half the range is first
            taken away, as in JPEG. int16 is transformed as it is.
        divisors: A quantisation table of shape (8, 8), or its rows end to end, or one number.
        fraction_bits: 0 to 15, if there are no divisors.
        precision: The bits of a sample, from 4. By default 8 for uint8, and else 12, the most.
        threads: The most threads to use, or 0 for all.

    Returns:
        An array of shape (ceil(height / 8), ceil(width / 8), 8, 8), whose last axis is the
        horizontal frequency: int16 of round(F / divisors), or int32 of round(F * 2**fraction_bits).

    Raises:
        TypeError, ValueError: For an argument that is wrong, or a sample that is out of range.
    """
    samples = _pixels.array_of("the plane", plane)
    if samples.dtype.name not in SAMPLE_TYPES:
        raise TypeError(f"the plane must be uint8, uint16 or int16, not {samples.dtype}")
    if samples.ndim != 2 or samples.size == 0:
        raise ValueError(f"a plane's shape must be (height, width), not {samples.shape}")
    most_bits = 8 if samples.itemsize == 1 else 12
    bits = most_bits if precision is None else integer("precision", precision, 4, most_bits)
    if integer("fraction_bits", fraction_bits, 0, 15) != 0 and divisors is not None:
        raise ValueError("give divisors or fraction_bits, but not both")
    table = b"" if divisors is None else table_of(divisors)
    rows, columns = ((side + 7) // 8 for side in samples.shape)
    out = np.empty((rows, columns, 8, 8), np.int16 if table else np.int32)
    _native.transform(_pixels.plane_of(samples), SAMPLE_TYPES[samples.dtype.name], bits, table,
                      fraction_bits, integer("threads", threads, 0), out)
    return out
