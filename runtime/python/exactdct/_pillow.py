"""Pillow's images as arrays. Pillow is never imported: whoever has an image has done that."""

import sys
from typing import Any

import numpy as np

from ._pixels import TRANSPARENT

# The colorspace of each mode that can be encoded, after any palette is applied.
SPACES = {"1": "GRAY", "L": "GRAY", "LA": "GRAY", "I;16": "GRAY", "I;16L": "GRAY", "I;16B": "GRAY",
          "P": "RGB", "PA": "RGB", "RGB": "RGB", "RGBA": "RGB", "RGBa": "RGB", "RGBX": "RGB",
          "YCbCr": "YUV", "CMYK": "CMYK"}


def is_image(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("PIL.Image"), "Image", ()))


def is_transparent(image: Any) -> bool:
    if image.mode == "P" or "transparency" in image.info and image.mode in ("1", "L", "RGB"):
        image = image.convert("RGBA")
    last = image.getbands()[-1]
    return last in "Aa" and bool(image.getchannel(last).getextrema()[0] < 255)


def array_of(image: Any, asked: str) -> tuple[object, str]:
    """A copy of its samples, since Pillow lends none safely, and their colorspace.

    The mode decides that. All that the caller's can add is "RGBX", which ignores alpha.
    """
    if image.mode not in SPACES:
        raise ValueError(f"JPEG cannot hold Pillow's mode {image.mode}: convert it to RGB or L")
    space = SPACES[image.mode]
    if asked not in ("RGB", "RGBA", "RGBX", space):
        raise ValueError(f"colorspace {asked} does not fit a Pillow image of mode {image.mode}")
    if 0 in image.size:
        raise ValueError(f"the image is empty: its width and height are {image.size}")
    if asked != "RGBX" and is_transparent(image):
        raise ValueError(TRANSPARENT)
    if image.mode in ("1", "LA", "P", "PA"):
        image = image.convert("L" if space == "GRAY" else "RGBA")
    array = np.asarray(image)
    if space == "CMYK":
        return ~array, space  # to Pillow 0 is no ink, and in the file it is full ink
    return array, "RGBX" if space == "RGB" and array.shape[2] == 4 else space
