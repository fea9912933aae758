"""exactjpeg and the preload library under QEMU. The script aarch64 runs this."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
ARM, X86 = ROOT / "build-aarch64", ROOT / "build"
OURS, ORACLE = ARM / "lib/libexactdct_preload.so", ARM / "lib/liboracle_preload.so"
TESTDATA = Path("/usr/share/libjxl-testdata")
PHOTO = TESTDATA / "jxl/flower/flower.pnm"


@pytest.fixture
def crop(tmp_path):
    """Small, since the oracle is slow under QEMU."""
    Image.open(PHOTO).crop((1000, 700, 1203, 801)).save(tmp_path / "crop.ppm")
    return tmp_path / "crop.ppm"


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, **options)
    assert result.returncode == 0, (result.stdout[-5000:] + result.stderr).decode(errors="replace")
    return result


def debian(program, *arguments, preload=""):
    return run("qemu-aarch64", "-E", f"LD_PRELOAD={preload}", "-E", "EXACTDCT_VERBOSE=1",
               ARM / "debian/usr/bin" / program, *arguments)


@pytest.mark.parametrize("switches", [
    "", "-optimize -quality 90", "-progressive -threads 3", "-precision 12", "-compact -size 200k",
    "-arithmetic"])
def test_exactjpeg_encodes_the_photograph_with_neon_as_on_x86(switches):
    arm = run("qemu-aarch64", ARM / "bin/exactjpeg", "-verbose", *switches.split(), PHOTO)
    assert b"neon" in arm.stderr
    assert arm.stdout == run(X86 / "bin/exactjpeg", *switches.split(), PHOTO).stdout


@pytest.mark.parametrize("switches", [
    "", "-dct fast -quality 95", "-optimize -quality 100 -sample 1x1", "-progressive -sample 2x1",
    "-arithmetic -restart 1 -grayscale", "-smooth 20"])
def test_cjpeg_under_the_preload_library(crop, switches):
    command = ["cjpeg", *switches.split(), crop]
    ours = debian(*command, preload=OURS)
    assert ours.stderr == b"exactdct: active, target neon\n"
    assert ours.stdout == debian(*command, preload=ORACLE).stdout != debian(*command).stdout


@pytest.mark.parametrize("switches", [[], ["-yuv"]])
def test_turbojpeg_under_the_preload_library(crop, switches):
    ours = debian("tjbench", crop, "90", "-subsamp", "444", "-benchtime", "0.01", "-warmup", "0",
                  *switches, preload=OURS)
    assert ours.stderr == b"exactdct: active, target neon\n"
    [written] = crop.parent.glob("*.jpg")
    assert written.read_bytes() == debian("cjpeg", "-quality", "90", "-sample", "1x1", crop,
                                          preload=ORACLE).stdout


def test_jpegtran_under_the_preload_library():
    command = ["jpegtran", "-progressive", TESTDATA / "jxl/flower/flower_cropped.jpg"]
    ours = debian(*command, preload=OURS)
    assert ours.stderr == b"exactdct: active, target neon\n"
    assert ours.stdout == debian(*command).stdout


def test_the_readers_pass_their_own_tests(tmp_path):
    """On aarch64 char is unsigned, which is apt to trip a parser."""
    variables = {"TESTDATA": TESTDATA, "PRELOAD": X86 / "lib/libexactdct_preload.so",
                 "SANITIZED": "1"}  # QEMU, like a sanitizer, needs more memory than the limits give
    for variable, program in [("EXACTJPEG", "exactjpeg"),
                              ("READ_SAMPLES", "exactjpeg_read_samples")]:
        variables[variable] = script = tmp_path / program
        script.write_text(f'#!/bin/sh\nexec qemu-aarch64 "$ARM/bin/{program}" "$@"\n')
        script.chmod(0o755)
    run(sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider",
        ROOT / "tests/exactjpeg/readers", env={**os.environ, **variables, "ARM": ARM})
