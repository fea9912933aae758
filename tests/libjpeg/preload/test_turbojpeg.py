"""TurboJPEG programs under the preload library, against cjpeg on the oracle's DCT."""

import sys

import pytest
from PIL import Image

from preloading import ORACLE, OURS, PHOTO, WRAPPING, build, build_both_ways, run

FLAGS = run(["pkg-config", "--cflags", "--libs", "libturbojpeg"]).stdout.decode().split()
VERSION = int(run(["pkg-config", "--modversion", "libturbojpeg"]).stdout.split(b".")[0])
needs_version_3 = pytest.mark.skipif(VERSION < 3, reason="the system's TurboJPEG is older")


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("turbojpeg")
    picture = Image.open(PHOTO).crop((100, 100, 356, 292))
    picture.save(home / "picture.ppm")
    (home / "pixels").write_bytes(picture.tobytes())
    (home / "source").write_bytes(run(["cjpeg", home / "picture.ppm"]).stdout)
    return home


@pytest.fixture(scope="module")
def programs(home):
    return build_both_ways("turbo.c", home, *FLAGS)


@pytest.fixture(params=["linked", "private"])
def turbo(request, home, programs):
    def turbo(handle, steps, preload=OURS, **variables):
        command = [*programs[request.param], handle, *steps.split()]
        messages = run(command, preload, home, **variables).stderr
        return [(home / str(i)).read_bytes() for i in range(len(steps.split()))], messages
    return turbo


def exact(picture, *switches):
    return run(["cjpeg", "-quality", "90", *switches, picture], ORACLE).stdout


@pytest.mark.parametrize("handle", ["compress", "transform"])
def test_each_function_on_a_reused_handle(turbo, home, handle):
    steps = "to-yuv pixels legacy yuv planes too-wide pixels grey progressive pixels"
    (ours, messages), (stock, _) = turbo(handle, steps), turbo(handle, steps, "")
    picture = home / "picture.ppm"
    colour = exact(picture)
    assert b"65500" in stock[5] and stock[1] != colour
    assert ours == [stock[0], colour, colour, colour, colour, stock[5], colour,
                    exact(picture, "-grayscale"), exact(picture, "-progressive"), colour]
    assert messages == b""


def test_a_static_program_is_wrapped_at_link_time(home):
    program = build("turbo.c", home / "wrapped", *FLAGS, *WRAPPING)
    assert run([program, "compress", "to-yuv", "pixels", "yuv"], cwd=home).stderr == b""
    assert (home / "1").read_bytes() == (home / "2").read_bytes() == exact(home / "picture.ppm")


def test_what_has_no_dct_is_left_alone(turbo):
    steps = "to-yuv legacy-to-yuv decode rotate"
    stock, _ = turbo("transform", steps, "")
    assert not any(output.startswith(b"error") for output in stock)
    assert turbo("transform", steps, EXACTDCT_VERBOSE="1") == (stock, b"")
    mixed, messages = turbo("transform", f"pixels {steps} pixels")
    assert (mixed[1:-1], mixed[-1], messages) == (stock, mixed[0], b"")


@pytest.mark.parametrize("handle, step", [("decompress", "pixels"), ("compress", "no-handle")])
def test_a_wrong_handle_gets_turbojpegs_own_error(turbo, handle, step):
    stock = turbo(handle, step, "")
    assert stock[0][0].startswith(b"error")
    assert turbo(handle, step) == stock


def test_verbose_and_a_refusal_each_speak_once(turbo):
    steps = "pixels to-yuv yuv"
    _, messages = turbo("compress", steps, EXACTDCT_VERBOSE="1", EXACTDCT_TARGET="scalar")
    assert messages == b"exactdct: active, target scalar\n"
    outputs, messages = turbo("compress", steps, EXACTDCT_TARGET="abacus")
    assert outputs == turbo("compress", steps, "")[0]
    assert messages.count(b"\n") == 1 and b"not active" in messages


# Before 3.1 the handle then has the Huffman tables of the progressive picture.
@pytest.mark.parametrize("variable", ["EXACTDCT_TARGET", "EXACTDCT_ESTIMATOR"])
def test_a_refusal_leaves_a_reused_handle_alone(turbo, variable):
    steps = "pixels progressive pixels yuv grey"
    outputs, messages = turbo("compress", steps, **{variable: "avx"})
    assert outputs == turbo("compress", steps, "")[0]
    assert b"not active" in messages


@pytest.mark.parametrize("switches", [[], ["-yuv"]])
def test_tjbench(home, tmp_path, switches):
    (tmp_path / "a.ppm").write_bytes((home / "picture.ppm").read_bytes())
    command = ["tjbench", "a.ppm", "90", "-subsamp", "420", "-benchtime", "0.01", "-warmup", "0"]
    assert run([*command, *switches], OURS, tmp_path).stderr == b""
    [written] = tmp_path.glob("*.jpg")
    assert written.read_bytes() == exact(home / "picture.ppm")


@needs_version_3
@pytest.mark.parametrize("handle", ["3-compress", "3-transform"])
def test_version_3(turbo, home, handle):
    pixels = b"".join((16 * byte).to_bytes(2, "big") for byte in (home / "pixels").read_bytes())
    (home / "deep.ppm").write_bytes(b"P6 256 192 4095\n" + pixels)
    steps = "to-yuv 3-pixels 3-yuv 3-planes 3-deep 3-lossless"
    (ours, messages), (stock, _) = turbo(handle, steps), turbo(handle, steps, "")
    colour, deep = exact(home / "picture.ppm"), exact(home / "deep.ppm", "-precision", "12")
    assert ours == [stock[0], colour, colour, colour, deep, stock[5]]
    assert stock[4] != deep and stock[5].startswith(b"\xff\xd8")
    assert messages.count(b"\n") == 1 and b"lossless" in messages


def test_an_unknown_library_is_left_alone_with_one_warning(tmp_path):
    (tmp_path / "map").write_text("TURBOJPEG_3 { global: *; };")
    library = build("foreign.c", tmp_path / "libforeign.so", "-DLIBRARY", "-shared", "-fPIC",
                    f"-Wl,--version-script={tmp_path / 'map'}")
    for command in build_both_ways("foreign.c", tmp_path, library).values():
        messages = run(command, OURS).stderr
        assert messages.count(b"\n") == 1 and b"not active" in messages


def test_a_program_that_looks_for_turbojpeg_finds_none():
    run([sys.executable, "-c", """
import ctypes
everything = ctypes.CDLL(None)
assert hasattr(everything, "jpeg_start_compress")
assert not hasattr(everything, "tj3Compress8") and not hasattr(everything, "tjCompress2")
"""], OURS)
