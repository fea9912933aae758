"""-web and -matrix. The library's tests hold their bytes to the oracle's."""

import re

import numpy as np
import pytest

from support import assert_fails, encode, noise_frame, opened, photo, pnm, run, tool, write, y4m

PIXELS = photo(640, 480)
PPM = pnm(PIXELS)


def scans(jpeg):
    """Ss, Se, and Ah with Al."""
    return [tuple(jpeg[m.end() + jpeg[m.end()] - 4:][:3]) for m in re.finditer(b"\xff\xda\0", jpeg)]


def luma_factors(jpeg):
    return opened(jpeg).layer[0][1:3]


def squared_error(jpeg):
    return np.mean((np.asarray(opened(jpeg), float) - PIXELS) ** 2)


def test_the_parts_of_web():
    low, high = (encode(PPM, "-web", "-quality", quality) for quality in [40, 98])
    assert scans(high) == [(0, 0, 0), (1, 2, 0), (3, 63, 1), (1, 63, 0), (1, 63, 0), (3, 63, 16)]
    assert scans(low) == [(0, 0, 0)] * 2 + scans(high)
    assert (luma_factors(low), luma_factors(high)) == ((2, 2), (1, 1))
    assert encode(PPM, "-we") == encode(PPM, "-web", "-quality", 75, "-progressive", "-threads", 2)
    assert encode(PPM, "-web", "-quality", 0) == encode(PPM, "-web", "-quality", 1)

    # With the same tables and scans, only the dead zone is left to make it smaller.
    write("tables", " ".join(map(str, sum(map(list, opened(low).quantization.values()), []))))
    sequential = encode(PPM, "-web", "-quality", 40, "-optimize")
    assert len(sequential) < 0.97 * len(encode(PPM, "-qtables", "tables", "-optimize"))


def test_switches_override_their_parts():
    usual = encode(PPM, "-web")
    for switches, expected in [(["-optimize"], 1), (["-scans", write("scans", "0; 1 2;")], 2)]:
        jpeg = encode(PPM, "-web", *switches)
        assert scans(jpeg) == [(0, 63, 0)] * expected
        assert opened(jpeg).tobytes() == opened(usual).tobytes()
    for quality, factors in [(98, (2, 2)), (40, (1, 1)), (75, (4, 1))]:
        jpeg = encode(PPM, "-web", "-quality", quality, "-sample", "%dx%d" % factors)
        assert luma_factors(jpeg) == factors and len(scans(jpeg)) == (6 if factors[1] == 1 else 8)


def test_grey():
    jpeg = encode(PPM, "-web", "-grayscale")
    assert opened(jpeg).mode == "L" and opened(jpeg).info["progressive"]
    assert encode(tool("djpeg", data=jpeg), "-web")[:100] == jpeg[:100]


def test_web_is_closer_to_the_picture_at_the_same_size():
    plain = encode(PPM, "-optimize")
    web = encode(PPM, "-web", "-size", len(plain), "-sample", "2x2")
    assert 0.95 * len(plain) <= len(web) <= len(plain)
    assert squared_error(web) < 0.9 * squared_error(plain)


def test_video():
    frames = [noise_frame(40, 24, seed=seed) for seed in range(3)]
    alone = [encode(y4m([frame]), "-web", "-quality", 98) for frame in frames]
    assert encode(y4m(frames), "-web", "-quality", 98, "-threads", 2) == b"".join(alone)
    assert luma_factors(alone[0]) == (2, 2) and len(scans(alone[0])) == 6


@pytest.mark.parametrize("switches", ["-compact", "-qtables tables", "-qslots 0", "-quality 90,50",
                                      "-arithmetic", "-smooth 9", "-dct int"])
def test_what_web_cannot_go_with(switches):
    assert_fails(run("-web", *switches.split(), data=PPM), "-web", switches.split()[0])


def flat_bt709(rgb, width=32, height=16, depth=8):
    red, green, blue = np.array(rgb) / 255
    luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    chroma = np.array([(blue - luma) / 1.8556, (red - luma) / 1.5748])
    levels = np.rint(np.array([16 + 219 * luma, *(128 + 224 * chroma)]) * 2 ** (depth - 8))
    shapes = [(height, width)] + [(height // 2, width // 2)] * 2
    frame = [np.full(shape, level) for shape, level in zip(shapes, levels)]
    return y4m([frame], "420" if depth == 8 else "420p10", "", "u1" if depth == 8 else "<u2")


@pytest.mark.parametrize("rgb", [(0, 180, 0), (200, 30, 40), (20, 60, 230)])
@pytest.mark.parametrize("depth, switches", [(8, ""), (10, ""), (8, "-sample 1x1 -web")])
def test_bt709_gives_the_colours_back(rgb, depth, switches):
    def error(*matrix):
        jpeg = encode(flat_bt709(rgb, depth=depth), "-quality", 100, *switches.split(), *matrix)
        return np.abs(np.asarray(opened(jpeg), int) - rgb).max()

    assert error("-matrix", "bt709") <= 3 < error("-mat", "BT601") == error()


@pytest.mark.parametrize("width, height, is_hd", [(1280, 720, True), (720, 1280, True),
                                                  (1280, 536, True), (1024, 576, False)])
def test_hd_video_with_no_matrix_gets_a_remark(width, height, is_hd):
    video = flat_bt709((9, 9, 9), width, height)
    result = run("-strict", data=video)
    assert result.returncode == 0 and (b"-matrix bt709" in result.stderr) == is_hd
    told = run("-matrix", "bt601", data=video)
    assert (told.stdout, told.stderr) == (result.stdout, b"")


def test_where_matrix_does_not_apply():
    result = run("-matrix", "bt709", data=PPM)
    assert result.stdout == encode(PPM) and b"only to Y4M" in result.stderr
    assert_fails(run("-matrix", "bt2020"), "-matrix bt2020", "bt709")
    assert_fails(run("-matrix", "bt709", "-smooth", 9, data=flat_bt709((0, 0, 0))), "-smooth")
