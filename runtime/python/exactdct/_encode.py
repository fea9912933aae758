"""Encoding still pictures, one or many."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np

from . import _native, _pillow
from ._arguments import any_array, choice, wrong_type
from ._coders import encode_one
from ._options import Options
from ._pixels import (CHANNELS, LONGEST_SIDE, SPACES, VIDEO_SPACES, Pixels, pixels_of, samples_of,
                      size_of)
from ._settings import USUAL_QUALITY, Config, Unstated, fields_of

PLAIN_TYPES = {int, Unstated, bool, str, bytes, type(None)}  # can be hashed, and cannot change
PICTURE_ERRORS = (TypeError, ValueError, OSError)  # Pillow reads a file only when it must


@functools.lru_cache(maxsize=1, typed=True)
def recent_config(quality: object, colorsubsampling: object, /, **options: object) -> Config:
    return Config(fields_of(quality, colorsubsampling, options))


def config_of(quality: object, colorsubsampling: object, options: Mapping[str, Any]) -> Config:
    """Checking the same options again would cost a thumbnail a fifth of its time."""
    if PLAIN_TYPES.issuperset(map(type, (quality, colorsubsampling, *options.values()))):
        return recent_config(quality, colorsubsampling, **options)
    return Config(fields_of(quality, colorsubsampling, options))


def still_space(colorspace: object) -> str:
    space = choice("colorspace", colorspace, SPACES)
    if space in VIDEO_SPACES:
        raise ValueError(f"colorspace {space} needs an Encoder, which is told the frame's size")
    return space


def picture_of(image: object, space: str, config: Config) -> tuple[int, int, Pixels]:
    """Its width, height and pixels."""
    if _pillow.is_image(image):
        image, space = _pillow.array_of(image, space)
    array = samples_of("the image", image, config.precision)
    return *size_of(array), pixels_of(array, space, config.background)


def encode(image: object, quality: int = USUAL_QUALITY, colorspace: str = "RGB",
           colorsubsampling: str | None = None, **options: Unpack[Options]) -> bytes:
    """Returns a JPEG file of the image.

    Args:
        image: A Pillow image, or an array of shape (height, width) for grey, (height, width, 3) or
            (height, width, 4). It may have any strides, or offer only DLPack.
        quality: 1 to 100, as in libjpeg.
        colorspace: The order of an array's channels. "RGB", and "BGR" for OpenCV, also take grey,
            and alpha last. The others are "GRAY", "RGBA", "BGRA", "ARGB", "ABGR", the same four
            with "X" for a channel to ignore, "YUV", and "CMYK", in which 0 is full ink.
        colorsubsampling: That of the file: "444", "422", "420", "440", "411" or "Gray". By default
            RGB gets "420", and other input keeps its own.

    Options:
        optimize: Huffman tables made for this image, which give a smaller file.
        progressive: A progressive file, with such tables.
        compact: Quantisation tables that give smaller files for the same look.
        web: All that makes a file small: tuned tables, a dead zone and short progressive scans.
        max_size: In place of `quality`, the best file of at most this many bytes.
        max_quality: In place of `quality`, one that `max_size` heeds. The file is that of this
            quality if it fits, and else that of `max_size` alone.
        subsampling: In place of `colorsubsampling`, Pillow's: 0 or "4:4:4", 1 or "4:2:2", 2 or
            "4:2:0", -1 for the default, or "keep".
        qtables: One to four quantisation tables in natural order, or "keep". As in Pillow, they
            are used as they are unless a `quality` is passed, which scales them.
        restart_marker_blocks, restart_marker_rows: A restart marker after this many MCUs, or rows
            of MCUs.
        background: The red, green and blue, each 0 to 255, on which transparent pixels are put.
            Without it, a transparent pixel is an error.
        precision: 8 (the default) for uint8, or 12 for uint16 of 0 to 4095, which many decoders
            cannot read.
        threads: The most threads to use, by default 1, or 0 for all. The file is the same.
        icc_profile, exif, xmp, comment, dpi: Metadata, as in Pillow's save(). An image's own is
            written only if it is passed here.

    Raises:
        TypeError, ValueError: For an argument that is wrong, or a size that cannot be met.
    """
    space = still_space(colorspace)
    given = _pillow.with_kept(image, options) if options and _pillow.is_image(image) else options
    config = config_of(quality, colorsubsampling, given)
    return encode_one(config, *picture_of(image, space, config))


def batch_of(images: Any) -> Any:
    if isinstance(images, Sequence) and not isinstance(images, (str, bytes, memoryview)):
        return images
    # All pictures are read at the end, by when a generator may have used its array again.
    if _pillow.is_image(images) or (array := any_array("images", images)).ndim == 0:
        raise wrong_type("images", "a list or an array of images", images)
    is_grey = array.ndim == 3 and array.shape[2] not in (1, 3, 4)  # else it looks like one image
    if not (array.ndim == 4 or is_grey or array.dtype == object):
        raise ValueError("the shape of images must be (n, height, width, channels), not "
                         f"{array.shape}")
    return array


def usual_settings(space: str, config: Config) -> dict[tuple[int, ...], object]:
    """For arrays that the library reads as they are, by what follows their height and width."""
    formats: dict[tuple[int, ...], str] = {(): "GRAY"} if space in ("RGB", "BGR", "GRAY") else {}
    if "A" not in CHANNELS[space]:
        formats[(len(CHANNELS[space]),)] = space
    return {shape: config.settings(format) for shape, format in formats.items()}


def encode_many(images: object, quality: int = USUAL_QUALITY, colorspace: str = "RGB",
                colorsubsampling: str | None = None, **options: Unpack[Options]) -> list[bytes]:
    """Returns a list of the files that encode() would give, and releases the GIL only once.

    Args:
        images: A sequence of images of any sizes, or an array of shape (n, height, width,
            channels), or (n, height, width) for grey.

    The other arguments are those of encode(), but `threads` is 0 by default, which uses all cores.

    Raises:
        TypeError, ValueError: As encode() does. The message begins with the picture's index, as in
            "images[3]: ".
    """
    space = still_space(colorspace)
    config = config_of(quality, colorsubsampling, options)
    # picture_of() would cost a thumbnail a fifth of its time, and the usual array needs none of it.
    dtype = np.dtype(np.uint8 if config.precision == 8 else np.uint16)
    usual = usual_settings(space, config)
    jobs: list[tuple[object, ...]] = []
    for image in batch_of(images):
        if (type(image) is np.ndarray and image.dtype == dtype and image.flags.c_contiguous
                and len(shape := image.shape) > 1 and (settings := usual.get(shape[2:]))
                and 0 < shape[0] <= LONGEST_SIDE and 0 < shape[1] <= LONGEST_SIDE):
            jobs.append((settings, shape[1], shape[0], image))
            continue
        try:
            width, height, pixels = picture_of(image, space, config)
        except PICTURE_ERRORS as error:
            kind = next(kind for kind in PICTURE_ERRORS if isinstance(error, kind))
            raise kind(f"images[{len(jobs)}]: {error}") from error
        jobs.append((config.settings(pixels.format), width, height, *pixels.planes))
    return _native.encode_many(tuple(jobs), config.fields.get("threads", 0))
