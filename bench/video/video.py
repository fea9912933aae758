"""Times exactjpeg beside stock libjpeg-turbo and FFmpeg, on output that it has verified.

The video needs about 5 GB in the temporary folder.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

FRAMES = 120
ROUNDS = 7
SHORT_ROUNDS = 51  # for processes that last a few milliseconds
FRAME_SIZE = 1920 * 1080 * 3 // 2
FFMPEG = ["ffmpeg", "-nostdin", "-v", "error", "-y"]
SHORT_SCRIPT = "0 1 2: 0 0 0 0; 0: 1 2 0 0; 0: 3 63 0 1; 1: 1 63 0 0; 2: 1 63 0 0; 0: 3 63 1 0;"
OUT = Path("out")

Command = Sequence[str | Path]


@dataclass
class Contender:
    """A command that writes OUT, and the bytes that it must write."""

    name: str
    command: Command
    expected: bytes
    work: float  # frames or megapixels
    times_itself: bool = False
    preload: Path | None = None
    rates: list[float] = field(default_factory=list)

    def run(self, prefix: Command = ()) -> float:
        OUT.unlink(missing_ok=True)
        start = time.perf_counter()
        printed = output_of([*prefix, *self.command], self.preload)
        seconds = float(printed) if self.times_itself else time.perf_counter() - start
        if OUT.read_bytes() != self.expected:
            sys.exit(f"{self.name}: wrong output")
        return self.work / seconds

    def peak_megabytes(self) -> float:
        self.run(["time", "-f", "%M", "-o", "peak"])
        return int(Path("peak").read_text()) * 1024 / 1e6


def output_of(command: Command, preload: Path | None = None) -> bytes:
    environment = {**os.environ, "LD_PRELOAD": str(preload or "")}
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, env=environment).stdout


def written_by(command: Command, preload: Path | None = None) -> bytes:
    output_of(command, preload)
    return OUT.read_bytes()


def race(unit: str, contenders: list[Contender], rounds: int = ROUNDS) -> None:
    """Runs the contenders in turn, and prints a table of medians. The first is the peer."""
    os.sync()
    peaks = [contender.peak_megabytes() for contender in contenders]
    for _ in range(rounds):
        for contender in contenders:
            contender.rates.append(contender.run())
    print(f"\n| | {unit} | ratio (range) | output, MB | peak memory, MB |\n|---|---|---|---|---|")
    for contender, peak in zip(contenders, peaks):
        ratios = [ours / peers for ours, peers in zip(contender.rates, contenders[0].rates)]
        print(f"| {contender.name} | {statistics.median(contender.rates):.0f} "
              f"| {statistics.median(ratios):.2f} ({min(ratios):.2f}-{max(ratios):.2f}) "
              f"| {len(contender.expected) / 1e6:.3f} | {peak:.0f} |", flush=True)


def make_clips(photograph: Path) -> None:
    """Pans across a photograph. All the files hold the same planes once the range is expanded."""
    pan = "crop=1920:1080:2*n:2*n,scale=out_color_matrix=bt601:out_range=limited,format=yuv420p"
    limited = output_of([*FFMPEG, "-loop", "1", "-i", photograph, "-frames:v", str(FRAMES),
                         "-vf", pan, "-f", "rawvideo", "-"])
    luma = bytes(min(max(round((y - 16) * 255 / 219), 0), 255) for y in range(256))
    chroma = bytes(min(max(128 + round((c - 128) * 255 / 224), 0), 255) for c in range(256))
    frames = [limited[at:at + FRAME_SIZE] for at in range(0, len(limited), FRAME_SIZE)]
    full = [frame[:1920 * 1080].translate(luma) + frame[1920 * 1080:].translate(chroma)
            for frame in frames]
    Path("full.yuv").write_bytes(b"".join(full))
    for name, tag, clip in [("full", "FULL", full), ("limited", "LIMITED", frames),
                            ("long", "LIMITED", frames * 10)]:
        with open(f"{name}.y4m", "wb") as file:
            file.write(f"YUV4MPEG2 W1920 H1080 F25:1 C420jpeg XCOLORRANGE={tag}\n".encode())
            file.writelines(b"FRAME\n" + frame for frame in clip)


def ffmpeg_command(scale: int, threads: int) -> Command:
    # Its default, optimised Huffman tables, would take a second pass that the others do not make.
    return [*FFMPEG, "-i", "full.y4m", "-threads", str(threads), "-pix_fmt", "yuvj420p", "-qmin",
            "1", "-q:v", str(scale), "-huffman", "default", "-f", "mjpeg", OUT]


def race_video(build: Path, preload: Path, photograph: Path) -> None:
    make_clips(photograph)
    stock: Command = [build / "bin/stock_video", "full.yuv", OUT]
    islow, exact = written_by(stock), written_by(stock, preload)
    scale = min(range(2, 6), key=lambda q: abs(len(written_by(ffmpeg_command(q, 1))) - len(exact)))

    def ours(name: str, clip: str, threads: int, repeats: int = 1) -> Contender:
        arguments: Command = ["-threads", str(threads), "-matrix", "bt601", "-outfile", OUT, clip]
        return Contender(f"exactjpeg -threads {threads}{name}",
                         [build / "bin/exactjpeg", *arguments], exact * repeats, FRAMES * repeats)

    race("fps", [
        Contender("stock islow, encoding alone", stock, islow, FRAMES, times_itself=True),
        Contender("stock islow, with reading and writing", stock, islow, FRAMES),
        *(ours("", "full.y4m", threads) for threads in (1, 2)),
        *(ours(", limited range", "limited.y4m", threads) for threads in (1, 2)),
        ours(", limited range, ten times as long", "long.y4m", 2, repeats=10),
        *(Contender(f"FFmpeg -threads {threads} -q:v {scale}", ffmpeg_command(scale, threads),
                    written_by(ffmpeg_command(scale, threads)), FRAMES) for threads in (1, 2)),
    ])


def race_pictures(build: Path, preload: Path, photograph: Path) -> None:
    magic, width, height, maxval, raster = photograph.read_bytes().split(maxsplit=4)
    megapixels = int(width) * int(height) / 1e6
    tall_header = b"%s %s %d %s\n" % (magic, width, 10 * int(height), maxval)
    Path("tall.ppm").write_bytes(tall_header + raster * 10)

    def contenders(switches: list[str], picture: Path, work: float) -> list[Contender]:
        arguments: Command = [*switches, "-outfile", OUT, picture]
        stock: Command = ["cjpeg", *arguments]
        exact = written_by(stock, preload)
        name = " ".join([*switches, f"({work:.0f} MP)"])
        return [Contender(f"cjpeg {name}", stock, written_by(stock), work),
                *(Contender(f"exactjpeg -threads {threads} {name}",
                            [build / "bin/exactjpeg", "-threads", threads, *arguments], exact, work)
                  for threads in "12")]

    def web(*switches: str) -> Contender:
        arguments = ["-threads", "1", "-web", *switches]
        command: Command = [build / "bin/exactjpeg", *arguments, "-outfile", OUT, photograph]
        # Another way to the same bytes: the scalar kernels.
        scalar = written_by(["env", "EXACTDCT_TARGET=scalar", *command])
        return Contender(" ".join(["exactjpeg", *arguments]), command, scalar, megapixels)

    race("megapixels a second", [*contenders([], photograph, megapixels), web()], SHORT_ROUNDS)
    race("megapixels a second", [web("-quality", "98"), web("-size", "1500k")])
    for mode in "", "-optimize", "-progressive":
        race("megapixels a second", contenders(mode.split(), Path("tall.ppm"), 10 * megapixels))


def race_transcoding(build: Path, preload: Path, photograph: Path) -> None:
    width, height = photograph.read_bytes().split(maxsplit=3)[1:3]
    megapixels = int(width) * int(height) / 1e6
    output_of(["cjpeg", "-quality", "92", "-outfile", "in.jpg", photograph])
    Path("short").write_text(SHORT_SCRIPT)

    def jpegtran(*switches: str) -> Command:
        return ["jpegtran", *switches, "-outfile", OUT, "in.jpg"]

    def repack(expected: bytes, *switches: str) -> list[Contender]:
        commands = [["-repack", *switches, "-threads", threads] for threads in "12"]
        return [Contender(" ".join(["exactjpeg", *command]),
                          [build / "bin/exactjpeg", *command, "-outfile", OUT, "in.jpg"],
                          expected, megapixels) for command in commands]

    forms = [written_by(jpegtran("-scans", "short"))]
    for form in "-optimize", "-progressive":
        stock = written_by(jpegtran(form))
        forms.append(stock)
        race("megapixels a second", [
            Contender(f"jpegtran {form}", jpegtran(form), stock, megapixels),
            Contender("the same, preloaded", jpegtran(form), stock, megapixels, preload=preload),
            *repack(stock, form),
            *(repack(min(forms, key=len)) if form == "-progressive" else []),
        ], SHORT_ROUNDS)


def main() -> None:
    races = {"video": race_video, "pictures": race_pictures, "transcoding": race_transcoding}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("testdata", type=Path, help="such as /usr/share/libjxl-testdata")
    parser.add_argument("--only", choices=races, action="append", help="may be repeated")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    photograph = arguments.testdata.resolve() / "jxl/flower/flower.pnm"
    print(output_of([build / "bin/exactjpeg", "-version"]).decode(), end="")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in arguments.only or races:
            races[name](build, build / "lib/libexactdct_preload.so", photograph)


if __name__ == "__main__":
    main()
