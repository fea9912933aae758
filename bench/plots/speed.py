#!/usr/bin/python3
"""Draws speed against misrounded coefficients, from the JSON of exactdct-speed."""

import argparse
import json
import statistics
import sys
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

SECTION = "photograph, quality 75"
PEER = "libjpeg-turbo islow"
STYLES = {"avx512": ("tab:blue", "o"), "avx2": ("tab:green", "s"), "sse4": ("tab:orange", "D"),
          "neon": ("tab:purple", "v"), "libjpeg-turbo": ("black", "^")}


class Point(NamedTuple):
    misrounded: float  # in a million coefficients
    nanoseconds: float


def read_points(path: Path) -> dict[str, Point]:
    runs = defaultdict(list)
    for run in json.loads(path.read_text())["benchmarks"]:
        section, name = run["name"].split("/")[:2]
        if section == SECTION and run["run_type"] == "iteration" and "misrounded" in run:
            runs[name].append(Point(1e6 * run["misrounded"], run["real_time"] / run["blocks"]))
    return {name: Point(points[0].misrounded, statistics.median(p.nanoseconds for p in points))
            for name, points in runs.items()}


def draw(points: dict[str, Point]) -> Figure:
    figure = Figure(figsize=(8.5, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.axhline(1, color="grey", linewidth=0.8, linestyle="--")
    for family, (colour, marker) in STYLES.items():
        members = {name.split()[1]: (point.misrounded, points[PEER].nanoseconds / point.nanoseconds)
                   for name, point in points.items() if name.split()[0] == family}
        if members:
            axes.scatter(*zip(*members.values()), color=colour, marker=marker, zorder=2,
                         label=family if family in PEER else f"exactdct, {family}")
        for method, place in members.items():
            left = method == "ef437"  # ef12 is close by on its right
            axes.annotate(method, place, xytext=(-7 if left else 7, 2), textcoords="offset points",
                          ha="right" if left else "left", fontsize=9, color=colour,
                          bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5})
    axes.set_xscale("symlog", linthresh=10, linscale=0.7)
    axes.set(xlim=(-2, 4e4), ylim=(0, None), title=f"DCT and quantiser: 1080p {SECTION}",
             xlabel="misrounded coefficients in a million", ylabel=f"times faster than {PEER}")
    axes.legend(loc="upper right")
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("json", type=Path, help="written by exactdct-speed --benchmark_out=FILE")
    parser.add_argument("picture", help="the file to write")
    arguments = parser.parse_args()
    try:
        points = read_points(arguments.json)
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"speed.py: cannot read {arguments.json}: {error}")
    if PEER not in points:
        sys.exit(f"speed.py: {arguments.json} has no run of {SECTION}/{PEER}")
    draw(points).savefig(arguments.picture, dpi=100)


if __name__ == "__main__":
    main()
