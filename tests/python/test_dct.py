"""dct(), against T.81's formula in doubles."""

import numpy as np
import pytest

from exactdct import dct

PLANE = np.random.default_rng(1).integers(0, 4096, (21, 70))
BYTES = PLANE.astype(np.uint8)
TABLE = np.arange(1, 65).reshape(8, 8)


def rounded(samples, scale):
    frequency, place = np.mgrid[:8, :8]
    basis = np.cos((2 * place + 1) * frequency * np.pi / 16) / np.where(frequency, 2, 8**0.5)
    whole = np.pad(samples, [(0, -side % 8) for side in samples.shape], "edge")
    real = basis @ whole.reshape(len(whole) // 8, 8, -1, 8).swapaxes(1, 2) @ basis.T * scale
    return np.trunc(real + np.copysign(0.5 + 1e-8, real))  # doubles miss a true tie by less


@pytest.mark.parametrize("plane, keywords, centre, scale, dtype", [
    (BYTES, {}, 128, 1, np.int32), (BYTES.T, {"fraction_bits": 3}, 128, 8, np.int32),
    (BYTES[::-1, 3:], {"divisors": TABLE}, 128, 1 / TABLE, np.int16),
    (BYTES, {"divisors": list(range(1, 65))}, 128, 1 / TABLE, np.int16),
    (BYTES[:1, :1], {"divisors": 7, "threads": 0}, 128, 1 / 7, np.int16),
    (PLANE.astype(np.uint16), {}, 2048, 1, np.int32),
    (PLANE.astype(">u2") // 4, {"precision": 10}, 512, 1, np.int32),
    (PLANE.astype(np.int16) - 2048, {}, 0, 1, np.int32)])
def test_coefficients_are_correctly_rounded(plane, keywords, centre, scale, dtype):
    coefficients = dct(plane, **keywords)
    assert coefficients.dtype == dtype
    assert np.array_equal(coefficients, rounded(plane.astype(int) - centre, scale))


@pytest.mark.parametrize("plane, keywords, error, cause", [
    (PLANE, {}, TypeError, "int64"), (None, {}, TypeError, "NoneType"),
    (BYTES[0], {}, ValueError, "shape"), (BYTES[:0], {}, ValueError, "shape"),
    (BYTES, {"precision": 7}, ValueError, "range"),
    (BYTES, {"precision": 9}, ValueError, "precision"),
    (BYTES, {"divisors": TABLE - 1}, ValueError, "divisors"),
    (BYTES, {"divisors": 65536}, ValueError, "divisors"),
    (BYTES, {"divisors": TABLE[0]}, ValueError, "shape"),
    (BYTES, {"divisors": TABLE / 2}, TypeError, "float64"),
    (BYTES, {"divisors": 1, "fraction_bits": 1}, ValueError, "both"),
    (BYTES, {"fraction_bits": 16}, ValueError, "fraction_bits")])
def test_a_wrong_argument_is_named(plane, keywords, error, cause):
    with pytest.raises(error, match=cause):
        dct(plane, **keywords)
