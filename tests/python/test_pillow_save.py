"""register_pillow(), against the writer of whichever Pillow is installed."""

import io
import itertools

import numpy as np
import pytest
from PIL import Image, ImageFile, JpegImagePlugin

import exactdct
from references import exactjpeg, oracle, photograph

RGB = photograph()
IMAGE = Image.fromarray(RGB)
MODES = ["1", "L", "RGB", "RGBX", "CMYK", "YCbCr"]
TABLES = [[1 + (i * step) % 40 for i in range(64)] for step in (1, 3, 7, 11)]
EXIF = Image.Exif()
EXIF[0x0112] = 6
DHT = 0xC4

KEYWORDS = [
    {}, {"unknown": [1]}, {"optimize": True}, {"progressive": True}, {"progression": 1},
    *({"quality": quality} for quality in (-5, -1, 0, 1, 50, 95, 100, 120, "web_low", "maximum")),
    *({"subsampling": one} for one in (-1, 0, 1, 2, 3, "4:4:4", "4:2:2", "4:1:1", "web_high")),
    *({"qtables": TABLES[:count]} for count in (1, 2, 3, 4)),
    {"qtables": dict(enumerate(TABLES[:2]))}, {"qtables": "web_high"},
    {"qtables": " ".join(map(str, TABLES[0])) + " # luma"}, {"qtables": [[0] * 32 + [300] * 32]},
    {"qtables": TABLES[:2], "quality": 30}, {"qtables": [[300] * 64], "quality": 90},
    {"keep_rgb": True}, {"keep_rgb": True, "dpi": (96, 96), "qtables": TABLES[:2]},
    {"restart_marker_blocks": 5}, {"restart_marker_rows": 2, "restart_marker_blocks": 1},
    {"restart_marker_rows": 1, "progressive": True, "subsampling": 1},
    {"dpi": (299.9, 72)}, {"dpi": (0, 0)}, {"dpi": (0, 72)}, {"exif": EXIF}, {"exif": b"bare"},
    {"comment": "Grüße %s"}, {"comment": b"\0\xff"}, {"xmp": b"<x/>"},
    {"extra": b"\xff\xe5\0\4hi" * 20},
    {"icc_profile": bytes(range(256)) * 600, "exif": EXIF, "xmp": b"<x/>", "comment": "all"}]


@pytest.fixture(autouse=True)
def registered():
    exactdct.register_pillow()
    yield
    exactdct.unregister_pillow()


def saved(image, **keywords):
    file = io.BytesIO()
    image.save(file, "JPEG", **keywords)
    return file.getvalue()


def stock(image, **keywords):
    exactdct.unregister_pillow()
    try:
        return saved(image, **keywords)
    finally:
        exactdct.register_pillow()


def outline(file, with_codes):
    """Every marker with its contents, but not the scans' bits, nor Huffman codes made for them."""
    markers, at = [], 2
    while (at := file.index(b"\xff", at)) < len(file) - 2:
        code = file[at + 1]
        is_bare = code == 0 or 0xD0 <= code <= 0xD7  # stuffing, or a restart
        size = 0 if is_bare else int.from_bytes(file[at + 2:at + 4], "big")
        data, at = file[at + 4:at + 2 + size], at + 2 + size
        if code != 0:
            markers.append((code, data if with_codes or code != DHT else data[:1]))
    return markers


def error_of(file, image):
    decoded = Image.open(io.BytesIO(file)).convert("RGB")
    return np.mean((np.asarray(decoded, float) - np.asarray(image.convert("RGB")))**2)


def check_alike(image, monkeypatch, **keywords):
    theirs = stock(image, **keywords)
    sizes, write = [], ImageFile._save
    with monkeypatch.context() as patch:
        patch.setattr(ImageFile, "_save", lambda *args: sizes.append(args[0].size) or write(*args))
        ours = saved(image, **keywords)
    assert image.size not in sizes, "Pillow's own writer got the picture"
    has_usual_codes = not {"optimize", "progressive", "progression"} & set(keywords)
    assert outline(ours, has_usual_codes) == outline(theirs, has_usual_codes)
    assert len(ours) == pytest.approx(len(theirs), rel=0.1)  # at quality 100, ours is smaller
    assert error_of(ours, image) == pytest.approx(error_of(theirs, image), rel=0.1, abs=0.1)


@pytest.mark.parametrize("keywords", KEYWORDS, ids=lambda keywords: str(keywords)[:40])
def test_markers_tables_and_sampling_are_pillows(keywords, monkeypatch):
    for mode in MODES:
        check_alike(IMAGE.convert(mode), monkeypatch, **keywords)


def test_what_an_image_keeps_of_its_file(monkeypatch):
    for mode, comment in itertools.product(["L", "RGB", "CMYK"], ["one", "two"]):
        image = Image.open(io.BytesIO(stock(IMAGE.convert(mode), quality=93, subsampling=1,
                                            comment=comment, exif=EXIF)))
        for keywords in {}, {"quality": "keep"}, {"subsampling": "keep"}, {"qtables": "keep"}:
            check_alike(image, monkeypatch, **keywords)
    keyed = IMAGE.copy()
    keyed.info["transparency"] = keyed.getpixel((0, 0))
    check_alike(keyed, monkeypatch)


def test_the_file_is_the_oracles(tmp_path):
    IMAGE.save(tmp_path / "a.jpg", quality=100, progressive=True)
    exact = oracle(RGB, "-quality", 100, "-progressive")
    assert (tmp_path / "a.jpg").read_bytes() == exact != stock(IMAGE, quality=100, progressive=True)


@pytest.mark.parametrize("keywords, switches", [
    ({}, ""), ({"quality": 95}, "-quality 95"), ({"subsampling": 1}, "-sample 2x1"),
    ({"quality": 95, "subsampling": "4:2:0"}, "-quality 95 -sample 2x2"),
    ({"optimize": True}, "-optimize")])
def test_web_is_the_programs(keywords, switches):
    assert saved(IMAGE, web=True, **keywords) == exactjpeg(RGB, "-web", *switches.split())


def test_web_keeps_what_was_asked_for():
    for mode, keywords in itertools.product(MODES, [{"qtables": TABLES[:3]}, {"quality": "low"}]):
        ours, theirs = (Image.open(io.BytesIO(write(IMAGE.convert(mode), web=True, exif=EXIF,
                                                    **keywords))) for write in (saved, stock))
        assert ours.info["progressive"] and ours.applist == theirs.applist
        assert (ours.quantization, ours.layer) == (theirs.quantization, theirs.layer)
    assert Image.open(io.BytesIO(saved(IMAGE.convert("YCbCr"), web=True))).layer[0][1:3] == (2, 2)


@pytest.mark.parametrize("keywords", [
    {"smooth": 30}, {"streamtype": 2}, {"extra": b"not a marker"}])
def test_what_we_lack_goes_to_pillow(keywords):
    assert saved(IMAGE, quality=100, **keywords) == stock(IMAGE, quality=100, **keywords)


@pytest.mark.parametrize("image, keywords", [
    (IMAGE.convert("RGBA"), {}), (IMAGE.convert("P"), {}), (Image.new("RGB", (0, 0)), {}),
    (Image.new("L", (65501, 1)), {}), (IMAGE, {"quality": 75.0}), (IMAGE, {"quality": "keep"}),
    (IMAGE, {"qtables": [[1, 2]]}), (IMAGE, {"subsampling": "4:4:0"}), (IMAGE, {"dpi": 72}),
    (IMAGE, {"exif": bytes(70000)})])
def test_errors_are_pillows(image, keywords):
    saved(IMAGE, quality=75)  # which must not be taken for 75.0
    errors = []
    for write in saved, stock:
        with pytest.raises(Exception) as caught:
            write(image, **keywords)
        errors.append(repr(caught.value))
    assert errors[0] == errors[1]


def test_a_file_may_take_a_part_of_each_write():
    class Slow(io.BytesIO):
        def write(self, data):
            return super().write(data[:100])

    IMAGE.save(file := Slow(), "JPEG")
    assert file.getvalue() == oracle(RGB)


def test_it_is_undone_however_often_it_was_done():
    exactdct.register_pillow()
    for _ in range(2):
        exactdct.unregister_pillow()
        assert Image.SAVE["JPEG"] is JpegImagePlugin._save
