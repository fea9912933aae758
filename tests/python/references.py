"""Pictures, and the files that other programs make of them."""

import os
import subprocess

import numpy as np
from PIL import Image


def photograph(width=83, height=45):
    with Image.open(os.environ["TESTDATA"] + "/jxl/flower/flower.pnm") as image:
        return np.array(image.crop((700, 400, 700 + width, 400 + height)))


def output_of(command, array, **environment):
    header = b"P%d %d %d %d\n" % (array.ndim + 3, *array.shape[1::-1],
                                  255 if array.itemsize == 1 else 4095)
    return subprocess.check_output(
        [str(word) for word in command], env={**os.environ, **environment},
        input=header + array.astype(array.dtype.newbyteorder(">")).tobytes())


def oracle(array, *switches):
    """libjpeg's file on the oracle's DCT."""
    return output_of([os.environ.get("CJPEG", "cjpeg"), "-baseline", *switches], array,
                     LD_PRELOAD=os.environ["ORACLE_PRELOAD"])


def exactjpeg(array, *switches):
    """For what cjpeg lacks. The library's own tests hold these files to the oracle."""
    return output_of([os.environ["EXACTJPEG"], *switches], array)


class OnlyDlpack:
    """An array that NumPy can reach in no other way."""

    def __init__(self, array, device=(1, 0)):
        self.array, self.device = array, device

    def __dlpack__(self, **keywords):
        return self.array.__dlpack__(**keywords)

    def __dlpack_device__(self):
        return self.device
