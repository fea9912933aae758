"""Pillow's images as input, wherever their pixels lie."""

import io
import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from PIL import Image

from exactdct import encode
from references import exactjpeg, oracle, photograph

RGB = photograph()


def test_every_mode():
    image = Image.fromarray(RGB)
    for mode in "RGB", "RGBA", "RGBX", "P", "PA", "L", "LA", "1":
        converted = (image.convert("P") if mode == "PA" else image).convert(mode)
        plain = converted.convert("L" if mode in ("L", "LA", "1") else "RGB")
        files = {encode(converted), encode(converted, colorspace="RGBX")}
        assert files == {oracle(np.asarray(plain))}, mode
    for mode in "CMYK", "YCbCr":
        decoded = Image.open(io.BytesIO(encode(image.convert(mode), 100)))
        assert np.abs(np.asarray(decoded.convert("RGB"), int) - RGB).max() <= 5, mode
    deep = RGB[..., 0].astype(np.uint16) * 16
    assert encode(Image.fromarray(deep), precision=12) == exactjpeg(deep, "-precision", 12)


def test_pixels_are_borrowed_if_pillow_lends_them_and_else_copied_once():
    image = Image.fromarray(photograph(800, 600))
    tracemalloc.start()
    encode(image, 10)
    copies = tracemalloc.get_traced_memory()[1] / (800 * 600 * 4)
    tracemalloc.stop()
    release = tuple(map(int, Image.__version__.split(".")[:2]))
    assert round(copies, 1) == (0 if release >= (11, 3) else 1)
    freed = Image.core.get_stats()["freed_blocks"]
    del image
    assert Image.core.get_stats()["freed_blocks"] == freed + 1


def test_an_image_that_views_other_memory(tmp_path):
    rgbx, grey = np.dstack([RGB, RGB[..., 0]]), RGB[..., 1].copy()
    Image.fromarray(grey).save(tmp_path / "mapped.pgm")
    views = [(Image.fromarray(grey), grey), (Image.open(tmp_path / "mapped.pgm"), grey),
             (Image.frombuffer("RGB", (83, 45), rgbx, "raw", "RGBX", 0, -1), RGB[::-1])]
    if hasattr(Image, "fromarrow"):
        views.append((Image.fromarrow(Image.fromarray(RGB), "RGB", (83, 45)), RGB))
    for image, array in views:
        assert encode(image) == oracle(array)
        image.readonly = 0  # as people do, to draw into an array
        assert encode(image) == oracle(array)


@pytest.mark.parametrize("setting", [{"PILLOW_ALIGNMENT": "64"}, {"PILLOW_BLOCK_SIZE": "4k"}])
def test_an_image_with_gaps_between_its_rows(setting):
    script = ("import sys, exactdct; from PIL import Image; sys.stdout.buffer.write("
              "exactdct.encode(Image.frombytes('RGB', (83, 45), sys.stdin.buffer.read())))")
    assert oracle(RGB) == subprocess.check_output([sys.executable, "-c", script],
                                                  input=RGB.tobytes(), env=os.environ | setting)


def test_keep_takes_the_files_tables_and_sampling():
    image = Image.open(io.BytesIO(oracle(RGB, "-quality", 93, "-sample", "2x1")))
    assert (encode(image, qtables="keep", subsampling="keep")
            == oracle(np.asarray(image), "-quality", 93, "-sample", "2x1"))
    with pytest.raises(ValueError, match="keep.*JPEG"):
        encode(image.copy(), qtables="keep")
