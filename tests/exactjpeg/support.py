"""Runs exactjpeg and its peers, and makes their inputs."""

import functools
import io
import os
import resource
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

EXACTJPEG = os.environ["EXACTJPEG"]
FLOWERS = Path(os.environ["TESTDATA"]) / "jxl" / "flower"
SANITIZED = os.environ["SANITIZED"] == "1"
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


def y4m(frames, chroma="420jpeg", tags="XCOLORRANGE=FULL"):
    """Each frame is a list of planes."""
    height, width = frames[0][0].shape
    header = f"YUV4MPEG2 W{width} H{height} F25:1 Ip C{chroma} {tags}\n".encode()
    return header + b"".join(
        b"FRAME\n" + b"".join(plane.astype("u1").tobytes() for plane in frame) for frame in frames)


def noise_frame(width, height, step=(2, 2), seed=1):
    chroma = (-(-height // step[1]), -(-width // step[0]))
    return [noise(shape, seed=[seed, index])
            for index, shape in enumerate([(height, width), chroma, chroma])]
