"""What becomes of a PNG's chunks."""

import hashlib
import struct
import zlib
from xml.etree import ElementTree

import pytest

from support import (EXIF, PROFILE, XMP, assert_fails, assert_warns, encode, markers, opened, photo,
                     png_chunk, pnm, run, saved, tiff, with_chunks, with_markers, write)

PNG = saved(photo(), "PNG")
PLAIN = encode(pnm(photo()))
PACKET = '<x:xmpmeta xmlns:x="adobe:ns:meta/">é</x:xmpmeta>'.encode()
IPTC = b"\x1c\2\x74\0\2me"
RESOURCE = b"8BIM\4\4\0\0\0\0\0\7" + IPTC + b"\0"


def text(keyword, words):
    return png_chunk(b"tEXt", keyword + b"\0" + words)


def compressed(keyword, words):
    return png_chunk(b"zTXt", keyword + b"\0\0" + zlib.compress(words))


def xmp(packet):
    return png_chunk(b"iTXt", b"XML:com.adobe.xmp\0\0\0\0\0" + packet)


def raw(kind, data, chunk=compressed):
    lines = data.hex("\n", -36).encode()
    return chunk(b"Raw profile type " + kind, b"\n%s\n%8d\n%s\n" % (kind, len(data), lines))


def density(x, y, unit=1):
    return png_chunk(b"pHYs", struct.pack(">IIB", x, y, unit))


CARRIED = {
    "eXIf": (png_chunk(b"eXIf", tiff()), 0xe1, EXIF + tiff()),
    "labelled eXIf": (png_chunk(b"eXIf", EXIF + tiff()), 0xe1, EXIF + tiff()),
    "raw exif": (raw(b"exif", EXIF + tiff()), 0xe1, EXIF + tiff()),
    "bare raw exif": (raw(b"exif", tiff(), text), 0xe1, EXIF + tiff()),
    "raw APP1": (raw(b"APP1", EXIF + tiff()), 0xe1, EXIF + tiff()),
    "Exif twice": (raw(b"exif", tiff()) + png_chunk(b"eXIf", tiff()), 0xe1, EXIF + tiff()),
    "XMP": (xmp(PACKET), 0xe1, XMP + PACKET),
    "XMP in tEXt": (text(b"XML:com.adobe.xmp", PACKET), 0xe1, XMP + PACKET),
    "raw xmp": (raw(b"xmp", PACKET), 0xe1, XMP + PACKET),
    "XMP in raw APP1": (raw(b"APP1", XMP + PACKET), 0xe1, XMP + PACKET),
    "raw iptc": (raw(b"iptc", IPTC), 0xed, b"Photoshop 3.0\0" + RESOURCE),
    "raw 8bim": (raw(b"8bim", RESOURCE), 0xed, b"Photoshop 3.0\0" + RESOURCE),
    "raw icc": (raw(b"icc", PROFILE), 0xe2, b"ICC_PROFILE\0\1\1" + PROFILE),
    "comment": (compressed(b"Comment", b"hello"), 0xfe, b"hello"),
    "Latin-1": (text(b"Author", b"\xe9"), 0xfe, "Author: é".encode()),
    "iTXt": (png_chunk(b"iTXt", b"Title\0\1\0de\0Titel\0" + zlib.compress("ä".encode())), 0xfe,
             "Title (de, Titel): ä".encode()),
}


@pytest.mark.parametrize("place", ["before", "after"])
@pytest.mark.parametrize("case", CARRIED)
def test_carried_from_a_file_or_a_pipe(case, place):
    chunks, code, data = CARRIED[case]
    png = with_chunks(PNG, **{place: chunks})
    assert encode(png) == encode(b"", write("a.png", png)) == with_markers(PLAIN, (code, data))


def test_exif_beyond_a_large_picture():
    png = with_chunks(saved(photo(900, 700), "PNG"), after=png_chunk(b"eXIf", tiff()))
    assert encode(png) == encode(b"", write("a.png", png))
    assert opened(encode(png)).getexif()[0x112] == 6


@pytest.mark.parametrize("size", [65505, 65536, 200003])
def test_large_xmp_becomes_extended_xmp(size):
    packet = b"<x>" + b"a" * (size - 7) + b"</x>"
    wrapped = b'<?xpacket begin="" id="x"?>\n' + packet + b'\n  <?xpacket end="w"?>'
    (_, main), *pieces = markers(encode(with_chunks(PNG, xmp(wrapped))))
    digest = hashlib.md5(packet).hexdigest().upper()
    description = ElementTree.fromstring(main.removeprefix(XMP))[0][0]
    assert description.get("{http://ns.adobe.com/xmp/note/}HasExtendedXMP") == digest
    joined = b""
    for code, data in pieces:
        header = digest.encode() + struct.pack(">II", size, len(joined))
        assert (code, data[:75]) == (0xe1, b"http://ns.adobe.com/xmp/extension/\0" + header)
        joined += data[75:]
    assert joined == packet


def test_xmp_that_fits_stays_in_one_marker():
    full = b"<x>" + b"a" * 65497 + b"</x>"
    padded = b'<?xpacket begin=""?>' + PACKET + b" " * 70000 + b'<?xpacket end="w"?>'
    for packet, kept in [(full, full), (padded, PACKET)]:
        assert markers(encode(with_chunks(PNG, xmp(packet)))) == [(0xe1, XMP + kept)]


def test_a_long_comment_is_cut_between_characters():
    found = markers(encode(with_chunks(PNG, text(b"Comment", b"\xe9" * 70000))))
    assert "".join(data.decode() for _, data in found) == "é" * 70000


def test_exif_that_is_too_large_still_gives_the_orientation():
    expected = encode(with_chunks(PNG, png_chunk(b"eXIf", tiff())), "-strip")
    assert opened(expected).getexif()[0x112] == 6
    assert_warns(with_chunks(PNG, png_chunk(b"eXIf", tiff() + bytes(66000))), expected, "Exif")


def test_of_two_exifs_the_chunk_wins():
    png = with_chunks(PNG, raw(b"exif", tiff(3)), png_chunk(b"eXIf", tiff(6)))
    assert_warns(png, with_markers(PLAIN, (0xe1, EXIF + tiff(6))), "different Exif")


def test_imagemagick_s_orientation():
    upright, turned = png_chunk(b"orNT", b"\1"), png_chunk(b"orNT", b"\6")
    exif, with_exif = png_chunk(b"eXIf", tiff(6)), with_markers(PLAIN, (0xe1, EXIF + tiff(6)))
    assert encode(with_chunks(PNG, upright)) == PLAIN
    assert dict(opened(encode(with_chunks(PNG, turned), "-strip")).getexif()) == {0x112: 6}
    assert encode(with_chunks(PNG, turned, exif)) == with_exif
    assert_warns(with_chunks(PNG, upright, exif), with_exif, "orNT")


@pytest.mark.parametrize("stated, unit, expected", [
    ((11811, 11811), 1, (300, 300)), ((2835, 2834), 1, (72, 72)), ((3780, 7559), 1, (96, 192)),
    ((10000, 10000), 1, (254, 254)), ((2800, 11800), 2, (28, 118)), ((4, 6, 0), 0, (2, 3)),
    ((1, 1, 0), 0, (1, 1)), ((0, 0), 0, (1, 1)), ((200001, 100000, 0), 0, (65535, 32767)),
])
def test_density(stated, unit, expected):
    info = opened(encode(with_chunks(PNG, density(*stated)))).info
    assert (info["jfif_unit"], info["jfif_density"]) == (unit, expected)


LEFT_OUT = {
    "prVt": png_chunk(b"prVt", b"x"), "caBX": png_chunk(b"caBX", b"x"),
    "oFFs": png_chunk(b"oFFs", b"\1" * 9), "pHYs": density(10 ** 9, 10 ** 9),
    "type other": raw(b"other", b"x"), "type exif": text(b"Raw profile type exif", b"\na\n2\n00\n"),
    "zTXt": png_chunk(b"zTXt", b"Title\0\0junk"), "iTXt": png_chunk(b"iTXt", b"Title\0\0\0"),
}


@pytest.mark.parametrize("place", ["before", "after"])
@pytest.mark.parametrize("word", LEFT_OUT)
def test_any_other_chunk_is_named(word, place):
    png = with_chunks(PNG, **{place: LEFT_OUT[word]})
    assert_warns(png, PLAIN, word)
    assert encode(png, "-strip") == PLAIN


@pytest.mark.parametrize("png, word", [
    (PNG + b"more", "after its last chunk"), (PNG + bytes(70000) + b"x", "after its last chunk"),
    (PNG * 2, "more pictures"), (PNG[:-12] + text(b"Title", b"cut")[:-1], "tEXt"),
    (with_chunks(PNG, text(b"Title", b"x")[:-1] + b"?"), "tEXt chunk is damaged"),
    (with_chunks(PNG, after=png_chunk(b"tRNS", bytes(6))), "tRNS"),
    (with_chunks(PNG, png_chunk(b"acTL", struct.pack(">II", 1, 0)), png_chunk(b"fdAT", b"x")),
     "animated"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_other_losses_are_named(png, word):
    assert_warns(png, PLAIN, word)


@pytest.mark.parametrize("stored, meant", [
    ("café 😀".encode(), "café 😀"), (b"caf\xe9", "café"), (b"\xc3\xa9 \xe9", "Ã© é"),
    (b"\xc0\xa9", "À©"), (b"\xed\xb0\xb0", "í°°"), (b"\xf4\xb0\xb0\xb0", "ô°°°")])
@pytest.mark.parametrize("chunk", [text, compressed])
def test_valid_utf8_passes_and_the_rest_is_latin1(chunk, stored, meant):
    result = encode(with_chunks(PNG, chunk(stored, stored)))
    assert markers(result) == [(0xfe, f"{meant}: {meant}".encode())]


def test_inflated_text_has_a_limit():
    half = compressed(b"Comment", b"x" * (4 << 20))
    assert len(encode(with_chunks(PNG, half * 2))) > 8 << 20
    png = with_chunks(PNG, half * 2 + compressed(b"Comment", b"x"))
    assert_fails(run(data=png), "8 MiB", "-strip", "-maxpixels 0")
    assert len(encode(png, "-maxpixels", 0)) > 8 << 20
    assert encode(png, "-strip", "-strict") == PLAIN


@pytest.mark.parametrize("chunks", [
    compressed(b"XML:com.adobe.xmp", b'<a tiff:Orientation="6"/>' + b" " * (9 << 20)),
    png_chunk(b"eXIf", b"II*\0\x08\0\0\0" + bytes(6)) + raw(b"exif", EXIF + tiff()),
], ids=["huge XMP", "second Exif"])
def test_strip_finds_the_orientation(chunks):
    assert dict(opened(encode(with_chunks(PNG, chunks), "-strip")).getexif()) == {0x112: 6}


def test_a_background_matters_only_behind_transparency():
    clear = saved(photo(), "PNG", "RGBA")
    white, black = png_chunk(b"bKGD", b"\0\xff" * 3), png_chunk(b"bKGD", bytes(6))
    assert encode(with_chunks(PNG, black)) == encode(with_chunks(clear, white)) == PLAIN
    assert_warns(with_chunks(clear, black), PLAIN, "bKGD")
    assert encode(with_chunks(clear, black), "-background", "white") == PLAIN


def test_what_carries_nothing_is_silent():
    chunks = (png_chunk(b"tIME", bytes(7)) + png_chunk(b"sBIT", b"\5\6\5")
              + png_chunk(b"iDOT", bytes(28)) + text(b"date:modify", b"2020")
              + png_chunk(b"acTL", struct.pack(">II", 1, 0)) + png_chunk(b"fcTL", bytes(26)))
    assert encode(with_chunks(PNG, chunks) + bytes(999), "-strict") == PLAIN


def test_strip():
    needed = png_chunk(b"gAMA", struct.pack(">I", 100000)) + png_chunk(b"eXIf", tiff())
    png = with_chunks(PNG, needed + density(11811, 11811), xmp(b"secret") + text(b"A", b"secret"))
    result = encode(png + b"secret", "-strip")
    exif, profile = markers(result)
    assert result == with_markers(PLAIN, exif, profile) and b"secret" not in result
    assert dict(opened(result).getexif()) == {0x112: 6} and profile in markers(encode(png))


def test_too_many_warnings_to_list():
    names = [bytes([97, 97 + n // 26, 65, 97 + n % 26]) for n in range(120)]
    lines = run(data=with_chunks(PNG, b"".join(png_chunk(name, b"") for name in names))).stderr
    assert lines.count(b"\n") == 101 and lines.endswith(b"more warnings than these\n")
