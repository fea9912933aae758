"""From arrays of any strides to planes of a format that the library reads, in place if it can."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided

from ._alpha import blended, is_opaque
from ._arguments import Array, array_of, integer

LONGEST_SIDE = 65500

# EXACTDCT_PIXELS_*.
FORMATS = {name: number for number, name in enumerate(
    "GRAY RGB BGR RGBX BGRX XRGB XBGR YUV YUYV NV12 YUV420P YUV422P YUV444P UYVY YVYU NV21 RGBP "
    "CMYK".split())}
FORMATS |= {name.replace("X", "A"): FORMATS[name] for name in FORMATS if "X" in name}

# Those of video, whose frames are not arrays of whole pixels.
VIDEO_SPACES = "YUV420P YUV422P YUV444P NV12 NV21 YUYV UYVY YVYU RGBP".split()
# The others, each with the letters of a pixel's channels.
CHANNELS = {"GRAY": "Y", **{name: name for name in
                            "RGB BGR RGBA BGRA ARGB ABGR RGBX BGRX XRGB XBGR YUV CMYK".split()}}
SPACES = {**{name: name for name in [*CHANNELS, *VIDEO_SPACES]}, "I420": "YUV420P"}
# For Pillow's grey with alpha, as RGBA. Callers cannot name it.
GREY_ALPHA = "GRAYA"
CHANNELS[GREY_ALPHA] = "RGBA"


class Pixels(NamedTuple):
    format: str
    planes: list[Array]


def samples_of(name: str, value: object, precision: int) -> Array:
    array = array_of(name, value)
    if array.dtype.char != ("B" if precision == 8 else "H"):
        wanted = "uint8" if precision == 8 else "uint16"
        advice = "; for samples of 0 to 4095, pass precision=12" if array.dtype == np.uint16 else ""
        raise TypeError(f"at {precision} bits, {name} must be {wanted}, not {array.dtype}{advice}")
    return array


def is_plane(rows: Array) -> bool:
    """Whether a row's samples are adjacent, and rows do not overlap."""
    (height, width), (stride, step) = rows.shape, rows.strides
    return ((width == 1 or step == rows.itemsize)
            and (height == 1 or abs(stride) >= width * rows.itemsize))


def plane_of(array: Array) -> Array:
    """All that follows the first axis becomes a row."""
    rows = array if array.ndim == 2 else array.reshape(len(array), array.shape[1] * array.shape[2])
    return rows if array.flags.c_contiguous or is_plane(rows) else rows.copy()


def extent_of(array: Array) -> tuple[int, int]:
    """The address of its lowest byte, and that after its highest."""
    start = array.__array_interface__["data"][0]
    reaches = [(count - 1) * stride for count, stride in zip(array.shape, array.strides)]
    return (start + sum(reach for reach in reaches if reach < 0),
            start + sum(reach for reach in reaches if reach > 0) + array.itemsize)


def packed_in_place(rgb: Array) -> Pixels | None:
    """For pixels of three or four adjacent samples, in either direction."""
    (height, width, _), (stride, step, channel_step) = rgb.shape, rgb.strides
    size, name = rgb.itemsize, "RGB" if channel_step > 0 else "BGR"
    if abs(channel_step) != size or step not in (3 * size, 4 * size):
        return None
    first = rgb if channel_step > 0 else rgb[..., ::-1]
    if step == 4 * size:
        # The library reads the fourth sample too, so it must lie in the array that this one views.
        whole = rgb
        while isinstance(whole.base, np.ndarray):
            whole = whole.base
        (low, high), (lowest, highest) = extent_of(rgb), extent_of(whole)
        if high + size <= highest:
            name += "X"
        elif low - size >= lowest:
            name, first = "X" + name, as_strided(first, (2,), (-size,))[1:]
        else:
            return None
    rows = as_strided(first, (height, width * len(name)), (stride, size), writeable=False)
    return Pixels(name, [rows]) if is_plane(rows) else None


def three_channels(image: Array, packed: str, planar: str) -> Pixels:
    if image.flags.c_contiguous:
        return Pixels(packed, [plane_of(image)])
    if packed == "RGB" and (pixels := packed_in_place(image)):
        return pixels
    if image.strides[1:] == (3 * image.itemsize, image.itemsize):
        return Pixels(packed, [plane_of(image)])
    # If they must be copied, NumPy is quicker with long rows than with threes.
    return Pixels(planar, [plane_of(image[..., channel]) for channel in range(3)])


def size_of(image: Array) -> tuple[int, int]:
    """The width and height of an array of whole pixels."""
    if image.ndim == 2 or image.ndim == 3 and image.shape[2] in (1, 3, 4):
        return (integer("the width", image.shape[1], 1, LONGEST_SIDE),
                integer("the height", image.shape[0], 1, LONGEST_SIDE))
    is_tensor = image.ndim == 3 and image.shape[0] in (1, 3, 4)
    raise ValueError(f"an image's shape must be (height, width) or (height, width, 1, 3 or 4), not "
                     f"{image.shape}" + ("; pass its transpose(1, 2, 0)" if is_tensor else ""))


def pixels_of(image: Array, space: str, background: tuple[int, ...] | None) -> Pixels:
    """For an array that size_of() accepts. RGB and BGR also stand for grey, and for alpha last."""
    count, channels = image.shape[2] if image.ndim == 3 else 1, CHANNELS[space]
    if space in ("RGB", "BGR"):
        channels = {1: "Y", 3: space, 4: space + "A"}[count]
    if count != len(channels):
        raise ValueError(f"colorspace {space} has {len(channels)} channels, but the image's "
                         f"shape is {image.shape}")
    if channels in ("Y", "CMYK"):
        return Pixels("GRAY" if count == 1 else "CMYK", [plane_of(image)])
    if channels == "YUV":
        return three_channels(image, "YUV", "YUV444P")
    if "A" in channels and not is_opaque(image, channels):
        planes = blended(image, channels, background)
        is_grey = space == GREY_ALPHA and len(set(background or ())) == 1
        return Pixels("GRAY", planes[:1]) if is_grey else Pixels("RGBP", planes)
    if space == GREY_ALPHA:
        return Pixels("GRAY", [plane_of(image[..., 0])])
    if image.flags.c_contiguous:
        return Pixels(channels, [plane_of(image)])
    red, green = channels.index("R"), channels.index("G")
    rgb = image[..., red::green - red][..., :3]
    return three_channels(rgb, "RGB", "RGBP")
