"""encode(): its files, the layouts that it takes, and its errors."""

import io
import tracemalloc

import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided
from PIL import Image

from exactdct import encode
from references import exactjpeg, oracle, photograph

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
    ({"colorsubsampling": "411"}, "-sample 4x1"), ({"colorsubsampling": "Gray"}, "-grayscale")])
def test_files_are_the_oracles(keywords, switches):
    file = encode(RGB, **keywords)
    assert type(file) is bytes and file == oracle(RGB, *switches.split())


@pytest.mark.parametrize("array, keywords, switches", [
    (RGB, {"compact": True}, "-compact"), (RGB, {"web": True}, "-web"),
    (RGB, {"max_size": 1500}, "-size 1500"), (DEEP, {"precision": 12}, "-precision 12"),
    (DEEP.astype(">u2"), {"precision": 12}, "-precision 12")])
def test_our_own_settings_are_the_programs(array, keywords, switches):
    assert encode(array, **keywords) == exactjpeg(array, *switches.split())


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


def test_pillows_modes():
    image = Image.fromarray(RGB)
    for mode in "RGB", "RGBA", "RGBX", "P", "PA", "L", "LA", "1":
        converted = (image.convert("P") if mode == "PA" else image).convert(mode)
        plain = converted.convert("L" if mode in ("L", "LA", "1") else "RGB")
        assert encode(converted) == oracle(np.asarray(plain)), mode
    for mode in "CMYK", "YCbCr":
        decoded = Image.open(io.BytesIO(encode(image.convert(mode), 100)))
        assert np.abs(np.asarray(decoded.convert("RGB"), int) - RGB).max() <= 5, mode
    deep = DEEP[..., 0].copy()
    assert encode(Image.fromarray(deep), precision=12) == exactjpeg(deep, "-precision", 12)


def test_real_alpha_is_not_dropped_in_silence():
    rgba = arranged(RGB, "RGBA")
    assert encode(rgba) == encode(rgba[..., [2, 1, 0, 3]], colorspace="BGR") == oracle(RGB)
    rgba[-1, -1, 3] = 254
    keyed, palette = Image.fromarray(RGB), Image.fromarray(RGB).convert("P")
    keyed.info["transparency"] = keyed.getpixel((0, 0))
    palette.info["transparency"] = palette.getpixel((0, 0))
    image = Image.fromarray(rgba)
    for transparent in rgba, image, image.convert("LA"), image.convert("RGBa"), keyed, palette:
        with pytest.raises(ValueError, match="transparent.*RGBX"):
            encode(transparent)
    with pytest.raises(ValueError, match="transparent"):
        encode(rgba[..., ::-1], colorspace="ABGR")
    assert {encode(one, colorspace="RGBX") for one in (rgba, image, keyed)} == {oracle(RGB)}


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
    for given in exif.tobytes(), exif.tobytes()[6:]:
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
    (RGB, {"max_size": 10}, ValueError, r"smallest has \d+ bytes")])
def test_a_wrong_image_is_named(image, keywords, error, cause):
    with pytest.raises(error, match=cause):
        encode(image, **keywords)


@pytest.mark.parametrize("name, of_wrong_type, out_of_range", [
    ("quality", [75.0, "75", None, True], [0, 101, 2**70]), ("precision", ["8"], [10, 16]),
    ("colorspace", [None, 1], ["HSV", "\0"]), ("colorsubsampling", [420], ["410"]),
    ("progressive", ["no", None], []), ("max_size", [1e5], [0, -1, 2**64]),
    ("threads", [None], [-1, 2**31]), ("exif", ["text", 5], [bytes(65528)]),
    ("comment", [5], [bytes(65534)]), ("icc_profile", ["sRGB"], []),
    ("dpi", ["72", (1, 2, 3)], [0, float("nan"), 10**400])])
def test_a_wrong_keyword_is_named(name, of_wrong_type, out_of_range):
    for values, error in (of_wrong_type, TypeError), (out_of_range, ValueError):
        for value in values:
            with pytest.raises(error, match=name):
                encode(RGB, **{name: value})
