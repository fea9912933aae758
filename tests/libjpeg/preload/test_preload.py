"""Unmodified programs under the preload library, against the same programs on the oracle's DCT."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from preloading import FLOWER, ORACLE, OURS, PHOTO, WRAPPING, build, build_both_ways, run

JPEG = str(FLOWER / "flower_cropped.jpg")

# Pillow loads libjpeg privately, and suspends whenever its buffer fills.
PILLOW = """
import sys
from PIL import Image, ImageFile
ImageFile.MAXBLOCK = 4096
Image.open(sys.argv[1]).convert(sys.argv[2]).save(
    sys.stdout.buffer, "JPEG", quality=90, progressive=sys.argv[3] == "progressive")
"""

FORKING = """
import io, os, sys
from PIL import Image
def encode():
    file = io.BytesIO()
    Image.open(sys.argv[1]).resize((2000, 2000)).save(file, "JPEG")
    return file.getvalue()
before = encode()
assert len(os.listdir("/proc/self/task")) == 1
if os.fork() == 0:
    os._exit(0 if encode() == before else 1)
assert os.wait()[1] == 0
"""


def assert_exact(command):
    ours = run(command, OURS)
    assert ours.stderr == b""
    assert ours.stdout == run(command, ORACLE).stdout
    assert ours.stdout != run(command).stdout
    decoded = subprocess.run(["djpeg"], input=ours.stdout, capture_output=True, check=True)
    assert decoded.stdout.split()[1:3] == Path(PHOTO).read_bytes().split()[1:3]


@pytest.mark.parametrize("switches", [
    "", "-dct fast -quality 95", "-dct float -quality 100 -sample 1x1", "-progressive",
    "-arithmetic -restart 1 -grayscale"])
def test_cjpeg(switches):
    assert_exact(["cjpeg", *switches.split(), PHOTO])


@pytest.mark.parametrize("mode, scans", [("RGB", "one"), ("L", "progressive"), ("CMYK", "one")])
def test_pillow(mode, scans):
    assert_exact([sys.executable, "-c", PILLOW, PHOTO, mode, scans])


def test_libvips():
    assert_exact(["vips", "copy", PHOTO, ".jpg[Q=85]"])


def test_every_target_gives_the_same_file():
    expected = run(["cjpeg", PHOTO], ORACLE).stdout
    for target in ["avx512", "avx512bw", "avx2", "sse4", "scalar"]:
        assert run(["cjpeg", PHOTO], OURS, EXACTDCT_TARGET=target).stdout == expected


@pytest.mark.parametrize("method, divisor", [("int", 8192), ("int", 16384), ("fast", 16384)])
def test_divisors_that_trap_stock_libjpeg(tmp_path, method, divisor):
    (tmp_path / "table").write_text("3 " * 32 + f"{divisor} " * 32)
    command = ["cjpeg", "-dct", method, "-grayscale", "-qtables", tmp_path / "table", PHOTO]
    assert run(command, OURS).stdout == run(command, ORACLE).stdout


@pytest.fixture(scope="module")
def failed_start(tmp_path_factory):
    home = tmp_path_factory.mktemp("start")
    return {**build_both_ways("failed_start.c", home, "-ljpeg"),
            "wrapped": [build("failed_start.c", home / "wrapped", *WRAPPING, "-ljpeg")]}


@pytest.mark.parametrize("way, message", [
    ("height", b"Empty JPEG image"), ("destination", b"No room"), ("full", b"No room"),
    ("destroyed", b"Improper call")])
def test_a_failed_start_is_as_in_stock_libjpeg(failed_start, way, message):
    stock = run([*failed_start["linked"], way]).stdout
    for command in failed_start.values():
        ours = run([*command, way], OURS)
        assert ours.stdout.startswith(message) and ours.stdout.endswith(b"\nkept\n")
        assert (ours.stdout, ours.stderr) == (stock, b"")


def test_decoding_is_unaffected():
    ours = run(["djpeg", JPEG], OURS, EXACTDCT_VERBOSE="1")
    assert (ours.stdout, ours.stderr) == (run(["djpeg", JPEG]).stdout, b"")


def test_verbose_is_silent_on_a_picture_that_is_only_started(failed_start):
    for command in failed_start.values():
        assert run([*command, "probe"], OURS, EXACTDCT_VERBOSE="1").stderr == b""


def test_verbose_speaks_once_with_no_threads_and_across_fork():
    result = run([sys.executable, "-c", FORKING, PHOTO], OURS,
                 EXACTDCT_VERBOSE="1", EXACTDCT_TARGET="scalar")
    assert result.stderr == b"exactdct: active, target scalar\n"


def test_a_refusal_warns_once_and_leaves_libjpeg_alone():
    result = run([sys.executable, "-c", FORKING, PHOTO], OURS, EXACTDCT_TARGET="abacus")
    assert result.stderr.count(b"\n") == 1
    assert b"not active" in result.stderr and b"EXACTDCT_TARGET" in result.stderr
    command = ["cjpeg", PHOTO]
    assert run(command, OURS, EXACTDCT_TARGET="abacus").stdout == run(command).stdout


# These divisors are large enough for us to start libjpeg with another method, but do not trap.
@pytest.mark.parametrize("variable", ["EXACTDCT_TARGET", "EXACTDCT_ESTIMATOR"])
def test_a_refusal_leaves_the_dct_method_alone(tmp_path, variable):
    (tmp_path / "table").write_text("3 " * 32 + "4097 " * 32)
    command = ["cjpeg", "-grayscale", "-qtables", tmp_path / "table", PHOTO]
    assert run(command, OURS, **{variable: "avx"}).stdout == run(command).stdout


def claiming(version, folder):
    """A copy of cjpeg's libjpeg that claims to be this version."""
    needed = run(["ldd", shutil.which("cjpeg")]).stdout.decode()
    library = Path(re.search(r"/\S*/libjpeg\.so\S*", needed)[0])
    changed, count = re.subn(rb"(?<=libjpeg-turbo version )[^\0]+",
                             lambda old: version.encode().ljust(len(old[0])), library.read_bytes())
    assert count == 1
    (folder / library.name).write_bytes(changed)
    return str(folder / library.name)


@pytest.mark.parametrize("version, is_known", [
    ("1.5.3", True), ("3.1.90", True), ("3.2.7", True), ("3.1.4.1", True), ("1.4.2", False),
    ("3.2.80", False), ("3.3.0", False), ("3.10.0", False), ("4.0.0", False), ("next", False)])
def test_a_version_of_unknown_layout_is_left_alone(tmp_path, version, is_known):
    library = claiming(version, tmp_path)
    for command in ["cjpeg", "-progressive", PHOTO], ["jpegtran", "-optimize", JPEG]:
        ours = run(command, f"{OURS} {library}", EXACTDCT_VERBOSE="1")
        assert ours.stdout == run(command, ORACLE if is_known else "").stdout
        assert ours.stderr.count(b"\n") == 1
        assert (b"not active: this libjpeg" in ours.stderr) != is_known
