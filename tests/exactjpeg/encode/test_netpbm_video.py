"""PNM and PAM pictures of one size, one after another, are video."""

import os
import subprocess

import pytest

from support import (EXACTJPEG, assert_fails, assert_warns, encode, noise, pnm, read, run, tool,
                     wait_until, write)

FRAMES = [pnm(noise((20, 30, 3), seed=seed)) for seed in range(7)]
JPEGS = [encode(frame) for frame in FRAMES]


@pytest.mark.parametrize("codec", ["ppm", "pgm", "pam", "pbm"])
@pytest.mark.parametrize("switches", ["-threads 1", "-threads 3 -web", "-size 900", "-smooth 9"])
def test_ffmpegs_pipe(codec, switches):
    command = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc=64x48:5:1", "-c:v", codec]
    video = tool(*command, "-f", "image2pipe", "-")
    size = len(video) // 5
    frames = [encode(video[at:at + size], *switches.split()) for at in range(0, len(video), size)]
    assert encode(video, "-strict", *switches.split()) == b"".join(frames)
    assert encode(b"", *switches.split(), write("in", video)) == b"".join(frames)


def test_frames_may_differ_in_all_but_size():
    frames = [FRAMES[0], b"P2 30 20 9\n" + b"7 " * 600 + b"\n\n", pnm(noise((20, 30), 999), 999)]
    assert encode(b"".join(frames * 2), "-threads", 1) == b"".join(map(encode, frames * 2))


def test_numbered_frames():
    encode(b"".join(FRAMES), "-outfile", "%%%d")
    assert [read(name) for name in sorted(os.listdir())] == JPEGS and "%7" in os.listdir()
    encode(FRAMES[0], "-outfile", "%d")
    assert read("%d") == JPEGS[0]


@pytest.mark.parametrize("count", [1, 3])
def test_another_size_ends_it(count):
    data = b"".join(FRAMES[:count]) + pnm(noise((30, 20, 3))) + FRAMES[0]
    result = run(data=data)
    assert (result.returncode, result.stdout) == (0, b"".join(JPEGS[:count]))
    assert b"warning" in result.stderr and b"another size" in result.stderr
    assert run("-strict", data=data).returncode == 1


def test_a_still_with_a_damaged_picture_after_it():
    assert_warns(FRAMES[0] + b"P6 junk", JPEGS[0], "more pictures")


def test_a_video_that_is_cut_short_keeps_its_whole_frames():
    assert_fails(run("-outfile", "out", data=b"".join(FRAMES)[:-1]), "truncated", "6 whole frames")
    assert read("out") == b"".join(JPEGS[:6])


def test_a_frame_does_not_wait_for_the_next():
    with subprocess.Popen([EXACTJPEG, "-outfile", "%d"], stdin=subprocess.PIPE, bufsize=0) as job:
        job.stdin.write(b"".join(FRAMES[:3]))
        wait_until(lambda: os.path.exists("3"))
    assert (job.returncode, read("3")) == (0, JPEGS[2])
