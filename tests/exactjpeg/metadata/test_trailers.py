"""Further pictures that belong to a still: MPF, containers, and previews."""

import struct

import pytest

from support import (EXIF, XMP, assert_fails, assert_warns, directory, encode, opened, photo, pnm,
                     read, run, tool, with_markers, with_pictures, write)

JPEG = tool("cjpeg", "-quality", 95, data=pnm(photo()))
PLAIN = encode(JPEG)
SMALL = tool("cjpeg", data=pnm(photo(9, 7)))
LARGE = tool("cjpeg", data=pnm(photo(90, 70)))
VIDEO = b"\0\0\0\x18ftypmp42" + JPEG + bytes(range(250))
CONTAINER = b'<x xmlns:Container="http://ns.google.com/photos/1.0/container/"/>'
DEPTH = b'<x xmlns:Device="http://ns.google.com/photos/dd/1.0/device/"/>'
HDR = b'<x xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/"/>'
GAIN_MAP = (0xe2, b"urn:iso:std:iso:ts:21496:-1\0\0\0\0\0")


def extended(text, start, end):
    place = b"0" * 32 + struct.pack(">II", len(text), start)
    return 0xe1, b"http://ns.adobe.com/xmp/extension/\0" + place + text[start:end]


STILLS = {
    "smaller": ([], SMALL), "larger": ([], LARGE), "padded": ([], bytes(99) + SMALL),
    "after data": ([], b"\1maker's own data\2" * 9 + SMALL), "two": ([], SMALL + LARGE),
    "motion": ([], VIDEO), "Samsung": ([], b"\0\0\1\x0a\x0a\0\0\0DualShot_1" + JPEG + b"SEFT"),
    "container": ([(0xe1, XMP + CONTAINER)], JPEG), "depth": ([(0xe1, XMP + DEPTH)], JPEG * 4),
    "another container": ([(0xe1, XMP + b'<Container:Directory xmlns:Container="x"/>')], JPEG),
    "gain map": ([(0xe1, XMP + HDR)], with_markers(JPEG, (0xe1, XMP + HDR))),
    "extended": ([extended(DEPTH, 30, 99), extended(DEPTH, 0, 30)], JPEG),
}


@pytest.mark.parametrize("kind", STILLS)
def test_a_hidden_picture_is_a_trailer(kind):
    listing, trailer = STILLS[kind]
    source = with_markers(JPEG, *listing) + trailer
    assert encode(source, "-strict") == with_markers(PLAIN, *listing) + trailer
    assert encode(source, "-strict", "-strip") == PLAIN
    limit = len(source) - 900
    result = encode(source, "-size", limit)
    assert len(result) <= limit and result.endswith(trailer)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("pictures, gap", [([SMALL], b""), ([JPEG, LARGE, JPEG], bytes(5))],
                         ids=["one", "three"])
@pytest.mark.parametrize("switches", ["", "-progressive -threads 2", "-arithmetic", "-icc icc"])
def test_the_mpf_index_is_rewritten(switches, pictures, gap, order):
    write("icc", "profile")
    source = with_pictures(JPEG, *pictures, order=order, gap=gap)
    result = encode(source, "-strict", *switches.split())
    if "-icc" not in switches:
        first = encode(JPEG, *switches.split())
        assert result == with_pictures(first, *pictures, order=order, gap=gap)
    encode(b"", "-outfile", "a.jpg", *switches.split(), write("a.jpg", source))
    assert read("a.jpg") == result
    entries = opened(result)._getmp()[0xb002]
    start = result.index(b"MPF\0") + 4
    assert [result[start + e["DataOffset"]:][:e["Size"]] for e in entries[1:]] == pictures
    assert result[entries[0]["Size"]:] == b"".join(gap + picture for picture in pictures)


def test_ultra_hdr_with_a_video():
    def ultra_hdr(jpeg):
        return with_pictures(with_markers(jpeg, (0xe1, XMP + CONTAINER), GAIN_MAP), SMALL) + VIDEO

    assert encode(ultra_hdr(JPEG), "-strict") == ultra_hdr(PLAIN)
    assert encode(ultra_hdr(JPEG), "-strict", "-strip") == PLAIN


def test_each_frame_of_a_video_keeps_its_index():
    for listing in [[], [(0xe1, XMP + CONTAINER)]]:
        frame, expected = (with_pictures(with_markers(j, *listing), SMALL) for j in [JPEG, PLAIN])
        assert encode(frame * 3, "-strict") == expected * 3
        assert encode(frame * 3, "-strip") == PLAIN * 3


@pytest.mark.parametrize("rest", [b"", b"moved" + SMALL], ids=["gone", "moved"])
def test_an_index_that_is_already_false_is_named(rest):
    source = with_pictures(JPEG, SMALL)[:-len(SMALL)] + rest
    assert_warns(source, PLAIN + rest, "MPF index")
    assert_fails(run("-outfile", "a.jpg", write("a.jpg", source)), "MPF", "output is the input")
    assert read("a.jpg") == source


def with_maker_note(jpeg, offset, order="<"):
    """The TIFF header lies 30 bytes into the file, and the note 44 bytes into that."""
    note = b"MAKER\0\0\0" + directory((0x88, 4, 1, offset), order=order)
    return with_markers(jpeg, (0xe1, EXIF + b"II*\0\x08\0\0\0" + directory((0x8769, 4, 1, 26))
                               + directory((0x927c, 7, len(note), 44)) + note))


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("origin", [0, 30, 74, 84], ids=["file", "TIFF", "note", "Nikon"])
@pytest.mark.parametrize("preview", [SMALL, b"\2" + SMALL[1:], b"s" * 32 + b"\0" + SMALL[1:]],
                         ids=["plain", "Minolta", "Sony"])
def test_a_maker_note_that_points_at_a_preview(preview, origin, order):
    offset, trailer = len(with_maker_note(JPEG, 0)) + 3 - origin, bytes(3) + preview
    source = with_maker_note(JPEG, offset, order) + trailer
    assert_warns(source, with_maker_note(PLAIN, offset, order) + trailer, "maker note")
    assert encode(source, "-strict", "-strip") == PLAIN


def test_a_maker_note_that_points_elsewhere():
    source, expected = (with_maker_note(jpeg, 99) + SMALL for jpeg in [JPEG, PLAIN])
    assert encode(source, "-strict") == expected
