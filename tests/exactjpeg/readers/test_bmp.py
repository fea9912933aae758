"""BMP input."""

import struct

import numpy as np
import pytest

from support import (PROFILE, assert_fails, assert_warns, bmp_file, encode, noise, opened,
                     over_white, photo, pnm, run, samples, saved, tool, write)

PALETTE = noise((256, 3), seed=2)
PIXELS = noise((5, 7, 3))
PLAIN = encode(pnm(PIXELS))


def raster(values, bits):
    """Padded rows, from the bottom up."""
    rows = [np.packbits(row[:, None] >> np.arange(bits)[::-1] & 1).tobytes() if bits <= 8 else
            b"".join(int(value).to_bytes(bits // 8, "little") for value in row) for row in values]
    return b"".join(row + bytes(-len(row) % 4) for row in reversed(rows))


def table(count, entry_size=4):
    return np.pad(PALETTE[:count, ::-1], [(0, 0), (0, entry_size - 3)]).astype("u1").tobytes()


def true_colour(bits=24, fourth=0, **options):
    return bmp_file(7, 5, bits, raster(PIXELS @ [1 << 16, 1 << 8, 1] + (fourth << 24), bits),
                    **options)


def run_length(bits, width, height, codes):
    return bmp_file(width, height, bits, bytes(codes), 1 if bits == 8 else 2, table=table(16))


@pytest.mark.parametrize("size", [12, 16, 40, 52, 56, 64, 108, 124])
def test_every_header(size):
    indices = noise((5, 7), 15)
    bmp = bmp_file(7, 5, 4, raster(indices, 4), size=size, table=table(16, 3 if size == 12 else 4))
    assert encode(bmp) == encode(pnm(PALETTE[indices]))
    assert encode(true_colour(size=size)) == PLAIN


@pytest.mark.parametrize("bits, colours", [(1, 2), (2, 4), (4, 16), (4, 3), (8, 256), (8, 100)])
def test_palettes(bits, colours):
    indices = noise((5, 37), colours - 1)
    bmp = bmp_file(37, 5, bits, raster(indices, bits), table=table(colours))
    assert samples(bmp) == PALETTE[indices].ravel().tolist()


def test_top_down():
    assert encode(bmp_file(7, -5, 24, raster(PIXELS[::-1] @ [1 << 16, 1 << 8, 1], 24))) == PLAIN


@pytest.mark.parametrize("depth", [8, 12])
@pytest.mark.parametrize("bits, compression, size, masks", [
    (16, 0, 40, [0x7c00, 0x3e0, 0x1f]), (16, 3, 40, [0xf800, 0x7e0, 0x1f]),
    (16, 6, 40, [0xf00, 0xf0, 0xf, 0xf000]), (32, 3, 52, [0x3ff00000, 0xffc00, 0x3ff]),
    (32, 3, 124, [0xff000000, 0xff0000, 0xff00, 0xff]),
    (32, 0, 108, [0xff0000, 0xff00, 0xff, 0xff000000]),
])
def test_bit_fields(bits, compression, size, masks, depth):
    values = noise((5, 7), 2 ** bits - 1) & sum(masks)
    fields = struct.pack(f"<{len(masks)}I", *masks)
    bmp = bmp_file(7, 5, bits, raster(values, bits), compression, size, rest=fields,
                   table=fields if size == 40 and compression else b"")
    channels = [((values & mask) // (mask & -mask), mask // (mask & -mask)) for mask in masks]
    alpha = channels[3] if len(masks) == 4 else (1, 1)
    expected = [over_white(*channel, *alpha, depth) for channel in channels[:3]]
    assert samples(bmp, depth) == np.transpose(expected).ravel().tolist()


def test_a_fourth_byte_that_is_not_alpha():
    masks = struct.pack("<4I", 0xff0000, 0xff00, 0xff, 0xff000000)
    assert encode(true_colour(32)) == encode(true_colour(32, 255)) == PLAIN
    assert encode(true_colour(32, compression=3, size=124, rest=masks)) == PLAIN
    assert_warns(true_colour(32, noise((5, 7))), PLAIN, "alpha")


@pytest.mark.parametrize("bits, codes, rows", [
    (8, [2, 7, 0, 3, 1, 2, 3, 0, 0, 0, 8, 4, 0, 0, 0, 1], [[7, 7, 1, 2, 3], [4] * 5]),
    (8, [1, 9, 0, 2, 2, 2, 1, 5, 0, 1], [[9, 0, 0, 0, 0], [0] * 5, [0, 0, 0, 5, 0], [0] * 5]),
    (8, [5, 1], [[1] * 5]),
    (4, [5, 0x12, 0, 0, 0, 5, 0x34, 0x56, 0x70, 0, 0, 1], [[1, 2, 1, 2, 1], [3, 4, 5, 6, 7]]),
], ids=["runs", "jump", "no end", "4 bits"])
def test_run_lengths(bits, codes, rows):
    bmp = run_length(bits, 5, len(rows), codes)
    assert encode(bmp, "-strict") == encode(pnm(PALETTE[np.array(rows[::-1])]))


@pytest.mark.parametrize("mode", ["RGB", "P", "L", "1"])
def test_as_pillow_writes_it(mode):
    bmp = saved(photo(301, 200), "BMP", mode, dpi=(0, 0))
    expected = encode(pnm(np.asarray(opened(bmp).convert("L" if mode in ["L", "1"] else "RGB"))))
    assert encode(bmp) == encode(b"", write("a.bmp", bmp)) == expected


@pytest.mark.parametrize("kind", ["-os2", "-windows"])
def test_as_netpbm_writes_it_and_cjpeg_reads_it(kind):
    bmp = tool("ppmtobmp", "-quiet", kind, "-bpp", 8, data=pnm(PIXELS))
    assert encode(bmp, "-dct", "int") == tool("cjpeg", data=bmp)


def test_density():
    assert opened(encode(true_colour(dots=11811))).info["dpi"] == (300, 300)


@pytest.mark.parametrize("early", [False, True])
def test_profiles(early):
    def bmp(kind, profile):
        place = struct.pack("<II", 124 if early else 124 + 5 * 24, len(profile))
        rest = bytes(16) + kind[::-1] + bytes(52) + place
        return (true_colour(size=124, rest=rest, table=profile) if early else
                true_colour(size=124, rest=rest) + profile)

    assert opened(encode(bmp(b"MBED", PROFILE))).tobytes() == opened(PLAIN).tobytes()
    assert opened(encode(bmp(b"MBED", PROFILE))).info["icc_profile"] == PROFILE
    assert encode(bmp(b"sRGB", b"")) == PLAIN
    assert_warns(bmp(b"LINK", b"a.icc\0"), PLAIN, "another file")
    assert_warns(bmp(b"MBED", b"junk"), PLAIN, "colour space")


def test_other_data_is_named_and_padding_is_not():
    assert encode(true_colour(table=bytes(2000)) + bytes(2)) == encode(true_colour()[:-3]) == PLAIN
    assert_warns(true_colour() + b"more", PLAIN, "more data")
    assert_warns(true_colour(table=b"x" * 2000), PLAIN, "more data")
    assert_warns(true_colour() * 2, PLAIN, "more pictures")


@pytest.mark.parametrize("bmp, word", [
    (b"BM", "truncated"), (true_colour()[:30], "truncated"), (true_colour()[:-4], "truncated"),
    (b"BM" + bytes(99), "header"), (bmp_file(0, 1, 24, b""), "of 0"),
    (bmp_file(-1, 1, 24, b""), "65500"), (bmp_file(1, 1, 0, b"x", 5), "compression 5"),
    (bmp_file(1, 1, 8, b"\3\0\0\0", table=table(3)), "palette"),
    (bmp_file(1, 1, 16, bytes(4), 3, table=struct.pack("<3I", 5, 2, 8)), "mask"),
    (run_length(8, 5, 2, [5, 1, 0, 0, 2, 1]), "truncated"), (run_length(8, 5, 1, [9, 1]), "run"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_files(bmp, word):
    assert_fails(run(data=bmp), "standard input", word)
    assert_fails(run(write("bad.bmp", bmp)), "bad.bmp", word)


def test_a_grey_palette_gives_grey_as_in_cjpeg():
    bmp = saved(photo(), "BMP", "L", dpi=(0, 0))
    assert opened(encode(bmp)).mode == "L"
    assert encode(bmp, "-dct", "int") == tool("cjpeg", data=bmp)
