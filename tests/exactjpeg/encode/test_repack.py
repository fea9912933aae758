"""-repack, -size on a JPEG that fits, and -sample same. jpegtran and djpeg are the judges."""

import re
import struct

import pytest

from support import (EXIF, PROFILE, assert_fails, assert_warns, encode, marker, markers,
                     noise_frame, opened, photo, pnm, read, run, saved, tiff, tool, with_markers,
                     with_pictures, write, y4m)

PPM = pnm(photo(203, 101))
JPEG = tool("cjpeg", "-quality", 92, data=PPM)
SHORT = "0 1 2: 0 0 0 0; 0: 1 2 0 0; 0: 3 63 0 1; 1: 1 63 0 0; 2: 1 63 0 0; 0: 3 63 1 0;"
FORMS = ["-optimize", "-progressive", "-scans short"]


@pytest.fixture(autouse=True)
def files(in_an_empty_folder):
    write("short", SHORT)
    write("apart", "0; 1; 2;")
    write("tables", " ".join(str(3 + i % 50 + 90 * (i // 64)) for i in range(256)))


def cjpeg(switches, data=PPM):
    return tool("cjpeg", *switches.split(), data=data)


def jpegtran(switches, jpeg=JPEG):
    return tool("jpegtran", "-copy", "all", *switches.split(), data=jpeg)


def pixels(jpeg):
    return opened(jpeg).tobytes() if opened(jpeg).mode == "CMYK" else tool("djpeg", data=jpeg)


def assert_repacks(source, *switches):
    result = encode(source, "-repack", "-strict", *switches)
    assert pixels(result) == pixels(source)
    return result


def without_jfif(jpeg):
    return jpeg[:2] + jpeg[20:]


@pytest.mark.parametrize("form", [*FORMS, "-optimize -restart 2", "-progressive -restart 3B",
                                  "-arithmetic", "-arithmetic -progressive"])
@pytest.mark.parametrize("threads", [1, 3])
def test_a_chosen_form_has_the_bytes_of_jpegtran(form, threads):
    assert encode(JPEG, "-repack", "-threads", threads, *form.split()) == jpegtran(form)


def test_alone_it_takes_the_smallest_form():
    winners = set()
    for size, quality in [(16, 75), (300, 75), (600, 98)]:
        source = cjpeg(f"-quality {quality}", pnm(photo(size, size)))
        forms = [jpegtran(form, source) for form in FORMS]
        assert encode(source, "-repack") == min(forms, key=len)
        winners.add(forms.index(min(forms, key=len)))
    assert len(winners) == 3


def four_components(transform):
    source = bytearray(saved(photo(), "JPEG", "CMYK"))
    adobe = source.index(b"\xff\xee\0\x0eAdobe")
    source[adobe:adobe + 16] = b"" if transform is None else source[adobe:adobe + 15] + transform
    return bytes(source)


def one_number_for_two_tables():
    jpeg = cjpeg("-scans apart")
    first = jpeg.index(b"\xff\xdb\0\x43\1")
    chroma = b"\xff\xdb\0\x43\0" + jpeg[first + 5:first + 69]
    second = jpeg.index(b"\xff\xda\0\x08\1\2")
    jpeg = jpeg[:first] + jpeg[first + 69:second] + chroma + jpeg[second:]
    return jpeg.replace(b"\2\x11\1\3\x11\1", b"\2\x11\0\3\x11\0")


def late_adobe_marker():
    jpeg = without_jfif(JPEG)
    return jpeg[:-2] + marker(0xee, b"Adobe\0\x64\0\0\0\0\0") + jpeg[-2:]


SOURCES = {
    **{switches: lambda switches=switches: cjpeg(switches) for switches in [
        "-grayscale", "-grayscale -sample 2x2", "-rgb", "-rgb -sample 2x1", "-sample 1x1",
        "-sample 4x1", "-sample 1x2,2x2,2x1", "-sample 4x4 -scans apart", "-quality 1",
        "-qtables tables -qslots 3,0,2", "-restart 1", "-progressive", "-arithmetic"]},
    "CMYK": lambda: four_components(b"\0"), "YCCK": lambda: four_components(b"\2"),
    "unmarked CMYK": lambda: four_components(None), "redefined": one_number_for_two_tables,
    "unmarked RGB": lambda: b"\xff\xd8" + cjpeg("-rgb")[18:], "late Adobe": late_adobe_marker,
    "Exif only": lambda: without_jfif(with_markers(cjpeg("-optimize"), (0xe1, EXIF + tiff()))),
}


@pytest.mark.parametrize("kind", SOURCES)
def test_every_pixel_stays_and_the_file_never_grows(kind):
    source = SOURCES[kind]()
    for switches in [[], ["-strip"]]:
        once = assert_repacks(source, *switches)
        assert len(encode(once, "-repack", *switches)) == len(once) <= len(source)
    for form in ["-optimize", "-progressive"]:
        assert_repacks(source, form)


def test_tighter_scans_than_ours_stay():
    source = cjpeg("-optimize", pnm(photo(8, 8)))
    at = source.index(b"\xff\xdb")
    source = source[:at] + marker(0xdb, source[at + 4:at + 69] + source[at + 73:at + 138]) \
        + source[at + 138:]
    assert encode(source, "-repack") == encode(source, "-repack", "-optimize") == source
    private = with_markers(source, (0xfe, b"secret")) + b"secret"
    assert encode(private, "-repack", "-strip") == source
    assert encode(cjpeg("-arithmetic"), "-repack") == cjpeg("-arithmetic")


def test_scans_that_cannot_be_coded_again_stay():
    write("unfinished", "0 1 2: 0 0 0 0; 0: 1 63 0 1;")
    zero = JPEG.replace(JPEG[20:30], JPEG[20:29] + b"\0")
    for source, word in [(cjpeg("-scans unfinished"), "lacks scans"), (zero, "divisor of 0")]:
        assert encode(source, "-repack") == source
        assert_fails(run("-repack", "-progressive", data=source), word)


def test_a_coefficient_out_of_range():
    """Three blocks, each with a DC 1023 above the last."""
    tables = marker(0xc4, b"\0\1" + bytes(15) + b"\x0a" + b"\x10\1" + bytes(16))
    source = (b"\xff\xd8" + marker(0xdb, b"\0" + b"\1" * 64) + tables
              + marker(0xc0, struct.pack(">BHH", 8, 8, 24) + b"\1\1\x11\0")
              + marker(0xda, b"\1\1\0\0\x3f\0") + b"\x7f\xe7\xfe\x7f\xef\xff\xd9")
    assert assert_repacks(source) == source
    assert_fails(run("-repack", "-progressive", data=source), "out of range")


def test_12_bits():
    source = encode(PPM, "-precision", 12, "-restart", 1)
    result = run("-repack", "-progressive", data=source)
    if b"libjpeg-turbo 2." in run("-version").stdout:
        assert_fails(result, "precision 12")
    else:
        assert result.stdout == encode(PPM, "-precision", 12, "-progressive")


def test_metadata_stays_in_its_order():
    def dressed(jpeg):
        jfif = (0xe0, b"JFIF\0\1\2\1\0\x48\0\x48\1\1rgb")
        adobe = (0xee, b"Adobe\0d\0\0\0\0\1more")
        start = marker(0xe1, EXIF + tiff()) + marker(*jfif) + marker(*adobe)
        return with_pictures(jpeg[:2] + start + jpeg[20:], JPEG) + b"video"

    encode(b"", "-repack", "-progressive", "-outfile", "a.jpg", write("a.jpg", dressed(JPEG)))
    assert read("a.jpg") == dressed(jpegtran("-progressive"))


def test_strip_removes_a_location_and_nothing_that_shows():
    profile = (0xe2, b"ICC_PROFILE\0\1\1" + PROFILE)
    source = with_markers(JPEG, (0xe1, EXIF + tiff()), profile, (0xfe, b"secret")) + b"secret"
    result = assert_repacks(source[:13] + b"\1\0\x60\0\x30" + source[18:], "-strip")
    assert b"secret" not in result and markers(result)[1:] == [profile]
    assert (dict(opened(result).getexif()), result[13:18]) == ({0x112: 6}, b"\0\0\2\0\1")
    assert markers(assert_repacks(JPEG, "-icc", write("icc", PROFILE))) == [profile]


@pytest.mark.parametrize("threads", [1, 3])
def test_motion_jpeg(threads):
    frames = [cjpeg(f"-quality {quality}") for quality in [30, 60, 90, 95]]
    expected = b"".join(jpegtran("-optimize", frame) for frame in frames)
    assert encode(b"".join(frames), "-repack", "-optimize", "-threads", threads) == expected


@pytest.mark.parametrize("switches", [
    "-quality 90", "-compact", "-web", "-qtables tables", "-qslots 0", "-smooth 5", "-dct int",
    "-frs dm", "-grayscale", "-rgb", "-sample 1x1", "-precision 12", "-range full", "-matrix bt709",
    "-background black"])
def test_switches_that_change_pixels(switches):
    assert_fails(run("-repack", *switches.split(), data=JPEG), switches.split()[0], "-repack")


def test_other_refusals():
    assert_fails(run("-repack", "-baseline", data=cjpeg("-quality 1")), "-baseline", "-repack")
    assert_fails(run("-repack", "-scans", write("dc", "0 1 2: 0 0 0 0;"), data=JPEG), "dc", "bits")
    assert_fails(run("-repack", "-maxmemory", 9, data=JPEG), "-maxmemory")
    assert_fails(run("-repack", data=JPEG[:-99] + b"\xff\xd9"), "premature end")
    for data in [PPM, y4m([noise_frame(8, 8)])]:
        assert_fails(run("-repack", data=data), "-repack", "needs JPEG")


def test_switches_that_ask_for_what_is_there():
    switches = ["-sample", "2x2", "-precision", 8]
    assert encode(JPEG, "-repack", *switches) == encode(JPEG, "-repa", "-sample", "same")


@pytest.mark.parametrize("switches", ["", "-compact", "-sample same", "-maxmemory 1"])
def test_size_keeps_the_coefficients_while_they_fit(switches):
    def fitted(limit):
        return encode(JPEG, "-size", limit, *switches.split())

    repacked = encode(JPEG, "-repack")
    assert fitted("200k") == fitted(len(JPEG)) == JPEG
    assert fitted(len(JPEG) - 1) == fitted(len(repacked)) == repacked
    assert fitted(len(repacked) - 1) == encode(tool("djpeg", data=JPEG), "-size", len(repacked) - 1,
                                               *switches.replace("same", "2x2").split())


def test_size_with_other_switches():
    for form, switches in [("-progressive", "-progressive"), ("-scans short", "-web"),
                           ("-arithmetic", "-arithmetic")]:
        assert encode(JPEG, "-size", "1M", *switches.split()) == jpegtran(form)
    for switches in [["-grayscale"], ["-sample", "1x1"], ["-smooth", 9]]:
        assert encode(JPEG, "-size", "1M", *switches) == encode(JPEG, "-quality", 100, *switches)
    marked = with_markers(JPEG, (0xfe, b"x" * 9999))
    assert encode(marked, "-size", len(JPEG), "-strip") == encode(JPEG, "-repack")
    result = run("-repack", "-size", 999, data=JPEG)
    assert_fails(result, "-size 999")
    assert int(re.search(rb"is (\d+) bytes", result.stderr)[1]) == len(encode(JPEG, "-repack"))


@pytest.mark.parametrize("sampling", ["1x1", "2x1", "1x2", "4x1", "2x2,2x1,1x1"])
def test_sample_same(sampling):
    source = cjpeg(f"-sample {sampling}")
    assert encode(source, "-sample", "same") == encode(source, "-sample", sampling)
    assert encode(source, "-sample", "same", "-gray") == encode(source, "-gray")


def test_sample_same_with_other_input():
    video = y4m([noise_frame(16, 16, (2, 1))], "422")
    assert encode(video, "-sample", "same") == encode(video)
    assert encode(PPM, "-sample", "same") == encode(PPM, "-sample", "1x1")


def ffmpeg_pixels(jpeg):
    return tool("ffmpeg", "-v", "error", "-f", "mjpeg", "-i", "-", "-f", "rawvideo", "-pix_fmt",
                "rgb24", "-", data=jpeg)


def named(names, jpeg):
    y, cb, cr = names
    return (jpeg.replace(b"\3\1\x11\0\2\x11\1\3\x11\1", bytes([3, y, 17, 0, cb, 17, 1, cr, 17, 1]))
            .replace(b"\3\1\0\2\x11\3\x11", bytes([3, y, 0, cb, 17, cr, 17])))


@pytest.mark.parametrize("names", [b"RGB", b"\0\1\2", b"\3\2\1", b"\xff\xda\xc0"])
@pytest.mark.parametrize("form", [*FORMS, "-arithmetic", "-progressive -restart 1B"])
def test_components_keep_their_names(names, form):
    source = named(names, cjpeg("-sample 1x1"))
    assert encode(source, "-repack", *form.split()) == jpegtran(form, source)


def test_names_that_ffmpeg_takes_for_rgb():
    plain = cjpeg("-sample 1x1")
    source = named(b"RGB", plain)
    assert ffmpeg_pixels(assert_repacks(source)) == ffmpeg_pixels(source) != ffmpeg_pixels(plain)


@pytest.mark.parametrize("text, kept", [
    (b"CS=ITU601\0", b"CS=ITU601\0"), (b"CS=ITU601", b"CS=ITU601"),
    (b"CS=ITU601\0secret", b"CS=ITU601\0"), (b"CS=ITU601 secret", None),
    (b"Metasoft MJPEG Codec secret", b"Metasoft MJPEG Codec\0")])
def test_strip_keeps_comments_that_change_the_picture(text, kept):
    source = with_markers(JPEG, (0xfe, b"secret"), (0xfe, text))
    result = assert_repacks(source, "-strip")
    assert markers(result) == markers(encode(source, "-strip")) == ([(0xfe, kept)] if kept else [])
    assert ffmpeg_pixels(result) == ffmpeg_pixels(source)
    assert (ffmpeg_pixels(source) == ffmpeg_pixels(JPEG)) == (kept is None)


def test_a_jfif_marker_after_the_scan():
    jfif = marker(0xe0, b"JFIF\0\1\1\1\1\x2c\1\x2c\0\0")
    result = assert_repacks(without_jfif(JPEG)[:-2] + jfif + JPEG[-2:])
    assert opened(result).info["dpi"] == (300, 300)
    rgb = cjpeg("-rgb")
    assert_warns(rgb[:-2] + jfif + rgb[-2:], encode(rgb, "-repack"), "density", "-repack")
    assert b"second JFIF" in run("-repack", "-strict", data=JPEG[:-2] + jfif + JPEG[-2:]).stderr


@pytest.mark.parametrize("form", ["", "-progressive", "-arithmetic"])
def test_frames_and_baseline_files_are_sequential(form):
    source = cjpeg(f"-quality 92 {form}")
    sequential, progressive = jpegtran("-optimize"), jpegtran("-progressive")
    assert encode(source, "-repack", "-baseline") == sequential
    assert encode(source * 2, "-repack") == sequential * 2
    assert encode(source * 2, "-size", len(JPEG) - 1) == sequential * 2
    assert encode(source * 2, "-repack", "-progressive") == progressive * 2
    assert encode(source, "-repack", "-baseline", "-progressive") == progressive
    assert encode(source, "-size", "1M", "-baseline") == (sequential if form else source)


def test_web_with_baseline_is_sequential():
    assert encode(PPM, "-web", "-baseline") == encode(PPM, "-web", "-optimize")
    assert "progressive" not in opened(encode(PPM, "-web", "-baseline")).info
    assert encode(PPM, "-web", "-baseline", "-progressive") == encode(PPM, "-web")


@pytest.mark.parametrize("fields", [b"\0\0\0", b"\1\x3f\0", b"\0\x3f\1"])
def test_a_sequential_scan_with_a_careless_header(fields):
    source = JPEG.replace(b"\3\x11\0\x3f\0", b"\3\x11" + fields)
    assert source != JPEG and encode(source, "-strict") == encode(JPEG)
    encode(b"", "-repack", "-outfile", "a.jpg", write("a.jpg", source))
    assert read("a.jpg") == encode(JPEG, "-repack")


def test_an_iphones_jfif_marker_stays_as_it_was():
    jfif = marker(0xe0, b"JFIF\0\1\2\1\0\x48\0\x48\0\0AMPF")
    source = JPEG[:2] + jfif + JPEG[20:]
    for switches in [[], ["-repack"]]:
        plain = encode(JPEG, *switches)
        assert encode(source, "-strict", *switches) == plain[:2] + jfif + plain[20:]
        assert encode(source, "-strip", *switches) == plain


def test_arot_goes_when_the_scans_change():
    arot = (0xea, b"AROT\0\0\0\0\0\1\0\0\0\x20")
    for switches in [[], ["-repack"]]:
        result = run(*switches, "-outfile", "a.jpg", write("a.jpg", with_markers(JPEG, arot)))
        assert b"AROT" in result.stderr and read("a.jpg") == encode(JPEG, *switches)
    tight = with_markers(encode(JPEG, "-repack"), arot)
    result = run("-repack", data=tight)
    assert (result.stdout, result.stderr) == (tight, b"")
