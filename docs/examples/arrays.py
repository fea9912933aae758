"""exactdct from Python, with ctypes and NumPy. Usage: arrays.py OUT.jpg"""

import sys
from ctypes import CDLL, Structure, byref, c_char_p, c_int, c_size_t, c_ssize_t, c_uint8, c_void_p
from ctypes import sizeof

import numpy as np
from numpy.typing import NDArray

lib = CDLL("libexactdct.so.0")
lib.exactdct_status_message.restype = c_char_p
lib.exactdct_encode_bound.restype = c_size_t
PIXELS = {(): 0, (3,): 1, (4,): 3}  # EXACTDCT_PIXELS_GREY, _RGB and _RGBX, by a pixel's shape
SAMPLE_S16 = 2


class Options(Structure):
    _fields_ = [("size", c_size_t), ("sample_type", c_int), ("sample_bits", c_int),
                ("frs", c_uint8 * 64), ("estimator", c_int), ("target", c_char_p)]


def check(status: int) -> None:
    if status != 0:
        raise ValueError(lib.exactdct_status_message(status).decode())


def encode(picture: NDArray[np.uint8], quality: int = 75) -> bytes:
    """A JPEG file from rows of grey, RGB or RGBX pixels."""
    if picture.dtype != np.uint8 or picture.ndim < 2 or picture.shape[2:] not in PIXELS:
        raise ValueError("the picture must be uint8, of shape (h, w), (h, w, 3) or (h, w, 4)")
    picture = np.ascontiguousarray(picture)
    height, width = map(c_size_t, picture.shape[:2])
    file = np.empty(lib.exactdct_encode_bound(width, height, None), np.uint8)
    size = c_size_t()
    check(lib.exactdct_encode(picture.ctypes, PIXELS[picture.shape[2:]], width, height,
                              c_ssize_t(0), quality, file.ctypes, c_size_t(file.size), byref(size)))
    return file[:size.value].tobytes()


def transform(blocks: NDArray[np.int16], divisors: NDArray[np.uint16]) -> NDArray[np.int16]:
    """round(F / divisors) for 8x8 blocks of samples from -2048 to 2047."""
    if blocks.dtype != np.int16 or blocks.shape[-2:] != (8, 8):
        raise ValueError("the blocks must be int16, of shape (..., 8, 8)")
    if divisors.dtype != np.uint16 or divisors.size != 64:
        raise ValueError("there must be 64 uint16 divisors")
    blocks, divisors = np.ascontiguousarray(blocks), np.ascontiguousarray(divisors)
    options, plan, out = Options(), c_void_p(), np.empty_like(blocks)
    check(lib.exactdct_init_options(byref(options), c_size_t(sizeof(options))))
    options.sample_type, options.sample_bits = SAMPLE_S16, 12
    check(lib.exactdct_plan_quantised(divisors.ctypes, byref(options), byref(plan)))
    try:
        check(lib.exactdct_transform_blocks(plan, blocks.ctypes, c_size_t(blocks.nbytes),
                                            c_size_t(blocks.size // 64), out.ctypes,
                                            c_size_t(out.nbytes)))
    finally:
        lib.exactdct_plan_destroy(plan)
    return out


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    y, x = np.mgrid[:200, :256]
    with open(sys.argv[1], "wb") as output:
        output.write(encode(np.dstack([x, y, x ^ y]).astype(np.uint8), quality=90))
    print(transform((x ^ y)[:8, :8].astype(np.int16), np.ones(64, np.uint16)))
