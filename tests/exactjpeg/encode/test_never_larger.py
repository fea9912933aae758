"""A JPEG that encoding again would not shrink is repacked."""

import pytest

from support import encode, opened, photo, pnm, read, run, tool, with_markers, write

PPM = pnm(photo(203, 101))
COARSE = tool("cjpeg", "-quality", 30, data=PPM)
FINE = tool("cjpeg", "-quality", 98, data=PPM)


def from_pixels(jpeg, *switches):
    return encode(tool("djpeg", data=jpeg), *switches)


def test_web_at_every_quality():
    repacked = set()
    for quality in range(10, 101, 10):
        lossy = from_pixels(COARSE, "-web", "-quality", quality)
        repacked.add(len(lossy) >= len(COARSE))
        expected = lossy if len(lossy) < len(COARSE) else encode(COARSE, "-repack")
        assert encode(COARSE, "-web", "-quality", quality) == expected
    assert repacked == {False, True}


@pytest.mark.parametrize("form", ["-optimize", "-baseline", "-restart 1", "-icc icc"])
def test_the_repacked_file_has_the_form_asked_for(form):
    write("icc", "profile")
    switches = form.split()
    assert encode(COARSE, "-web", "-q", 95, *switches) == encode(COARSE, "-repack", *switches)


@pytest.mark.parametrize("switches", ["-grayscale", "-sample 1x1", "-frs dm", "-precision 12"])
def test_other_pixels_are_encoded_as_asked(switches):
    result = encode(COARSE, "-web", "-quality", 99, *switches.split())
    assert len(result) > len(COARSE)


def test_what_strip_saves_does_not_count():
    source = with_markers(COARSE, (0xfe, b"x" * 60000))
    assert encode(source, "-web", "-quality", 95, "-strip") == encode(COARSE, "-repack")


def test_web_within_a_size():
    source = encode(tool("cjpeg", data=pnm(photo(16, 16))), "-repack")
    assert encode(source, "-web", "-size", len(source)) == source


def test_web_never_keeps_arithmetic_coding():
    source = tool("jpegtran", "-arithmetic", data=COARSE)
    assert encode(source, "-web", "-quality", 95) == encode(COARSE, "-repack")


@pytest.mark.parametrize("mode, folder", [(["-outdir", "out"], "out/"), (["-inplace"], "")])
def test_many_files_at_any_quality(mode, folder):
    assert run(*mode, "-quality", 90, write("a.jpg", COARSE), write("b.jpg", FINE)).returncode == 0
    assert read(folder + "a.jpg") == encode(COARSE, "-repack")
    assert read(folder + "b.jpg") == from_pixels(FINE, "-quality", 90)


def test_many_files_get_the_tables_that_they_are_given():
    run("-inplace", "-qtables", write("ones", "1 " * 64), write("a.jpg", COARSE))
    assert list(opened(read("a.jpg")).quantization[0]) == [1] * 64


def test_a_plain_quality_on_one_file_only_remarks():
    larger = from_pixels(COARSE, "-quality", 90)
    assert run("-quality", 90, data=COARSE).stderr == b""
    result = run("-strict", "-quality", 90, "-outfile", "a.jpg", write("a.jpg", COARSE))
    assert (result.returncode, read("a.jpg")) == (0, larger)
    assert b"a.jpg: grew from %d to %d bytes" % (len(COARSE), len(larger)) in result.stderr
    assert run("-outfile", "b.jpg", write("b.jpg", FINE)).stderr == b""
