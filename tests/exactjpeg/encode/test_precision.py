"""-precision 12, with FFmpeg as the decoder."""

import numpy as np
import pytest

from support import assert_fails, encode, noise, photo, png_file, pnm, run, tool, write, y4m

DEEP = photo(203, 101).astype(int) * 16 + noise((101, 203, 3), 15)


def decoded(jpeg, pixel_format):
    return np.frombuffer(tool("ffmpeg", "-v", "error", "-f", "mjpeg", "-i", "-", "-pix_fmt",
                              pixel_format, "-f", "rawvideo", "-", data=jpeg), "<u2") / 16


def deep_png(pixels):
    raster = b"".join(b"\0" + row.astype(">u2").tobytes() for row in pixels)
    return png_file(*pixels.shape[1::-1], 16, 2 if pixels.ndim == 3 else 0, 0, raster)


@pytest.mark.parametrize("switches", ["", "-progressive", "-restart 2"])
def test_grey_keeps_its_low_bits(switches):
    jpeg = encode(pnm(DEEP[..., 1], 4095), "-precision", 12, "-quality", 100, *switches.split())
    assert np.abs(decoded(jpeg, "gray16le") - DEEP[..., 1].ravel()).max() <= 2


def test_colour_keeps_its_low_bits():
    jpeg = encode(pnm(DEEP, 4095), "-precision", 12, "-quality", 100, "-sample", "1x1")
    matrix = [[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]]
    planes = np.moveaxis(DEEP @ np.transpose(matrix) + [0, 2048, 2048], 2, 0)
    assert np.abs(decoded(jpeg, "yuv444p16le") - planes.ravel()).max() <= 3


@pytest.mark.parametrize("switches", ["-qslots 1,0", "-scans scans", "-maxmemory 9M"])
def test_any_frame_has_12_bits(switches):
    write("scans", "0; 1 2;")
    data, usual = pnm(DEEP, 4095), ["-precision", 12, "-quality", 100, "-sample", "1x1"]
    assert np.array_equal(decoded(encode(data, *usual, *switches.split()), "yuv444p16le"),
                          decoded(encode(data, *usual), "yuv444p16le"))


@pytest.mark.parametrize("switches, header", [("-rgb", b"R\x11\0G\x11\0B\x11\0"),
                                              ("-sample 4x1", b"\1\x41\0\2\x11\1\3\x11\1")])
def test_the_frame_header_at_12_bits(switches, header):
    jpeg = encode(pnm(DEEP, 4095), "-precision", 12, *switches.split())
    assert b"\xff\xc1\0\x11\x0c\0\x65\0\xcb\3" + header in jpeg


def test_video_keeps_its_low_bits():
    planes = [DEEP[:100, :202, 0], DEEP[:50, :101, 1], DEEP[:50, :101, 2]]
    jpeg = encode(y4m([planes], "420p12", sample="<u2"), "-precision", 12, "-quality", 100)
    expected = np.concatenate([plane.ravel() for plane in planes])
    assert np.abs(decoded(jpeg, "yuv420p16le") - expected).max() <= 2


@pytest.mark.parametrize("pixels", [DEEP, DEEP[..., 0]], ids=["colour", "grey"])
def test_every_route_to_the_same_samples_gives_the_same_file(pixels):
    expected = encode(pnm(pixels, 4095), "-precision", 12)
    wide = np.rint(pixels * 65535 / 4095)
    for data in [pnm(wide, 65535), deep_png(wide)]:
        assert encode(data, "-pre", 12, "-threads", 2) == expected


def test_a_sample_above_the_maxval_is_refused():
    assert_fails(run("-precision", 12, data=pnm(DEEP + 4096, 4095)), "maxval")


def test_eight_bits_are_the_default_and_short_switches_still_mean_progressive():
    data = pnm(DEEP, 4095)
    assert encode(data, "-precision", 8) == encode(data)
    assert encode(data, "-p") == encode(data, "-pr") == encode(data, "-progressive")


@pytest.mark.parametrize("switches, words", [
    ("-precision 10", ["-precision 10", "8 or 12"]), ("-precision 16", ["8 or 12"]),
    ("-precision 12 -arithmetic", ["-precision 12", "-arithmetic"]),
    ("-precision 12 -maxmemory 1", ["-maxmemory"]),
    ("-precision 12 -smooth 9", ["-precision 12", "-smooth"]),
])
def test_bad_switches(switches, words):
    assert_fails(run(*switches.split(), data=pnm(DEEP, 4095)), *words)
