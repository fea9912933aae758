"""Encoding the frames of a video."""

from typing import Any, Unpack

from . import _pillow
from ._arguments import choice, integer
from ._coders import Coders
from ._frames import frame_samples, planes_of
from ._options import VideoOptions
from ._pixels import CHANNELS, LONGEST_SIDE, SPACES, VIDEO_SPACES, Pixels, pixels_of, size_of
from ._settings import USUAL_QUALITY, Config, Settings, fields_of


class Encoder:
    """Encodes frames of one size, and keeps its tables and memory from one to the next.

    Threads may share it, and then run in parallel. It may be pickled, or inherited in a fork.

    Args:
        width, height: Of each frame, in pixels.
        colorspace: Any that encode() takes, or one of video's: "YUV420P" (or "I420"), "YUV422P",
            "YUV444P", "NV12", "NV21", "YUYV", "UYVY", "YVYU", or "RGBP" for three planes of RGB.

    Options:
        limited_range: The samples have video's range: 16 to 235, and for chroma 16 to 240.
        matrix: That of YUV frames: "bt601" (the default), or "bt709", as in nearly all HD video.

    The other arguments and options are those of encode().
    """

    def __init__(self, width: int, height: int, quality: int = USUAL_QUALITY,
                 colorspace: str = "RGB", colorsubsampling: str | None = None,
                 **options: Unpack[VideoOptions]) -> None:
        self._start(choice("colorspace", colorspace, SPACES),
                    width=integer("the width", width, 1, LONGEST_SIDE),
                    height=integer("the height", height, 1, LONGEST_SIDE),
                    **fields_of(quality, colorsubsampling, options, is_video=True))

    def _start(self, space: str, width: int, height: int, **fields: Any) -> None:
        self._space = space
        self._coders = Coders(Config(fields), width, height)
        self._quality = self._coders.config.quality
        self._shapes = self._coders.plane_shapes(space)

    @property
    def quality(self) -> int:
        """Or `max_quality`. It may change between frames, unless the encoder has `qtables`."""
        return self._quality

    @quality.setter
    def quality(self, quality: int) -> None:
        if "qtables" in self._coders.config.fields:
            raise ValueError("the quality of an encoder with qtables cannot change")
        self._quality = integer("quality", quality, 1, 100)

    def encode(self, frame: object, /, *planes: object) -> bytes:
        """Returns a JPEG file of one frame.

        A frame is an image as for encode(), or the bytes of one. Those of video are given as
        planes, such as `y, u, v` or `y, uv`, or as one array or bytes with one plane after another.
        The rows of that array may be padded. Halved chroma has half the width or height, rounded
        up.
        """
        return self._coders.encode(self._pixels_of(frame, *planes), self._quality)

    def _pixels_of(self, *given: object) -> Pixels:
        space, config, (width, height) = self._space, self._coders.config, self._coders.size
        if len(given) == 1 and _pillow.is_image(given[0]):
            image, space = _pillow.array_of(given[0], space)
            given = (image,)
        arrays = [frame_samples(value, config.precision) for value in given]
        samples = sum(rows * row for rows, row in self._shapes)
        if len(arrays) == 1 and arrays[0].shape == (1, samples):  # OpenCV's raw frame
            arrays = [arrays[0][0]]
        if space in VIDEO_SPACES:
            return planes_of(arrays, space, self._shapes)
        if len(arrays) != 1:
            raise TypeError(f"a frame of {space} is one array, not {len(arrays)} planes")
        array = arrays[0]
        if array.shape == (height * width * len(CHANNELS[space]),):
            array = array.reshape(height, width, -1)
        if size_of(array) != (width, height):
            raise ValueError(f"the frame's shape is {array.shape}, but the encoder's height and "
                             f"width are {height} and {width}")
        return pixels_of(array, space, config.background)

    # The fields have C's names, which never change, so later releases can read a pickle.
    def __getstate__(self) -> dict[str, Any]:
        state = dict(self.__dict__)
        coders = state.pop("_coders")
        changes = {"width": coders.size[0], "height": coders.size[1], "quality": self._quality}
        return state | {"_settings": coders.config.fields | changes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        given = self.__dict__.pop("_settings")
        self._start(self._space, **(given.fields() if isinstance(given, Settings) else given))
