#!/usr/bin/python3
"""Models whole encodes on CPUs that are not at hand, as ratios to libjpeg-turbo.

It builds in build-model/, and checks each file that it measures against libjpeg's on the oracle's
DCT. docs/arm.md has the method and its limits.
"""

import argparse
import functools
import hashlib
import platform
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

import simulate

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent.parent / "build-model"
FLOWER = "/usr/share/libjxl-testdata/jxl/flower/flower.pnm"
CPUS = {"neoverse-n1": simulate.ARM, "neoverse-v2": simulate.ARM, "znver3": simulate.X86}
WIDTH, HEIGHT = 1920, 16
BLOCKS = WIDTH * HEIGHT * 3 // 2 // 64


@dataclass(frozen=True)
class Row:
    pixels: str
    quality: int
    coding: str

    def arguments(self, estimator: str = "shift-add") -> list[str]:
        return [str(WIDTH), str(HEIGHT), self.pixels, str(self.quality), self.coding, estimator]


ROWS = {
    "rgb75": Row("rgb", 75, "plain"),
    "rgb90": Row("rgb", 90, "plain"),
    "nv12": Row("nv12", 75, "plain"),
    "optimised": Row("rgb", 75, "optimised"),
    "progressive": Row("rgb", 75, "progressive"),
}


@functools.cache
def build(architecture: str, target: str) -> Path:
    folder = BUILD / architecture
    commands: list[list[str | Path]] = [["cmake", "--build", folder, "--target", target]]
    if not (folder / "build.ninja").exists():
        commands.insert(0, [
            "cmake", "-S", HERE, "-B", folder, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release",
            "-DCMAKE_SYSTEM_NAME=Linux", f"-DCMAKE_SYSTEM_PROCESSOR={architecture}",
            f"-DCMAKE_CXX_COMPILER={architecture}-linux-gnu-g++"])
    for command in commands:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if done.returncode != 0:
            sys.exit(done.stdout)
    return folder / target


def strips_of(path: str) -> list[Image.Image]:
    """Two rows of MCUs from the middle: one to warm up on, and the one below it to measure.

    Of a narrower picture, rows from evenly spaced heights are put side by side.
    """
    try:
        picture = Image.open(path).convert("RGB")
    except OSError as error:
        sys.exit(str(error))
    width = picture.width // 16 * 16
    if width == 0 or picture.height < 2 * HEIGHT:
        sys.exit(f"{path}: the picture must have at least 16x{2 * HEIGHT} pixels")
    parts = -(-WIDTH // width)
    both = Image.new("RGB", (WIDTH, 2 * HEIGHT))
    for part in range(parts):
        top = (picture.height - 2 * HEIGHT) * (2 * part + 1) // (2 * parts)
        both.paste(picture.crop((0, top, width, top + 2 * HEIGHT)), (part * width, 0))
    return [both.crop((0, top, WIDTH, top + HEIGHT)) for top in (0, HEIGHT)]


def samples_of(strips: list[Image.Image], row: Row, planar: bool) -> bytes:
    samples = b""
    for strip in strips:
        if row.pixels == "rgb":
            samples += strip.tobytes()
            continue
        y, *chroma = strip.convert("YCbCr").split()
        u, v = (plane.reduce(2) for plane in chroma)
        samples += y.tobytes()
        samples += u.tobytes() + v.tobytes() if planar else Image.merge("LA", (u, v)).tobytes()
    return samples


@functools.lru_cache(maxsize=1)
def trace_stock(architecture: simulate.Architecture, row: Row, samples: bytes) -> simulate.Trace:
    program = build(architecture.name, "stock")
    return simulate.record(architecture, program, row.arguments(), samples).whole


def stock_cycles(cpu: str, row: Row, samples: bytes, most: int) -> float:
    """Kept from run to run, under a digest of all that it depends on."""
    program = build(CPUS[cpu].name, "stock")
    key = [program.read_bytes(), Path(simulate.__file__).read_bytes(), samples,
           repr((cpu, row, most)).encode()]
    kept = BUILD / "stock" / hashlib.sha256(b"".join(key)).hexdigest()
    if not kept.exists():
        trace = trace_stock(CPUS[cpu], row, samples)
        kept.parent.mkdir(exist_ok=True)
        kept.write_text(str(simulate.cycles(CPUS[cpu], cpu, trace, most)))
    return float(kept.read_text())


def record_ours(architecture: simulate.Architecture, row: Row, estimator: str,
                strips: list[Image.Image]) -> simulate.Recording:
    recording = simulate.record(architecture, build(architecture.name, "ours"),
                                row.arguments(estimator), samples_of(strips, row, planar=False))
    expected = subprocess.check_output([build(platform.machine(), "oracle"), *row.arguments()],
                                       input=samples_of(strips, row, planar=True))
    if recording.output != expected:
        sys.exit(f"{row}: on {architecture.name}, the file is not libjpeg's on the oracle's DCT")
    return recording


def print_profile(recording: simulate.Recording, cpus: list[str], pattern: str, most: int) -> None:
    """Each function is scheduled alone, so its cycles overlap with no other's."""
    print("  instructions  misses" + "".join(f"{cpu:>13}" for cpu in cpus) + "  (for each block)")
    functions = sorted(recording.by_function.items(), key=lambda item: -item[1].instructions())
    for function, trace in functions:
        name = re.sub(r"exactdct::|N_\w+::|\(anonymous namespace\)::", "", function)
        if trace.instructions() >= BLOCKS and re.search(pattern, name):
            cycles = (simulate.cycles(CPUS[cpu], cpu, trace, most // 8) for cpu in cpus)
            print(f"{trace.instructions() / BLOCKS:14.1f}{trace.misses / BLOCKS:8.2f}"
                  + "".join(f"{count / BLOCKS:13.1f}" for count in cycles) + f"  {name[:60]}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default=FLOWER, help="any that Pillow reads")
    parser.add_argument("--row", action="append", choices=ROWS, help="default: all")
    parser.add_argument("--cpu", action="append", choices=CPUS, help="default: all")
    parser.add_argument("--estimator", choices=["shift-add", "multiply"], default="shift-add")
    parser.add_argument("--profile", nargs="?", const=".", metavar="REGEX",
                        help="in place of ratios, the cost of each function that matches")
    parser.add_argument("--sample", type=int, default=100_000, metavar="N",
                        help="the most instructions of a trace to schedule (default: %(default)s)")
    arguments = parser.parse_args()
    if arguments.sample < 8 * simulate.RUN:
        parser.error(f"--sample must be at least {8 * simulate.RUN}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    cpus = arguments.cpu or list(CPUS)
    if not shutil.which(simulate.MCA):
        sys.exit(f"{simulate.MCA} was not found. docs/arm.md lists the packages that are needed.")
    strips = strips_of(arguments.picture)
    for name in arguments.row or ROWS:
        row = ROWS[name]
        for architecture in dict.fromkeys(CPUS[cpu] for cpu in cpus):
            its_cpus = [cpu for cpu in cpus if CPUS[cpu] == architecture]
            recording = record_ours(architecture, row, arguments.estimator, strips)
            if arguments.profile:
                print(f"{name}: {recording.whole.instructions() / BLOCKS:.0f} instructions a block")
                print_profile(recording, its_cpus, arguments.profile, arguments.sample)
                continue
            for cpu in its_cpus:
                ours = simulate.cycles(architecture, cpu, recording.whole, arguments.sample)
                stock = stock_cycles(cpu, row, samples_of(strips, row, planar=True),
                                     arguments.sample)
                print(f"{name:12}{cpu:12}{stock / ours:5.2f} times libjpeg-turbo: "
                      f"{ours / BLOCKS:.0f} modelled cycles a block, against {stock / BLOCKS:.0f}",
                      flush=True)


if __name__ == "__main__":
    main()
