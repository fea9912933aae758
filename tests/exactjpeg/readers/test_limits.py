"""Size limits, false headers, and memory."""

import os
import resource
import struct
import subprocess

import numpy as np
import pytest

from support import (EXACTJPEG, SANITIZED, assert_fails, bmp_file, encode, needs_plain_build,
                     noise_frame, opened, photo, png_file, pnm, run, tool, write, y4m)

MEMORY_CAP = None if SANITIZED else {resource.RLIMIT_AS: 200 << 20}


def jpeg_claiming(width, height, *switches):
    jpeg = tool("cjpeg", *switches, data=pnm(photo()))
    return jpeg.replace(struct.pack(">BHH", 8, 53, 75), struct.pack(">BHH", 8, height, width), 1)


CLAIMS = {
    "ppm": lambda width, height: b"P6 %d %d 255\n" % (width, height) + bytes(999),
    "plain ppm": lambda width, height: b"P3 %d %d 255\n" % (width, height) + b"0 " * 999,
    "png": lambda width, height: png_file(width, height, 16, 6, 0, bytes(999))[:-20],
    "interlaced png": lambda width, height: png_file(width, height, 16, 6, 1, bytes(999))[:-20],
    "jpeg": lambda width, height: jpeg_claiming(width, height)[:-2],
    "pam": lambda width, height: (b"P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nENDHDR\n"
                                  % (width, height) + bytes(999)),
    "bmp": lambda width, height: bmp_file(width, height, 24, bytes(999)),
    "y4m": lambda width, height: b"YUV4MPEG2 W%d H%d\nFRAME\n" % (width, height) + bytes(999),
}


def peak_megabytes(chunks, *switches):
    """GNU time measures it, because a child of this process would inherit our own peak."""
    command = ["time", "-f", "%M", "-o", "peak", EXACTJPEG, "-outfile", "out", *map(str, switches)]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.writelines(chunks)
    assert process.returncode == 0
    with open("peak") as peak:
        return int(peak.read()) / 1000


@pytest.mark.parametrize("kind", CLAIMS)
@pytest.mark.parametrize("size", [(65501, 1), (1, 65535)])
def test_a_side_over_the_limit(kind, size):
    assert_fails(run(write("big", CLAIMS[kind](*size)), limits=MEMORY_CAP), "big", "65500")


@pytest.mark.parametrize("shape", [(1, 65500, 3), (65500, 1, 3)])
def test_a_side_at_the_limit(shape):
    picture = opened(encode(pnm(np.full(shape, 200))))
    assert picture.size == shape[1::-1] and picture.getextrema() == ((200, 200),) * 3


@pytest.mark.parametrize("kind", CLAIMS)
def test_a_header_that_promises_too_much(kind):
    data = CLAIMS[kind](65500, 65500)
    switches = ["-maxpixels", 0, "-threads", 256, "-outfile", "out"]
    assert_fails(run(*switches, data=data, limits=MEMORY_CAP), "standard input", "truncated")
    assert_fails(run(*switches, write("liar", data), limits=MEMORY_CAP), "liar", "truncated")
    assert os.listdir() == ["liar"]


UNPROVEN = {
    "jpeg": lambda width, height: jpeg_claiming(width, height, "-arithmetic"),
    "bmp": lambda width, height: bmp_file(width, height, 8, b"\0\1", 1, table=bytes(4)),
}


@pytest.mark.parametrize("kind", UNPROVEN)
@pytest.mark.parametrize("size", [(65500, 65500), (40000, 25001)])
def test_a_size_that_needs_no_data_has_a_limit(kind, size):
    data = UNPROVEN[kind](*size)
    words = ["%dx%d" % size, "1000000000", "-maxpixels"]
    assert_fails(run(data=data, limits=MEMORY_CAP), "standard input", *words)
    assert_fails(run(write("liar", data), limits=MEMORY_CAP), "liar", *words)


@pytest.mark.parametrize("kind", UNPROVEN)
@pytest.mark.parametrize("height, switches", [(25000, []), (25001, ["-maxpixels", 0]),
                                              (25001, ["-maxpixels", "1001M"])])
def test_the_limit_can_be_lifted(kind, height, switches):
    """Getting as far as the encoder's need for memory spares encoding so large a picture."""
    result = run(*switches, "-optimize", "-maxmemory", 1, data=UNPROVEN[kind](40000, height))
    assert_fails(result, "-maxmemory")


@pytest.mark.parametrize("data, switches", [
    (CLAIMS["interlaced png"](65500, 65500), ""), (jpeg_claiming(65500, 65500, "-progressive"), ""),
    (CLAIMS["ppm"](65500, 65500), "-size 1M"), (CLAIMS["y4m"](65500, 65500), "-size 1M"),
    *((CLAIMS[kind](65500, 65500), switches) for kind in ["png", "jpeg"]
      for switches in ["-size 1M", "-optimize", "-progressive", "-web", "-precision 12"]),
    (CLAIMS["jpeg"](65500, 65500), "-repack"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_whatever_holds_the_picture_has_the_limit(data, switches):
    assert_fails(run(*switches.split(), data=data, limits=MEMORY_CAP), "1000000000", "-maxpixels 0")


def test_so_has_a_jpeg_with_a_scan_for_each_component():
    jpeg = jpeg_claiming(65500, 65500, "-scans", write("scans", "0; 1; 2;"))
    assert_fails(run(data=jpeg, limits=MEMORY_CAP), "1000000000", "-maxpixels 0")


def test_scans_that_repeat_finished_coefficients():
    def repeating(width, height):
        jpeg = jpeg_claiming(width, height, "-scans", write("scans", "0 1 2: 0 0 0 0;"))
        return jpeg[:-2] + jpeg[jpeg.index(b"\xff\xda"):-2] * 498 + jpeg[-2:]

    big = repeating(16000, 16000)
    assert_fails(run(data=big, limits=MEMORY_CAP), "repeats", "1000000000", "-maxpixels 0")
    assert_fails(run("-maxpixels", 0, "-maxmemory", 1, data=big), "-maxmemory")
    assert opened(encode(repeating(75, 53))).size == (75, 53)


def test_a_large_picture_may_have_fewer_scans():
    script = "0 1 2: 0 0 0 0;" + "".join(f"0: {k} {k} 0 0;" for k in range(1, 64))
    jpeg = jpeg_claiming(20000, 20000, "-scans", write("scans", script))
    assert_fails(run(data=jpeg, limits=MEMORY_CAP), "so many scans", "-maxpixels 0")


def test_a_refusal_does_not_wait_for_the_end_of_a_pipe():
    with subprocess.Popen([EXACTJPEG, "-outfile", "out"], stdin=subprocess.PIPE) as process:
        process.stdin.write(UNPROVEN["jpeg"](65500, 65500)[:-2])
        process.stdin.flush()
        assert process.wait(timeout=30) == 1


@pytest.mark.parametrize("kind", CLAIMS)
def test_maxpixels_applies_to_every_format(kind):
    data = CLAIMS[kind](2000, 1000)
    assert_fails(run("-maxpixels", 1999999, data=data), "2000x1000", "-maxpixels")
    assert_fails(run("-maxpixels", "2m", data=data), "truncated")


@needs_plain_build
def test_a_picture_that_does_not_fit_in_memory():
    ppm = CLAIMS["ppm"](65500, 65500) + bytes(64 * 65500 * 3)  # enough for the encoder to start
    assert_fails(run("-progressive", data=ppm, limits=MEMORY_CAP), "standard input", "memory")
    jpeg = write("big.jpg", jpeg_claiming(65500, 65500, "-progressive"))
    assert_fails(run("-maxpixels", 0, jpeg, limits=MEMORY_CAP), "big.jpg", "memory")
    assert_fails(run("-maxpixels", 0, "-maxmemory", "50m", jpeg), "big.jpg", "-maxmemory")


@needs_plain_build
def test_memory_for_1080p_video_does_not_grow():
    header, frame = y4m([[plane // 16 for plane in noise_frame(1920, 1080)]]).split(b"\n", 1)
    short, long = (peak_megabytes([header + b"\n"] + [frame] * count, "-threads", 2)
                   for count in [6, 60])
    assert long < 64 and long < short + 8


@needs_plain_build
def test_rows_stream_through():
    side = 8000  # 64 MB of samples
    for chunks in [[b"P5 %d %d 255\n" % (side, side)] + [bytes(side)] * side,
                   [png_file(side, side, 8, 0, 0, bytes((side + 1) * side))]]:
        assert peak_megabytes(chunks, "-threads", 1) < 16
