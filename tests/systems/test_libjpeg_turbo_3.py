"""exactjpeg against the files that only libjpeg-turbo 3 writes. The script conda runs this."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

BUILD = Path(__file__).resolve().parents[2] / "build-conda"
EXACTJPEG = BUILD / "bin/exactjpeg"
OURS, ORACLE = BUILD / "lib/libexactdct_preload.so", BUILD / "lib/liboracle_preload.so"
PHOTO = Image.open("/usr/share/libjxl-testdata/jxl/flower/flower_small.rgb.depth8.ppm")


def run(*command, data, preload=""):
    return subprocess.run(list(map(str, command)), input=data, stdout=subprocess.PIPE, check=True,
                          env={**os.environ, "LD_PRELOAD": str(preload)}).stdout


def pnm(bits, mode):
    """The photograph, with noise in the bits that it lacks."""
    pixels = np.asarray(PHOTO.crop((100, 100, 303, 201)).convert(mode), np.uint16) << (bits - 8)
    pixels += np.random.default_rng(bits).integers(1 << (bits - 8), size=pixels.shape, dtype="u2")
    header = f"{'P5' if mode == 'L' else 'P6'} 203 101 {(1 << bits) - 1}\n"
    return header.encode() + pixels.astype(">u2" if bits > 8 else "u1").tobytes()


@pytest.mark.parametrize("mode", ["L", "RGB"])
@pytest.mark.parametrize("switches", [
    "", "-quality 100 -sample 1x1", "-progressive", "-restart 1"])
def test_twelve_bit_files_are_libjpegs_on_the_oracles_dct(mode, switches):
    data, switches = pnm(12, mode), ["-precision", 12, *switches.split()]
    expected = run("cjpeg", *switches, data=data, preload=ORACLE)
    assert run(EXACTJPEG, *switches, data=data) == expected
    assert run("cjpeg", *switches, data=data, preload=OURS) == expected


@pytest.mark.parametrize("mode", ["L", "RGB"])
@pytest.mark.parametrize("bits", [8, 12, 16])
@pytest.mark.parametrize("precision", [8, 12])
def test_lossless_input_is_read_as_its_samples(mode, bits, precision):
    data = pnm(bits, mode)
    lossless = run("cjpeg", "-precision", bits, "-lossless", 4, data=data)
    command = [EXACTJPEG, "-precision", precision, "-quality", 100]
    assert run(*command, data=lossless) == run(*command, data=data)
