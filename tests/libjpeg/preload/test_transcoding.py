"""Programs that call jpeg_write_coefficients get libjpeg's own bytes from our entropy coder."""

import pytest

from preloading import FLOWER, OURS, PHOTO, WRAPPING, build, run

ACTIVE = b"exactdct: active, target "


@pytest.fixture(scope="module", params=["", "-sample 2x1 -progressive", "-grayscale -arithmetic"])
def source(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("source") / "source.jpg"
    path.write_bytes(run(["cjpeg", "-quality", "92", *request.param.split(), PHOTO]).stdout)
    return path


@pytest.mark.parametrize("switches", [
    "", "-optimize", "-progressive", "-copy all -restart 3B -optimize", "-rotate 90 -progressive",
    "-flip horizontal -trim", "-transverse -optimize", "-crop 200x150+33+47 -progressive",
    "-grayscale -restart 1", "-wipe 64x64+32+32 -optimize"])
def test_jpegtran(source, switches):
    command = ["jpegtran", *switches.split(), source]
    ours = run(command, OURS, EXACTDCT_VERBOSE="1")
    assert ours.stdout == run(command).stdout
    assert ours.stderr.startswith(ACTIVE)


def test_arithmetic_coding_is_left_alone(source):
    command = ["jpegtran", "-arithmetic", source]
    ours = run(command, OURS, EXACTDCT_VERBOSE="1")
    assert (ours.stdout, ours.stderr) == (run(command).stdout, b"")


# It keeps one cinfo for all its files.
@pytest.mark.parametrize("switch", ["--all-normal", "--all-progressive"])
def test_jpegoptim(source, tmp_path, switch):
    outputs, messages = [], []
    for preload in (OURS, ""):
        folder = tmp_path / str(len(outputs))
        folder.mkdir()
        command = ["jpegoptim", "--force", switch, "--dest", folder, source,
                   FLOWER / "flower_cropped.jpg"]
        messages.append(run(command, preload, EXACTDCT_VERBOSE="1").stderr)
        outputs.append([path.read_bytes() for path in sorted(folder.iterdir())])
    assert len(outputs[0]) == 2 and outputs[0] == outputs[1]
    assert messages[0].startswith(ACTIVE)


def test_a_static_program_is_wrapped(source, tmp_path):
    program = build("transcode.c", tmp_path / "wrapped", *WRAPPING,
                    "-Wl,--wrap=jpeg_write_coefficients", "-ljpeg")
    ours = run([program, source], EXACTDCT_VERBOSE="1")
    assert ours.stdout == run(["jpegtran", "-progressive", source]).stdout
    assert ours.stderr.startswith(ACTIVE)
