"""Under a limit on memory that stock libjpeg meets, the preload library gives its usual file."""

import random
import subprocess

import pytest
from PIL import Image

from preloading import FLOWER, OURS, run

MIB = 1 << 20


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """Noise is the most that our store has to hold."""
    home = tmp_path_factory.mktemp("memory")
    (home / "noise.pgm").write_bytes(b"P5 2000 1500 255\n" + random.Random(1).randbytes(3_000_000))
    (home / "noise.jpg").write_bytes(run(["cjpeg", "-quality", "95", home / "noise.pgm"]).stdout)
    Image.open(home / "noise.pgm").crop((0, 0, 2000, 16)).resize(
        (65500, 16), Image.NEAREST).convert("RGB").save(home / "wide.ppm")
    return home


def limited(command, limit):
    return ["prlimit", f"--data={limit}", *command]


def least_for_stock(command, home):
    low, high = 0, 32 * MIB
    while high - low > MIB // 2:
        middle = (low + high) // 2
        try:
            run(limited(command, middle), cwd=home)
            high = middle
        except subprocess.CalledProcessError:
            low = middle
    return high


@pytest.mark.parametrize("command", [
    "jpegtran noise.jpg", "jpegtran -progressive noise.jpg",
    "cjpeg -quality 95 -optimize noise.pgm", "cjpeg -quality 100 -sample 1x1 wide.ppm"])
def test_a_limit_that_stock_libjpeg_meets_is_met(home, command):
    command = command.split()
    least, expected = least_for_stock(command, home), run(command, OURS, home).stdout
    for extra in MIB // 2, 2 * MIB, 8 * MIB, 16 * MIB, 24 * MIB:
        result = run(limited(command, least + extra), OURS, home)
        assert (result.stdout == expected, result.stderr) == (True, b""), extra


def peak_kib(command, preload, home=None):
    return int(run(["/usr/bin/time", "-f", "%M", *command], preload, home).stderr)


@pytest.mark.parametrize("switches", [[], ["-optimize"]])
def test_transcoding_to_one_scan_stores_nothing(home, switches):
    command = ["jpegtran", *switches, "noise.jpg"]  # whose store would take 8 MB
    assert peak_kib(command, OURS, home) < peak_kib(command, "", home) + 3000


# libjpeg's array of coefficients takes 10 MB here, unless our encoder leaves it untouched.
@pytest.mark.parametrize("switch", ["-optimize", "-progressive"])
def test_a_stored_photograph_takes_less_memory_than_in_stock_libjpeg(switch):
    command = ["cjpeg", switch, FLOWER / "flower.pnm"]
    assert peak_kib(command, OURS) < peak_kib(command, "") - 3000
