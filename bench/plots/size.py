#!/usr/bin/python3
"""Measures bytes against quality for -compact, -web and cjpeg, and draws the curves."""

import argparse
import math
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean, median

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter
from PIL import Image, UnidentifiedImageError

CJPEG_QUALITIES = (50, 60, 70, 80, 90)
OUR_QUALITIES = (10, 20, 30, 40, 50, 60, 70, 80, 85, 90, 95)  # wider, to enclose cjpeg's scores
PSNR, BUTTERAUGLI = METRICS = ("RGB PSNR", "Butteraugli 3-norm")
CJPEG, COMPACT, WEB = "cjpeg -optimize", "-compact -optimize", "-web"
COLUMNS = [(mode, metric) for mode in (COMPACT, WEB) for metric in METRICS]


class Unsuitable(Exception):
    """A picture on which the encoders cannot be compared."""


@dataclass
class Point:
    bits_per_pixel: float
    scores: dict[str, float]


Curve = dict[int, Point]  # by quality


@dataclass
class Result:
    name: str
    curves: dict[str, Curve]  # by encoder
    savings: list[float]  # in per cent, by COLUMNS


def run(*command: str | Path) -> bytes:
    done = subprocess.run(command, capture_output=True)
    if done.returncode != 0:
        raise OSError(f"{command[0]} failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def load(path: Path) -> Image.Image:
    """Only the samples: profiles and alpha would reach the tools in different ways."""
    try:
        with Image.open(path) as picture:
            if picture.mode[0] in "IF":
                raise Unsuitable("its grey samples have more than 8 bits")
            if min(picture.size) < 8:
                raise Unsuitable("Butteraugli needs at least 8×8 pixels")
            return picture.convert("L" if picture.mode in ("1", "L", "LA") else "RGB")
    except UnidentifiedImageError:
        raise Unsuitable("not a picture that Pillow reads") from None
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise Unsuitable(error) from None


def measure(picture: Image.Image, encoder: list[str], qualities: tuple[int, ...]) -> Curve:
    curve = {}
    with tempfile.TemporaryDirectory() as folder:
        original, jpeg, decoded = (Path(folder, name) for name in ("a.pnm", "b.jpg", "b.pnm"))
        picture.save(original, "PPM")
        for quality in qualities:
            run(*encoder, "-quality", str(quality), "-outfile", jpeg, original)
            run("djpeg", "-outfile", decoded, jpeg)
            with Image.open(decoded) as copy:
                error = float(np.mean((np.asarray(picture, float) - np.asarray(copy)) ** 2))
            if error == 0:
                raise Unsuitable(f"quality {quality} loses nothing")
            report = run("butteraugli_main", original, decoded, "--pnorm", "3")
            norm = re.search(rb"3-norm: (\S+)", report)
            if not norm:
                raise OSError("butteraugli_main printed no 3-norm")
            curve[quality] = Point(
                8 * jpeg.stat().st_size / (picture.width * picture.height),
                {PSNR: 10 * math.log10(255**2 / error), BUTTERAUGLI: float(norm[1])})
    return curve


def saving(cjpeg: Curve, ours: Curve, metric: str) -> float:
    """The mean over cjpeg's files of the bytes saved at the same score, in per cent."""
    def level(point: Point) -> float:  # roughly linear in the logarithm of the size
        return point.scores[metric] if metric == PSNR else -math.log(point.scores[metric])

    levels, logs = zip(*sorted((level(p), math.log(p.bits_per_pixel)) for p in ours.values()))
    ratios = []
    for quality, point in cjpeg.items():
        if not levels[0] <= level(point) <= levels[-1]:
            raise Unsuitable(f"cjpeg's {metric} at quality {quality} is off our curve")
        ratios.append(math.exp(np.interp(level(point), levels, logs)) / point.bits_per_pixel)
    return 100 * (1 - fmean(ratios))


def compare(path: Path, exactjpeg: str, sample: str | None) -> Result:
    picture = load(path)
    switches = ["-sample", sample] if sample and picture.mode != "L" else []
    curves = {CJPEG: measure(picture, [*CJPEG.split(), *switches], CJPEG_QUALITIES)}
    for mode in (COMPACT, WEB):
        curves[mode] = measure(picture, [exactjpeg, *mode.split(), *switches], OUR_QUALITIES)
    savings = [saving(curves[CJPEG], curves[mode], metric) for mode, metric in COLUMNS]
    return Result(path.name, curves, savings)


def draw(results: list[Result]) -> Figure:
    figure = Figure(figsize=(9, 4), layout="constrained")
    label_offsets = {CJPEG: (5, -10), WEB: (-13, 4)}
    for axes, metric in zip(figure.subplots(1, 2), METRICS):
        for encoder in (CJPEG, COMPACT, WEB):
            curves = [result.curves[encoder] for result in results]
            qualities = [quality for quality in curves[0] if quality >= 30]
            sizes = [geometric_mean(c[q].bits_per_pixel for c in curves) for q in qualities]
            scores = [fmean(c[q].scores[metric] for c in curves) for q in qualities]
            axes.plot(sizes, scores, "o-", markersize=4, label=encoder)
            for quality, place in zip(qualities, zip(sizes, scores)):
                if quality in (50, 70, 90) and encoder in label_offsets:
                    axes.annotate(str(quality), place, label_offsets[encoder],
                                  textcoords="offset points", size=8)
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_xlabel("bits a pixel")
        axes.set_ylabel(f"{metric}, dB" if metric == PSNR else metric)
        axes.yaxis.set_inverted(metric == BUTTERAUGLI)
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].legend(frameon=False)
    figure.suptitle(f"Means over the pictures ({len(results)}); higher is better; "
                    "points are marked with -quality", fontsize=11)
    return figure


def print_row(name: str, savings: list[float]) -> None:
    print(f"| {name} |", *(f"{value:.1f} % |" for value in savings), flush=True)


def report(folder: Path, exactjpeg: str, sample: str | None) -> list[Result]:
    paths = sorted(path for path in folder.iterdir() if path.is_file())
    print("| bytes saved at equal |", *(f"{metric}, {mode} |" for mode, metric in COLUMNS))
    print("|---|" + "--:|" * len(COLUMNS))
    results = []
    for path in paths:
        try:
            results.append(compare(path, exactjpeg, sample))
            print_row(path.name, results[-1].savings)
        except Unsuitable as reason:
            print(f"size.py: left out {path}: {reason}", file=sys.stderr)
    if not results:
        sys.exit(f"size.py: {folder} has no picture to measure")
    columns = list(zip(*(result.savings for result in results)))
    print_row("**mean**", [fmean(column) for column in columns])
    print_row("**median**", [median(column) for column in columns])
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of pictures, best never compressed with loss")
    parser.add_argument("plot", nargs="?", help="the picture to write")
    parser.add_argument("--exactjpeg", default="build/bin/exactjpeg", help="default: %(default)s")
    parser.add_argument("--sample", metavar="HxV",
                        help="for every encoder; default: 2x2, but -web chooses by the quality")
    arguments = parser.parse_args()
    try:
        results = report(arguments.folder, arguments.exactjpeg, arguments.sample)
        if arguments.plot:
            draw(results).savefig(arguments.plot, dpi=100)
    except (OSError, ValueError) as error:
        sys.exit(f"size.py: {error}")


if __name__ == "__main__":
    main()
