"""Pillow's images as arrays. Pillow is never imported: whoever has an image has done that."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _native
from ._alpha import top_of
from ._arguments import Array
from ._pixels import GREY_ALPHA

# The colorspace of each mode that can be encoded, after any palette is applied.
SPACES = {"1": "GRAY", "L": "GRAY", "LA": "GRAY", "I;16": "GRAY", "I;16L": "GRAY", "I;16B": "GRAY",
          "P": "RGB", "PA": "RGB", "RGB": "RGB", "RGBA": "RGB", "RGBa": "RGB", "RGBX": "RGB",
          "YCbCr": "YUV", "CMYK": "CMYK"}


def is_image(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("PIL.Image"), "Image", ()))


class Loan:
    """An RGB image's own memory, for NumPy. It lasts as long as this does, even after close()."""

    def __init__(self, image: Any) -> None:
        _, self._capsule = image.__arrow_c_array__()
        address, size = _native.arrow_bytes(self._capsule)
        if size != 4 * image.height * image.width:
            raise ValueError("the pixels do not have four bytes each")
        self.__array_interface__ = {"version": 3, "typestr": "|u1", "data": (address, True),
                                    "shape": (image.height, image.width, 4)}


def can_lend(pillow: Any, image: Any) -> bool:
    """Whether Pillow's Arrow export is safe for this image."""
    # Release 11.2, the first to have the export, never frees an image that it has lent.
    if not hasattr(image, "__arrow_c_array__") or pillow.__version__.startswith("11.2."):
        return False
    # The export crashes on an image that views another object's memory. Such an RGB image is always
    # read-only, but in other modes a caller can clear that mark. The export also takes no account
    # of the padding that PILLOW_ALIGNMENT puts after each row.
    return image.mode == "RGB" and not image.readonly and pillow.core.get_alignment() == 1


def samples_of(image: Any) -> Array:
    """The image's samples, in which RGB has a fourth that means nothing."""
    pillow = sys.modules["PIL.Image"]
    image.load()
    if can_lend(pillow, image):
        try:
            return np.asarray(Loan(image))
        except ValueError:  # over 16 MiB, an image lies in several blocks
            pass
    if image.mode not in ("L", "RGB", "RGBA", "RGBX", "CMYK"):
        return np.asarray(image)
    # Pasting copies whole rows, once. NumPy's way packs each pixel, and then joins the pieces.
    shape, mode = ((), "L") if image.mode == "L" else ((4,), "RGBX")
    array = np.empty((image.height, image.width, *shape), np.uint8)
    view = pillow.frombuffer(mode, image.size, array, "raw", mode, 0, 1)
    view.im.paste(image.im, (0, 0, *image.size))
    return array


def key_of(image: Any) -> Any:
    """The one colour that a PNG or a GIF may declare transparent, as the image's samples are."""
    key = image.info.get("transparency")
    if key is None or image.mode not in ("1", "L", "RGB", "I;16", "I;16L", "I;16B"):
        return None
    if image.mode == "1":
        return 255 if key else 0
    # Pillow keeps only the high byte of 16-bit colour, but the whole key. Once the image is loaded,
    # only the key's size still tells of that.
    if image.mode == "RGB" and (np.max(key) > 255 or any(
            tile[3] == "RGB;16B" for tile in getattr(image, "tile", None) or ())):
        return np.right_shift(key, 8)
    return key


def with_alpha(array: Array, key: Any) -> Array:
    """RGBA, in which the pixels of the key's colour are transparent."""
    colour = array[..., :3] if array.ndim == 3 else np.dstack([array] * 3)
    rgba = np.dstack([colour, np.full_like(colour[..., 0], top_of(array))])
    rgba[(colour == key).all(axis=2)] = 0
    return rgba


def array_of(image: Any, asked: str) -> tuple[Array, str]:
    """Its samples and their colorspace.

    The mode decides that. All that the caller's can add is "RGBX", which ignores alpha.
    """
    if image.mode not in SPACES:
        raise ValueError(f"JPEG cannot hold Pillow's mode {image.mode}: convert it to RGB or L")
    space = SPACES[image.mode]
    if asked not in ("RGB", "RGBA", "RGBX", space):
        raise ValueError(f"colorspace {asked} does not fit a Pillow image of mode {image.mode}")
    if 0 in image.size:
        raise ValueError(f"the image is empty: its width and height are {image.size}")
    heeds_alpha = asked != "RGBX"
    key = key_of(image) if heeds_alpha else None
    if image.mode in ("P", "PA") or heeds_alpha and image.mode in ("LA", "RGBa"):
        image = image.convert("RGBA")
    elif image.mode in ("1", "LA"):
        image = image.convert("L")
    array = samples_of(image)
    if key is not None or heeds_alpha and image.mode == "RGBA":
        rgba = array if key is None else with_alpha(array, key)
        return rgba, GREY_ALPHA if space == "GRAY" else "RGBA"
    if space == "CMYK":
        return ~array, space  # to Pillow 0 is no ink, and in the file it is full ink
    return array, "RGBX" if space == "RGB" else space


def with_kept(image: Any, options: Mapping[str, object]) -> dict[str, Any]:
    """The options, with each "keep" replaced by what the image's own JPEG file had."""
    kept = dict(options)
    for name in "subsampling", "qtables":
        if isinstance(kept.get(name), str) and kept[name] == "keep":
            if image.format != "JPEG":
                raise ValueError(f"{name}='keep' needs an image that Pillow read from a JPEG")
            plugin = sys.modules["PIL.JpegImagePlugin"]
            kept[name] = image.quantization if name == "qtables" else plugin.get_sampling(image)
    return kept
