"""What docs/size.md says of the pictures that -web makes."""

import numpy as np
import pytest
from PIL import Image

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
