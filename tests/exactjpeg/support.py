"""Runs exactjpeg and its peers, and makes their inputs."""

import functools
import io
import os
import resource
import struct
import subprocess
import time
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms

EXACTJPEG = os.environ["EXACTJPEG"]
FLOWERS = Path(os.environ["TESTDATA"]) / "jxl" / "flower"
SANITIZED = os.environ["SANITIZED"] == "1"
EXIF = b"Exif\0\0"
XMP = b"http://ns.adobe.com/xap/1.0/\0"
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
needs_plain_build = pytest.mark.skipif(SANITIZED, reason="cannot work under the sanitizers")


def run(*switches, data=b"", limits=None, **options):
    def set_limits():
        for limit, value in limits.items():
            resource.setrlimit(limit, (value, value))

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([EXACTJPEG, *map(str, switches)], input=data, timeout=60,
                          preexec_fn=set_limits if limits else None, **options)


def encode(data, *switches):
    result = run(*switches, data=data)
    assert result.returncode == 0, result.stderr
    assert b"warning" not in result.stderr
    return result.stdout


def assert_fails(result, *words):
    """Status 1, no picture, and one line that has all of `words`."""
    message = result.stderr.decode()
    assert result.returncode == 1, message
    assert message.startswith("exactjpeg: ") and message.count("\n") == 1, message
    assert all(word in message for word in words), message
    assert not result.stdout


def assert_warns(data, expected, word, *switches):
    result = run(*switches, data=data)
    assert (result.returncode, result.stdout) == (0, expected)
    assert b"warning" in result.stderr and word.encode() in result.stderr
    assert_fails(run("-strict", *switches, data=data), word, "-strict")


def tool(*command, data=b"", env=None):
    return subprocess.run(list(map(str, command)), input=data, env=env, check=True,
                          stdout=subprocess.PIPE).stdout


def exact_cjpeg(data, *switches):
    if SANITIZED:
        pytest.skip("cjpeg cannot load an instrumented library")
    env = {**os.environ, "LD_PRELOAD": os.environ["PRELOAD"]}
    return tool("cjpeg", *switches, data=data, env=env)


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def drain(terminal):
    """All that was written to a terminal that everyone else has closed."""
    text = b""
    with pytest.raises(OSError):
        while True:
            text += os.read(terminal, 4096)
    os.close(terminal)
    return text


def write(name, data):
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    return name


def read(name):
    return Path(name).read_bytes()


@functools.cache
def whole_photo():
    return np.asarray(Image.open(FLOWERS / "flower.pnm"))


def photo(width=75, height=53):
    """Part of a real photograph, as rows of RGB."""
    pixels = whole_photo()
    top, left = (pixels.shape[0] - height) // 2, (pixels.shape[1] - width) // 2
    return pixels[top:top + height, left:left + width]


def noise(shape, most=255, seed=1):
    return np.random.default_rng(seed).integers(0, most + 1, shape)


def pnm(pixels, maxval=255):
    height, width = pixels.shape[:2]
    header = f"P{6 if pixels.ndim == 3 else 5}\n{width} {height}\n{maxval}\n"
    return header.encode() + pixels.astype(">u2" if maxval > 255 else "u1").tobytes()


def saved(pixels, file_format, mode=None, **options):
    file = io.BytesIO()
    Image.fromarray(pixels).convert(mode).save(file, file_format, **options)
    return file.getvalue()


def opened(jpeg):
    return Image.open(io.BytesIO(jpeg))


def png_chunk(name, body):
    return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))


def png_file(width, height, depth, colour_type, interlaced, raster, chunks=b""):
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlaced)
    return (b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header) + chunks
            + png_chunk(b"IDAT", zlib.compress(raster)) + png_chunk(b"IEND", b""))


def y4m(frames, chroma="420jpeg", tags="XCOLORRANGE=FULL", sample="u1"):
    """Each frame is a list of planes."""
    height, width = frames[0][0].shape
    header = f"YUV4MPEG2 W{width} H{height} F25:1 Ip C{chroma} {tags}\n".encode()
    return header + b"".join(
        b"FRAME\n" + b"".join(plane.astype(sample).tobytes() for plane in frame)
        for frame in frames)


def noise_frame(width, height, step=(2, 2), seed=1):
    chroma = (-(-height // step[1]), -(-width // step[0]))
    return [noise(shape, seed=[seed, index])
            for index, shape in enumerate([(height, width), chroma, chroma])]


def samples(data, depth=8):
    """What the reader hands to the encoder; of a video, the planes of the first frame."""
    return np.frombuffer(tool(os.environ["READ_SAMPLES"], depth, data=data),
                         "u1" if depth == 8 else "u2").tolist()


def over_white(colours, most, alpha=1, opaque=1, depth=8):
    """The nearest levels, in a list, with a half rounded up."""
    light, whole = colours * alpha + most * (opaque - alpha), most * opaque
    return ((2 * light * (2 ** depth - 1) + whole) // (2 * whole)).ravel().tolist()


def marker(code, data):
    return struct.pack(">BBH", 0xff, code, len(data) + 2) + data


def markers(jpeg):
    """The code and data of each APPn and COM marker before the first scan, but for JFIF's."""
    found, at = [], 2
    while jpeg[at + 1] != 0xda:
        code, size = struct.unpack_from(">BH", jpeg, at + 1)
        data, at = jpeg[at + 4:at + 2 + size], at + 2 + size
        if code >= 0xe0 and not data.startswith(b"JFIF\0"):
            found.append((code, data))
    return found


def with_markers(jpeg, *pairs):
    """They go after the JFIF marker."""
    return jpeg[:20] + b"".join(marker(*pair) for pair in pairs) + jpeg[20:]


def with_chunks(png, before=b"", after=b""):
    """Before and after the pixels."""
    return png[:33] + before + png[33:-12] + after + png[-12:]


def tiff(orientation=6, byte_order="<"):
    """Exif, without its label, that also has a maker and a place."""
    exif = Image.Exif()
    exif.endian = byte_order
    exif.update({0x10f: "secret maker", 0x112: orientation, 0x8825: {1: "N", 18: "secret place"}})
    return exif.tobytes()[6:]


def directory(*entries, order="<"):
    """Of TIFF. An entry is a tag, a type, a count, and four bytes or a number."""
    packed = b"".join(struct.pack(order + "HHI" + ("I" if isinstance(e[3], int) else "4s"), *e)
                      for e in entries)
    return struct.pack(order + "H", len(entries)) + packed + bytes(4)


def with_pictures(jpeg, *pictures, order=">", gap=b""):
    """With an MPF index as its last APPn marker, and `gap` before each further picture."""
    count, at = 1 + len(pictures), jpeg.index(b"\xff\xdb\0\x43")
    index = (b"MM\0*\0\0\0\x08" if order == ">" else b"II*\0\x08\0\0\0") + directory(
        (0xb000, 7, 4, b"0100"), (0xb001, 4, 1, count), (0xb002, 7, 16 * count, 50), order=order)
    size = len(jpeg) + 8 + len(index) + 16 * count
    index += struct.pack(order + "IIII", 0x30000, size, 0, 0)
    rest = b""
    for picture in pictures:
        index += struct.pack(order + "IIII", 0, len(picture), size + len(rest + gap) - at - 8, 0)
        rest += gap + picture
    return jpeg[:at] + marker(0xe2, b"MPF\0" + index) + jpeg[at:] + rest


def bmp_file(width, height, bits, raster, compression=0, size=40, rest=b"", table=b"", dots=0):
    """`rest` follows the first 40 bytes of the header, and `table` the whole of it."""
    header = (struct.pack("<IHHHH", size, width, height, 1, bits) if size == 12 else
              struct.pack("<IiiHHIIIIII", size, width, height, 1, bits, compression, len(raster),
                          dots, dots, 0, 0) + rest).ljust(size, b"\0")[:size]
    start = 14 + size + len(table)
    return b"BM" + struct.pack("<III", start + len(raster), 0, start) + header + table + raster
