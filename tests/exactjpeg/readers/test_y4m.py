"""Y4M's depths, ranges and header fields."""

import numpy as np
import pytest

from support import (assert_fails, assert_warns, encode, noise_frame, opened, photo, pnm, run,
                     samples, tool, y4m)

FRAMES = [noise_frame(9, 7)]
VIDEO = y4m(FRAMES)


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("bits, depth", [(8, 12), *((bits, depth) for bits in [9, 10, 12, 14, 16]
                                                    for depth in [8, 12])])
def test_every_value_is_rounded_once(bits, depth, full):
    def levels(zero, span, origin):
        exact = (values - zero) * (2 ** depth - 1) / span
        return np.clip(origin + np.sign(exact) * np.floor(np.abs(exact) + .5), 0, 2 ** depth - 1)

    values, unit, most = np.arange(2 ** bits), 2 ** (bits - 8), 2 ** bits - 1
    video = y4m([[values.reshape(-1, 16)] * 3], f"444p{bits}" if bits > 8 else "444",
                "XCOLORRANGE=FULL" if full else "", "<u2" if bits > 8 else "u1")
    luma = levels(0, most, 0) if full else levels(16 * unit, 219 * unit, 0)
    chroma = levels(128 * unit, most if full else 224 * unit, 2 ** (depth - 1))
    assert samples(video, depth) == [*luma, *chroma, *chroma]


def test_940_is_white_at_10_bits():
    frame = [np.full((8, 8), 940), np.full((4, 4), 512), np.full((4, 4), 512)]
    assert opened(encode(y4m([frame], "420p10", "", "<u2"))).getextrema() == ((255, 255),) * 3


@pytest.mark.parametrize("layout, step", [("420", (2, 2)), ("422", (2, 1)), ("444", (1, 1))])
def test_deep_video_of_8_bit_values(layout, step):
    frames = [noise_frame(35, 19, step, seed) for seed in range(4)]
    deep = y4m([[plane * 4 for plane in frame] for frame in frames], layout + "p10", "", "<u2")
    assert encode(deep, "-threads", 2) == encode(y4m(frames, layout, ""))


@pytest.mark.parametrize("pixel_format", ["gray", "gray16le"])
def test_grey_as_ffmpeg_writes_it(pixel_format):
    grey = pnm(np.full((8, 8), 12))
    video = tool("ffmpeg", "-v", "error", "-i", "-", "-pix_fmt", pixel_format, "-strict", -1, "-f",
                 "yuv4mpegpipe", "-", data=grey)
    assert run(data=video).stdout == encode(video, "-range", "full") == encode(grey)


def test_untagged_grey_is_ambiguous():
    frames = [FRAMES[0][:1]]
    assert_warns(y4m(frames, "mono", ""), encode(y4m(frames, "mono")), "-range")


@pytest.mark.parametrize("tag", ["", "XCOLORRANGE=FULL", "XCOLORRANGE=LIMITED"])
@pytest.mark.parametrize("chroma, planes", [("420", 3), ("mono", 1)])
def test_range_overrides_the_header(chroma, planes, tag):
    frames = [FRAMES[0][:planes]]
    for word in ["full", "limited"]:
        expected = encode(y4m(frames, chroma, "XCOLORRANGE=" + word.upper()))
        assert encode(y4m(frames, chroma, tag), "-range", word) == expected


def test_range_says_when_it_does_nothing():
    result = run("-range", "limited", data=pnm(photo()))
    assert result.stdout == encode(pnm(photo())) and b"only to Y4M" in result.stderr


def test_the_older_name_of_the_layout():
    video = y4m([noise_frame(9, 7, (2, 1))], "422")
    for fields in [b"XYSCSS=422", b"XYSCSS=444 C422", b"C422 XYSCSS=444"]:
        assert encode(video.replace(b"C422", fields)) == encode(video)
    deep = y4m(FRAMES, "420p10", sample="<u2")
    assert encode(deep.replace(b"C420p10", b"XYSCSS=420P10")) == encode(deep)


@pytest.mark.parametrize("old, new, word", [
    (b"Ip", b"It", "interlaced"), (b"Ip", b"XY=1", "XY=1"), (b"Ip", b"Z", "field Z"),
    (b"Ip", b"Awide", "Awide"), (b"FRAME", b"FRAME Xnote", "Xnote"),
])
def test_any_other_field_is_named(old, new, word):
    assert_warns(VIDEO.replace(old, new, 1), encode(VIDEO), word)
    assert encode(VIDEO.replace(old, new, 1), "-strip") == encode(VIDEO)


def test_a_sample_beyond_its_depth():
    frames = [FRAMES[0], [plane + 1024 for plane in FRAMES[0]]]
    result = run("-outfile", "out", data=y4m(frames, "420p10", sample="<u2"))
    assert_fails(result, "10 bits", "kept 1 whole frame")
