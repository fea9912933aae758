"""A picture shows its true colours through the profile that it is given."""

import hashlib
import io
import struct
import zlib

import numpy as np
import pytest
from PIL import ImageCms

from support import (EXIF, FLOWERS, PROFILE, assert_warns, bmp_file, directory, encode, markers,
                     opened, png_chunk, read, saved, with_chunks, with_markers, write)

COLOUR = (180, 120, 90)
PIXELS = np.full((8, 8, 3), COLOUR, "u1")
PNG = saved(PIXELS, "PNG")
PLAIN = encode(PNG)
SRGB = [.3127, .329, .64, .33, .3, .6, .15, .06]
P3 = [.3127, .329, .68, .32, .265, .69, .15, .06]
BT2020 = [.3127, .329, .708, .292, .17, .797, .131, .046]
ADOBE = [.3127, .329, .64, .33, .21, .71, .15, .06]
ICCP = png_chunk(b"iCCP", b"p\0\0" + zlib.compress(PROFILE))


def fractions(name, *values):
    return png_chunk(name, b"".join(struct.pack(">I", round(value * 1e5)) for value in values))


def cicp(*codes):
    return png_chunk(b"cICP", bytes(codes))


def from_srgb(v):
    return ((v + .055) / 1.055) ** 2.4


def to_xyz(points):
    white, *corners = (np.array([x / y, 1, (1 - x - y) / y]) for x, y in np.reshape(points, (4, 2)))
    return np.transpose(corners) * np.linalg.solve(np.transpose(corners), white)


def shown(jpeg):
    picture = opened(jpeg)
    profile = io.BytesIO(picture.info["icc_profile"])
    return ImageCms.profileToProfile(picture, profile, ImageCms.createProfile("sRGB"),
                                     outputMode="RGB").getpixel((0, 0))


def assert_shows(jpeg, points, to_light):
    stored = np.array(opened(jpeg).getpixel((0, 0)))
    assert np.abs(stored - COLOUR).max() <= 1
    light = np.linalg.solve(to_xyz(SRGB), to_xyz(points) @ to_light(stored / 255))
    assert np.abs(255 * (1.055 * light ** (1 / 2.4) - .055) - shown(jpeg)).max() < 1


@pytest.mark.parametrize("mode, switches", [("L", []), ("RGB", []), ("RGB", ["-grayscale"])])
def test_linear_128_shows_as_188(mode, switches):
    png = with_chunks(saved(np.full((8, 8), 128, "u1"), "PNG", mode), fractions(b"gAMA", 1))
    assert shown(encode(png, *switches)) == (188, 188, 188)


@pytest.mark.parametrize("chunks, points, to_light", [
    (fractions(b"gAMA", 1 / 1.8), SRGB, lambda v: v ** 1.8),
    (fractions(b"cHRM", *P3), P3, from_srgb),
    (fractions(b"cHRM", *ADOBE) + fractions(b"gAMA", .45455), ADOBE, lambda v: v ** 2.2),
    (cicp(12, 13, 0, 1), P3, from_srgb), (cicp(1, 8, 0, 1), SRGB, lambda v: v),
    (cicp(9, 1, 0, 1), BT2020, lambda v: ((v + .099) / 1.099) ** (1 / .45)),
    (fractions(b"gAMA", 1) + ICCP + cicp(12, 13, 0, 1), P3, from_srgb),
], ids=["gAMA", "cHRM", "both", "P3", "linear", "BT.2020", "precedence"])
def test_png_colours(chunks, points, to_light):
    assert_shows(encode(with_chunks(PNG, chunks), "-quality", 100), points, to_light)


@pytest.mark.parametrize("code", [4, 5, 6, 7, 8, 9, 11, 12, 22])
def test_every_set_of_primaries_keeps_grey_neutral(code):
    png = with_chunks(saved(np.full((8, 8, 3), 128, "u1"), "PNG"), cicp(code, 13, 0, 1))
    assert shown(encode(png)) == (128, 128, 128)


@pytest.mark.parametrize("chunks", [
    png_chunk(b"sRGB", b"\0"), fractions(b"gAMA", .45455), fractions(b"gAMA", .45454),
    fractions(b"gAMA", .45455) + fractions(b"cHRM", *SRGB), cicp(1, 13, 0, 1),
    fractions(b"cHRM", *np.add(SRGB, 1e-5)),
    fractions(b"gAMA", 1) + fractions(b"cHRM", *P3) + png_chunk(b"sRGB", b"\0"),
], ids=range(7))
def test_srgb_needs_no_profile(chunks):
    assert encode(with_chunks(PNG, chunks), "-strict") == PLAIN


def test_a_profile_outranks_the_older_chunks():
    chunks = png_chunk(b"sRGB", b"\0") + fractions(b"gAMA", 1) + ICCP
    assert opened(encode(with_chunks(PNG, chunks))).info["icc_profile"] == PROFILE


def test_a_profile_that_libpng_grumbles_at_but_keeps_is_no_loss():
    png = read(FLOWERS.parents[1] / "external" / "wide-gamut-tests" / "P3-sRGB-red.png")
    assert opened(encode(png, "-strict")).info["icc_profile"] == opened(png).info["icc_profile"]


@pytest.mark.parametrize("chunk, word", [
    (cicp(9, 16, 0, 1), "(9, 16, 0, 1) means HDR"), (cicp(9, 18, 0, 1), "HLG"),
    (cicp(1, 13, 0, 0), "narrow range"), (cicp(2, 2, 0, 1), "cICP"), (cicp(12, 13, 1, 1), "cICP"),
    (cicp(12), "cICP"), (fractions(b"gAMA", 0), "gAMA"), (png_chunk(b"gAMA", b"x"), "gAMA"),
    (fractions(b"cHRM", *[0] * 8), "cHRM"), (fractions(b"cHRM", .1, .8, *P3[2:]), "cHRM"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_colours_that_cannot_be_described_are_named(chunk, word):
    png = with_chunks(PNG, chunk)
    assert_warns(png, PLAIN, word)
    assert_warns(png, PLAIN, word, "-strip")
    assert encode(png, "-icc", write("icc", "mine")) == encode(PNG, "-icc", "icc")


def test_hdr_falls_back_on_its_profile():
    png = with_chunks(PNG, cicp(9, 16, 0, 1) + ICCP)
    assert_warns(png, encode(with_chunks(PNG, ICCP)), "HDR")


def test_a_profile_is_the_same_everywhere_and_always():
    profile = opened(encode(with_chunks(PNG, cicp(12, 13, 0, 1)))).info["icc_profile"]
    assert struct.unpack_from(">6H4s4s", profile, 24) == (2000, 1, 1, 0, 0, 0, b"acsp", bytes(4))
    assert hashlib.sha256(profile).hexdigest()[:16] == "21230d4cb373c25d"


@pytest.mark.parametrize("matrix", [to_xyz(P3), to_xyz(P3) / to_xyz(P3).sum(axis=0)],
                         ids=["XYZ", "xyz"])
def test_calibrated_bmp(matrix):
    numbers = [round(value * 2 ** 30) for value in np.abs(matrix).T.flat] + [2 << 16] * 3
    bmp = bmp_file(8, 8, 24, PIXELS[..., ::-1].tobytes(), size=108,
                   rest=bytes(20) + struct.pack("<12I", *numbers))
    assert_shows(encode(bmp, "-quality", 100), P3, lambda v: v ** 2)


def stripped(space, index=b"R98", points=()):
    """Of a JPEG whose Exif has this ColorSpace, interoperability index, and white and primaries."""
    exif = (b"II*\0\x08\0\0\0"
            + directory((0x13e, 5, len(points[:2]), 98), (0x13f, 5, len(points[2:]), 114),
                        (0x8769, 4, 1, 50))
            + directory((0xa001 if space else 0xa002, 3, 1, space or 8), (0xa005, 4, 1, 80))
            + directory((1, 2, 4, index))
            + b"".join(struct.pack("<II", round(1000 * value), 1000) for value in points))
    jpeg = with_markers(encode(PNG, "-quality", 100), (0xe1, EXIF + exif))
    return encode(jpeg, "-strip", "-quality", 100)


@pytest.mark.parametrize("exif, points", [
    ((0xffff, b"R03"), ADOBE), ((2,), ADOBE), ((0xffff, b"R98", ADOBE), ADOBE),
    ((0xffff, b"R98", P3), P3)], ids=["index", "ColorSpace", "primaries", "other primaries"])
def test_strip_keeps_colours_that_only_exif_describes(exif, points):
    assert_shows(stripped(*exif), points, lambda v: v ** 2.2)


@pytest.mark.parametrize("exif", [(0xffff,), (1, b"R98", ADOBE), (0xffff, b"R98", SRGB)])
def test_strip_makes_no_profile_for_srgb(exif):
    assert markers(stripped(*exif)) == []


@pytest.mark.parametrize("points", [ADOBE, P3], ids=["Adobe", "P3"])
def test_primaries_with_no_colour_space_make_no_profile(points):
    assert markers(stripped(None, b"R98", points)) == []
    assert_shows(stripped(None, b"R03", points), ADOBE, lambda v: v ** 2.2)
