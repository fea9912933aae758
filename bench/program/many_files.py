"""How exactjpeg -outdir scales with threads and with the number of files.

usage: many_files.py EXACTJPEG PHOTOGRAPH.ppm [ROUNDS]

The files go under $TMPDIR. The two sides of each row take turns, and each time is a median.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

Side = list[tuple[int, list[Path]]]  # the threads and the input folders of each process


def fill(folder: Path, count: int, picture: Image.Image) -> Path:
    folder.mkdir()
    picture.save(folder / f"{folder.name}-0.jpg", quality=92)
    for number in range(1, count):
        shutil.copy(folder / f"{folder.name}-0.jpg", folder / f"{folder.name}-{number}.jpg")
    return folder


def seconds(program: str, side: Side, output: Path) -> float:
    start = time.perf_counter()
    processes = [subprocess.Popen([program, "-threads", str(threads), "-outdir", str(output),
                                   *map(str, folders)], stderr=subprocess.DEVNULL)
                 for threads, folders in side]
    statuses = [process.wait() for process in processes]
    elapsed = time.perf_counter() - start
    inputs = [path for _, folders in side for folder in folders for path in folder.iterdir()]
    expected = subprocess.run([program, inputs[0]], stdout=subprocess.PIPE, check=True).stdout
    if any(statuses) or any((output / path.name).read_bytes() != expected for path in inputs):
        sys.exit("an output differs from that of a single run")
    shutil.rmtree(output)
    return elapsed


def main(program: str, photograph: str, rounds: str = "5") -> None:
    photo = Image.open(photograph)
    small = photo.resize((160, 120))
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        photos = [fill(root / f"photos{half}", 10, photo) for half in range(2)]
        smalls = [fill(root / f"small{tenth}", 1000, small) for tenth in range(10)]
        rows: list[tuple[str, Side, Side]] = [
            ("20 photographs: two processes, and two threads",
             [(1, photos[:1]), (1, photos[1:])], [(2, photos)]),
            ("2,000 thumbnails: two processes, and two threads",
             [(1, smalls[:1]), (1, smalls[1:2])], [(2, smalls[:2])]),
            ("two threads: 10,000 thumbnails, and 1,000", [(2, smalls)], [(2, smalls[:1])])]
        for title, *sides in rows:
            times = [[seconds(program, side, root / "out") for side in sides]
                     for _ in range(int(rounds))]
            first, second = (statistics.median(column) for column in zip(*times))
            print(f"{title}: {first:.3f} s / {second:.3f} s = {first / second:.2f}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
