"""A fast JPEG encoder with a correctly rounded DCT.

encode() makes a JPEG file from an array or a Pillow image, encode_many() does so for a batch, and
an Encoder for the frames of a video. After register_pillow(), Pillow's own save() uses this
encoder. dct() and dct_blocks() are the transform alone. All release the GIL, and give the same
bytes on every machine.
"""

from . import _native
from ._dct import dct, dct_blocks
from ._encode import encode, encode_many
from ._encoder import Encoder
from ._plugin import register_pillow, unregister_pillow

__all__ = ["Encoder", "dct", "dct_blocks", "encode", "encode_many", "register_pillow",
           "unregister_pillow"]
__version__: str = _native.version()
