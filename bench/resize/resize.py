#!/usr/bin/python3
"""What a service that resizes photographs with Pillow gains from the preload library."""

import argparse
import io
import math
import os
import pickle
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean

import numpy as np
from PIL import Image

CODINGS: dict[str, dict[str, bool]] = {
    "one pass": {}, "optimised": {"optimize": True}, "progressive": {"progressive": True}}
ROUNDS, REPEATS = 3, 3


@dataclass
class Job:
    file: bytes
    seconds: float
    seconds_encoding: float


def resized(path: Path, size: int) -> Image.Image:
    with Image.open(path) as picture:
        picture.thumbnail((size, size))
        return picture.convert("RGB")


def run_job(path: Path, size: int, quality: int, coding: str) -> Job:
    start = time.perf_counter()
    picture, file = resized(path, size), io.BytesIO()
    middle = time.perf_counter()
    picture.save(file, "JPEG", quality=quality, **CODINGS[coding])
    end = time.perf_counter()
    return Job(file.getvalue(), end - start, end - middle)


def fastest(jobs: list[Job]) -> Job:
    return min(jobs, key=lambda job: job.seconds)


def serve(coding: str, **variables: str) -> list[Job]:
    """Runs this script again, as the service, in that environment."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("EXACTDCT_")}
    done = subprocess.run([sys.executable, *sys.argv, "--serve", coding], check=True,
                          env={**environment, **variables}, stdout=subprocess.PIPE)
    jobs: list[Job] = pickle.loads(done.stdout)
    return jobs


def scores(original: Image.Image, job: Job) -> tuple[float, float]:
    """RGB PSNR, and Butteraugli's 3-norm."""
    copy = Image.open(io.BytesIO(job.file))
    error = float(np.mean((np.asarray(original, float) - np.asarray(copy)) ** 2))
    with tempfile.TemporaryDirectory() as folder:
        original.save(f"{folder}/a.ppm")
        copy.save(f"{folder}/b.ppm")
        report = subprocess.check_output(["butteraugli_main", "a.ppm", "b.ppm", "--pnorm", "3"],
                                         cwd=folder, stderr=subprocess.DEVNULL)
    return 10 * math.log10(255**2 / error), float(report.split(b"3-norm:")[1].split()[0])


def compare(coding: str, preload: Path) -> tuple[list[Job], list[Job]]:
    """Prints a row of the table. Returns the jobs with stock libjpeg, and in web mode."""
    ours = {"LD_PRELOAD": str(preload.resolve(strict=True))}
    sides: list[dict[str, str]] = [{}, ours, {**ours, "EXACTDCT_MODE": "web"}]
    rounds = [[serve(coding, **side) for side in sides] for _ in range(ROUNDS)]
    stock, exact, web = ([fastest(list(tries)) for tries in zip(*side)] for side in zip(*rounds))
    if any(a.file == b.file for a, b in [*zip(stock, exact), *zip(exact, web)]):
        sys.exit("resize.py: the preload library changed nothing")
    share = fmean(job.seconds_encoding / job.seconds for job in stock)
    speeds = [geometric_mean(a.seconds / b.seconds for a, b in zip(stock, jobs))
              for jobs in (exact, web)]
    saved = 1 - geometric_mean(len(b.file) / len(a.file) for a, b in zip(stock, web))
    print(f"| {coding} | {100 * share:.0f} % | {speeds[0]:.2f} | {speeds[1]:.2f} |",
          f"{100 * saved:.1f} % |", flush=True)
    return stock, web


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pictures", type=Path, nargs="+")
    parser.add_argument("--size", type=int, default=800, help="default: %(default)s")
    parser.add_argument("--quality", type=int, default=75, help="default: %(default)s")
    parser.add_argument("--preload", type=Path, default="build/lib/libexactdct_preload.so",
                        help="default: %(default)s")
    parser.add_argument("--serve", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.serve:
        jobs = [fastest([run_job(path, given.size, given.quality, given.serve)
                         for _ in range(REPEATS)]) for path in given.pictures]
        pickle.dump(jobs, sys.stdout.buffer)
        return

    print("| coding | encoding's share of the time | speed | speed, web | bytes saved, web |")
    print("|---|--:|--:|--:|--:|")
    # The coding does not change the pixels, so any row serves for the scores.
    stock, web = [compare(coding, given.preload) for coding in CODINGS][0]
    originals = [resized(path, given.size) for path in given.pictures]
    for name, jobs in ("stock", stock), ("web", web):
        psnr, distance = map(fmean, zip(*map(scores, originals, jobs)))
        print(f"\n{name}: RGB PSNR {psnr:.2f} dB, Butteraugli's 3-norm {distance:.3f}")


if __name__ == "__main__":
    main()
