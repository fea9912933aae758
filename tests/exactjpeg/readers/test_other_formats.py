"""Other formats are named, and the command that is suggested works."""

import gzip
import os
import struct
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageOps

from support import (EXACTJPEG, PROFILE, assert_fails, encode, opened, photo, pnm, read, run,
                     saved, tool, write)

NAME = "it's a:$(file) %d"
PIXELS = photo(32, 24)


def follow_advice(data, name_of_format):
    result = run(write(NAME, data))
    assert_fails(result, NAME, f"is {name_of_format}")
    path = os.path.dirname(EXACTJPEG) + os.pathsep + os.environ["PATH"]
    subprocess.run(result.stderr.split(b"try: ")[1], shell=True, check=True,
                   stdin=subprocess.DEVNULL, env={**os.environ, "PATH": path})


@pytest.mark.parametrize("name", ["GIF", "TIFF", "WebP"])
def test_pictures(name):
    data = saved(PIXELS, name, lossless=True)
    follow_advice(data, name)
    expected = encode(pnm(np.asarray(opened(data).convert("RGB"))))
    result = read("out.jpg")
    assert result[result.rindex(b"\xff\xdb\0\x43\0"):] == expected[20:]  # all but the metadata


@pytest.mark.parametrize("name", ["TIFF", "WebP"])
def test_orientation_and_profile_survive(name):
    exif = Image.Exif()
    exif[0x112] = 6
    follow_advice(saved(PIXELS, name, lossless=True, exif=exif, icc_profile=PROFILE), name)
    result = opened(read("out.jpg"))
    assert result.info["icc_profile"] == PROFILE
    upright = opened(encode(pnm(np.rot90(PIXELS, -1))))
    assert ImageOps.exif_transpose(result).tobytes() == upright.tobytes()


@pytest.mark.parametrize("name, saver, file", [("Photoshop", "magicksave", "a.psd"),
                                               ("HEIF", "heifsave", "a.heic")])
def test_the_profile_survives(name, saver, file):
    tool("vips", saver, write("a.png", saved(PIXELS, "PNG", icc_profile=PROFILE)), file)
    follow_advice(read(file), name)
    assert opened(read("out.jpg")).info["icc_profile"] == PROFILE


def test_the_profile_of_jpeg_2000_survives():
    data = saved(PIXELS, "JPEG2000")
    start, end = data.index(b"jp2h") - 4, data.index(b"colr") - 4
    colour = struct.pack(">I", 11 + len(PROFILE)) + b"colr\2\0\0" + PROFILE
    header = struct.pack(">I", end - start + len(colour)) + data[start + 4:end] + colour
    follow_advice(data[:start] + header + data[end + 15:], "JPEG 2000")
    assert opened(read("out.jpg")).info["icc_profile"] == PROFILE


def test_wrapped_pnm():
    text = "P2 2 1 9 3 7\n"
    for name, data in [("gzip", gzip.compress(text.encode())), ("UTF-16", text.encode("utf-16"))]:
        follow_advice(data, name)
        assert read("out.jpg") == encode(text.encode())
        os.remove("out.jpg")


def test_jpeg_ls():
    follow_advice(tool("ffmpeg", "-v", "error", "-f", "ppm_pipe", "-i", "-", "-c:v", "jpegls", "-f",
                       "image2pipe", "-", data=pnm(PIXELS)), "JPEG-LS")
    assert read("out.jpg") == encode(pnm(PIXELS))


def test_video():
    tool("ffmpeg", "-v", "error", "-f", "ppm_pipe", "-i", "-", "clip.mp4", data=pnm(PIXELS) * 3)
    follow_advice(read("clip.mp4"), "MP4")
    assert read("out.mjpeg").count(b"\xff\xd8") == 3


def test_content_decides_and_not_the_name():
    assert encode(b"", write("picture.bmp", saved(PIXELS, "PNG"))) == encode(pnm(PIXELS))


def test_unknown_and_empty():
    assert_fails(run(data=b"hello"), "standard input", "not PNM, PAM, BMP, PNG, JPEG or Y4M",
                 "ffmpeg")
    assert_fails(run(write("nothing.ppm", "")), "nothing.ppm", "empty")
