"""-compact and -size."""

import os
import re

import numpy as np
import pytest

from support import (assert_fails, encode, marker, noise_frame, opened, photo, pnm, read, run,
                     saved, with_markers, write, y4m)

PIXELS = photo(640, 480)
COLOUR = pnm(PIXELS)
MODES = ["", "-optimize", "-progressive", "-restart 1", "-grayscale", "-sample 1x1",
         "-sample 4x1", "-smooth 10", "-arithmetic", "-rgb", "-dct int", "-qslots 0,0,1"]


def squared_error(jpeg):
    return np.mean((np.asarray(opened(jpeg), float) - PIXELS) ** 2)


def smallest_size(result):
    assert_fails(result, "-size", "smallest")
    return int(re.search(rb"is (\d+) bytes", result.stderr)[1])


@pytest.mark.parametrize("switches", MODES)
def test_compact_changes_only_the_tables(switches):
    compact = encode(COLOUR, "-compact", "-quality", 60, *switches.split())
    tables = opened(compact).quantization
    assert tables != opened(encode(COLOUR, "-quality", 60, *switches.split())).quantization
    write("tables", "\n".join(" ".join(map(str, table)) for table in tables.values()))
    assert encode(COLOUR, "-qtables", "tables", *switches.split()) == compact


def test_compact_files_are_baseline_and_grow_with_the_quality():
    files = [encode(COLOUR, "-compact", "-quality", quality) for quality in [0, 5, 30, 75, 76, 100]]
    assert all(len(a) < len(b) for a, b in zip(files, files[1:]))
    assert all(b"\xff\xc0\x00\x11\x08" in file for file in files)


def test_compact_is_closer_to_the_picture_at_the_same_size():
    plain = encode(COLOUR, "-optimize")
    compact = encode(COLOUR, "-optimize", "-compact", "-size", len(plain))
    assert squared_error(compact) < 0.9 * squared_error(plain)


@pytest.mark.parametrize("compact", ["", "-compact"])
@pytest.mark.parametrize("switches", [*MODES, "-precision 12"])
def test_a_photograph_fills_the_limit(switches, compact):
    for limit in [20000, 70000]:
        size = len(encode(COLOUR, "-size", limit, *switches.split(), *compact.split()))
        assert 0.97 * limit <= size <= limit


@pytest.mark.parametrize("quality, switches", [
    ("80", ""), ("10", ""), ("90,40", "-compact"), ("85", "-web"), ("70", "-arithmetic")])
@pytest.mark.parametrize("data", [COLOUR, saved(PIXELS, "JPEG", quality=98)], ids=["ppm", "jpeg"])
def test_a_quality_that_fits_is_kept(data, quality, switches):
    def made(*more):
        return run(*switches.split(), *more, data=data).stdout

    alone = made("-quality", quality)
    for limit in [len(alone), "10M"]:
        assert made("-quality", quality, "-size", limit) == alone
    smaller = made("-quality", quality, "-size", len(alone) - 1)
    assert 0.96 * len(alone) < len(smaller) < len(alone)
    assert smaller == made("-size", len(alone) - 1)


def test_each_frame_keeps_the_quality_if_it_can():
    frames = [noise_frame(130, 70, seed=seed) for seed in range(3)]
    frames[1] = [plane // 16 for plane in frames[1]]
    expected = [encode(y4m([frame]), *switches)
                for frame, switches in zip(frames, [("-size", "4k"), ("-quality", 80)] * 2)]
    assert encode(y4m(frames), "-quality", 80, "-size", "4k") == b"".join(expected)


def test_baseline_limits_the_divisors_of_a_size_at_twelve_bits():
    def widths_of_divisors(*switches):
        arguments = ["-precision", 12, *switches, "-size"]
        jpeg = encode(COLOUR, *arguments, smallest_size(run(*arguments, 100, data=COLOUR)))
        return {match[1][0] >> 4 for match in re.finditer(b"\xff\xdb\0.(.)", jpeg, re.DOTALL)}

    assert widths_of_divisors() == {1} and widths_of_divisors("-baseline") == {0}


def test_units_are_powers_of_ten():
    expected = encode(COLOUR, "-size", 30000)
    for text in ["30k", "30K", "30kB", "30000B", "0.03M", ".03m", "30.0009k"]:
        assert encode(COLOUR, "-size", text) == expected
    write("profile", bytes(5 * 10 ** 6))
    for text, size in [("1M", 1000000), ("1.5M", 1500000), ("4.1M", 4100000)]:
        assert_fails(run("-size", text, "-icc", "profile", data=COLOUR), f"-size {size};")


def test_a_limit_above_the_best_quality_gives_that():
    assert encode(COLOUR, "-size", "99999999999999M") == encode(COLOUR, "-quality", 100)


def test_the_file_depends_on_no_route_thread_count_or_target():
    expected = encode(COLOUR, "-size", "40k")
    assert encode(b"", "-size", "40k", write("in.ppm", COLOUR)) == expected
    assert encode(b"", "-size", "40k", "-threads", 3, "in.ppm") == expected
    assert encode(saved(PIXELS, "PNG"), "-size", "40k", "-threads", 2) == expected
    assert encode(COLOUR, "-size", "40k", "-qslots", "0,1") == expected
    assert (encode(COLOUR, "-size", "40k", "-optimize", "-maxmemory", "1000M")
            == encode(COLOUR, "-size", "40k", "-optimize"))
    scalar = {**os.environ, "EXACTDCT_TARGET": "scalar"}
    assert run("-size", "40k", data=COLOUR, env=scalar).stdout == expected


@pytest.mark.parametrize("switches", ["", "-arithmetic"])
def test_metadata_counts(switches):
    comment, video = (0xfe, b"c" * 9000), b"\0\0\0\x18ftypmp42" + b"v" * 8000
    data = with_markers(saved(PIXELS, "JPEG", quality=95), comment) + video
    jpeg = encode(data, "-size", "40k", *switches.split())
    assert 38000 <= len(jpeg) <= 40000 and marker(*comment) in jpeg and jpeg.endswith(video)
    result = run("-size", "8k", *switches.split(), data=data)
    assert smallest_size(result) > 17000 and b"-strip" in result.stderr


@pytest.mark.parametrize("switches", ["", "-progressive", "-arithmetic", "-dct int"])
def test_an_impossible_limit_names_the_smallest_and_writes_nothing(switches):
    arguments = [*switches.split(), "-size"]
    smallest = smallest_size(run(*arguments, 100, "-outfile", write("kept", "old"), data=COLOUR))
    assert read("kept") == b"old" and os.listdir() == ["kept"]
    assert len(encode(COLOUR, *arguments, smallest)) <= smallest
    assert smallest_size(run(*arguments, smallest - 1, data=COLOUR)) == smallest


@pytest.mark.parametrize("switches", ["", "-strip", "-quality 50"])
def test_the_smallest_size_of_a_jpeg_may_be_that_of_its_own_coefficients(switches):
    data = run("-quality", 1, data=COLOUR).stdout  # coarser than any search goes
    arguments = [*switches.split(), "-size"]
    smallest = smallest_size(run(*arguments, 100, data=data))
    jpeg = encode(data, *arguments, smallest)
    assert len(jpeg) == smallest and opened(jpeg).tobytes() == opened(data).tobytes()
    assert smallest_size(run(*arguments, smallest - 1, data=data)) == smallest


@pytest.mark.parametrize("threads", [1, 3])
def test_each_frame_of_a_video_has_the_limit(threads):
    frames = [noise_frame(130, 70, seed=seed) for seed in range(5)]
    frames[2][0] //= 4
    alone = [encode(y4m([frame]), "-size", "4k") for frame in frames]
    assert all(3800 <= len(jpeg) <= 4000 for jpeg in alone)
    assert encode(y4m(frames), "-size", "4k", "-threads", threads) == b"".join(alone)
    smallest_size(run("-size", 100, "-threads", threads, "-outfile", "out", data=y4m(frames)))
    assert os.listdir() == []


@pytest.mark.parametrize("switches, words", [
    ("-compact -qtables table", ["-compact", "-qtables"]),
    ("-qtables table -size 9k", ["-size", "-qtables"]),
    *((f"-size {text}", [f"-size {text}", "whole number"])
      for text in "0 -5 1.5 1,5M 1.2.3k .k 0.0001k k 9G 9KiB 640x480".split()),
])
def test_bad_switches(switches, words):
    write("table", "16 " * 64)
    assert_fails(run(*switches.split(), data=COLOUR), *words)
