"""A writer for Pillow's Image.save().

What Pillow's keywords mean has changed between its releases. So Pillow's own writer saves one pixel
with them, and the markers, tables and sampling of that probe become those of the real file.
"""

import functools
import io
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from . import _pillow
from ._arguments import flag
from ._coders import encode_one
from ._pixels import LONGEST_SIDE, pixels_of
from ._settings import COMMENT, FACTORS, USUAL_QUALITY, Config, Fields
from ._tables import ZIGZAG

MODES = ("1", "L", "RGB", "RGBX", "CMYK", "YCbCr")
SOF0, SOF1, SOF2, DHT, SOS, DQT, DRI, APP0, APP15 = b"\xC0\xC1\xC2\xC4\xDA\xDB\xDD\xE0\xEF"
COLOUR_RGB = 1  # EXACTDCT_COLOUR_RGB
NATURAL = np.argsort(ZIGZAG)

replaced: Any = None  # the writer that Pillow had before


def segments_of(file: bytes) -> Iterator[tuple[int, bytes]]:
    """The code and the contents of each marker before the first scan."""
    start = 2
    while file[start + 1] != SOS:
        if file[start] != 0xFF:
            raise ValueError("the keyword `extra` holds something other than markers")
        end = start + 2 + int.from_bytes(file[start + 2:start + 4], "big")
        yield file[start + 1], file[start + 4:end]
        start = end


def fields_like(probe: bytes, keywords: dict[str, Any]) -> Fields:
    """Raises ValueError if the probe has anything that the library cannot write."""
    fields: Fields = {"bare": True, "markers": (), "optimise": bool(keywords.get("optimize"))}
    tables, frame = {}, b""
    for code, data in segments_of(probe):
        if APP0 <= code <= APP15 or code == COMMENT:
            fields["markers"] += ((code, data),)
        elif code == DQT:
            divisors = np.frombuffer(data[1:], ">u2" if data[0] > 15 else "u1")
            tables[data[0] % 16] = divisors.reshape(64)[NATURAL].astype(np.uint16).tobytes()
        elif code in (SOF0, SOF1, SOF2):
            frame, fields["progressive"] = data, code == SOF2
        elif code == DRI:  # the probe has one MCU in a row
            name = "restart_rows" if keywords.get("restart_marker_rows", 0) > 0 else "restart_mcus"
            fields[name] = int.from_bytes(data, "big")
        elif code != DHT:
            raise ValueError(f"the library does not write the marker {code:X}")
    fields["colour_space"] = COLOUR_RGB if frame[6::3] == b"RGB" else 0
    fields["components"] = tuple((*divmod(factors, 16), number, tables[number])
                                 for factors, number in zip(frame[7::3], frame[8::3]))
    return fields


def for_web(fields: Fields, mode: str, keywords: dict[str, Any]) -> Fields:
    """The tables and the sampling become those of `web`, unless a keyword asks for its own."""
    fields = {**fields, "web": True}
    quality = keywords.get("quality", -1)
    if keywords.get("qtables") is None and not isinstance(quality, str):  # nor a preset's name
        fields["quality"] = USUAL_QUALITY if quality == -1 else min(max(quality, 1), 100)
        luma = fields.pop("components")[0][:2]
        if keywords.get("subsampling", -1) != -1 or mode == "YCbCr":
            fields["sampling"] = next(name for name in FACTORS if FACTORS[name] == luma)
    return fields


@functools.lru_cache(maxsize=4, typed=True)
def probed_config(mode: str, info: tuple[tuple[Any, Any], ...], /,
                  **keywords: Any) -> Config | None:
    """None if the picture is better left to Pillow, which may then raise its own error."""
    from PIL import Image, JpegImagePlugin

    web = flag("web", keywords.get("web", False))
    probe: Any = Image.new(mode, (1, 1))
    probe.info, probe.encoderinfo, file = dict(info), keywords, io.BytesIO()
    try:
        JpegImagePlugin._save(probe, file, "")
        fields = fields_like(file.getvalue(), keywords)
    except Exception:
        return None
    return Config(for_web(fields, mode, keywords) if web else fields)


def config_for(image: Any) -> Config | None:
    keywords = image.encoderinfo
    if (image.mode not in MODES or not all(0 < side <= LONGEST_SIDE for side in image.size)
            or keywords.get("smooth") or keywords.get("streamtype")):
        return None
    if image.format == "JPEG":
        if isinstance(keywords.get("quality"), str) and keywords["quality"] == "keep":
            keywords = {**keywords, "quality": -1, "subsampling": "keep", "qtables": "keep"}
        keywords = _pillow.with_kept(image, keywords)
    info = tuple(image.info.items())
    try:
        hash((info, *keywords.values()))
    except TypeError:  # what cannot be hashed may change before the next call
        return probed_config.__wrapped__(image.mode, info, **keywords)
    return probed_config(image.mode, info, **keywords)


def save(image: Any, fp: IO[bytes], filename: str | bytes) -> None:
    config = config_for(image)
    if config is None:
        from PIL import JpegImagePlugin

        JpegImagePlugin._save(image, fp, filename)
        return
    array, space = _pillow.array_of(image, "RGBX")  # Pillow's writer ignores a transparent key
    file = encode_one(config, image.width, image.height, pixels_of(array, space, None))
    # A file without a buffer may take only a part.
    while isinstance(written := fp.write(file), int) and 0 < written < len(file):
        file = file[written:]
    if hasattr(fp, "flush"):
        fp.flush()


def register_pillow() -> None:
    """Makes Pillow's Image.save() write JPEG files with this encoder, in the whole process.

    Every keyword keeps its meaning, and save() also takes `web=True`, as encode() does. Pillow's
    own writer still gets what this encoder lacks: `smooth` and `streamtype`.
    """
    from PIL import Image, JpegImagePlugin  # noqa: F401, as it registers Pillow's own writer

    global replaced
    if Image.SAVE["JPEG"] is not save:
        replaced = Image.SAVE["JPEG"]
        Image.register_save("JPEG", save)


def unregister_pillow() -> None:
    """Undoes register_pillow(). It does nothing if this encoder is not Pillow's writer."""
    if replaced is not None:
        from PIL import Image

        if Image.SAVE["JPEG"] is save:
            Image.register_save("JPEG", replaced)
