"""Y4M in, Motion JPEG or numbered files out."""

import os
import re
from fractions import Fraction

import numpy as np
import pytest

from support import (assert_fails, encode, noise_frame, opened, photo, pnm, read, run, tool, write,
                     y4m)

STEPS = {"420jpeg": (2, 2), "422": (2, 1), "444": (1, 1)}
FRAMES = [noise_frame(35, 19, seed=seed) for seed in range(4)]
VIDEO = y4m(FRAMES)


def jpegs(count=len(FRAMES)):
    return [encode(y4m([frame])) for frame in FRAMES[:count]]


def scans(jpeg):
    """The entropy-coded data of each single-component scan."""
    return re.findall(rb"\xff\xda\0\x08.{6}((?:[^\xff]|\xff\0)*)", jpeg, re.DOTALL)


def ffmpeg(*arguments, data):
    return tool("ffmpeg", "-v", "error", "-xerror", *arguments, data=data)


@pytest.mark.parametrize("chroma", STEPS)
@pytest.mark.parametrize("size", [(1, 1), (2, 3), (16, 16), (17, 33), (41, 8), (66, 23)])
def test_each_plane_is_encoded_as_it_stands(chroma, size):
    frame = noise_frame(*size, STEPS[chroma])
    video = y4m([frame], chroma)
    separate = encode(video, "-qslots", 0, "-optimize", "-scans", write("scans", "0;1;2;"))
    assert scans(separate) == [scans(encode(pnm(plane), "-optimize"))[0] for plane in frame]
    interleaved = opened(encode(video, "-qslots", 0))
    assert interleaved.size == size and interleaved.layer[0][1:3] == STEPS[chroma]
    assert interleaved.tobytes() == opened(separate).tobytes()


@pytest.mark.parametrize("switches", [[], ["-sample", "2x2"], ["-smooth", "40"]])
def test_grey_is_the_luma_plane(switches):
    luma = FRAMES[0][0]
    expected = encode(pnm(luma), *switches)
    assert encode(y4m([[luma]], "mono"), *switches) == expected
    assert encode(y4m(FRAMES[:1]), "-grayscale", *switches) == expected


@pytest.mark.parametrize("tags", ["", "XCOLORRANGE=LIMITED"])
def test_limited_range_is_expanded(tags):
    def expand(value, zero, span):
        exact = Fraction((value - zero) * 255, span)
        nearest = int(abs(exact) + Fraction(1, 2)) * (1 if exact > 0 else -1)
        return min(max(nearest + (zero if zero == 128 else 0), 0), 255)

    def flat_blocks(values):
        return np.tile(np.repeat(values, 8), (8, 1))

    values = range(256)
    picture = opened(encode(y4m([[flat_blocks(values)] * 3], "444", tags), "-quality", 100))
    picture.draft("YCbCr", picture.size)
    luma, blue, red = np.asarray(picture)[0, ::8].T.tolist()
    assert (luma[16], luma[235], blue[16], blue[128], blue[240]) == (0, 255, 0, 128, 255)
    assert luma == [expand(value, 16, 219) for value in values]
    assert blue == red == [expand(value, 128, 224) for value in values]


def test_sample_resamples_the_chroma():
    luma, *chroma = frame = noise_frame(32, 16)
    doubled = y4m([[luma] + [plane.repeat(2, 0).repeat(2, 1) for plane in chroma]], "444")
    assert encode(y4m([frame]), "-sample", "1x1") == encode(doubled)
    assert encode(doubled, "-sample", "2x2") == encode(y4m([frame]))


def test_header_spellings():
    plain = y4m(FRAMES)
    for old, new in [(b" C420jpeg", b""), (b"420jpeg", b"420mpeg2"), (b"420jpeg", b"420paldv"),
                     (b"FULL\n", b"FULL  A0:0 XLENGTH=4\r\n"), (b"FRAME\n", b"FRAME Ip\n")]:
        assert encode(plain.replace(old, new)) == encode(plain)
    assert opened(encode(y4m(FRAMES, tags="A64:45"))).info["jfif_density"] == (64, 45)


@pytest.mark.parametrize("chroma", STEPS)
def test_ffmpeg_reads_the_stream(chroma):
    frames = [noise_frame(35, 19, STEPS[chroma], seed) for seed in range(5)]
    stream = encode(y4m(frames, chroma), "-quality", 100)
    decoded = ffmpeg("-f", "mjpeg", "-i", "-", "-f", "rawvideo", "-", data=stream)
    planes = np.concatenate([plane.ravel() for frame in frames for plane in frame])
    assert np.abs(np.frombuffer(decoded, "u1") - planes).max() <= 2


def test_the_documented_pipe_converts_bt709():
    pixels = photo(64, 48)
    hd = ffmpeg("-i", "-", "-vf", "scale=out_color_matrix=bt709", "-pix_fmt", "yuv420p", "-f",
                "yuv4mpegpipe", "-", data=pnm(pixels))
    converted = ffmpeg("-i", "-", "-vf",
                       "scale=in_color_matrix=bt709:out_color_matrix=bt601:out_range=full",
                       "-pix_fmt", "yuv420p", "-f", "yuv4mpegpipe", "-", data=hd)

    def colour_cast(video):
        decoded = np.asarray(opened(encode(video, "-quality", 100)), float)
        return np.abs((decoded - pixels).mean(axis=(0, 1))).max()

    assert colour_cast(converted) < 2.5 < 4 < colour_cast(hd)


def test_a_stream_is_its_frames_in_order():
    assert encode(VIDEO) == b"".join(jpegs())


@pytest.mark.parametrize("pattern, names", [
    ("frame%04d.jpg", "frame000{}.jpg"), ("%d", "{}"), ("100%%-%2d%%s", "100%-0{}%s")])
def test_numbered_files(pattern, names):
    encode(VIDEO, "-outfile", pattern)
    assert sorted(os.listdir()) == [names.format(number) for number in range(1, 5)]
    assert [read(name) for name in sorted(os.listdir())] == jpegs()


@pytest.mark.parametrize("pattern", ["%s%n.jpg", "%d-%d.jpg", "%999999999d", "50%", "%-4d"])
def test_bad_patterns(pattern):
    assert_fails(run("-outfile", pattern, data=VIDEO), "-outfile " + pattern)
    assert os.listdir() == []


def test_a_still_picture_has_no_pattern():
    encode(pnm(photo()), "-outfile", "%d%s.jpg")
    assert os.listdir() == ["%d%s.jpg"]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("cut", [VIDEO[:-1], y4m(FRAMES[:3]) + b"FRA", y4m(FRAMES[:3]) + b"junk\n"],
                         ids=["planes", "marker", "junk"])
def test_a_video_cut_short_keeps_its_whole_frames(cut, threads):
    for outfile in ["out.mjpeg", "%d.jpg"]:
        result = run("-threads", threads, "-outfile", outfile, write("cut.y4m", cut))
        assert_fails(result, "cut.y4m", "frame 4", "kept 3 whole frames")
    assert sorted(os.listdir()) == ["1.jpg", "2.jpg", "3.jpg", "cut.y4m", "out.mjpeg"]
    piped = run("-threads", threads, data=cut)
    assert piped.returncode == 1 and piped.stdout == read("out.mjpeg") == b"".join(jpegs(3))


def test_a_video_cut_short_replaces_nothing():
    write("out", "old")
    for kept in ["out.partial", "out.partial2"]:
        assert_fails(run("-outfile", "out", data=VIDEO[:-1]), f"3 whole frames in {kept}\n")
        assert (read("out"), read(kept)) == (b"old", b"".join(jpegs(3)))


@pytest.mark.parametrize("header, words", [
    ("W2 H2 C420p17\n", ["C420p17", "-pix_fmt yuv420p"]), ("W2 H2 C444p7\n", ["C444p7", "yuv444p"]),
    ("W2 H2 Cmono32\n", ["Cmono32", "-pix_fmt gray"]), ("W4 H2 C411\n", ["C411", "-pix_fmt"]),
    ("W2 H2 C444alpha\n", ["C444alpha", "yuv444p"]), ("W2\n", ["height"]), ("W-2 H2\n", ["width"]),
    ("W2 H2", ["truncated"]), ("W2 H2\n", ["no frames"]), ("W2 H2\nFRAME\nabc", ["frame 1"]),
    ("X" * 5000, ["4096"]),
], ids=lambda value: repr(value)[:20])
def test_bad_video(header, words):
    assert_fails(run("-outfile", "out", write("bad.y4m", "YUV4MPEG2 " + header)), "bad.y4m", *words)
    assert os.listdir() == ["bad.y4m"]


def test_no_trip_through_rgb():
    assert_fails(run("-rgb", data=VIDEO), "-rgb", "YCbCr")
