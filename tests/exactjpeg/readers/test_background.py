"""-background."""

import struct
import zlib

import numpy as np
import pytest

from support import (PROFILE, assert_fails, assert_warns, bmp_file, encode, noise, png_chunk,
                     png_file, pnm, run, saved, with_chunks)

COLOURS = {"white": [255] * 3, "Black": [0] * 3, "#12aB9f": [18, 171, 159], "#808080": [128] * 3}


def png(pixels, most):
    stored = pixels.astype(">u2" if most > 255 else "u1")
    raster = b"".join(b"\0" + row.tobytes() for row in stored)
    return png_file(9, 7, 8 * stored.itemsize, 6 if pixels.shape[2] == 4 else 4, 0, raster)


def pam(pixels, most):
    return (b"P7\nWIDTH 9\nHEIGHT 7\nDEPTH %d\nMAXVAL %d\nENDHDR\n" % (pixels.shape[2], most)
            + pixels.astype(">u2" if most > 255 else "u1").tobytes())


def bmp(pixels, most):
    masks = struct.pack("<IIII", *(most << shift for shift in [0, 8, 16, 24]))
    return bmp_file(9, -7, 32, pixels.astype("u1").tobytes(), 3, 56, masks)


@pytest.mark.parametrize("colour", COLOURS)
@pytest.mark.parametrize("make, samples, most, depth", [
    (png, 4, 255, 8), (png, 2, 255, 8), (png, 4, 65535, 12), (png, 2, 65535, 8), (pam, 4, 1000, 8),
    (pam, 2, 7, 12), (bmp, 4, 255, 8)])
def test_each_sample_is_blended_and_rounded_once(make, samples, most, depth, colour):
    pixels, top = noise((7, 9, samples), most), 2 ** depth - 1
    alpha, whole = pixels[..., -1:], 255 * most * most
    light = 255 * pixels[..., :-1] * alpha + np.array(COLOURS[colour]) * most * (most - alpha)
    levels = (2 * light * top + whole) // (2 * whole)
    stays_grey = samples == 2 and len(set(COLOURS[colour])) == 1
    switches = ["-quality", 100, "-sample", "1x1", "-precision", depth]
    assert (encode(make(pixels, most), "-bac", colour, *switches)
            == encode(pnm(levels[..., 0] if stays_grey else levels, top), *switches))


def test_a_transparent_palette_entry():
    logo = saved(np.full((8, 8), 255, "u1"), "PNG", "P", transparency=255)
    assert encode(logo, "-background", "black") == encode(pnm(np.zeros((8, 8, 3))))


def test_a_grey_profile_cannot_describe_a_coloured_background():
    clear = png(noise((7, 9, 2)), 255)
    profile = png_chunk(b"iCCP", b"p\0\0" + zlib.compress(PROFILE[:16] + b"GRAY" + PROFILE[20:]))
    red = ["-background", "#ff0000"]
    assert_warns(with_chunks(clear, profile), encode(clear, *red), "grey ICC profile", *red)


@pytest.mark.parametrize("colour", ["red", "#fff", "ffffff", "#12345g", "#-12345", "#1234567"])
def test_other_colours_are_refused(colour):
    assert_fails(run("-background", colour), colour, "#rrggbb")
