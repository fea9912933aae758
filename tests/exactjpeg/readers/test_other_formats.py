"""Other formats are named, and the command that is suggested works."""

import gzip
import os
import subprocess

import numpy as np
import pytest

from support import (EXACTJPEG, assert_fails, encode, opened, photo, pnm, read, run, saved, tool,
                     write)

NAME = "it's a:$(file) %d"
PIXELS = photo(32, 24)


def follow_advice(data, name_of_format):
    result = run(write(NAME, data))
    assert_fails(result, NAME, f"is {name_of_format}")
    path = os.path.dirname(EXACTJPEG) + os.pathsep + os.environ["PATH"]
    subprocess.run(result.stderr.split(b"try: ")[1], shell=True, check=True,
                   stdin=subprocess.DEVNULL, env={**os.environ, "PATH": path})


@pytest.mark.parametrize("name", ["BMP", "GIF", "TIFF", "WebP"])
def test_pictures(name):
    data = saved(PIXELS, name, lossless=True)
    follow_advice(data, name)
    assert read("out.jpg") == encode(pnm(np.asarray(opened(data).convert("RGB"))))


def test_wrapped_pnm():
    text = "P2 2 1 9 3 7\n"
    for name, data in [("gzip", gzip.compress(text.encode())), ("UTF-16", text.encode("utf-16"))]:
        follow_advice(data, name)
        assert read("out.jpg") == encode(text.encode())
        os.remove("out.jpg")


def test_video():
    tool("ffmpeg", "-v", "error", "-f", "ppm_pipe", "-i", "-", "clip.mp4", data=pnm(PIXELS) * 3)
    follow_advice(read("clip.mp4"), "MP4")
    assert read("out.mjpeg").count(b"\xff\xd8") == 3


def test_content_decides_and_not_the_name():
    assert encode(b"", write("picture.bmp", saved(PIXELS, "PNG"))) == encode(pnm(PIXELS))


def test_unknown_and_empty():
    assert_fails(run(data=b"hello"), "standard input", "not PNM, PNG, JPEG or Y4M", "ffmpeg")
    assert_fails(run(write("nothing.ppm", "")), "nothing.ppm", "empty")
