"""Transparency, which JPEG cannot hold."""

import numpy as np

from ._arguments import Array


def top_of(image: Array) -> int:
    """The largest sample, which as alpha means opaque."""
    return 255 if image.itemsize == 1 else 4095


def is_opaque(image: Array, channels: str) -> bool:
    # All channels at once are quicker than every fourth sample.
    return bool(image.min(axis=0)[:, channels.index("A")].min() >= top_of(image))


def blended(image: Array, channels: str, background: tuple[int, ...] | None) -> list[Array]:
    """Planes of red, green and blue, with each sample put on the background and rounded once."""
    if background is None:
        raise ValueError("the image has transparent pixels, which JPEG cannot hold: pass a "
                         "background such as (255, 255, 255), or ignore alpha with "
                         "colorspace='RGBX', or 'BGRX' for a BGRA array")
    top = top_of(image)
    if top != 255 and image.max() > top:
        raise ValueError("a sample is outside the range of the precision")
    # A sum is at most top * top + top // 2, which twice the bits of a sample's type can hold.
    alpha = image[..., channels.index("A")].astype(f"u{2 * image.itemsize}")
    rest = top - alpha
    planes = []
    for channel, value in zip("RGB", background):
        behind = (value * top + 127) // 255
        sums = image[..., channels.index(channel)] * alpha + behind * rest + top // 2
        planes.append(np.ascontiguousarray(sums // top, image.dtype))
    return planes
