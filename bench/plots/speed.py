#!/usr/bin/python3
"""Draws the headline ratios to libjpeg-turbo, from the JSON of exactdct-speed."""

import argparse
import json
import statistics
import sys
from collections import defaultdict
from pathlib import Path

from matplotlib.figure import Figure

SECTIONS = {
    "encode 1080p from planes": "encode from planes",
    "encode 1080p from RGB": "encode from RGB",
    "encode 1080p from RGB, optimised": "with optimised tables",
    "encode 1080p from RGB, progressive": "progressive",
    "photograph, quality 75": "DCT and quantiser alone",
}
ESTIMATOR = " shift-add"  # the default

Ratios = dict[str, dict[str, list[float]]]  # each pair's, by target and then by section


def read(path: Path) -> tuple[str, Ratios]:
    report = json.loads(path.read_text())
    ratios: Ratios = defaultdict(lambda: defaultdict(list))
    for run in report["benchmarks"]:
        section, name = run["name"].split("/")[:2]
        if section in SECTIONS and name.endswith(ESTIMATOR) and run["run_type"] == "iteration":
            ratios[name.removesuffix(ESTIMATOR)][section].append(run["ratio"])
    # A run with --all has whole encodes on the targets for old CPUs too.
    complete = {target: rows for target, rows in ratios.items() if len(rows) == len(SECTIONS)}
    if len(complete) > 1:
        complete.pop("sse4", None)
    return report["context"]["cpu"], dict(sorted(complete.items()))


def draw(cpu: str, ratios: Ratios) -> Figure:
    figure = Figure(figsize=(8.5, 4), layout="constrained")
    axes = figure.subplots()
    height = 0.8 / len(ratios)
    for index, (target, rows) in enumerate(ratios.items()):
        places = [row - 0.4 + (index + 0.5) * height for row in range(len(SECTIONS))]
        medians = [statistics.median(rows[section]) for section in SECTIONS]
        bars = axes.barh(places, medians, 0.9 * height, label=f"exactdct, {target}")
        axes.bar_label(bars, fmt="%.1f×", padding=3, fontsize=9)
    axes.axvline(1, color="black", linewidth=1, linestyle="--", label="libjpeg-turbo")
    axes.set_yticks(range(len(SECTIONS)), list(SECTIONS.values()))
    axes.invert_yaxis()
    axes.margins(x=0.08)
    axes.set_xlabel("times faster than libjpeg-turbo")
    axes.set_title(f"A 1080p photograph at quality 75, on one thread\n{cpu}", fontsize=11)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("json", type=Path, help="written by exactdct-speed --benchmark_out=FILE")
    parser.add_argument("picture", help="the file to write")
    arguments = parser.parse_args()
    try:
        cpu, ratios = read(arguments.json)
    except KeyError as error:
        sys.exit(f"speed.py: {arguments.json} has no {error}; write it anew with exactdct-speed")
    except (OSError, ValueError) as error:
        sys.exit(f"speed.py: cannot read {arguments.json}: {error}")
    if not ratios:
        sys.exit(f"speed.py: {arguments.json} lacks headline rows; write it with no filter")
    draw(cpu, ratios).savefig(arguments.picture, dpi=100)


if __name__ == "__main__":
    main()
