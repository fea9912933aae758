"""Debian's build of the preload library (ABI 62) and conda-forge's (ABI 80), each under the
programs of both. tests/systems/conda runs this, with both builds made."""

import os
import subprocess
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[3]
PROGRAMS = ROOT / "tests/libjpeg/preload/programs"
FLOWER = Path("/usr/share/libjxl-testdata/jxl/flower")
PREFIXES = {62: Path("/usr"), 80: Path(os.environ["CONDA_PREFIX"])}
BUILDS = {62: ROOT / "build/lib", 80: ROOT / "build-conda/lib"}

PILLOW = """
import sys
from PIL import Image
Image.open("picture.ppm").save(sys.stdout.buffer, "JPEG", quality=90)
"""

# Calls main in each module, and prints the file that it leaves.
CALL_MAINS = """
import ctypes, sys
for command in sys.argv[1:]:
    words = command.encode().split()
    assert ctypes.CDLL(words[0]).main(len(words), (ctypes.c_char_p * len(words))(*words)) == 0
    sys.stdout.buffer.write(open("0", "rb").read())
loaded = open("/proc/self/maps").read()
assert "libjpeg.so.62" in loaded and "libjpeg.so.8" in loaded
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    home = tmp_path_factory.mktemp("abis")
    picture = Image.open(FLOWER / "flower_small.rgb.depth8.ppm").crop((100, 100, 356, 292))
    picture.save(home / "picture.ppm")
    (home / "pixels").write_bytes(picture.tobytes())
    (home / "source").touch()

    def run(*command, preload="", **variables):
        result = subprocess.run(command, cwd=home, capture_output=True, check=True, timeout=120,
                                env={"PATH": "/usr/bin", "LD_PRELOAD": str(preload), **variables})
        return result.stdout, result.stderr

    for abi, prefix in PREFIXES.items():
        folders = [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"]
        for name, library in ("reuse", "-ljpeg"), ("turbo", "-lturbojpeg"):
            run("cc", "-shared", "-fPIC", PROGRAMS / f"{name}.c", "-o", f"{name}{abi}.so", *folders,
                library)
    return run


@pytest.fixture(params=BUILDS, ids=lambda abi: f"built-for-{abi}")
def ours(request):
    return BUILDS[request.param] / "libexactdct_preload.so"


def exact(run, *switches):
    command = ["cjpeg", "-quality", "90", *switches, "picture.ppm"]
    file, messages = run(*command, preload=BUILDS[62] / "liboracle_preload.so")
    assert messages == b"" and file != run(*command)[0]
    return file


@pytest.mark.parametrize("abi", PREFIXES)
@pytest.mark.parametrize("switches", ["", "-optimize -restart 1", "-progressive", "-arithmetic"])
def test_cjpeg(run, ours, abi, switches):
    command = [PREFIXES[abi] / "bin/cjpeg", "-quality", "90", *switches.split(), "picture.ppm"]
    assert run(*command, preload=ours) == (exact(run, *switches.split()), b"")


@pytest.mark.parametrize("abi", PREFIXES)
def test_pillow(run, ours, abi):
    assert run(PREFIXES[abi] / "bin/python3", "-c", PILLOW, preload=ours) == (exact(run), b"")


@pytest.mark.parametrize("abi", PREFIXES)
@pytest.mark.parametrize("switches", ["", "-rotate 90 -progressive", "-crop 99x50+32+48 -optimize"])
def test_jpegtran(run, ours, abi, switches):
    command = [PREFIXES[abi] / "bin/jpegtran", *switches.split(), FLOWER / "flower_cropped.jpg"]
    file, messages = run(*command, preload=ours, EXACTDCT_VERBOSE="1")
    assert file == run(*command)[0] and messages.startswith(b"exactdct: active")


# The two TurboJPEGs have one name, so a process holds only one of them.
@pytest.mark.parametrize("abi", PREFIXES)
def test_both_libjpegs_and_a_turbojpeg_in_one_process(run, ours, abi):
    calls = ["./reuse62.so whole", "./reuse80.so whole", f"./turbo{abi}.so compress pixels"] * 2
    assert run("python3", "-c", CALL_MAINS, *calls, preload=ours) == (exact(run) * len(calls), b"")
