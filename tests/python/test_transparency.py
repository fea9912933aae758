"""Transparent pixels: an error, or put on a background."""

import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from exactdct import Encoder, encode, encode_many
from references import exactjpeg, oracle, photograph

RGB = photograph()
ALPHA = np.random.default_rng(1).integers(0, 256, RGB.shape[:2], np.uint8)
RGBA = np.dstack([RGB, ALPHA])
ORANGE = (255, 128, 7)
FINE = ("-quality", 100, "-sample", "1x1")  # so that an error of one level shows


def fine(image, **keywords):
    return encode(image, 100, colorsubsampling="444", **keywords)


def over(colour, alpha, background, top=255):
    share = alpha[..., None] / top
    behind = np.rint(np.array(background) * top / 255)
    return np.rint(colour * share + behind * (1 - share)).astype(np.uint8 if top == 255 else "u2")


def deep_png(samples, key):
    def chunk(name, data):
        return struct.pack(f">I4s{len(data)}sI", len(data), name, data, zlib.crc32(name + data))

    header = struct.pack(">IIBBBBB", *samples.shape[1::-1], 16, 2, 0, 0, 0)
    rows = b"".join(b"\0" + row.astype(">u2").tobytes() for row in samples)
    return Image.open(io.BytesIO(
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"tRNS", struct.pack(">3H", *key))
        + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")))


def test_each_sample_is_blended_and_rounded_once():
    file = oracle(over(RGB, ALPHA, ORANGE), *FINE)
    assert fine(RGBA, background=ORANGE) == fine(Image.fromarray(RGBA), background=ORANGE) == file
    assert fine(RGBA[..., ::-1], colorspace="ABGR", background=np.array(ORANGE)) == file
    assert fine(RGBA[..., [2, 1, 0, 3]], colorspace="BGR", background=list(ORANGE)) == file
    assert encode_many([RGBA], 100, "RGB", "444", background=ORANGE) == [file]
    assert Encoder(83, 45, 100, "RGBA", "444", background=ORANGE).encode(RGBA.tobytes()) == file
    deep = RGBA.astype(np.uint16) * 16 + 15
    assert (fine(deep, precision=12, background=ORANGE)
            == exactjpeg(over(deep[..., :3], deep[..., 3], ORANGE, 4095), "-precision", 12, *FINE))
    with pytest.raises(ValueError, match="range"):
        encode(deep + 1, precision=12, background=ORANGE)


def test_grey_stays_grey_unless_the_background_has_colour():
    image = Image.fromarray(RGBA).convert("LA")
    grey = np.asarray(image)[..., :1]
    assert fine(image, background=(9, 9, 9)) == oracle(over(grey, ALPHA, [9])[..., 0], *FINE)
    assert fine(image, background=ORANGE) == oracle(over(grey, ALPHA, ORANGE), *FINE)


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB"])
def test_a_transparent_key(mode):
    image = Image.fromarray(RGB).convert(mode)
    image.info["transparency"] = image.getpixel((0, 0))
    samples = np.asarray(image).reshape(45, 83, -1)
    alpha = 255 * (samples != samples[0, 0]).any(axis=2)
    colour = np.asarray(image.convert("RGB"))
    assert fine(image, background=ORANGE) == oracle(over(colour, alpha, ORANGE), *FINE)
    assert np.array_equal(np.asarray(image).reshape(45, 83, -1), samples)
    with pytest.raises(ValueError, match="transparent"):
        encode(image)


@pytest.mark.parametrize("key", [(0x1234, 0x5678, 0x9ABC), (1, 2, 3)])
def test_the_key_of_a_16_bit_colour_png(key):
    samples = RGB.astype(np.uint16) * 257
    assert encode(deep_png(samples, key)) == oracle(RGB)
    samples[5, 7], blended = key, RGB.copy()
    blended[5, 7] = ORANGE
    assert fine(deep_png(samples, key), background=ORANGE) == oracle(blended, *FINE)
    with pytest.raises(ValueError, match="transparent"):
        encode(deep_png(samples, key))


def test_the_key_of_a_16_bit_grey_image():
    samples = RGB[..., 1].astype(np.uint16) * 16
    samples[5, 7] = 65535
    image = Image.fromarray(samples.copy())
    image.info["transparency"], samples[5, 7] = 65535, 4095
    assert (fine(image, precision=12, background=(255, 255, 255))
            == exactjpeg(samples, "-precision", 12, *FINE))
    with pytest.raises(ValueError, match="transparent"):
        encode(image, precision=12)


def test_real_alpha_is_not_dropped_in_silence():
    rgba = np.dstack([RGB, np.full_like(ALPHA, 255)])
    assert encode(rgba) == encode(rgba[..., [2, 1, 0, 3]], colorspace="BGR") == oracle(RGB)
    rgba[-1, -1, 3] = 254
    image, keyed = Image.fromarray(rgba), Image.fromarray(RGB)
    keyed.info["transparency"] = keyed.getpixel((0, 0))
    for transparent in rgba, image, image.convert("LA"), image.convert("RGBa"):
        with pytest.raises(ValueError, match="transparent.*background.*RGBX"):
            encode(transparent)
    with pytest.raises(ValueError, match="transparent"):
        encode(rgba[..., ::-1], colorspace="ABGR")
    assert {encode(one, colorspace="RGBX") for one in (rgba, image, keyed)} == {oracle(RGB)}
