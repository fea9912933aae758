"""JPEG input."""

import numpy as np
import pytest
from PIL import Image

from support import (FLOWERS, assert_fails, assert_warns, encode, noise, opened, photo, pnm, read,
                     run, saved, tool, write)

JPEG = tool("cjpeg", data=pnm(photo()))
PROGRESSIVE = tool("cjpeg", "-progressive", data=pnm(photo()))


@pytest.mark.parametrize("switches", ["", "-grayscale", "-rgb", "-progressive", "-arithmetic",
                                      "-sample 1x2 -restart 1"])
def test_same_as_through_djpeg(switches):
    jpeg = tool("cjpeg", *switches.split(), data=pnm(photo()))
    assert encode(jpeg) == encode(tool("djpeg", data=jpeg))


def test_a_real_photograph():
    jpeg = read(FLOWERS / "flower.png.im_q85_420_progr.jpg")
    assert opened(encode(jpeg)).tobytes() == opened(encode(tool("djpeg", data=jpeg))).tobytes()


def test_profile_exif_and_density_are_kept():
    profile = noise(150000).astype("u1").tobytes()
    exif = Image.Exif()
    exif[0x112] = 6  # orientation
    source = saved(photo(), "JPEG", icc_profile=profile, exif=exif, dpi=(300, 150))
    info = opened(encode(source)).info
    assert (info["icc_profile"], info["exif"], info["dpi"]) == (profile, exif.tobytes(), (300, 150))
    assert opened(encode(source, "-icc", write("icc", b"mine"))).info["icc_profile"] == b"mine"


def test_long_markers_are_skipped():
    comment = b"\xff\xfe\xff\xff" + bytes(65533)
    assert encode(JPEG[:2] + comment * 3 + JPEG[2:]) == encode(JPEG)


@pytest.mark.parametrize("transform", [0, 2, None], ids=["CMYK", "YCCK", "unmarked"])
def test_four_components_keep_their_meaning(transform):
    source = bytearray(saved(photo(), "JPEG", "CMYK", quality=95))
    adobe = source.index(b"\xff\xee\0\x0eAdobe")
    if transform is None:
        del source[adobe:adobe + 16]
    else:
        source[adobe + 15] = transform
    result = opened(encode(source, "-quality", 100, "-sample", "1x1"))
    assert (result.mode, result.info.get("adobe_transform")) == ("CMYK", transform)
    assert np.abs(np.asarray(result, int) - np.asarray(opened(source), int)).max() <= 3
    assert_fails(run("-grayscale", data=source), "CMYK", "-grayscale")


def test_further_pictures_are_mentioned():
    assert_warns(JPEG * 2, encode(JPEG), "more pictures")


def test_harmless_damage_is_a_warning():
    assert_warns(JPEG[:20] + b"junk" + JPEG[20:], encode(JPEG), "extraneous")


@pytest.mark.parametrize("jpeg", [JPEG, PROGRESSIVE], ids=["baseline", "progressive"])
@pytest.mark.parametrize("size", [2, 100, -300, -2])
def test_truncated(jpeg, size):
    assert_fails(run(write("cut.jpg", jpeg[:size])), "cut.jpg", "truncated")


def test_missing_pixels_are_never_made_up():
    assert_fails(run(data=JPEG[:-100] + b"\xff\xd9"), "premature end")


def test_too_many_scans():
    jpeg = tool("cjpeg", "-arithmetic", "-scans", write("scans", "0: 0 0 0 0;"),
                data=pnm(photo()[..., 0]))
    scan = jpeg[jpeg.index(b"\xff\xda"):-2]
    assert_fails(run(data=jpeg[:-2] + scan * 500 + jpeg[-2:]), "500 scans")
