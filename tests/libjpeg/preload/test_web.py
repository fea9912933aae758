"""Unmodified programs under EXACTDCT_MODE=web, against exactjpeg -web."""

import io
import os
import shutil
import subprocess
import sys

import pytest
from PIL import Image, ImageDraw

from preloading import OURS, PHOTO, WRAPPING, build, run

# Another folder on the PATH may have a program of that name.
CONVERT = shutil.which("convert", path="/usr/bin")
TURBOJPEG = run(["pkg-config", "--cflags", "--libs", "libturbojpeg"]).stdout.decode().split()

# It suspends whenever its buffer fills.
PILLOW = """
import ast, sys
from PIL import Image, ImageFile
ImageFile.MAXBLOCK = 4096
Image.open("wide.ppm").save(sys.stdout.buffer, "JPEG", **ast.literal_eval(sys.argv[1]))
"""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """Photographs with black text on white, which is where web's overshoot shows."""
    home = tmp_path_factory.mktemp("web")
    picture = Image.open(PHOTO).crop((100, 100, 356, 292))
    draw = ImageDraw.Draw(picture)
    draw.rectangle((20, 30, 255, 70), "white")
    draw.text((24, 40), "Black text beside a photograph of a flower", "black")
    picture.save(home / "picture.ppm")
    picture.resize((651, 173), Image.NEAREST).save(home / "wide.ppm")
    (home / "pixels").write_bytes(picture.tobytes())
    (home / "source").write_bytes(run(["cjpeg", home / "picture.ppm"]).stdout)
    return home


def web(home, command, preload=OURS):
    """The output, and what EXACTDCT_VERBOSE says of the mode."""
    result = run(command, preload, home, EXACTDCT_MODE="web", EXACTDCT_VERBOSE="1")
    lines = result.stderr.decode().splitlines()
    return result.stdout, [line[15:] for line in lines if line.startswith("exactdct: web: ")]


def exactjpeg(home, switches, picture="wide.ppm"):
    sampling = [] if "-sample" in switches or "-rgb" in switches else ["-sample", "2x2"]
    sampling = [] if "-grayscale" in switches else sampling
    return run([os.environ["EXACTJPEG"], "-web", *sampling, *switches.split(), picture],
               cwd=home).stdout


def coefficients(file):
    """The tables, the sampling and the coefficients, in one form whatever their coding was."""
    result = subprocess.run(["jpegtran", "-copy", "none"], input=file, capture_output=True,
                            check=True)
    return result.stdout[result.stdout.index(b"\xff\xdb"):]


def markers(file):
    """Each marker, with its content unless that is a table or a scan's header."""
    found, at = [], 2
    while (marker := file[at + 1]) != 0xD9:
        end = at + 2 + int.from_bytes(file[at + 2:at + 4], "big")
        found.append((marker, b"" if marker in b"\xc4\xda\xdb" else file[at:end]))
        at = end
        while file[at] != 0xFF or file[at + 1] == 0 or 0xD0 <= file[at + 1] <= 0xD7:
            at += 1
    return found


@pytest.mark.parametrize("switches, scans", [
    ("-optimize", "the program's scans"),
    ("-optimize -quality 95 -sample 1x1", "the program's scans"),
    ("-optimize -quality 30 -sample 2x1 -restart 3B", "the program's scans"),
    ("-progressive", "a shorter progression"),
    ("-progressive -quality 100 -sample 1x2", "a shorter progression"),
    ("-progressive -quality 88 -sample 1x1 -restart 2", "a shorter progression"),
    ("-progressive -restart 1", "a shorter progression"),
    ("-progressive -grayscale", "a shorter progression"),
    ("-progressive -rgb", "a shorter progression")])
def test_cjpeg_writes_exactjpegs_file(home, switches, scans):
    file, said = web(home, ["cjpeg", *switches.split(), "wide.ppm"])
    assert file == exactjpeg(home, switches)
    assert len(said) == 1 and said[0].endswith(scans)


@pytest.mark.parametrize("switches", [
    "", "-restart 1 -dct fast", "-arithmetic", "-arithmetic -progressive", "-scans script",
    "-optimize -maxmemory 1000"])
def test_cjpeg_keeps_its_kind_of_coding(home, switches):
    (home / "script").write_text("0 1 2: 0 0 0 0; 0: 1 63 0 0; 1: 1 63 0 0; 2: 1 63 0 0;")
    command = ["cjpeg", *switches.split(), "wide.ppm"]
    file, said = web(home, command)
    assert coefficients(file) == coefficients(exactjpeg(home, ""))
    assert markers(file) == markers(run(command, cwd=home).stdout)
    assert said == ["quality 75, in the program's scans"]


# Below 24, cjpeg's own tables need 16 bits unless it is told -baseline.
@pytest.mark.parametrize("switches", ["", "-baseline", "-baseline -grayscale"])
@pytest.mark.parametrize("quality", [1, 2, 3, 23, 50, 99])
def test_the_quality_is_read_from_the_tables(home, switches, quality):
    switches = f"{switches} -quality {quality}"
    file, said = web(home, ["cjpeg", *switches.split(), "wide.ppm"])
    assert coefficients(file) == coefficients(exactjpeg(home, switches))
    assert said == [f"quality {quality}, in the program's scans"]


def test_pillow_at_every_quality(home):
    _, said = web(home, [sys.executable, "-c", """
import io
from PIL import Image
for quality in 2 * list(range(1, 101)):
    Image.new("RGB", (8, 8)).save(io.BytesIO(), "JPEG", quality=quality)
"""])
    assert said == [f"quality {quality}, in the program's scans" for quality in range(1, 101)]


@pytest.mark.parametrize("keywords, switches", [
    ({"quality": 95, "dpi": (300, 300), "icc_profile": b"profile"}, "-quality 95"),
    ({"optimize": True, "subsampling": 0, "exif": b"Exif\0\0II*\0"}, "-sample 1x1")])
def test_pillow(home, keywords, switches):
    command = [sys.executable, "-c", PILLOW, repr(keywords)]
    file, _ = web(home, command)
    assert coefficients(file) == coefficients(exactjpeg(home, switches))
    assert markers(file) == markers(run(command, cwd=home).stdout)


@pytest.mark.parametrize("command, switches", [
    ("vips copy wide.ppm .jpg[Q=80]", "-quality 80"),
    ("vips copy wide.ppm .jpg[Q=92,optimize-coding]", "-quality 92 -sample 1x1"),
    (f"{CONVERT} wide.ppm -quality 80 -set comment kept jpeg:-", "-quality 80"),
    (f"{CONVERT} wide.ppm jpeg:-", "-quality 92 -sample 1x1")],
    ids=["libvips", "libvips-optimised", "imagemagick", "imagemagick-default"])
def test_resizers(home, command, switches):
    file, _ = web(home, command.split())
    assert coefficients(file) == coefficients(exactjpeg(home, switches))
    assert markers(file) == markers(run(command.split(), cwd=home).stdout)


def test_turbojpeg_on_a_reused_handle(home):
    program = build("turbo.c", home / "turbo", *TURBOJPEG)
    web(home, [program, "compress", *"pixels progressive pixels grey to-yuv yuv".split()])
    first, progressive, again, grey, _, yuv = [(home / str(i)).read_bytes() for i in range(6)]
    assert progressive == exactjpeg(home, "-quality 90", "picture.ppm")
    assert coefficients(first) == coefficients(progressive) and again == first
    chroma = first.index(b"\xff\xdb\0\x43\1") + 5  # a table that sharpens only what was RGB
    assert yuv != first and yuv == first[:chroma] + yuv[chroma:chroma + 64] + first[chroma + 64:]
    assert coefficients(grey) == coefficients(
        exactjpeg(home, "-quality 90 -grayscale", "picture.ppm"))


@pytest.fixture(scope="module", params=["preloaded", "static"])
def reuse(request, home):
    is_static = request.param == "static"
    program = build("reuse.c", home / request.param, *(WRAPPING if is_static else []), "-ljpeg")

    def reuse(steps):
        web(home, [program, *steps.split()], "" if is_static else OURS)
        return [(home / str(i)).read_bytes() for i in range(len(steps.split()))]
    return reuse


def test_a_cinfo_that_is_used_again_gives_the_same_file(home, reuse):
    files = reuse("whole whole aborted whole progressive whole aborted whole")
    expected = exactjpeg(home, "-quality 90", "picture.ppm")
    assert coefficients(files[0]) == coefficients(expected)
    assert files[1] == files[3] == files[0] and files[4] == files[5] == files[7] == expected


def test_an_abbreviated_picture_is_decoded_with_its_own_tables(home, reuse):
    def last_picture(files):
        """As one decoder sees it, after the tables of every file before."""
        tables = b"".join(file[2:].split(b"\xff\xda")[0] for file in files[:-1])
        at, kept = 0, b""
        while tables[at:at + 1] == b"\xff":
            is_end = tables[at + 1] == 0xD9
            end = at + 2 + (0 if is_end else int.from_bytes(tables[at + 2:at + 4], "big"))
            kept += tables[at:end] if tables[at + 1] in b"\xc4\xdb" else b""
            at = end
        return coefficients(b"\xff\xd8" + kept + files[-1][2:])

    plain = coefficients(run(["cjpeg", "-quality", "90", "picture.ppm"], OURS, home).stdout)
    for steps in "tables", "whole", "tables whole", "whole abbreviated":
        assert last_picture(reuse(f"{steps} abbreviated")) == plain, steps


@pytest.mark.parametrize("command, reason", [
    ("cjpeg -qtables table wide.ppm", "tables are not the standard's"),
    ("cjpeg -quality 80,60 -progressive wide.ppm", "tables are not the standard's"),
    ("cjpeg -qslots 0,1,0 wide.ppm", "tables are not the standard's"),
    ("jpegtran -progressive source", "transcoding")])
def test_what_it_cannot_safely_change_is_left_alone(home, command, reason):
    standard = Image.open(io.BytesIO(run(["cjpeg", "-quality", "50", PHOTO]).stdout)).quantization
    (home / "table").write_text(" ".join(map(str, [*standard[0], *standard[1][:63], 98])))
    file, said = web(home, command.split())
    assert file == run(command.split(), OURS, home).stdout
    assert len(said) == 1 and said[0].startswith("not applied") and reason in said[0]


def test_libtiff_is_left_alone(home):
    run(["ppm2tiff", "picture.ppm", "plain.tif"], cwd=home)
    command = ["tiffcp", "-c", "jpeg:80", "-r", "32", "plain.tif"]
    _, said = web(home, [*command, "web.tif"])
    run([*command, "usual.tif"], OURS, home)
    assert (home / "web.tif").read_bytes() == (home / "usual.tif").read_bytes()
    assert len(said) == 1 and "not applied: the stream is abbreviated" in said[0]


def test_it_is_silent_unless_asked_and_an_unknown_value_warns_once(home):
    command = [sys.executable, "-c", PILLOW * 2, "{}"]
    usual = run(command, OURS, home).stdout
    results = [run(command, OURS, home, EXACTDCT_MODE=mode) for mode in ("WEB", "", "webp")]
    assert [result.stdout == usual for result in results] == [False, True, True]
    assert [result.stderr.count(b"\n") for result in results] == [0, 0, 1]
    assert b"EXACTDCT_MODE" in results[2].stderr


def test_a_refusal_leaves_the_tables_and_scans_alone(home):
    command = ["cjpeg", "-progressive", "wide.ppm"]
    ours = run(command, OURS, home, EXACTDCT_MODE="web", EXACTDCT_TARGET="avx")
    assert ours.stdout == run(command, cwd=home).stdout
