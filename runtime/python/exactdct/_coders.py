"""The library's encoders, kept from one picture to the next."""

import functools

from . import _native
from ._pixels import Pixels
from ._settings import Config

MOST_KEPT_PIXELS = 2**22


class Coders:
    """For pictures of one size.

    A call takes an idle coder or makes one, so there is no lock to wait for, or to inherit.
    """

    def __init__(self, config: Config, width: int, height: int) -> None:
        self.config, self.size = config, (width, height)
        self._idle: dict[str, list[_native.Coder]] = {}

    def _take(self, format: str) -> "_native.Coder":
        try:
            return self._idle.setdefault(format, []).pop()
        except IndexError:
            return _native.create(self.config.settings(format), *self.size)

    def plane_shapes(self, format: str) -> list[tuple[int, int]]:
        coder = self._take(format)
        self._idle[format].append(coder)
        return _native.plane_shapes(coder)

    def encode(self, pixels: Pixels, quality: int) -> bytes:
        coder = self._take(pixels.format)
        try:
            return _native.encode(coder, quality, *pixels.planes)
        finally:
            self._idle[pixels.format].append(coder)


recent_coders = functools.lru_cache(maxsize=1)(Coders)


def encode_one(config: Config, width: int, height: int, pixels: Pixels) -> bytes:
    """The last coder is kept, if it is small: a new one would have to fault its memory in."""
    if width * height > MOST_KEPT_PIXELS:
        return Coders(config, width, height).encode(pixels, config.quality)
    return recent_coders(config, width, height).encode(pixels, config.quality)
