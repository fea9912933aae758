"""PAM input."""

import numpy as np
import pytest

from support import (FLOWERS, assert_fails, assert_warns, encode, noise, opened, over_white, pnm,
                     read, run, samples, tool)

PIXELS = noise((5, 11, 3))
PLAIN = encode(pnm(PIXELS))


def pam(values, kind="RGB", maxval=255):
    height, width, planes = values.shape
    header = f"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {planes}\nMAXVAL {maxval}\n"
    header += (f"TUPLTYPE {kind}\n" if kind else "") + "ENDHDR\n"
    return header.encode() + values.astype(">u2" if maxval > 255 else "u1").tobytes()


@pytest.mark.parametrize("depth", [8, 12])
@pytest.mark.parametrize("maxval", [1, 100, 255, 1023, 65535])
@pytest.mark.parametrize("planes, kind", enumerate(["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB",
                                                    "RGB_ALPHA"], 1))
def test_every_type_is_rounded_once(planes, kind, maxval, depth):
    values = noise((9, 11, planes), maxval)
    colours, alpha = (values, maxval) if planes % 2 else (values[..., :-1], values[..., -1:])
    expected = over_white(colours, maxval, alpha, maxval, depth)
    assert samples(pam(values, kind, maxval), depth) == expected
    assert samples(pam(values, None, maxval), depth) == expected


def test_as_netpbm_writes_it():
    assert encode(tool("pamtopam", data=pnm(PIXELS))) == PLAIN
    bitmap = b"P1 3 1 0 1 1\n"
    assert encode(tool("pamtopam", data=bitmap)) == encode(bitmap)


def test_a_real_photograph():
    data = read(FLOWERS / "flower_small.rgba.depth16.pam")
    assert encode(data) == encode(tool("pamtopng", data=data))


def test_cmyk():
    ink = np.full((8, 8, 4), [10, 80, 160, 240])
    assert opened(encode(pam(ink, "CMYK"), "-quality", 100)).getpixel((0, 0)) == (10, 80, 160, 240)
    assert samples(pam(ink, "CMYK"), 12) == over_white(255 - ink, 255, depth=12)


def test_header_spellings():
    header = (b"P7\r\n# a\r\n\r\n  MAXVAL\t255 \r\nHEIGHT  5\r\nDEPTH 3\r\nWIDTH 11\r\n"
              b"TUPLTYPE RGB\r\nENDHDR\r\n")
    assert encode(b"\xef\xbb\xbf" + header + PIXELS.astype("u1").tobytes()) == PLAIN


def test_what_is_left_out_is_named():
    assert_warns(pam(PIXELS).replace(b"ENDHDR", b"OWNER me\nENDHDR"), PLAIN, "OWNER")
    assert_warns(pam(PIXELS) + pam(PIXELS[1:]), PLAIN, "more pictures")


@pytest.mark.parametrize("data, word", [
    (b"P7\nWIDTH 1\n", "truncated"), (pam(PIXELS)[:-1], "truncated"), (b"P7\nENDHDR\n", "WIDTH"),
    (pam(PIXELS, "YCbCr"), "YCbCr"), (pam(noise((1, 1, 5)), None), "DEPTH 5"),
    (pam(PIXELS, maxval=0), "maxval"), (pam(PIXELS[..., :2], None, 9), "above the maxval"),
    (b"P7\nWIDTH 1\nWIDTH 2\n", "two different"), (b"P7\n" + b"x" * 5000, "4096"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_files(data, word):
    assert_fails(run(data=data), "standard input", word)
