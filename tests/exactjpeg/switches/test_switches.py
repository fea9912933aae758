"""The switches mean what they mean to the real cjpeg."""

import os
import random
import re

import numpy as np
import pytest

from support import (assert_fails, encode, exact_cjpeg, noise, opened, photo, pnm, read, run, tool,
                     with_markers, write)

COLOUR = pnm(photo())
GREY = pnm(photo()[..., 1])
SCANS = "0 1 2: 0 0 0 1;\n0: 1 63 0 0; 1: 1-63, 0,0; 2: 1 63 0 0; # AC\n0,1,2: 0 0 1 0"

SWITCHES = [
    "", "-quality 0", "-quality 1", "-quality 10 -baseline", "-quality 100", "-quality 150",
    "-quality 90,40", "-quality 90,", "-q 5 -quality 80", "-baseline", "-grayscale", "-rgb",
    "-rgb -grayscale", "-grayscale -rgb", "-optimize", "-progressive", "-arithmetic",
    "-arithmetic -progressive", "-sample 1x1", "-sample 2X1", "-sample 4x2", "-sample 2x2,2x1,1x2",
    "-sample 1x1,2x2", "-sample 2x2 -rgb", "-sample 2x2 -grayscale", "-sample 3x1 -sample 1x2",
    "-restart 1", "-restart 3B", "-restart 5b -restart 0", "-restart 2 -restart 7B",
    "-restart 65535", "-restart 65535B", "-restart 2 -progressive", "-smooth 30",
    "-smooth 100 -sample 2x1", "-qslots 1", "-qslots 1,0", "-qtables tables",
    "-qtables tables -qslots 2,0,1 -quality 30,60,90", "-baseline -qtables tables",
    "-scans scans", "-scans scans -progressive", "-sample 4x4 -scans sequential",
    "-icc profile", "-icc profile -grayscale", "-maxmemory 4m -optimize", "-maxmemory 1",
    "-report", "-strict -quality 1", "-verbose -debug",
    "-a", "-b -q 3", "-d", "-v", "-gr", "-GREY", "-i profile", "-max 9000 -o", "-optimise", "-p",
    "-qs 1", "-qt tables", "-r 1", "-re 2", "-rep", "-sa 1x1", "-scan scans", "-sm 9", "-st",
]


@pytest.fixture(autouse=True)
def files(in_an_empty_folder):
    write("tables", " ".join(map(str, noise(192, 400))))
    write("scans", SCANS)
    write("sequential", "0;1 2;")
    write("profile", noise(70000).astype("u1").tobytes())


@pytest.mark.parametrize("switches", SWITCHES)
def test_same_bytes_as_cjpeg_under_the_preload_library(switches):
    assert encode(COLOUR, *switches.split()) == exact_cjpeg(COLOUR, *switches.split())


@pytest.mark.parametrize("switches", SWITCHES)
def test_same_bytes_as_stock_cjpeg_with_its_dct(switches):
    expected = tool("cjpeg", *switches.split(), data=COLOUR)
    assert encode(COLOUR, "-dct", "int", *switches.split()) == expected


@pytest.mark.parametrize("seed", range(30))
def test_random_combinations(seed):
    rng = random.Random(seed)
    choices = [f"-quality {rng.randint(1, 100)},{rng.randint(1, 100)}", "-baseline", "-grayscale",
               "-progressive", rng.choice(["-optimize", "-arithmetic"]), "-qtables tables",
               f"-sample {rng.randint(1, 4)}x{rng.randint(1, 2)}", f"-smooth {rng.randint(0, 99)}",
               f"-restart {rng.randint(0, 9)}{rng.choice(['', 'B'])}", "-qslots 1,0"]
    switches = " ".join(rng.sample(choices, 4)).split()
    pixels = photo(rng.randint(1, 90), rng.randint(1, 90))
    data = pnm(pixels if seed % 3 else pixels[..., 0])
    assert encode(data, *switches) == exact_cjpeg(data, *switches)


@pytest.mark.parametrize("method", ["i", "fast", "fa", "float", "FL"])
@pytest.mark.parametrize("quality", [1, 95])
def test_dct_selects_the_stock_transform(method, quality):
    switches = ["-dc", method, "-quality", quality]
    assert encode(COLOUR, *switches) == tool("cjpeg", *switches, data=COLOUR)


def test_each_frs_is_a_different_transform_and_exact_is_the_default():
    data = pnm(noise((256, 256)))
    # Drop the coefficients that are often true ties, where the least error changes the rounding.
    table = write("ones", " ".join("9999" if i in (0, 4, 32, 36) else "1" for i in range(64)))
    files = {frs: encode(data, "-qtables", table, "-frs", frs)
             for frs in ["exact", "ef437", "dm", "ef12"]}
    assert files["exact"] == encode(data, "-qtables", table)
    exact = np.asarray(opened(files["exact"]), int)
    errors = [np.abs(np.asarray(opened(file), int) - exact).mean() for file in files.values()]
    assert 0 == errors[0] < errors[1] < errors[2] < errors[3] < 2


@pytest.mark.parametrize("divisor", [8192, 16384, 32767])
def test_huge_divisors_encode(divisor):
    picture = opened(encode(GREY, "-qtables", write("huge", f"{divisor} " * 64)))
    assert list(picture.quantization[0]) == [divisor] * 64
    assert picture.getextrema() == (128, 128)


@pytest.mark.parametrize("method, most", [("int", 8191), ("fast", 4258)])
def test_stock_integer_transforms_refuse_divisors_that_they_would_wrap(method, most):
    fits = ["-dct", method, "-qtables", write("fits", f"{most} " * 64)]
    assert opened(encode(GREY, *fits)).getextrema() == (128, 128)
    result = run("-dct", method, "-qtables", write("wraps", f"{most + 1} " * 64), data=GREY)
    assert_fails(result, f"-dct {method}", str(most + 1))


def test_arithmetic_coding_has_nothing_to_optimize():
    assert encode(COLOUR, "-arithmetic", "-optimize") == encode(COLOUR, "-arithmetic")


def test_file_argument_and_dashes():
    write("in.ppm", COLOUR)
    expected = encode(COLOUR, "-quality", 50)
    assert encode(b"", "in.ppm", "-quality", 50) == expected
    assert encode(COLOUR, "-quality", 50, "-outfile", "-", "-") == expected


def test_two_dashes_end_the_switches():
    for name in ["-strict", "--"]:
        assert encode(b"", "-quality", 50, "--", write(name, GREY)) == encode(GREY, "-quality", 50)
    assert encode(GREY, "--", "-") == encode(GREY, "--") == encode(GREY)
    assert_fails(run("--", "-strict", "-optimize"), "only one input")


def test_new_switches_leave_the_old_abbreviations_alone():
    for strict in ["-st", "-str", "-stri"]:
        assert_fails(run(strict, data=GREY + b"more"), "-strict")
    assert b"% " in run("-rep", data=GREY).stderr
    assert encode(GREY, "-ba", "-q", 1) == encode(GREY, "-baseline", "-q", 1)
    for word in ["-m", "-ma", "-k", "-w"]:
        assert_fails(run(word, data=GREY), "no such switch")
    assert encode(GREY, "-ra", "f", "-maxp", 0, "-STRIP") == encode(GREY)
    assert encode(COLOUR, "-sa", "1x1", "-sm", 9) == encode(COLOUR, "-sample", "1x1", "-smooth", 9)


# Each switch of 0.3.0: its shortest form in capitals, and a value.
RELEASED = """Arithmetic, Baseline, COmpact, Debug, Verbose, GRayscale, GReyscale, Help, KEeptime,
    MEmdst, Optimize, Optimise, Progressive, REPort, REPAck, RGB, STrict, STRIP, Targa, VERSion,
    WEb, BACkground x, DCt x, FRS x, Icc tables, MATrix x, MAXmemory x, MAXPixels x, OUTFile x/y,
    PREcision x, QSlots x, QTables tables, Quality x, RAnge x, Restart x, SAmple x, SCANs scans,
    SIze x, SMooth x, THreads x"""


@pytest.mark.parametrize("entry", RELEASED.split(","), ids=str.strip)
def test_every_released_abbreviation_keeps_its_meaning(entry):
    name, *value = entry.split()
    data = with_markers(encode(COLOUR, "-quality", 90), (0xfe, b"text"), (0xe8, b"SPIFF\0"))

    def outcome(word):
        result = run("-quality", 5, word, *value, data=data)
        message = re.sub(word.encode() + rb"[ :]|[\d.]+ fps", b"", result.stderr)
        return result.returncode, result.stdout, message

    expected = outcome("-" + name.upper())
    assert expected != outcome("--") and b"no such switch" not in expected[2]
    for size in range(sum(map(str.isupper, name)), len(name) + 1):
        assert outcome("-" + name[:size].title()) == expected


def test_memdst_writes_nothing_and_prints_the_size():
    result = run("-me", "-outf", write("kept", "old"), data=COLOUR)
    assert result.stderr == b"Compressed size:  %d bytes\n" % len(encode(COLOUR))
    assert (result.returncode, result.stdout, read("kept")) == (0, b"", b"old")


def test_silent_unless_asked():
    assert run(data=COLOUR).stderr == b""
    assert b"% " in run("-report", data=COLOUR).stderr
    assert b"1 frame, " in run("-verbose", data=COLOUR).stderr


def test_version_names_the_target():
    for switch in ["-vers", "-version", "--version"]:
        result = run(switch, env={**os.environ, "EXACTDCT_TARGET": "scalar"})
        assert result.stdout.startswith(b"exactjpeg ") and b"(scalar," in result.stdout


def test_never_falls_back_to_an_inexact_dct():
    result = run(data=GREY, env={**os.environ, "EXACTDCT_TARGET": "no-such-target"})
    assert_fails(result, "cannot use the exact DCT")


@pytest.mark.parametrize("switches, words", [
    ("-nope", ["-nope", "--help"]), ("-g", ["-g:"]), ("-s 1", ["-s:"]), ("-out x", ["-out:"]),
    ("-quality", ["-quality", "value"]), ("-quality high", ["-quality high"]),
    ("-quality 7.5", ["-quality 7.5"]), ("-quality -5", ["-quality -5"]),
    ("-sample 5x1", ["-sample 5x1"]), ("-sample 0x1", ["-sample 0x1"]),
    ("-sample 4:2:0", ["-sample 4:2:0", "2x2"]), ("-sample 4x4", ["-sample", "10 blocks"]),
    ("-sample 4x4 -progressive", ["-sample", "10 blocks"]),
    ("-sample 3x1,2x1", ["-sample", "divide"]), ("-restart 65536", ["-restart 65536", "65535"]),
    ("-restart 4294967297B", ["-restart", "65535"]), ("-restart 2x", ["-restart 2x"]),
    ("-smooth 101", ["-smooth 101"]), ("-qslots 4", ["-qslots 4"]),
    ("-qslots 0,2", ["-qslots", "table 2"]), ("-dct exact", ["-dct exact"]),
    ("-frs ef", ["-frs ef"]), ("-frs dm -dct int", ["-frs", "-dct"]),
    ("-threads 1025", ["-threads 1025"]), ("-maxmemory 1g", ["-maxmemory 1g"]),
    ("-maxmemory 1 -o -sample 1x1", ["-maxmemory"]), ("-icc missing", ["missing", "No such"]),
    ("-icc /dev/null", ["/dev/null", "empty"]), ("-icc /dev/zero", ["/dev/zero", "limit"]),
    ("-range tv", ["-range tv", "limited"]), ("-maxpixels -1", ["-maxpixels -1"]),
    ("-maxpixels 1e9", ["-maxpixels 1e9"]),
    ("-targa", ["Targa", "tgatoppm"]), ("a.ppm b.jpg", ["b.jpg", "-outfile"]),
    ("missing%s%n.ppm", ["missing%s%n.ppm", "No such"]), (".", ["directory"]),
    ("-grayscale -scans scans", ["scans", "entry 1"]),
])
def test_bad_switches(switches, words):
    assert_fails(run(*switches.split(), data=COLOUR), *words)


def test_rgb_needs_colour():
    assert_fails(run("-rgb", data=GREY), "-rgb", "grey")


def test_a_name_cannot_break_the_message_into_lines():
    assert_fails(run("two\nlines\x1b[2J"), "two?lines?[2J")
