"""-strip -except. Pillow and an XML parser read the results."""

import re
import struct
from xml.etree import ElementTree

import pytest
from PIL import Image, IptcImagePlugin

from support import (EXIF, XMP, assert_fails, assert_warns, directory, encode, markers, opened,
                     photo, png_chunk, pnm, run, saved, tool, with_chunks, with_markers,
                     with_pictures)

JPEG = tool("cjpeg", "-quality", 95, data=pnm(photo()))
MAP = tool("cjpeg", data=pnm(photo(19, 13)[..., 1]))
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
DC = "http://purl.org/dc/elements/1.1/"
HDRGM = "http://ns.adobe.com/hdr-gain-map/1.0/"
CONTAINER = "http://ns.google.com/photos/1.0/container/"
ISO = b"urn:iso:std:iso:ts:21496:-1\0"
AUTHOR = "Zo\u00eb & Co"
ROUTES = pytest.mark.parametrize("route", [[], ["-repack"], ["-web", "-size", "9k"]], ids=str)


def xmp(attributes, elements=""):
    return 0xe1, XMP + (f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{RDF}">'
                        f'<rdf:Description xmlns:s="secret" s:place="secret" {attributes}>'
                        f'{elements}</rdf:Description></rdf:RDF></x:xmpmeta>').encode()


def description(jpeg):
    [packet] = [data[len(XMP):] for _, data in markers(jpeg) if data.startswith(XMP)]
    return ElementTree.fromstring(packet)[0][0]


def properties(jpeg):
    found = description(jpeg)
    values = {**found.attrib, **{child.tag: [t for t in child.itertext() if t.strip()]
                                 for child in found}}
    return {key.split("}")[1]: value for key, value in values.items() if RDF not in key}


def exif(fields, order="<"):
    made = Image.Exif()
    made.endian = order
    made.update({0x10f: "secret maker", 0x8825: {18: "secret place"}, **fields})
    return 0xe1, made.tobytes()


def block(kind, data, name=b"\0\0"):
    return b"8BIM" + struct.pack(">H", kind) + name + struct.pack(">I", len(data)) + data \
        + bytes(len(data) % 2)


def stripped(source, keeps, *switches):
    result = encode(source, "-strict", "-strip", "-except", keeps, *switches)
    assert b"secret" not in result
    again = encode(result, "-strict", "-strip", "-except", keeps, *switches)
    once, twice = ([m for m in markers(jpeg) if b"MPF" not in m[1]] for jpeg in [result, again])
    assert once == twice
    return result


@ROUTES
@pytest.mark.parametrize("order", "<>")
def test_exif(route, order):
    credit = {0x13b: "Ann", 0x8298: "(c) 2020 Ann"}
    dpi = {0x11a: 300, 0x11b: 150, 0x128: 2}
    source = with_markers(JPEG, exif({0x112: 6, **credit, **dpi}, order))
    for keeps, fields in [("copyright", credit), ("dpi", dpi), ("hdr", {}),
                          ("DPI, copyright", {**credit, **dpi})]:
        assert dict(opened(stripped(source, keeps, *route)).getexif()) == {0x112: 6, **fields}


@ROUTES
def test_nothing_to_keep(route):
    source = with_markers(JPEG, exif({0x13b: "    "}), xmp(f'xmlns:dc="{DC}"', "<dc:rights/>"))
    result = stripped(source + b"secret", "copyright,dpi,hdr", *route)
    assert result == encode(JPEG, "-strip", *route)


@pytest.mark.parametrize("prefix", ["dc", "other"])
def test_xmp(prefix):
    elements = f"""<xmpMM:Pantry xmlns:xmpMM="m"><dc:creator>secret</dc:creator></xmpMM:Pantry>
        <dc:title>secret</dc:title><dc:creator xmlns:s="secret">
          <rdf:Seq><rdf:li>{AUTHOR.replace("&", "&amp;")}</rdf:li><rdf:li>Bo</rdf:li></rdf:Seq>
        </dc:creator><dc:creatorTool>secret</dc:creatorTool>
        <dc:rights><rdf:Alt><rdf:li xml:lang="x-default">CC: BY</rdf:li></rdf:Alt></dc:rights>"""
    attributes = (f'xmlns:dc="{DC}" dc:format="secret" r:Marked = \'True\' '
                  'xmlns:r="http://ns.adobe.com/xap/1.0/rights/"')
    source = with_markers(JPEG, xmp(*(re.sub(r"\bdc(?=[:=])", prefix, text)
                                      for text in [attributes, elements])))
    assert properties(stripped(source, "copyright")) == {
        "creator": [AUTHOR, "Bo"], "rights": ["CC: BY"], "Marked": "True"}
    assert markers(stripped(source, "dpi")) == []


def test_xmp_that_is_more_than_text():
    creator = "<dc:creator><s:home>x</s:home></dc:creator>"
    source = with_markers(JPEG, xmp(f'xmlns:dc="{DC}"', creator))
    assert_warns(source, encode(JPEG), "dc:creator", "-strip", "-except", "copyright")


def test_photoshops_blocks():
    records = {(1, 90): b"\x1b%G", (2, 0): b"\0\4", (2, 80): AUTHOR.encode(), (2, 90): b"secret",
               (2, 116): b"(c)"}
    iptc = b"\x1c\2\x78\x80\4\0\0\0\6secret" + b"".join(
        struct.pack(">3BH", 0x1c, *key, len(value)) + value for key, value in records.items())
    resolution = struct.pack(">IHHIHH", 300 << 16, 1, 1, 300 << 16, 1, 1)
    blocks = block(0x40c, b"secret!", b"\2ab\0") + block(0x404, iptc) + block(0x3ed, resolution)
    source = with_markers(JPEG, *[(0xed, b"Photoshop 3.0\0" + part)
                                  for part in [blocks[:40], blocks[40:]]])
    del records[2, 90]
    assert IptcImagePlugin.getiptcinfo(opened(stripped(source, "copyright"))) == records
    assert markers(stripped(source, "dpi")) == [
        (0xed, b"Photoshop 3.0\0" + block(0x3ed, resolution))]


def test_png():
    texts = [b"Author\0Ann", b"Title\0secret", b"Copyright\0CC BY", b"Authority\0secret"]
    source = with_chunks(saved(photo(), "PNG", dpi=(300, 300)),
                         after=b"".join(png_chunk(b"tEXt", text) for text in texts))
    result = stripped(source, "copyright")
    assert markers(result) == [(0xfe, b"Author: Ann"), (0xfe, b"Copyright: CC BY")]
    assert "dpi" not in opened(result).info


@pytest.mark.parametrize("kind, route", [("JPEG", []), ("JPEG", ["-repack"]), ("PNG", []),
                                         ("BMP", [])])
def test_dpi(kind, route):
    result = stripped(saved(photo(), kind, dpi=(300, 150)), "dpi", *route)
    assert opened(result).info["dpi"] == (300, 150)


PARAMETERS = {"Version": "1.0", "GainMapMax": "2.5", "HDRCapacityMax": "2.5"}
ULTRA = xmp(f'xmlns:h="{HDRGM}" ' + " ".join(f'h:{k}="{v}"' for k, v in PARAMETERS.items()),
            "<h:Gamma><rdf:Seq><rdf:li>1</rdf:li><rdf:li>2</rdf:li></rdf:Seq></h:Gamma>")
VERSION = xmp(f'xmlns:hdrgm="{HDRGM}" hdrgm:Version="1.0" xmlns:Container="{CONTAINER}"')
ISO_PARAMETERS = (0xe2, ISO + bytes(4) + b"\x40" + bytes(range(56)))
APPLE = xmp('xmlns:apdi="http://ns.apple.com/pixeldatainfo/1.0/" '
            'xmlns:HDRGainMap="http://ns.apple.com/HDRGainMap/1.0/"',
            "<apdi:AuxiliaryImageType>urn:com:apple:photo:2020:aux:hdrgainmap"
            "</apdi:AuxiliaryImageType><HDRGainMap:HDRGainMapVersion>65536"
            "</HDRGainMap:HDRGainMapVersion>")


def hdr_photo(own, of_map):
    """With a preview before its gain map, a video after it, and secrets everywhere."""
    gain_map = with_markers(MAP, exif({}), *of_map)[:-2] + b"\xff\xfe\0\x08secret\xff\xd9secret"
    return with_pictures(with_markers(JPEG, *own), with_markers(JPEG, *own), gain_map) \
        + b"\0\0\0\x18ftypmp42 secret"


def gain_map_of(jpeg):
    first, second = opened(jpeg)._getmp()[0xb002]
    start = jpeg.index(b"MPF\0") + 4 + second["DataOffset"]
    assert start == first["Size"] == len(jpeg) - second["Size"]
    assert tool("djpeg", data=jpeg[start:]) == tool("djpeg", data=MAP)
    return jpeg[start:]


@ROUTES
def test_ultra_hdr(route):
    source = hdr_photo([VERSION, (0xe2, ISO + bytes(4))], [ULTRA, ISO_PARAMETERS])
    result = stripped(source, "hdr", *route)
    gain_map = gain_map_of(result)
    assert properties(gain_map) == {**PARAMETERS, "Gamma": ["1", "2"]}
    assert ISO_PARAMETERS in markers(gain_map) and (0xe2, ISO + bytes(4)) in markers(result)
    assert description(result).get(f"{{{HDRGM}}}Version") == "1.0"
    items = [{key.split("}")[1]: value for key, value in item.attrib.items()}
             for item in description(result).iter(f"{{{CONTAINER}}}Item")]
    assert items == [{"Mime": "image/jpeg", "Semantic": "Primary"},
                     {"Mime": "image/jpeg", "Semantic": "GainMap", "Length": str(len(gain_map))}]


def test_iso_gain_map_with_a_copyright():
    source = hdr_photo([exif({0x8298: "Ann"}), (0xe2, ISO + bytes(4))], [ISO_PARAMETERS])
    result = stripped(source, "hdr", "-except", "copyright")
    assert markers(gain_map_of(result)) == [ISO_PARAMETERS] and XMP not in result
    assert dict(opened(result).getexif()) == {0x8298: "Ann"}


def test_apples_gain_map_keeps_its_headroom():
    headroom = struct.pack(">4i", 101, 100, 1, 200)
    note = b"Apple iOS\0\0\1MM" + directory((0x11, 2, 6, 72), (0x21, 10, 1, 56), (0x30, 10, 1, 64),
                                            order=">") + headroom + b"secret"
    own = (0xe1, EXIF + b"II*\0\x08\0\0\0" + directory((0x8769, 4, 1, 26))
           + directory((0x927c, 7, len(note), 44)) + note)
    result = stripped(hdr_photo([own], [APPLE]), "hdr", "-repack")
    assert properties(gain_map_of(result)) == {
        "AuxiliaryImageType": ["urn:com:apple:photo:2020:aux:hdrgainmap"],
        "HDRGainMapVersion": ["65536"]}
    assert opened(result).getexif().get_ifd(0x8769) == {0x927c: note[:14] + directory(
        (0x21, 10, 1, 44), (0x30, 10, 1, 52), order=">") + headroom}


def test_a_gain_map_whose_index_is_gone():
    gain_map_of(stripped(with_markers(JPEG, VERSION) + with_markers(MAP, ULTRA), "hdr"))


@pytest.mark.parametrize("of_map", [ULTRA, ISO_PARAMETERS, APPLE], ids=["Ultra", "ISO", "Apple"])
def test_a_dropped_gain_map_gets_a_remark(of_map):
    result = run("-strict", "-strip", data=hdr_photo([], [of_map]))
    assert (result.returncode, result.stdout) == (0, encode(JPEG))
    assert b"gain map is left out; -except hdr" in result.stderr
    assert run("-strip", data=hdr_photo([], [])).stderr == b""


def test_a_damaged_gain_map():
    source = with_markers(JPEG, VERSION) + with_markers(MAP, ULTRA)[:600]
    assert_warns(source, encode(JPEG), "gain map", "-strip", "-except", "hdr")


def test_bad_lists():
    assert_fails(run("-except", "dpi", data=JPEG), "-except", "-strip")
    assert_fails(run("-strip", "-ex", "dpi,gps", data=JPEG), "dpi,gps", "copyright")
