"""encode(): its files, the layouts that it takes, and its errors."""

import io
import re
import tracemalloc

import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided
from PIL import Image

from exactdct import encode
from references import OnlyDlpack, exactjpeg, oracle, photograph

RGB = photograph()
GREY = RGB[..., 1].copy()
DEEP = RGB.astype(np.uint16) * 16 + RGB[::-1] % 16


def arranged(rgb, channels):
    fills = {"A": 255 if rgb.itemsize == 1 else 4095, "X": 99}
    return np.dstack([rgb[..., "RGB".index(channel)] if channel in "RGB"
                      else np.full_like(rgb[..., 0], fills[channel]) for channel in channels])


@pytest.mark.parametrize("keywords, switches", [
    ({}, ""), ({"quality": 1}, "-quality 1"), ({"quality": np.int64(100)}, "-quality 100"),
    ({"optimize": True}, "-optimize"), ({"progressive": True}, "-progressive"),
    ({"colorsubsampling": "444"}, "-sample 1x1"), ({"colorsubsampling": "4:2:2"}, "-sample 2x1"),
    ({"colorsubsampling": "420"}, ""), ({"colorsubsampling": "440"}, "-sample 1x2"),
    ({"colorsubsampling": "411"}, "-sample 4x1"), ({"colorsubsampling": "Gray"}, "-grayscale"),
    ({"subsampling": -1}, ""), ({"subsampling": 0}, "-sample 1x1"), ({"subsampling": 2}, ""),
    ({"subsampling": "4:2:2"}, "-sample 2x1"), ({"subsampling": "4:1:1"}, ""),
    ({"restart_marker_blocks": 5}, "-restart 5B"), ({"restart_marker_rows": 2}, "-restart 2"),
    ({"dpi": (0, 0), "exif": None, "comment": "", "max_size": None}, "")])
def test_files_are_the_oracles(keywords, switches):
    file = encode(RGB, **keywords)
    assert type(file) is bytes and file == oracle(RGB, *switches.split())


@pytest.mark.parametrize("array, keywords, switches", [
    (RGB, {"compact": True}, "-compact"), (RGB, {"web": True}, "-web"),
    (RGB, {"max_size": 1500}, "-size 1500"), (DEEP, {"precision": 12}, "-precision 12"),
    (DEEP.astype(">u2"), {"precision": 12}, "-precision 12")])
def test_our_own_settings_are_the_programs(array, keywords, switches):
    assert encode(array, **keywords) == exactjpeg(array, *switches.split())


def test_a_quality_with_a_limit_on_size():
    plain = oracle(RGB, "-quality", 95)
    assert encode(RGB, max_quality=95, max_size=len(plain)) == encode(RGB, max_quality=95) == plain
    smaller = encode(RGB, max_quality=95, max_size=len(plain) - 1)
    assert len(smaller) < len(plain) and smaller == encode(RGB, max_size=len(plain) - 1)
    assert encode(RGB, 10, max_size=5000) == encode(RGB, max_size=5000)  # as in release 0.3
    with pytest.raises(ValueError, match="both"):
        encode(RGB, 75, max_quality=95)


def test_a_cmyk_file_has_its_dpi():
    file = encode(Image.fromarray(RGB).convert("CMYK"), dpi=(300, 72))
    assert Image.open(io.BytesIO(file)).info["dpi"] == (300, 72)


def test_grey_in_every_form():
    files = {encode(GREY), encode(GREY[..., None]), encode(RGB[..., 1]), encode(GREY, 75, "BGR"),
             encode(GREY, colorspace="GRAY"), encode(memoryview(GREY))}
    assert files == {oracle(GREY)}


@pytest.mark.parametrize("channels", "RGB BGR RGBA BGRA ARGB ABGR RGBX BGRX XRGB XBGR".split())
def test_every_order_of_channels(channels):
    files = {8: oracle(RGB), 12: exactjpeg(DEEP, "-precision", 12)}
    for rgb, precision in (RGB, 8), (DEEP, 12):
        array = arranged(rgb, channels)
        for view in (array, np.asfortranarray(array), array[..., ::-1].copy()[..., ::-1],
                     array[::-1].copy()[::-1], np.pad(array, ((1, 1), (2, 2), (0, 0)))[1:-1, 2:-2]):
            assert encode(view, colorspace=channels, precision=precision) == files[precision]


def test_any_strides():
    random = np.random.default_rng(1)
    memory = random.integers(0, 256, 40000, np.uint8)
    for _ in range(2000):
        shape = (*random.choice([1, 2, 9, 17], 2), random.choice([1, 3, 4]))
        strides = [random.choice([-1, 1]) * random.choice(steps)
                   for steps in ([0, 1, 20, 51, 68, 300], [0, 1, 3, 4, 5], [0, 1, 1, 1, 2, 999])]
        view = as_strided(memory[20000:], shape, strides)
        space = {1: "GRAY", 3: random.choice(["RGB", "BGR", "YUV"]),
                 4: random.choice(["RGBX", "XBGR", "CMYK"])}[shape[2]]
        assert encode(view, 95, space) == encode(view.copy(), 95, space), (shape, strides, space)


@pytest.mark.parametrize("view", [
    lambda rgb: rgb, lambda rgb: rgb[::-1], lambda rgb: rgb[::2, 5:-5], lambda rgb: rgb[..., ::-1],
    lambda rgb: rgb.transpose(2, 0, 1).copy().transpose(1, 2, 0),
    lambda rgb: arranged(rgb, "RGBA"), lambda rgb: arranged(rgb, "RGBX")[..., :3],
    lambda rgb: arranged(rgb, "XRGB")[..., 1:], lambda rgb: arranged(rgb, "BGRX")[..., 2::-1],
    lambda rgb: arranged(rgb, "XBGR")[::-1, :, :0:-1], lambda rgb: rgb[..., 0].copy()[:, 9:]])
def test_usual_views_are_not_copied(view):
    array = view(photograph(800, 600))
    tracemalloc.start()
    file = encode(array, 10)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < array.size / 4 and file == encode(array.copy(), 10)


def test_an_object_that_offers_only_dlpack():
    assert encode(OnlyDlpack(RGB[::-1])) == oracle(RGB[::-1])
    with pytest.raises(ValueError, match="CPU"):
        encode(OnlyDlpack(RGB, device=(2, 0)))


@pytest.mark.parametrize("count, slots", [(1, "0"), (2, "0,1"), (3, "0,1,2"), (4, "0,1,2")])
def test_qtables_are_cjpegs(count, slots, tmp_path):
    tables = np.arange(1, 257).reshape(4, 64)[:count] % 97 + 1
    np.savetxt(tmp_path / "tables", tables, "%d")
    switches = ["-qtables", tmp_path / "tables", "-qslots", slots]
    for given in tables, tables.reshape(-1, 8, 8), dict(enumerate(tables.tolist())):
        assert encode(RGB, qtables=given) == oracle(RGB, *switches)
    assert encode(GREY, qtables=tables) == oracle(GREY, *switches)
    for quality in 10, 75:
        assert (encode(RGB, quality, qtables=tables, subsampling=1)
                == oracle(RGB, "-quality", quality, *switches, "-sample", "2x1"))


@pytest.mark.parametrize("mode", ["CMYK", "YCbCr"])
def test_qtables_leave_the_sampling_alone(mode):
    tables = {number: [number + 2] * 64 for number in range(Image.getmodebands(mode))}
    image = Image.open(io.BytesIO(encode(Image.fromarray(RGB).convert(mode), qtables=tables)))
    assert {number: list(table) for number, table in image.quantization.items()} == tables
    assert [layer[1:] for layer in image.layer] == [(1, 1, number) for number in tables]


def test_a_kept_encoder_is_not_mistaken_for_another():
    comment = bytearray(b"one")
    assert b"one" in encode(RGB, comment=comment)
    comment[:] = b"two"
    assert b"two" in encode(RGB, comment=comment)
    assert encode(RGB, 1) == oracle(RGB, "-quality", 1)
    with pytest.raises(TypeError, match="quality"):
        encode(RGB, True)


def test_metadata():
    exif = Image.Exif()
    exif[0x0112] = 6
    profile = bytes(range(256)) * 600
    for given in exif, exif.tobytes(), exif.tobytes()[6:]:
        image = Image.open(io.BytesIO(encode(RGB, icc_profile=profile, exif=given, xmp="<x/>",
                                             comment="Grüße %s", dpi=(299.9994, 72))))
        assert image.getexif()[0x0112] == 6
        assert (image.info["icc_profile"], image.info["dpi"]) == (profile, (300, 72))
        assert image.applist[2] == ("APP1", b"http://ns.adobe.com/xap/1.0/\0<x/>")
        assert image.info["comment"] == "Grüße %s".encode()


@pytest.mark.parametrize("image, keywords, error, cause", [
    (None, {}, TypeError, "NoneType"), ("a.png", {}, TypeError, "str"),
    (b"abc", {}, TypeError, "bytes"), ([[1, 2]], {}, TypeError, "uint8"),
    (RGB / 255, {}, TypeError, "float64"), (DEEP, {}, TypeError, "precision=12"),
    (RGB, {"precision": 12}, TypeError, "uint16"),
    (DEEP * 2, {"precision": 12}, ValueError, "range"),
    (GREY[0], {}, ValueError, "shape"), (RGB[None], {}, ValueError, "shape"),
    (RGB[..., :2], {}, ValueError, "shape"), (RGB.transpose(2, 0, 1), {}, ValueError, "transpose"),
    (RGB[:0], {}, ValueError, "height"), (RGB[:, :0], {}, ValueError, "width"),
    (np.broadcast_to(GREY[0, 0], (10**6, 10**6)), {}, ValueError, "65500"),
    (Image.new("RGBA", (0, 0)), {}, ValueError, "empty"),
    (Image.new("F", (1, 1)), {}, ValueError, "mode F"),
    (Image.fromarray(RGB), {"colorspace": "BGR"}, ValueError, "mode RGB"),
    (RGB, {"colorspace": "RGBA"}, ValueError, "4 channels"),
    (GREY, {"colorspace": "NV12"}, ValueError, "Encoder"),
    (Image.new("CMYK", (1, 1)), {"colorsubsampling": "Gray"}, ValueError, "colour space"),
    (RGB, {"optimise": True}, TypeError, "'optimise' is unknown.*optimize"),
    (RGB, {"matrix": "bt709"}, TypeError, "'matrix' is unknown"),
    (RGB, {"subsampling": 0, "colorsubsampling": "420"}, ValueError, "both"),
    (RGB, {"qtables": [[1] * 64], "compact": True}, ValueError, "compact.*qtables"),
    (RGB, {"max_size": 10}, ValueError, r"smallest has \d+ bytes")])
def test_a_wrong_image_is_named(image, keywords, error, cause):
    with pytest.raises(error, match=cause) as caught:
        encode(image, **keywords)
    assert not re.search("EXACTDCT_|exactdct_|sample_", str(caught.value))  # C's names


@pytest.mark.parametrize("name, of_wrong_type, out_of_range", [
    ("quality", [75.0, "75", None, True], [0, 101, 2**70]), ("precision", ["8"], [10, 16]),
    ("colorspace", [None, 1], ["HSV", "\0"]), ("colorsubsampling", [420], ["410"]),
    ("progressive", ["no", None], []), ("max_size", [1e5], [0, -1, 2**64]),
    ("threads", [None], [-1, 2**31]), ("exif", ["text", 5], [bytes(65528)]),
    ("comment", [5], [bytes(65534)]), ("icc_profile", ["sRGB"], []),
    ("background", ["red", 0, (0.5, 0, 0)], [(0, 0), (0, 0, 256)]),
    ("subsampling", [1.0], [3, "4:4:0", "keep"]), ("restart_marker_rows", [None], [-1, 65536]),
    ("qtables", ["web_low", [[1.0] * 64]], [[], [1] * 64, [[0] * 64], [[1] * 63], {1: [1] * 64}]),
    ("dpi", ["72", (1, 2, 3)], [0, (0, 72), float("nan"), 10**400])])
def test_a_wrong_keyword_is_named(name, of_wrong_type, out_of_range):
    for values, error in (of_wrong_type, TypeError), (out_of_range, ValueError):
        for value in values:
            with pytest.raises(error, match=name):
                encode(RGB, **{name: value})
