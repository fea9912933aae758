"""What docs/size.md says of the pictures that -web makes."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from support import encode, opened, pnm, tool, whole_photo

COLOUR = np.asarray(Image.fromarray(whole_photo()).reduce(4))  # as a page would show it
GREY = np.asarray(Image.fromarray(COLOUR).convert("L"))
in_colour_and_grey = pytest.mark.parametrize("pixels", [COLOUR, GREY], ids=["colour", "grey"])


def psnr(file, pixels):
    return 10 * np.log10(255**2 / np.mean((np.asarray(opened(file), float) - pixels) ** 2))


@in_colour_and_grey
def test_size_rises_with_every_quality(pixels):
    picture = pnm(pixels)
    sizes = [len(encode(picture, "-web", "-quality", quality)) for quality in range(1, 101)]
    assert sizes == sorted(set(sizes))


@in_colour_and_grey
@pytest.mark.parametrize("quality", [20, 50, 75, 81, 82, 90])
def test_a_quality_is_about_as_good_as_cjpegs_and_smaller(pixels, quality):
    theirs = tool("cjpeg", "-baseline", "-optimize", "-quality", quality, data=pnm(pixels))
    ours = encode(pnm(pixels), "-web", "-quality", quality)
    most = 2.75 if quality >= 82 else 1.75  # from there on, only we keep all the chroma
    assert -0.5 < psnr(ours, pixels) - psnr(theirs, pixels) < most
    assert len(ours) < len(theirs)


@pytest.mark.parametrize("pixels, quality", [(COLOUR, 75), (COLOUR, 90), (GREY, 75)])
def test_ffmpeg_and_pillow_show_the_same_picture(pixels, quality):
    jpeg = encode(pnm(pixels), "-web", "-quality", quality)
    shown = tool("ffmpeg", "-v", "error", "-xerror", "-i", "-", "-f", "image2pipe", "-c:v",
                 "ppm" if pixels.ndim == 3 else "pgm", "-", data=jpeg)
    assert psnr(shown, np.asarray(opened(jpeg))) > 35  # FFmpeg has its own way to enlarge chroma
    assert psnr(jpeg, pixels) > 30


def extremes():
    """The signs of each coefficient's weights, in black and white, and then their opposites."""
    weights = np.cos(np.outer(range(8), range(1, 16, 2)) * np.pi / 16).ravel()
    signs = np.outer(weights, weights) > 0
    signs[0, 0] = False  # the flat blocks need an edge to overshoot
    return np.hstack([signs, ~signs]).astype(np.uint8) * 255


@pytest.mark.parametrize("quality", [1, 50, 90, 95, 96, 100])
def test_extreme_patterns_come_back_in_libjpeg_and_ffmpeg(quality):
    pixels = extremes()
    jpeg = encode(pnm(pixels), "-web", "-quality", quality)
    views = [tool("djpeg", "-strict", "-dct", method, data=jpeg) for method in ["int", "float"]]
    views.append(tool("ffmpeg", "-v", "error", "-xerror", "-i", "-", "-f", "image2pipe", "-c:v",
                      "pgm", "-", data=jpeg))
    integer, *others = (np.asarray(opened(view), int) for view in views)
    assert all(np.abs(other - integer).max() <= 2 for other in others)
    assert np.mean((integer > 127) == (pixels > 127)) > (0.99 if quality == 1 else 0.9999)


def test_the_paper_round_black_text_stays_white():
    page = Image.new("L", (128, 32), 255)
    ImageDraw.Draw(page).text((3, 9), "Specks round letters", 0)
    pixels = np.asarray(page)

    def specks(jpeg):
        return np.sum(255 - np.asarray(opened(jpeg), int)[pixels == 255])

    web = encode(pnm(pixels), "-web")
    assert specks(web) < specks(encode(pnm(pixels), "-compact", "-size", len(web) * 6 // 5)) / 5


def test_libjpegs_fast_inverse_dct_does_not_overflow_on_black_text():
    page = Image.new("L", (400, 200), 255)
    for row in range(16):
        ImageDraw.Draw(page).text((3, 12 * row), "The fast transform has 16 bits. "[row:] * 3, 0)
    jpeg = encode(pnm(np.asarray(page)), "-web")
    fast, accurate = (np.asarray(opened(tool("djpeg", "-dct", method, data=jpeg)), int)
                      for method in ["fast", "int"])
    assert np.abs(fast - accurate).max() < 24
