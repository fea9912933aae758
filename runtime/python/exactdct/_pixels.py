"""From arrays of any strides to planes of a format that the library reads, in place if it can."""

from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

Array = NDArray[Any]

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

TRANSPARENT = ("the image has transparent pixels, which JPEG cannot hold: blend it with a "
               "background, or ignore alpha with colorspace='RGBX', or 'BGRX' for a BGRA array")


class Pixels(NamedTuple):
    format: str
    planes: list[Array]


def array_of(name: str, value: object) -> Array:
    """A view of our own, whose shape no other thread can change once it has been checked."""
    array: Array = np.asarray(value).view()
    if array.dtype.kind in "OSUV":
        raise TypeError(f"{name} must be an array of integers, not {type(value).__name__}"
                        + (f" of {array.dtype}" if isinstance(value, np.ndarray) else ""))
    return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder())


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


def check_opaque(image: Array, channel: int, precision: int) -> None:
    # All channels at once are quicker than every fourth sample.
    if image.min(axis=0)[:, channel].min() < 2**precision - 1:
        raise ValueError(TRANSPARENT)


def size_of(image: Array) -> tuple[int, int]:
    """The width and height of an array of whole pixels."""
    if image.ndim == 2 or image.ndim == 3 and image.shape[2] in (1, 3, 4):
        return image.shape[1], image.shape[0]
    is_tensor = image.ndim == 3 and image.shape[0] in (1, 3, 4)
    raise ValueError(f"an image's shape must be (height, width) or (height, width, 1, 3 or 4), not "
                     f"{image.shape}" + ("; pass its transpose(1, 2, 0)" if is_tensor else ""))


def pixels_of(image: Array, space: str, precision: int) -> Pixels:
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
    if "A" in channels:
        check_opaque(image, channels.index("A"), precision)
    if image.flags.c_contiguous:
        return Pixels(channels, [plane_of(image)])
    red, green = channels.index("R"), channels.index("G")
    rgb = image[..., red::green - red][..., :3]
    return three_channels(rgb, "RGB", "RGBP")


def split(frame: Array, shapes: list[tuple[int, int]]) -> list[Array]:
    """The planes of a video frame that holds them one after another."""
    (height, width), sizes = shapes[0], [rows * samples for rows, samples in shapes]
    if frame.ndim == 3 and (len(shapes) == 1 or len(frame) == len(shapes)):
        return [frame] if len(shapes) == 1 else list(frame)
    if frame.size != sum(sizes) or frame.shape[1:] not in ((), (width,)):
        raise ValueError(f"a frame of shape {frame.shape} does not hold planes of "
                         f"{', '.join(map(str, shapes))}, which have {sum(sizes)} samples")
    if frame.ndim == 2 and all(samples == width for _, samples in shapes):
        return np.split(frame, range(height, len(frame), height))  # rows may have gaps
    parts = np.split(frame.reshape(-1), np.cumsum(sizes[:-1], dtype=int))
    return [part.reshape(shape) for part, shape in zip(parts, shapes)]


def planes_of(arrays: list[Array], space: str, shapes: list[tuple[int, int]]) -> Pixels:
    """For a frame of one of VIDEO_SPACES. _native.encode() checks each plane's size."""
    if len(arrays) not in (1, len(shapes)):
        raise TypeError(f"a frame of {space} is one array"
                        + (f" or {len(shapes)} planes" if len(shapes) > 1 else "")
                        + f", not {len(arrays)}")
    planes = split(arrays[0], shapes) if len(arrays) == 1 else arrays
    for index, plane in enumerate(planes):
        if plane.ndim not in (2, 3):
            raise ValueError(f"plane {index} has the shape {plane.shape}, not {shapes[index]}")
    return Pixels(space, [plane_of(plane) for plane in planes])
