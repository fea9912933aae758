"""bench/plots/size.py, which measures what -compact and -web save."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from support import EXACTJPEG, needs_plain_build, whole_photo, write

pytest.importorskip("matplotlib", reason="needs python3-matplotlib")
SCRIPT = Path(__file__).parents[3] / "bench" / "plots" / "size.py"
size = runpy.run_path(str(SCRIPT))
PSNR, BUTTERAUGLI = size["METRICS"]


def curve(scores, factor):
    """Twice the bytes give 6 dB more, and half the norm."""
    return {score: size["Point"](factor * 2 ** (score / 6),
                                 {PSNR: score, BUTTERAUGLI: 2 ** (-score / 6)}) for score in scores}


def run_script(*arguments):
    return subprocess.run([sys.executable, SCRIPT, "--exactjpeg", EXACTJPEG, *arguments],
                          capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("metric", [PSNR, BUTTERAUGLI])
@pytest.mark.parametrize("factor, saved", [(0.8, 20), (1, 0), (1.5, -50)])
def test_the_saving_is_read_between_points(metric, factor, saved):
    found = size["saving"](curve([31, 34, 39], 1), curve([30, 35, 40], factor), metric)
    assert found == pytest.approx(saved, abs=1e-9)


@pytest.mark.parametrize("metric", [PSNR, BUTTERAUGLI])
@pytest.mark.parametrize("score", [29, 41])
def test_no_saving_is_guessed_beyond_the_curve(metric, score):
    with pytest.raises(size["Unsuitable"], match=f"quality {score} is off"):
        size["saving"](curve([35, score], 1), curve([30, 40], 1), metric)


@needs_plain_build
@pytest.mark.skipif(not shutil.which("butteraugli_main"), reason="needs libjxl-devtools")
def test_a_photograph_is_measured_and_other_files_are_named():
    Image.fromarray(whole_photo()).reduce(6).save("flower.ppm")
    write("notes.txt", "no picture")
    result = run_script(".", "plot.png")
    assert result.returncode == 0, result.stderr
    assert "left out notes.txt: not a picture" in result.stderr
    rows = [line.strip("| %").split(" | ") for line in result.stdout.splitlines()[2:]]
    assert [row[0] for row in rows] == ["flower.ppm", "**mean**", "**median**"]
    savings = [float(cell.rstrip(" %")) for cell in rows[0][1:]]
    assert len(savings) == 4 and rows[0][1:] == rows[1][1:] == rows[2][1:]
    # With neither switch, the two encoders are within 2 % of each other.
    for compact, web in zip(savings[:2], savings[2:]):
        assert 3 < compact < web - 2 < 40, rows
    assert Image.open("plot.png").format == "PNG"


@needs_plain_build
def test_an_empty_folder_is_an_error():
    result = run_script(".")
    assert result.returncode == 1 and "no picture to measure" in result.stderr
