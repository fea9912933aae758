"""encode_many(): its files in their order, and errors that name a picture."""

import io

import numpy as np
import pytest
from PIL import Image

from exactdct import encode, encode_many
from references import OnlyDlpack, oracle, photograph

RGB = photograph()
BATCH = np.stack([np.roll(RGB, 9 * i, 1) for i in range(5)])


@pytest.mark.parametrize("threads", [0, 1, 2, 99])
def test_mixed_pictures_give_the_oracles_files(threads):
    arrays = [RGB, RGB, RGB[..., 1].copy(), RGB[:1, :1], RGB[::-1, 5:], np.asfortranarray(RGB),
              photograph(45, 83), photograph(700, 500)]
    images = [*arrays, Image.fromarray(RGB), np.dstack([RGB, np.full((45, 83), 255, np.uint8)])]
    files = [oracle(array, "-quality", 90, "-optimize") for array in [*arrays, RGB, RGB]]
    assert encode_many(images * 3, 90, optimize=True, threads=threads) == files * 3


def test_an_array_of_pictures():
    files = [oracle(rgb) for rgb in BATCH]
    channels_first = BATCH.transpose(0, 3, 1, 2).copy()
    for batch in BATCH, tuple(BATCH), OnlyDlpack(BATCH), channels_first.transpose(0, 2, 3, 1):
        assert encode_many(batch) == files
    assert encode_many(BATCH[..., ::-1].copy(), colorspace="BGR") == files
    greys = [oracle(rgb[..., 0]) for rgb in BATCH]
    assert encode_many(BATCH[..., 0].copy()) == encode_many(BATCH[..., :1]) == greys
    assert encode_many([]) == encode_many(BATCH[:0]) == []


@pytest.mark.parametrize("keywords", [
    {"web": True, "quality": 95}, {"max_size": 1200}, {"qtables": [range(1, 65)], "comment": "x"}])
def test_an_encoder_that_is_used_again_forgets_the_last_picture(keywords):
    assert encode_many(BATCH, threads=1, **keywords) == [encode(rgb, **keywords) for rgb in BATCH]


@pytest.mark.parametrize("wrong, keywords, error, cause", [
    (None, {}, TypeError, "NoneType"), (RGB / 2, {}, TypeError, "float64"),
    (RGB[:0], {}, ValueError, "height"), (RGB[0, 0], {}, ValueError, "shape"),
    (np.zeros((1, 65501), np.uint8), {}, ValueError, "width"),
    (np.zeros((8, 8, 4), np.uint8), {}, ValueError, "transparent"),
    (Image.open(io.BytesIO(oracle(RGB)[:-20])), {}, OSError, "truncated"),
    (photograph(900, 900), {"max_size": 1500}, ValueError, r"smallest has \d{4,} bytes")])
def test_an_error_names_the_first_wrong_picture(wrong, keywords, error, cause):
    with pytest.raises(error, match=rf"^images\[7\]: .*{cause}"):
        encode_many([RGB] * 7 + [wrong, RGB, wrong], threads=2, **keywords)


@pytest.mark.parametrize("images, error", [
    (RGB, ValueError), (RGB[..., 0], ValueError), (Image.fromarray(RGB), TypeError),
    (iter([RGB]), TypeError), ("a.png", TypeError), (None, TypeError)])
def test_one_image_is_not_taken_for_many(images, error):
    with pytest.raises(error, match="images must be"):
        encode_many(images)
