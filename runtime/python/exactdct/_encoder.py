"""The two ways to encode."""

import functools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _native, _pillow, _pixels
from ._pixels import CHANNELS, FORMATS, SPACES, VIDEO_SPACES
from ._settings import (MATRICES, SAMPLINGS, Settings, binary, choice, density_of, flag, integer,
                        markers_of, precision_of)

LONGEST_SIDE = 65500
MOST_KEPT_PIXELS = 2**22
PLAIN_TYPES = {int, bool, str, bytes, type(None)}  # which can be hashed, and cannot change
Bytes = bytes | bytearray | memoryview


def encode(image: object, quality: int = 75, colorspace: str = "RGB",
           colorsubsampling: str | None = None, *, optimize: bool = False,
           progressive: bool = False, compact: bool = False, web: bool = False,
           max_size: int | None = None, precision: int = 8, threads: int = 1,
           icc_profile: Bytes | None = None, exif: Bytes | None = None,
           xmp: Bytes | str | None = None, comment: Bytes | str | None = None,
           dpi: float | tuple[float, float] | None = None) -> bytes:
    """Returns a JPEG file of the image.

    Args:
        image: A Pillow image, or an array of shape (height, width) for grey, (height, width, 3) or
            (height, width, 4). It may have any strides. Transparent pixels are an error.
        quality: 1 to 100, as in libjpeg.
        colorspace: The order of an array's channels. "RGB", and "BGR" for OpenCV, also take grey,
            and alpha last. The others are "GRAY", "RGBA", "BGRA", "ARGB", "ABGR", the same four
            with "X" for a channel to ignore, "YUV", and "CMYK", in which 0 is full ink.
        colorsubsampling: That of the file: "444", "422", "420", "440", "411" or "Gray". By default
            RGB gets "420", and other input keeps its own.
        optimize: Huffman tables made for this image, which give a smaller file.
        progressive: A progressive file, with such tables.
        compact: Quantisation tables that give smaller files for the same look.
        web: All that makes a file small: tuned tables, a dead zone and short progressive scans.
        max_size: In place of `quality`, the best file of at most this many bytes.
        precision: 8 for uint8, or 12 for uint16 of 0 to 4095, which many decoders cannot read.
        threads: The most threads to use, or 0 for all. The file does not depend on it.
        icc_profile, exif, xmp, comment, dpi: Metadata. As in Pillow's save(), an image's own is
            written only if it is passed here.

    Raises:
        TypeError, ValueError: For an argument that is wrong, or a `max_size` that cannot be met.
    """
    space = choice("colorspace", colorspace, SPACES)
    if space in VIDEO_SPACES:
        raise ValueError(f"colorspace {space} needs an Encoder, which is told the frame's size")
    if _pillow.is_image(image):
        image, space = _pillow.array_of(image, space)
    array = _pixels.samples_of("the image", image, precision_of(precision))
    width, height = _pixels.size_of(array)
    arguments = (quality, colorsubsampling, optimize, progressive, compact, web, max_size, threads,
                 icc_profile, exif, xmp, comment, dpi)
    make: Callable[..., Encoder] = Encoder
    if width * height <= MOST_KEPT_PIXELS and PLAIN_TYPES.issuperset(map(type, arguments)):
        make = recent_encoder
    encoder = make(width, height, quality, space, colorsubsampling, optimize=optimize,
                   progressive=progressive, compact=compact, web=web, max_size=max_size,
                   precision=precision, threads=threads, icc_profile=icc_profile, exif=exif,
                   xmp=xmp, comment=comment, dpi=dpi)
    return encoder._encode(_pixels.pixels_of(array, space, precision))


class Encoder:
    """Encodes frames of one size, and keeps its tables and memory from one to the next.

    Threads may share it, and then run in parallel. It may be pickled, or inherited in a fork.

    Args:
        width, height: Of each frame, in pixels.
        colorspace: Any that encode() takes, or one of video's: "YUV420P" (or "I420"), "YUV422P",
            "YUV444P", "NV12", "NV21", "YUYV", "UYVY", "YVYU", or "RGBP" for three planes of RGB.
        limited_range: The samples have video's range: 16 to 235, and for chroma 16 to 240.
        matrix: That of YUV frames: "bt601", or "bt709", which nearly all HD video has.

    The other arguments are those of encode().
    """

    def __init__(self, width: int, height: int, quality: int = 75, colorspace: str = "RGB",
                 colorsubsampling: str | None = None, *, limited_range: bool = False,
                 matrix: str = "bt601", optimize: bool = False, progressive: bool = False,
                 compact: bool = False, web: bool = False, max_size: int | None = None,
                 precision: int = 8, threads: int = 1, icc_profile: Bytes | None = None,
                 exif: Bytes | None = None, xmp: Bytes | str | None = None,
                 comment: Bytes | str | None = None,
                 dpi: float | tuple[float, float] | None = None) -> None:
        self._space = choice("colorspace", colorspace, SPACES)
        self._settings = Settings(
            width=integer("the width", width, 1, LONGEST_SIDE),
            height=integer("the height", height, 1, LONGEST_SIDE),
            quality=integer("quality", quality, 1, 100),
            sampling=(0 if colorsubsampling is None
                      else choice("colorsubsampling", colorsubsampling, SAMPLINGS)),
            precision=precision_of(precision),
            limited_range=flag("limited_range", limited_range),
            matrix=choice("matrix", matrix, MATRICES),
            optimise=flag("optimize", optimize),
            progressive=flag("progressive", progressive),
            compact=flag("compact", compact),
            web=flag("web", web),
            max_size=0 if max_size is None else integer("max_size", max_size, 1, sys.maxsize),
            threads=integer("threads", threads, 0),
            density=density_of(dpi),
            markers=markers_of(exif, xmp, comment),
            icc_profile=binary("icc_profile", icc_profile))
        # A call takes an idle coder or makes one, so there is no lock to wait for, or to inherit.
        coder = _native.create(FORMATS[self._space], *self._settings)
        self._idle = {FORMATS[self._space]: [coder]}
        self._shapes = _native.plane_shapes(coder)

    @property
    def quality(self) -> int:
        """It may be changed between frames."""
        return self._settings.quality

    @quality.setter
    def quality(self, quality: int) -> None:
        self._settings = self._settings._replace(quality=integer("quality", quality, 1, 100))

    def encode(self, frame: object, /, *planes: object) -> bytes:
        """Returns a JPEG file of one frame.

        A frame is an image as for encode(), or the bytes of one. Those of video are given as
        planes, such as `y, u, v` or `y, uv`, or as one array or bytes with one plane after another.
        Halved chroma has half the width or height, rounded up.
        """
        return self._encode(self._pixels_of(frame, *planes))

    def _encode(self, pixels: _pixels.Pixels) -> bytes:
        settings, format = self._settings, FORMATS[pixels.format]
        idle = self._idle.setdefault(format, [])
        try:
            coder = idle.pop()
        except IndexError:
            coder = _native.create(format, *settings)
        try:
            return _native.encode(coder, settings.quality, *pixels.planes)
        finally:
            idle.append(coder)

    def _pixels_of(self, *given: object) -> _pixels.Pixels:
        space, (width, height) = self._space, self._settings[:2]
        if len(given) == 1 and _pillow.is_image(given[0]):
            image, space = _pillow.array_of(given[0], space)
            given = (image,)
        arrays = [self._samples_of(value) for value in given]
        if space in VIDEO_SPACES:
            return _pixels.planes_of(arrays, space, self._shapes)
        if len(arrays) != 1:
            raise TypeError(f"a frame of {space} is one array, not {len(arrays)} planes")
        array = arrays[0]
        if array.shape == (height * width * len(CHANNELS[space]),):
            array = array.reshape(height, width, -1)
        if _pixels.size_of(array) != (width, height):
            raise ValueError(f"the frame's shape is {array.shape}, but the encoder's height and "
                             f"width are {height} and {width}")
        return _pixels.pixels_of(array, space, self._settings.precision)

    def _samples_of(self, value: object) -> _pixels.Array:
        precision = self._settings.precision
        if isinstance(value, (bytes, bytearray)):
            value = np.frombuffer(value, np.uint8 if precision == 8 else np.uint16)
        return _pixels.samples_of("the frame", value, precision)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_idle": {}}


# encode() keeps its last encoder, if that is small: checking arguments and making one would cost a
# 1080p picture 3 % of its time, and a thumbnail far more.
recent_encoder = functools.lru_cache(maxsize=1, typed=True)(Encoder)
