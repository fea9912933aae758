"""What the benchmarks of the Python package share."""

import argparse
import io
import platform
import re
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

FLOWER = "/usr/share/libjxl-testdata/jxl/flower/flower.pnm"
WIDTH, HEIGHT = 1920, 1080


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("picture", nargs="?", default=FLOWER, help="its middle is used")
    parser.add_argument("--pairs", type=int, default=200)
    return parser


def full_hd(path: str) -> NDArray[np.uint8]:
    image = Image.open(path).convert("RGB")
    left, top = (image.width - WIDTH) // 2, (image.height - HEIGHT) // 2
    if min(left, top) < 0:
        return np.array(ImageOps.fit(image, (WIDTH, HEIGHT)))
    return np.array(image.crop((left, top, left + WIDTH, top + HEIGHT)))


def cpu_name() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.machine()


def check_alike(name: str, ours: list[bytes], theirs: list[bytes], pictures: list[Any]) -> None:
    """Exits unless our files are as large as the peer's within 2 %, and as near the pictures."""
    def error_of(files: list[bytes]) -> float:
        return sum(float(np.sum((np.asarray(Image.open(io.BytesIO(file)), float) - picture)**2))
                   for file, picture in zip(files, pictures, strict=True))

    if (abs(sum(map(len, theirs)) / sum(map(len, ours)) - 1) > 0.02
            or error_of(ours) > 1.01 * error_of(theirs)):
        sys.exit(f"{name}: our files and the peer's are not alike")


def time_ratio(call: Callable[[], object], base: Callable[[], object], pairs: int,
               clock: Callable[[], float] = time.thread_time) -> float:
    """The median over adjacent pairs, in alternating order, of one's time over the other's."""
    ratios = []
    for pair in range(pairs):
        times = {}
        for one in (call, base) if pair % 2 else (base, call):
            start = clock()
            one()
            times[one] = clock() - start
        ratios.append(times[call] / times[base])
    return statistics.median(ratios)
