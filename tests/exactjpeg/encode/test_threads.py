"""The bytes never depend on the thread count."""

import os
import random
import subprocess

import numpy as np
import pytest

from support import (EXACTJPEG, assert_fails, encode, noise, noise_frame, photo, pnm, read, run,
                     saved, tool, write, y4m)

COLOUR = pnm(photo(1001, 777))  # each of these makes several stripes
GREY = pnm(photo(1801, 1203)[..., 1])


@pytest.mark.parametrize("switches", [
    "", "-optimize", "-progressive", "-restart 3", "-restart 1B", "-restart 65535B", "-restart 600",
    "-restart 1 -quality 1", "-restart 2 -sample 1x4", "-restart 5B -sample 1x1,2x2",
    "-restart 1 -arithmetic", "-restart 1 -optimize", "-restart 1 -progressive",
    "-restart 1 -smooth 20", "-restart 2 -grayscale -sample 2x2", "-restart 1 -icc profile",
])
@pytest.mark.parametrize("data", [COLOUR, GREY], ids=["colour", "grey"])
def test_one_large_picture(data, switches):
    write("profile", b"\xff\xc0\xff\xda\xff\xd0" * 20)  # looks like markers
    expected = tool("cjpeg", *switches.split(), data=data)
    assert encode(data, "-threads", 3, "-dct", "int", *switches.split()) == expected
    alone = encode(data, "-threads", 1, *switches.split())
    assert encode(data, "-threads", 3, *switches.split()) == alone
    assert encode(b"", "-threads", 3, *switches.split(), write("in", data)) == alone


@pytest.mark.parametrize("switches", ["", "-optimize", "-progressive"])
def test_a_file_of_several_shared_ranges(switches):
    name = write("in.ppm", pnm(np.tile(photo(2001, 1501), (2, 1, 1))))
    alone = encode(b"", "-threads", 1, *switches.split(), name)
    assert encode(b"", "-threads", 2, *switches.split(), name) == alone
    write(name, read(name)[:-1])
    assert_fails(run("-threads", 2, *switches.split(), name), "truncated")


def test_a_file_that_shrinks_while_it_is_mapped_is_an_error():
    name = write("in.ppm", pnm(noise((6000, 2000, 3))))
    command = [EXACTJPEG, "-threads", "2", "-quality", "100", "-sample", "1x1", name]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(1)  # it now waits on the pipe, in the middle of a range of rows
        os.truncate(name, 100)
        message = process.communicate(timeout=60)[1]
    assert process.returncode == 1 and b"in.ppm: was truncated" in message, message


@pytest.mark.parametrize("seed", range(8))
def test_random_stripes(seed):
    rng = random.Random(seed)
    width = rng.choice([rng.randint(12, 99), rng.randint(100, 3000), rng.randint(3000, 30000)])
    data = pnm(noise((750000 // width, width, 3), seed=seed))
    switches = ["-restart", f"{rng.randint(1, 5)}{rng.choice(['', 'B'])}", "-quality", 20,
                "-sample", f"{rng.randint(1, 4)}x{rng.randint(1, 2)}"]
    assert encode(data, "-th", rng.randint(2, 9), *switches) == encode(data, "-th", 1, *switches)


@pytest.mark.parametrize("file_format", ["PNG", "JPEG"])
def test_decoders_move_between_threads(file_format):
    data = saved(photo(1001, 777), file_format, compress_level=1)
    for switches in [[], ["-restart", 1]]:
        assert encode(data, "-threads", 4, *switches) == encode(data, "-threads", 1, *switches)
        assert_fails(run("-threads", 4, *switches, data=data[:len(data) // 2]), "truncated")


@pytest.mark.parametrize("switches", ["", "-optimize", "-progressive -restart 1", "-sample 1x1"])
def test_video(switches):
    frames = [noise_frame(130, 70, seed=seed) for seed in range(40)]
    for frame in frames[::3]:
        frame[0][:] = 0  # quick frames overtake slow ones
    expected = encode(y4m(frames), "-threads", 1, *switches.split())
    for threads in [0, 2, 7, 64]:
        assert encode(y4m(frames), "-threads", threads, *switches.split()) == expected


def test_fewer_threads_granted_than_asked_for():
    result = run("-threads", 8, "-restart", 1, data=COLOUR,
                 env={**os.environ, "OMP_THREAD_LIMIT": "2"})
    assert result.stdout == encode(COLOUR, "-threads", 1, "-restart", 1)


def test_an_error_on_every_thread_is_reported_once():
    video = y4m([noise_frame(16, 16)] * 9)
    assert_fails(run("-threads", 4, "-sample", "4x4", data=video), "-sample")
