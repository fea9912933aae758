"""PBM, PGM and PPM input."""

import numpy as np
import pytest

from support import (FLOWERS, assert_fails, assert_warns, encode, exact_cjpeg, noise, over_white,
                     pnm, read, run, samples, tool, write)

PIXELS = noise((5, 11, 3))
PIXELS[0, 0, 0] = ord("\n")  # could be taken for the end of the header
RASTER = PIXELS.astype("u1").tobytes()
TEXT = " ".join(map(str, PIXELS.flat)).encode()
BEST = ["-quality", "100", "-sample", "1x1"]


@pytest.mark.parametrize("name", ["flower.pnm", "flower.pgm", "flower_small.rgb.depth12.ppm"])
def test_real_photographs_match_cjpeg(name):
    assert encode(b"", FLOWERS / name) == exact_cjpeg(read(FLOWERS / name))


@pytest.mark.parametrize("maxval", [1, 2, 100, 254, 255, 256, 1023, 65534, 65535])
@pytest.mark.parametrize("shape", [(40, 33), (21, 9, 3)])
def test_every_maxval_scales_as_in_cjpeg(maxval, shape):
    pixels = noise(shape, maxval)
    plain = (f"P{len(shape)} {shape[1]} {shape[0]} {maxval} " + " ".join(map(str, pixels.flat)))
    expected = tool("cjpeg", *BEST, data=pnm(pixels, maxval))
    assert encode(pnm(pixels, maxval), "-dct", "int", *BEST) == expected
    assert encode(plain.encode(), "-dct", "int", *BEST) == expected
    for data in [pnm(pixels, maxval), plain.encode()]:
        assert samples(data, 12) == over_white(pixels, maxval, depth=12)


def test_comments_are_mentioned_and_never_lost_in_place():
    data = b"P6\n# mine\n11 5 255\n" + RASTER
    result = run("-strict", data=data)
    assert result.stdout == encode(pnm(PIXELS)) and b"comments" in result.stderr
    assert run("-strip", data=data).stderr == b""
    assert_fails(run("-outfile", "a", write("a", data)), "comments", "output is the input")


@pytest.mark.parametrize("data", [
    b"P6\r\n11 5\r\n255\r\n" + RASTER, b"P6 11 5 255\r\n" + RASTER, b"P6\r11 5\r255\r" + RASTER,
    b"P6#a\n# 1 2\n11#b\n\t5\n255#c\n" + RASTER, b"P6\r\n# a\r\n11 5\r\n255# b\r\n" + RASTER,
    b"P6 011 05 0255 " + RASTER + b"\n", b"P3\r\n11 5\r\n255\r\n" + TEXT.replace(b" ", b"\r\n"),
    b"\xef\xbb\xbfP3 11 5 255\n" + TEXT.replace(b" ", b" # 7\n") + b"\n# end\n",
    b"P3 11 5 255\n" + TEXT.replace(b" ", b", "),
], ids=lambda data: repr(data[:24]))
def test_spellings_of_one_picture(data):
    expected = encode(pnm(PIXELS), *BEST)
    assert encode(data, *BEST) == expected
    assert encode(b"", *BEST, write("picture", data)) == expected


def test_a_files_size_shows_that_a_line_feed_is_a_sample():
    assert encode(b"", write("picture", b"P6\n11 5\n255\r" + RASTER)) == encode(pnm(PIXELS))


def test_bitmaps():
    black = noise((6, 13), 1)
    expected = encode(pnm(255 - 255 * black), *BEST)
    assert encode(b"P4\n13 6\n" + np.packbits(black, axis=1).tobytes(), *BEST) == expected
    assert encode(b"P1\n13 6\n" + "".join(map(str, black.flat)).encode(), *BEST) == expected
    assert samples(b"P4 2 1 \x80", 12) == [0, 4095]


@pytest.mark.parametrize("more, word", [(pnm(PIXELS[1:]), "more pictures"), (b"\0", "more data")],
                         ids=["picture", "byte"])
def test_what_follows_the_picture_is_mentioned(more, word):
    assert_warns(pnm(PIXELS) + more, encode(pnm(PIXELS)), word)


@pytest.mark.parametrize("data, word", [
    (b"P6", "truncated"), (b"P6 4 4 # and so on", "truncated"), (pnm(PIXELS)[:-1], "truncated"),
    (b"P6\r\n11 5\r\n255\r\n" + RASTER[:-1], "truncated"), (b"P2 2 2 9 1 2 3 ", "truncated"),
    (b"P5 0 1 255 ", "of 0"), (b"P5 -1 1 255 ", "width"), (b"P5 1 1.5 255 x", "height"),
    (b"P5 1 1 0 x", "maxval"), (b"P5 1 1 65536 xx", "maxval"), (b"P5 1 1 9 x", "above the maxval"),
    (b"P2 1 1 255 4294967297", "above the maxval"), (b"P2 1 1 255 x", "sample"),
    (b"P1 1 1 2", "0 or 1"),
], ids=lambda value: repr(value)[:30])
def test_bad_files(data, word):
    assert_fails(run(data=data), "standard input", word)
    assert_fails(run(write("bad.pnm", data)), "bad.pnm", word)
