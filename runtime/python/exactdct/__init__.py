"""A fast JPEG encoder with a correctly rounded DCT.

encode() makes a JPEG file from an array or a Pillow image, an Encoder does so for the frames of a
video, and dct() transforms a plane. All release the GIL, and give the same bytes on every machine.
"""

from . import _native
from ._dct import dct
from ._encoder import Encoder, encode

__all__ = ["Encoder", "dct", "encode"]
__version__: str = _native.version()
