"""A PNG gives the same JPEG as a PNM of the pixels that it should show."""

import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from support import (FLOWERS, PROFILE, assert_fails, assert_warns, encode, noise, opened,
                     over_white, photo, png_chunk, png_file, pnm, run, samples, saved, write)

GREY, RGB, PALETTE, GREY_ALPHA, RGB_ALPHA = 0, 2, 3, 4, 6
CHANNELS = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGB_ALPHA: 4}
DEPTHS = {GREY: [1, 2, 4, 8, 16], RGB: [8, 16], PALETTE: [1, 2, 4, 8], GREY_ALPHA: [8, 16],
          RGB_ALPHA: [8, 16]}
ADAM7 = [(0, 8, 0, 8), (0, 8, 4, 8), (4, 8, 0, 4), (0, 4, 2, 4), (2, 4, 0, 2), (0, 2, 1, 2),
         (1, 2, 0, 1)]
BEST = ["-quality", "100", "-sample", "1x1"]


def png(stored, depth, colour_type, interlaced=False, chunks=b""):
    raster = b""
    for top, down, left, across in ADAM7 if interlaced else [(0, 1, 0, 1)]:
        for row in stored[top::down, left::across]:
            bits = row.reshape(-1, 1) >> np.arange(depth)[::-1] & 1
            raster += b"\0" + np.packbits(bits).tobytes() if row.size else b""
    height, width = stored.shape[:2]
    return png_file(width, height, depth, colour_type, interlaced, raster, chunks)


def on_white(colours, alpha, most):
    shown = np.rint(255 * (colours / most * alpha / most + 1 - alpha / most))
    return pnm(shown if shown.shape[2] == 3 else shown[..., 0])


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize("colour_type, depth, keyed", [
    (colour_type, depth, keyed) for colour_type, depths in DEPTHS.items() for depth in depths
    for keyed in ([False, True] if colour_type < GREY_ALPHA else [False])])
def test_every_colour_type_and_depth(colour_type, depth, keyed, interlaced):
    most = 2 ** depth - 1
    stored = noise((13, 19, CHANNELS[colour_type]), most)
    colours, alpha, chunks = stored, most, b""
    if colour_type == PALETTE:
        palette, opacity = noise((most + 1, 3), seed=2), noise(most + 1, seed=3)
        colours, alpha, most = palette[stored[..., 0]], opacity[stored] if keyed else 255, 255
        chunks = png_chunk(b"PLTE", palette.astype("u1").tobytes())
        chunks += png_chunk(b"tRNS", opacity.astype("u1").tobytes()) if keyed else b""
    elif keyed:
        alpha = most * (stored != stored[0, 0]).any(axis=2, keepdims=True)
        chunks = png_chunk(b"tRNS", stored[0, 0].astype(">u2").tobytes())
    elif colour_type >= GREY_ALPHA:
        colours, alpha = stored[..., :-1], stored[..., -1:]
    data = png(stored, depth, colour_type, interlaced, chunks)
    assert encode(data, *BEST) == encode(on_white(colours, alpha, most), *BEST)
    assert samples(data, 12) == over_white(colours, most, alpha, most, 12)


@pytest.mark.parametrize("shape", [(1, 1, 3), (1, 9, 3), (9, 1, 3), (3, 2, 3)])
def test_interlacing_with_empty_passes(shape):
    assert encode(png(noise(shape), 8, RGB, True), *BEST) == encode(pnm(noise(shape)), *BEST)


def test_a_real_photograph_with_transparency():
    pixels = np.asarray(Image.open(FLOWERS / "flower_alpha.png"), float)
    expected = encode(on_white(pixels[..., :3], pixels[..., 3:], 255))
    assert opened(encode(b"", FLOWERS / "flower_alpha.png")).tobytes() == opened(expected).tobytes()


def test_icc_profile_and_exif_are_kept():
    exif = Image.Exif()
    exif[0x112] = 6  # orientation
    picture = opened(encode(saved(photo(), "PNG", icc_profile=PROFILE, exif=exif)))
    assert picture.info["icc_profile"] == PROFILE
    assert picture.getexif()[0x112] == 6


def test_a_key_before_a_suggested_palette():
    pixels = np.full((8, 8, 3), [200, 100, 50])
    chunks = png_chunk(b"tRNS", bytes(6)) + png_chunk(b"PLTE", bytes(3))
    assert samples(png(pixels * 257, 16, RGB, chunks=chunks)) == pixels.ravel().tolist()


def test_a_colour_profile_stays_out_of_a_grey_jpeg():
    expected = encode(pnm(photo()), "-grayscale")
    assert_warns(saved(photo(), "PNG", icc_profile=PROFILE), expected, "ICC", "-grayscale")


@pytest.mark.parametrize("chunk, word", [
    (png_chunk(b"acTL", struct.pack(">II", 2, 0)), "animated"),
    (png_chunk(b"iCCP", b"p\0\0" + zlib.compress(noise(200).astype("u1").tobytes())), "iCCP"),
], ids=["animation", "profile"])
def test_what_is_left_out_is_mentioned(chunk, word):
    assert_warns(png(photo(), 8, RGB, chunks=chunk), encode(pnm(photo())), word)


def test_faults_in_unused_chunks_do_not_matter():
    data = png(photo(), 8, RGB, chunks=png_chunk(b"sBIT", b"x") + png_chunk(b"tIME", b""))
    assert encode(data, "-strict") == encode(pnm(photo()))


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize("size", [6, 20, 60, -30, -13])
def test_truncated(size, interlaced):
    assert_fails(run(data=png(photo(), 8, RGB, interlaced)[:size]), "standard input", "truncated")


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize("size", [-12, -9, -5, -1])
def test_only_the_end_is_missing(size, interlaced):
    data = png(photo(), 8, RGB, interlaced)[:size]
    assert encode(data) == encode(b"", write("a.png", data)) == encode(pnm(photo()))


def test_a_cut_between_data_chunks():
    data = saved(photo(400, 400), "PNG")
    assert data.count(b"IDAT") > 1
    assert_fails(run(data=data[:data.rindex(b"IDAT") - 4]), "truncated")


def test_damaged():
    data = bytearray(png(photo(), 8, RGB))
    data[len(data) // 2] ^= 1
    assert_fails(run(data=data), "standard input", "bad PNG")
    assert_fails(run(data=png_file(9, 9, 8, GREY, 0, bytes(80))), "Not enough image data")


def around(*chunks):
    """A grey PNG with the size of RASTER."""
    return png_file(300, 300, 8, GREY, 0, b"")[:33] + b"".join(chunks) + png_chunk(b"IEND", b"")


def idat(data):
    return png_chunk(b"IDAT", data)


GREYS = noise((300, 300))
RASTER = np.insert(GREYS, 0, 0, axis=1).astype("u1").tobytes()
STREAM = zlib.compress(RASTER)
TIME = png_chunk(b"tIME", bytes(7))
WRONG_CRC = idat(b"x")[:-4] + bytes(4)


@pytest.mark.parametrize("chunks, words", [
    ([idat(STREAM)[:-4] + bytes(4)], "IDAT: CRC error"),
    ([idat(STREAM[:50000])[:-4] + bytes(4), idat(STREAM[50000:])], "IDAT: CRC error"),
    ([idat(STREAM), WRONG_CRC], "IDAT: CRC error"),
    ([idat(STREAM), TIME, WRONG_CRC], "IDAT: CRC error"),
    ([idat(STREAM), around()[8:33]], "IHDR: out of place"),
    ([idat(STREAM[:-4] + bytes(4))], "incorrect data check"),
    ([idat(STREAM[:50000]), TIME, idat(STREAM[50000:])], "Not enough image data"),
    ([idat(zlib.compress(RASTER[:-301] + b"\5" + RASTER[-300:]))], "bad adaptive filter value"),
], ids=range(8))
def test_a_fault_after_many_good_rows(chunks, words):
    assert_fails(run("-outfile", "a.jpg", data=around(*chunks)), "bad PNG", words)
    assert_fails(run("-outfile", "a.jpg", write("a.png", around(*chunks))), "bad PNG", words)


@pytest.mark.parametrize("stream, word", [(STREAM + b"x", "Extra compressed data"),
                                          (zlib.compress(RASTER + b"x"), "Too much image data")],
                         ids=["after the stream", "in the stream"])
def test_data_after_the_last_row(stream, word):
    result = run(data=around(idat(stream)))
    assert (result.returncode, result.stdout) == (0, encode(pnm(GREYS)))
    assert word.encode() in result.stderr


def test_empty_data_chunks():
    data = around(idat(b""), idat(STREAM[:1]), idat(b""), idat(STREAM[1:]), idat(b""), TIME)
    assert encode(data, "-strict") == encode(pnm(GREYS))
