"""JPEG input."""

import re

import numpy as np
import pytest
from PIL import Image

from support import (FLOWERS, assert_fails, assert_warns, encode, marker, noise, opened, over_white,
                     photo, pnm, read, run, samples, saved, tool, write)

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


def test_12_bit_output():
    decoded = np.asarray(opened(tool("djpeg", data=JPEG)), int)
    assert samples(JPEG, 12) == over_white(decoded, 255, depth=12)


@pytest.mark.parametrize("bits", [4, 7, 12, 16])
def test_other_precisions_are_scaled_or_refused(bits):
    """A lossless JPEG whose every difference is 0, so that each sample is half of the range."""
    jpeg = (b"\xff\xd8" + marker(0xc3, bytes([bits, 0, 8, 0, 8, 1, 1, 0x11, 0]))
            + marker(0xc4, bytes([0, 1] + [0] * 16)) + marker(0xda, bytes([1, 1, 0, 1, 0, 0]))
            + bytes(8) + b"\xff\xd9")
    result = run(data=jpeg)
    if result.returncode == 0:  # as it does with libjpeg-turbo 3.1
        assert samples(jpeg) == over_white(np.full(64, 2 ** (bits - 1)), 2 ** bits - 1)
    else:
        assert_fails(result, "Unsupported JPEG")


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


def test_harmless_damage_is_a_warning():
    assert_warns(JPEG[:20] + b"junk" + JPEG[20:], encode(JPEG), "extraneous")


@pytest.mark.parametrize("jpeg", [JPEG, PROGRESSIVE], ids=["baseline", "progressive"])
@pytest.mark.parametrize("size", [2, 100, -300, -3])
def test_truncated(jpeg, size):
    assert_fails(run(write("cut.jpg", jpeg[:size])), "cut.jpg", "truncated")


@pytest.mark.parametrize("switches", ["", "-progressive", "-restart 1", "-scans scans"])
def test_only_the_end_marker_is_missing(switches):
    write("scans", "0; 1; 2;")
    jpeg = tool("cjpeg", *switches.split(), data=pnm(photo()))
    for data in [jpeg[:-1], jpeg[:-2], jpeg[:-2] + bytes(99)]:
        assert encode(data, "-strict") == encode(jpeg)


@pytest.mark.parametrize("switches", ["-progressive", "-restart 1", "-scans scans", "-arith -prog"])
def test_a_cut_between_scans_or_intervals(switches):
    write("scans", "0; 1; 2;")
    jpeg = tool("cjpeg", *switches.split(), data=pnm(photo()))
    cuts = [match.start() for match in re.finditer(rb"\xff[\xc4\xda\xd0-\xd7]", jpeg)]
    assert len(cuts) > 5
    for cut in cuts:
        assert_fails(run(data=jpeg[:cut]), "truncated")


def test_a_component_with_no_scan():
    jpeg = tool("cjpeg", "-scans", write("scans", "0; 1; 2;"), data=pnm(photo()))
    assert_fails(run(data=jpeg[:jpeg.rindex(b"\xff\xda")] + b"\xff\xd9"), "lacks the scans")


def test_zeros_in_place_of_the_rest_are_no_pixels():
    assert_fails(run(data=JPEG[:-100] + bytes(9999)), "truncated")


@pytest.mark.parametrize("switches", ["", "-progressive", "-restart 1"])
def test_arithmetic_coding_with_no_end_marker(switches):
    jpeg = tool("cjpeg", "-arithmetic", *switches.split(), data=pnm(photo()))
    assert_warns(jpeg[:-2], encode(jpeg), "end marker")
    for size in [-30, -100, -300]:
        assert_fails(run(data=jpeg[:size]), "truncated")


def test_missing_pixels_are_never_made_up():
    assert_fails(run(data=JPEG[:-100] + b"\xff\xd9"), "premature end")


def test_too_many_scans():
    jpeg = tool("cjpeg", "-arithmetic", "-scans", write("scans", "0: 0 0 0 0;"),
                data=pnm(photo()[..., 0]))
    scan = jpeg[jpeg.index(b"\xff\xda"):-2]
    assert_fails(run(data=jpeg[:-2] + scan * 500 + jpeg[-2:]), "500 scans")
