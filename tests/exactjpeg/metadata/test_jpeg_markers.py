"""What becomes of a JPEG's markers, and of the data that follows it."""

import struct

import pytest

from support import (EXIF, PROFILE, XMP, assert_warns, directory, encode, marker, markers, opened,
                     photo, pnm, read, run, saved, tiff, tool, with_markers, write)

JPEG = tool("cjpeg", data=pnm(photo()))
PLAIN = encode(JPEG)
SMALL = tool("cjpeg", data=pnm(photo(9, 7)))
VIDEO = b"\0\0\0\x18ftypmp42" + SMALL + bytes(range(250)) * 20
MPF = (0xe2, b"MPF\0MM\0*\0\0\0\x08")


def box(number, kind, content, piece=1):
    return 0xeb, b"JP" + struct.pack(">HII", number, piece, 99) + kind + content


CARRIED = [
    (0xe0, b"JFXX\0\x10" + SMALL), (0xfe, b"first"), (0xe1, XMP + b"<x/>"), (0xe1, EXIF + tiff()),
    (0xe2, b"ICC_PROFILE\0\1\1profile"), (0xe1, b"http://ns.adobe.com/xmp/extension/\0more"),
    (0xe1, EXIF + b"goes on"), (0xed, b"Photoshop 3.0\08BIM"), box(7, b"jumb", b"\0\0\0 jumdxml "),
    *((code, b"unknown \xff\xd9\xff\xd8") for code in range(0xe0, 0xf0)), (0xfe, b""),
    (0xfe, b"x" * 65533),
]


@pytest.mark.parametrize("switches", [[], ["-progressive"]])
def test_markers_are_carried_in_order(switches):
    result = encode(with_markers(JPEG, *CARRIED), "-strict", *switches)
    assert result == with_markers(encode(JPEG, *switches), *CARRIED)


def test_markers_between_and_after_scans():
    jpeg = tool("cjpeg", "-progressive", data=pnm(photo()))
    early, between, late = (0xfe, b"early"), (0xe1, EXIF + tiff()), (0xe9, b"late")
    at = jpeg.rindex(b"\xff\xda")
    source = jpeg[:at] + marker(*between) + jpeg[at:-2] + marker(*late) + jpeg[-2:]
    assert encode(with_markers(source, early)) == with_markers(PLAIN, early, between, late)


def test_stripes_carry_markers_and_trailer_once():
    source = with_markers(saved(photo(900, 700), "JPEG"), (0xfe, b"once")) + VIDEO
    result = encode(source, "-restart", 1, "-threads", 2)
    assert result == encode(source, "-restart", 1, "-threads", 1)
    assert markers(result) == [(0xfe, b"once")] and result.endswith(b"\xff\xd9" + VIDEO)


@pytest.mark.parametrize("false, word", [
    ([MPF], "MPF"), ([(0xe8, b"SPIFF\0\2\0")], "SPIFF"), ([box(1, b"RESI", b"x")], "JPEG XT"),
    ([(0xe2, b"urn:iso:std:iso:ts:21496:-1\0\0\0\0\0")], "gain map"),
    ([box(1, b"jumb", b"\0\0\0\x1ejumdc2pa"), box(1, b"jumb", b"the rest", 2)], "C2PA"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_would_become_false_is_named(false, word):
    other = box(2, b"jumb", b"\0\0\0 jumdxml ")
    assert_warns(with_markers(JPEG, *false, other), with_markers(PLAIN, other), word)


def test_the_adobe_marker_is_used_up():
    assert markers(encode(tool("cjpeg", "-rgb", data=pnm(photo())))) == []


def test_extra_bytes_in_the_adobe_marker_do_not_stop_a_run_in_place():
    source = with_markers(JPEG, (0xee, b"Adobe\0\x64\0\0\0\0\1more"))
    result = run("-strict", "-outfile", "a.jpg", write("a.jpg", source))
    assert (result.returncode, read("a.jpg")) == (0, PLAIN) and b"Adobe" in result.stderr


def test_a_jfif_thumbnail_moves_to_the_extension():
    source = JPEG[:2] + marker(0xe0, JPEG[6:18] + b"\2\1abcdef") + JPEG[20:]
    assert markers(encode(source)) == [(0xe0, b"JFXX\0\x13\2\1abcdef")]
    assert_warns(source, encode(JPEG, "-rgb"), "thumbnail", "-rgb")


def test_density_needs_a_jfif_marker():
    source = JPEG[:13] + struct.pack(">BHH", 1, 300, 300) + JPEG[18:]
    assert_warns(source, encode(JPEG, "-rgb"), "density", "-rgb")


def test_a_video_field_forgets_its_size():
    source = with_markers(JPEG, (0xe0, b"AVI1\1\0" + struct.pack(">II", 999, 998)))
    assert markers(encode(source)) == [(0xe0, b"AVI1\1\0" + bytes(8))]


def test_icc_takes_the_place_of_the_old_profile():
    first, last = (0xfe, b"first"), (0xfe, b"last")
    source = with_markers(JPEG, first, (0xe2, b"ICC_PROFILE\0\1\2a"), last,
                          (0xe2, b"ICC_PROFILE\0\2\2b"))
    result = encode(source, "-icc", write("icc", "new"))
    assert markers(result) == [first, (0xe2, b"ICC_PROFILE\0\1\1new"), last]


@pytest.mark.parametrize("trailer", [VIDEO, bytes(9) + VIDEO, b"x", VIDEO * 20], ids=len)
def test_a_motion_photo_survives_in_place(trailer):
    xmp = (0xe1, XMP + b'<x GCamera:MicroVideoOffset="%d"/>' % len(trailer))
    source, expected = (with_markers(jpeg, xmp) + trailer for jpeg in [JPEG, PLAIN])
    encode(b"", "-strict", "-outfile", "a.jpg", write("a.jpg", source))
    assert read("a.jpg") == encode(source) == expected


@pytest.mark.parametrize("padding", [bytes(70000), b"\xff" * 9, b"\r\n"], ids=len)
def test_padding_carries_nothing(padding):
    assert encode(JPEG + padding, "-strict") == PLAIN


def test_zeros_before_the_end_marker_carry_nothing():
    assert encode(JPEG[:-2] + bytes(99) + JPEG[-2:], "-strict") == PLAIN
    assert_warns(JPEG[:-2] + b"x" * 99 + JPEG[-2:], PLAIN, "extraneous")


def test_a_trailer_that_counts_from_the_start_is_named():
    trailer = b"AXS!\0\1\0\0\0\0\0\0AXS!" + struct.pack(">II", len(JPEG), 0)
    assert_warns(JPEG + trailer, PLAIN, "AFCP")


@pytest.mark.parametrize("byte_order", "<>")
@pytest.mark.parametrize("orientation", range(10))
def test_strip_keeps_orientation_and_profile(orientation, byte_order):
    source = with_markers(JPEG, (0xe1, EXIF + tiff(orientation, byte_order)), MPF, *CARRIED)
    encode(b"", "-strip", "-outfile", "a.jpg", write("a.jpg", source + SMALL + VIDEO))
    result = read("a.jpg")
    *exif, profile = markers(result)
    assert result == with_markers(PLAIN, *exif, profile) and b"secret" not in result
    assert opened(result).info["icc_profile"] == b"profile"
    turned = 2 <= orientation <= 8
    assert dict(opened(result).getexif()) == ({0x112: orientation} if turned else {})
    assert [len(data) for _, data in exif] == ([32] if turned else [])


@pytest.mark.parametrize("dpi, shape", [((300, 300), (1, 1)), ((300, 150), (2, 1))])
def test_strip_keeps_the_shape_of_pixels(dpi, shape):
    info = opened(encode(saved(photo(), "JPEG", dpi=dpi), "-strip")).info
    assert (info["jfif_unit"], info["jfif_density"]) == (0, shape)


@pytest.mark.parametrize("exif", [b"", b"MM", b"MM\0*\xff\xff\xff\xff", tiff()[:20]], ids=len)
def test_strip_with_damaged_exif(exif):
    assert encode(with_markers(JPEG, (0xe1, EXIF + exif)), "-strip") == PLAIN


def xmp(body):
    return 0xe1, XMP + b'<rdf:Description xmlns:t="http://ns.adobe.com/tiff/1.0/" ' + body


NO_ORIENTATION = (0xe1, EXIF + b"II*\0\x08\0\0\0" + directory((0x10f, 2, 4, b"abc")))
ORIENTATIONS = {
    "attribute": ([xmp(b'tiff:Orientation="6"/>')], 6),
    "other prefix": ([xmp(b"t:Orientation = '8'/>")], 8),
    "element": ([xmp(b"><tiff:Orientation>\n 3 </tiff:Orientation>")], 3),
    "typed element": ([xmp(b'><t:Orientation rdf:datatype="int">+6</t:Orientation>')], 6),
    "qualified": ([xmp(b'><t:Orientation rdf:parseType="Resource"> <rdf:value>8</rdf:value>')], 8),
    "no prefix": ([xmp(b'><Orientation xmlns="http://ns.adobe.com/tiff/1.0/">3<')], 3),
    "no namespace": ([xmp(b'Orientation="6"><Orientation>6</Orientation>')], None),
    "UTF-16": ([(0xe1, XMP + '<a tiff:Orientation="5"/>'.encode("utf-16"))], 5),
    "extended": ([(0xe1, b"http://ns.adobe.com/xmp/extension/\0" + bytes(40)
                   + b'<a tiff:Orientation="7"/>')], 7),
    "another property": ([xmp(b'crs:Orientation="6" tiff:OrientationX="6"/>')], None),
    "another picture": ([xmp(b'><xmpMM:Pantry><a tiff:Orientation="6"/></xmpMM:Pantry>')], None),
    "Exif outranks XMP": ([xmp(b'tiff:Orientation="6"/>'), (0xe1, EXIF + tiff(1))], None),
    "silent Exif": ([NO_ORIENTATION, xmp(b'tiff:Orientation="6"/>')], 6),
    "two labels": ([(0xe1, EXIF + EXIF + tiff(5))], 5),
    "second Exif": ([NO_ORIENTATION, (0xe1, EXIF + tiff(8, ">"))], 8),
    "split Exif": ([(0xe1, EXIF + tiff()[:12]), (0xe1, EXIF + tiff()[12:])], 6),
    "label": ([(0xe1, b"Exif\0\xff" + tiff(3))], 3),
}


@pytest.mark.parametrize("kind", ORIENTATIONS)
def test_strip_finds_the_orientation(kind):
    source, orientation = ORIENTATIONS[kind]
    result = encode(with_markers(JPEG, *source), "-strip", "-strict")
    assert dict(opened(result).getexif()) == ({0x112: orientation} if orientation else {})
    assert [len(data) for _, data in markers(result)] == ([32] if orientation else [])


def piece(number, count, data):
    return 0xe2, b"ICC_PROFILE\0" + bytes([number, count]) + data


@pytest.mark.parametrize("pieces", [
    [piece(1, 1, PROFILE), piece(1, 1, b"secret")], [piece(1, 1, b"secret"), piece(1, 1, PROFILE)],
    [piece(1, 1, PROFILE), piece(2, 1, b"secret"), piece(0, 0, b"secret"), piece(2, 2, b"secret")],
    [piece(1, 2, PROFILE), piece(2, 2, b"secret")], [piece(1, 1, PROFILE + b"secret")],
    [piece(2, 2, PROFILE[99:]), piece(1, 2, PROFILE[:99]), piece(3, 2, b"secret")],
    [piece(1, 1, PROFILE), (0xe2, b"ICC_PROFILE\0")],
    [piece(1, 3, PROFILE[:99]), piece(2, 3, b"secret"), piece(3, 3, b"secret"),
     piece(2, 3, PROFILE[99:198]), piece(3, 3, PROFILE[198:])],
], ids=["after", "before", "numbers", "past the end", "within", "shuffled", "bare", "namesakes"])
def test_strip_drops_surplus_pieces_of_a_profile(pieces):
    assert markers(encode(with_markers(JPEG, *pieces), "-strip")) == [piece(1, 1, PROFILE)]


def test_strip_drops_bytes_between_segments_though_the_scans_stay():
    clean = tool("cjpeg", "-arithmetic", data=pnm(photo(200, 200)))
    assert encode(clean, "-repack", "-strip") == clean
    for code in [b"\xff\xdb", b"\xff\xda"]:
        source = clean.replace(code, b"secret" + code, 1)
        assert_warns(source, clean, "extraneous", "-repack", "-strip")


def test_strip_with_pieces_that_make_no_profile():
    assert encode(with_markers(JPEG, piece(2, 2, b"secret")), "-strip") == PLAIN
    assert_warns(with_markers(JPEG, piece(1, 2, PROFILE[:99])), PLAIN, "lacks a piece", "-strip")
