#!/usr/bin/python3
"""Times encode_many() on small pictures against a loop of TurboJPEG's calls, and on two threads."""

import ctypes
import ctypes.util
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import exactdct
from timing import HEIGHT, WIDTH, check_alike, cpu_name, full_hd, make_parser, time_ratio

COUNT, SHORTEST, LONGEST = 1000, 40, 130
TJPF_RGB, TJSAMP_420, TJFLAG_NOREALLOC, TJFLAG_ACCURATEDCT = 0, 2, 1024, 4096


class TurboJpeg:
    """One handle and one buffer for all pictures, as a careful C program would have."""

    def __init__(self) -> None:
        self.library = ctypes.CDLL(ctypes.util.find_library("turbojpeg") or "libturbojpeg.so.0")
        self.library.tjInitCompress.restype = ctypes.c_void_p
        self.handle = ctypes.c_void_p(self.library.tjInitCompress())
        self.buffer, self.size = ctypes.create_string_buffer(2**20), ctypes.c_ulong()

    def arguments(self, rgb: Any) -> tuple[object, ...]:
        out = ctypes.byref(ctypes.c_void_p(ctypes.addressof(self.buffer)))
        return (self.handle, ctypes.c_void_p(rgb.ctypes.data), rgb.shape[1], 0, len(rgb), TJPF_RGB,
                out, ctypes.byref(self.size), TJSAMP_420, 75, TJFLAG_NOREALLOC | TJFLAG_ACCURATEDCT)

    def file(self, rgb: Any) -> bytes:
        if self.library.tjCompress2(*self.arguments(rgb)) != 0:
            sys.exit("tjCompress2 failed")
        return ctypes.string_at(self.buffer, self.size.value)

    def loop(self, function: str, pictures: list[Any]) -> Callable[[], object]:
        call, calls = self.library[function], [self.arguments(rgb) for rgb in pictures]
        return lambda: [call(*arguments) for arguments in calls]


def crops(rgb: Any) -> list[Any]:
    random = np.random.default_rng(1)
    sizes = random.integers(SHORTEST, LONGEST + 1, (COUNT, 2))
    corners = random.integers(0, (HEIGHT - LONGEST, WIDTH - LONGEST), (COUNT, 2))
    return [rgb[top:top + height, left:left + width].copy()
            for (top, left), (height, width) in zip(corners, sizes)]


def main() -> None:
    arguments = make_parser(__doc__).parse_args()
    rgb, pairs, turbo = full_hd(arguments.picture), max(arguments.pairs // 5, 1), TurboJpeg()
    small = crops(rgb)
    ours = partial(exactdct.encode_many, small, threads=1)
    check_alike("small pictures", ours(), [turbo.file(one) for one in small], small)
    # tjGetErrorCode only reads a field, so its loop is what ctypes adds to TurboJPEG's time.
    whole, overhead = (time_ratio(turbo.loop(function, small), ours, pairs)
                       for function in ("tjCompress2", "tjGetErrorCode"))
    print(f"Times as fast, on {cpu_name()}:")
    print(f"{whole - overhead:6.2f}  small pictures on one thread, against TurboJPEG")
    ratio = time_ratio(lambda: [exactdct.encode(one) for one in small], ours, pairs)
    print(f"{ratio:6.2f}  the same, against a loop of encode()")
    for name, pictures in ("small", small), ("1080p", [rgb.copy() for _ in range(8)]):
        one, two = (partial(exactdct.encode_many, pictures, threads=count) for count in (1, 2))
        if one() != two():
            sys.exit(f"{name} pictures: the files depend on the threads")
        ratio = time_ratio(one, two, pairs, time.perf_counter)
        print(f"{ratio:6.2f}  {name} pictures on two threads, against one, by the wall clock")


if __name__ == "__main__":
    main()
