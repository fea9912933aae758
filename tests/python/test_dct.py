"""dct() and dct_blocks(), against T.81's formula in doubles."""

import numpy as np
import pytest

from exactdct import dct, dct_blocks

PLANE = np.random.default_rng(1).integers(0, 4096, (21, 70))
BYTES = PLANE.astype(np.uint8)
TABLE = np.arange(1, 65).reshape(8, 8)


def rounded(samples, scale, dead_zone=0):
    frequency, place = np.mgrid[:8, :8]
    basis = np.cos((2 * place + 1) * frequency * np.pi / 16) / np.where(frequency, 2, 8**0.5)
    whole = np.pad(samples, [(0, -side % 8) for side in samples.shape], "edge")
    real = basis @ whole.reshape(len(whole) // 8, 8, -1, 8).swapaxes(1, 2) @ basis.T * scale
    real[(abs(real) < dead_zone - 1e-8) & (TABLE != 1)] = 0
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


def test_blocks_of_any_leading_shape():
    residuals = PLANE[:16, :64].astype(np.int16) // 8 - 256
    blocks, wanted = residuals.reshape(2, 8, 8, 8).swapaxes(1, 2), rounded(residuals, 1 / TABLE)
    for index in np.s_[:], np.s_[1], np.s_[1, 3], np.s_[:0], np.s_[None, :, ::-3]:
        coefficients = dct_blocks(blocks[index], TABLE, precision=9)
        assert coefficients.dtype == np.int16 and np.array_equal(coefficients, wanted[index])
    assert np.array_equal(dct_blocks(blocks, fraction_bits=2), rounded(residuals, 4))
    with pytest.raises(ValueError, match="8, 8"):
        dct_blocks(residuals)


def test_the_dead_zone():
    wanted = rounded(BYTES - 128.0, 1 / TABLE, 5 / 8)
    assert np.array_equal(dct(BYTES, TABLE, dead_zone=True), wanted)
    assert not np.array_equal(dct(BYTES, TABLE), wanted)


def test_zigzag_order():
    order = []  # T.81, figure A.6
    for diagonal in range(15):
        places = [8 * v + diagonal - v for v in range(8) if 0 <= diagonal - v < 8]
        order += places if diagonal % 2 else places[::-1]
    assert order[:6] == [0, 1, 8, 16, 9, 2]
    for divisors, scale in (TABLE, 1 / TABLE), (None, 1):
        wanted = rounded(BYTES - 128.0, scale).reshape(3, 9, 64)[..., order]
        assert np.array_equal(dct(BYTES, divisors, zigzag=True), wanted)
        assert np.array_equal(dct_blocks(BYTES[:8, :8], divisors, zigzag=True), wanted[0, 0])


@pytest.mark.parametrize("frs, least, most", [
    ("ef437", 0, 0.19), ("dm", 0.19, 0.90), ("ef12", 0.90, 18.9)])
def test_each_of_the_papers_designs_has_its_own_error(frs, least, most):
    exact = rounded(BYTES - 128.0, 256)
    approximate = dct(BYTES, fraction_bits=8, frs=frs)
    assert least < abs(approximate - exact).max() / 256 <= most
    mixed = dct(BYTES, fraction_bits=8, frs=np.where(TABLE % 3, frs, "exact"))
    assert np.array_equal(mixed, np.where(TABLE % 3, approximate, exact))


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
    (BYTES, {"dead_zone": True}, ValueError, "divisors"), (BYTES, {"frs": 1}, TypeError, "frs"),
    (BYTES, {"frs": "fast"}, ValueError, "ef437"), (BYTES, {"zigzag": "no"}, TypeError, "zigzag"),
    (BYTES, {"fraction_bits": 16}, ValueError, "fraction_bits")])
def test_a_wrong_argument_is_named(plane, keywords, error, cause):
    with pytest.raises(error, match=cause):
        dct(plane, **keywords)
