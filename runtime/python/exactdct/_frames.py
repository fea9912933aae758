"""The planes of a video frame, from the forms in which cameras and decoders give them."""

import mmap

import numpy as np

from ._arguments import Array
from ._pixels import Pixels, plane_of, samples_of

Shapes = list[tuple[int, int]]  # the rows of each plane, and the samples in a row


def frame_samples(value: object, precision: int) -> Array:
    """Plain bytes hold samples of either precision, in the machine's own byte order."""
    if isinstance(value, (bytes, bytearray, memoryview, mmap.mmap)):
        view = memoryview(value)
        if view.ndim == view.itemsize == 1 and view.c_contiguous:
            if precision == 12 and len(view) % 2:
                raise ValueError(f"a 12-bit sample has two bytes, but the frame has {len(view)}")
            value = np.frombuffer(view, np.uint8 if precision == 8 else np.uint16)
    return samples_of("the frame", value, precision)


def split_rows(frame: Array, shapes: Shapes) -> list[Array] | None:
    """For planes one below another, in an array whose rows are at least as wide as the picture's.

    A plane of half the width has half the stride, so two of its rows lie in one of the array's.
    """
    width, stride = shapes[0][1], frame.shape[1]
    is_halved = len(shapes) == 3 and shapes[1][1] < width
    strides = [stride] + [stride // 2 if is_halved else stride] * (len(shapes) - 1)
    sizes = [rows * step for (rows, _), step in zip(shapes, strides)]
    if frame.size != sum(sizes) or any(step < row for (_, row), step in zip(shapes, strides)):
        return None
    if not is_halved:
        parts = np.split(frame, np.cumsum([rows for rows, _ in shapes[:-1]], dtype=int))
    elif frame.strides[1] == frame.itemsize and frame.strides[0] > stride * frame.itemsize:
        raise ValueError("the frame is cut from a wider array, so its chroma rows could lie in two "
                         "ways: pass the whole array if its rows are padded, or else the three "
                         "planes")
    else:
        parts = np.split(frame.reshape(-1), np.cumsum(sizes[:-1]))
    return [part.reshape(rows, -1)[:, :row] for part, (rows, row) in zip(parts, shapes)]


def split(frame: Array, shapes: Shapes) -> list[Array]:
    """The planes of a frame that holds them one after another."""
    if frame.ndim == 3 and (len(shapes) == 1 or len(frame) == len(shapes)):
        return [frame] if len(shapes) == 1 else list(frame)
    if frame.ndim == 2 and len(shapes) > 1 and (planes := split_rows(frame, shapes)):
        return planes
    sizes = [rows * samples for rows, samples in shapes]
    if frame.size != sum(sizes) or frame.shape[1:] not in ((), (shapes[0][1],)):
        raise ValueError(f"a frame of shape {frame.shape} does not hold planes of "
                         f"{', '.join(map(str, shapes))}, which have {sum(sizes)} samples")
    if frame.shape == shapes[0]:
        return [frame]
    parts = np.split(frame.reshape(-1), np.cumsum(sizes[:-1], dtype=int))
    return [part.reshape(shape) for part, shape in zip(parts, shapes)]


def planes_of(arrays: list[Array], space: str, shapes: Shapes) -> Pixels:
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
