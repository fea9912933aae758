"""The transform alone."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import Array, array_of, choice, flag, integer
from ._pixels import plane_of
from ._tables import ZIGZAG, table_of

SAMPLE_TYPES = {"B": 0, "H": 1, "h": 2}  # EXACTDCT_SAMPLE_*, by NumPy's letters
FRS = {"exact": 0, "dm": 1, "ef437": 2, "ef12": 3}  # EXACTDCT_FRS_*

Coefficients = NDArray[np.signedinteger[Any]]


def samples_of(name: str, value: object) -> Array:
    samples = array_of(name, value)
    if samples.dtype.char not in SAMPLE_TYPES:
        raise TypeError(f"{name} must be uint8, uint16 or int16, not {samples.dtype}")
    return samples


def frs_of(frs: object) -> bytes:
    """That of each coefficient."""
    if isinstance(frs, str):
        return bytes([choice("frs", frs, FRS)]) * 64
    names = np.asarray(frs, object)
    if names.shape not in ((8, 8), (64,)):
        raise TypeError(f"frs must be a name, or one for each of the 64 coefficients, not {frs!r}")
    return bytes(choice("frs", name, FRS) for name in names.flat)


def transformed(samples: Array, counts: tuple[int, ...], divisors: object, fraction_bits: int,
                precision: int | None, dead_zone: bool, frs: object, zigzag: bool,
                threads: int) -> Coefficients:
    """`samples` is a plane, or blocks with three axes, and `counts` the result's first axes."""
    most_bits = 8 if samples.itemsize == 1 else 12
    bits = most_bits if precision is None else integer("precision", precision, 4, most_bits)
    if integer("fraction_bits", fraction_bits, 0, 15) != 0 and divisors is not None:
        raise ValueError("give divisors or fraction_bits, but not both")
    if flag("dead_zone", dead_zone) and divisors is None:
        raise ValueError("dead_zone needs divisors, since it is a fraction of each")
    table = b""
    if divisors is not None:
        given = array_of("divisors", divisors)
        table = table_of("divisors", np.full(64, given) if given.ndim == 0 else given).tobytes()
    shape = (64,) if flag("zigzag", zigzag) else (8, 8)
    out = np.empty(counts + shape, np.int16 if table else np.int32)
    _native.transform(samples, (SAMPLE_TYPES[samples.dtype.char], bits, frs_of(frs), dead_zone),
                      (table, zigzag, fraction_bits), integer("threads", threads, 0), out)
    return out.take(ZIGZAG, axis=-1) if zigzag and not table else out


def dct(plane: ArrayLike, divisors: ArrayLike | None = None, *, fraction_bits: int = 0,
        precision: int | None = None, dead_zone: bool = False, frs: ArrayLike = "exact",
        zigzag: bool = False, threads: int = 1) -> Coefficients:
    """Returns the correctly rounded DCT of each 8x8 block of a plane.

    F is JPEG's DCT in real numbers. Ties round away from zero. The plane's last row and column are
    repeated to fill its blocks.

    Args:
        plane: An array of shape (height, width). From uint8 and uint16, half the range is first
            taken away, as in JPEG. int16 is transformed as it is.
        divisors: A quantisation table of shape (8, 8), or its rows end to end, or one number.
        fraction_bits: 0 to 15, if there are no divisors.
        precision: The bits of a sample, from 4. By default 8 for uint8, and else 12, the most.
        dead_zone: Every coefficient but the first is zero where |F| is under 5/8 of its divisor.
        frs: The final reconstruction step: "exact", or one of the paper's approximate designs,
            "dm", "ef437" and "ef12". An array of 64 names chooses one for each coefficient.
        zigzag: A block comes as 64 values in JPEG's zigzag order. `divisors` and `frs` stay in
            natural order.
        threads: The most threads to use, or 0 for all.

    Returns:
        An array of shape (ceil(height / 8), ceil(width / 8), 8, 8), whose last axis is the
        horizontal frequency: int16 of round(F / divisors), or int32 of round(F * 2**fraction_bits).

    Raises:
        TypeError, ValueError: For an argument that is wrong, or a sample that is out of range.
    """
    samples = samples_of("the plane", plane)
    if samples.ndim != 2 or samples.size == 0:
        advice = "; dct_blocks() takes blocks" if samples.shape[-2:] == (8, 8) else ""
        raise ValueError(f"a plane's shape must be (height, width), not {samples.shape}{advice}")
    counts = tuple((side + 7) // 8 for side in samples.shape)
    return transformed(plane_of(samples), counts, divisors, fraction_bits, precision, dead_zone,
                       frs, zigzag, threads)


def dct_blocks(blocks: ArrayLike, divisors: ArrayLike | None = None, *, fraction_bits: int = 0,
               precision: int | None = None, dead_zone: bool = False, frs: ArrayLike = "exact",
               zigzag: bool = False) -> Coefficients:
    """As dct(), for an array of blocks of shape (..., 8, 8), on the calling thread.

    The result has the same shape, or (..., 64) with `zigzag`.
    """
    samples = samples_of("the blocks", blocks)
    if samples.shape[-2:] != (8, 8):
        raise ValueError(f"the shape of blocks must be (..., 8, 8), not {samples.shape}")
    return transformed(np.ascontiguousarray(samples).reshape(-1, 8, 8), samples.shape[:-2],
                       divisors, fraction_bits, precision, dead_zone, frs, zigzag, 1)
