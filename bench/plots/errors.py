#!/usr/bin/python3
"""Draws each design's worst errors as a heat map, from the report of exactdct-accuracy."""

import argparse
import re
import sys

from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

Grid = list[list[float]]


def read_grids(report: str) -> dict[str, Grid]:
    sections = re.findall(r"^### (\S+)\n\n((?:[ \d.]+\n){8})", report, re.MULTILINE)
    return {name: [[float(word) for word in line.split()] for line in rows.splitlines()]
            for name, rows in sections}


def label(error: float) -> str:
    return f"{error:.1f}" if error >= 1 else f"{error:.3f}".lstrip("0")


def draw(grids: dict[str, Grid]) -> Figure:
    figure = Figure(figsize=(12.5, 4.3), layout="constrained")
    panels = figure.subplots(1, len(grids), sharey=True, squeeze=False)[0]
    scale = LogNorm(1e-3, 20, clip=True)
    for panel, (name, grid) in zip(panels, grids.items()):
        image = panel.imshow([[max(error, 1e-3) for error in row] for row in grid],
                             norm=scale, cmap="YlOrRd")
        panel.set(title=name, xlabel="horizontal frequency u", xticks=range(8), yticks=range(8))
        for v, row in enumerate(grid):
            for u, error in enumerate(row):
                panel.text(u, v, label(error), ha="center", va="center", fontsize=8,
                           color="white" if error > 1 else "black")
    panels[0].set_ylabel("vertical frequency v")
    figure.colorbar(image, ax=panels, shrink=0.8, label="worst error in F, 8-bit samples")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", help="the file to write; the report comes on standard input")
    picture = parser.parse_args().picture
    grids = read_grids(sys.stdin.read())
    if not grids:
        sys.exit("errors.py: standard input is not a report of exactdct-accuracy")
    draw(grids).savefig(picture, dpi=100)


if __name__ == "__main__":
    main()
