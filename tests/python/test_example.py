"""docs/examples/folder.py, on two worker processes on loopback."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from references import oracle, photograph

pytest.importorskip("distributed", reason="needs Dask, which tests/python/run has")
EXAMPLE = Path(__file__).resolve().parents[2] / "docs/examples/folder.py"


def test_two_workers_write_the_files_of_one_process(tmp_path):
    pictures, alone, shared = (tmp_path / name for name in ("pictures", "alone", "shared"))
    pictures.mkdir()
    alone.mkdir()
    convert = runpy.run_path(str(EXAMPLE))["convert"]
    for i in range(12):
        Image.fromarray(photograph(100 + i, 60)).save(pictures / f"{i} é.png")
        convert(pictures / f"{i} é.png", alone)
    (pictures / "broken.png").write_text("no picture")
    (pictures / "notes.txt").write_text("no picture")

    done = subprocess.run([sys.executable, EXAMPLE, pictures, shared, "--workers", "2"],
                          stdout=subprocess.PIPE, text=True, timeout=120)
    assert done.returncode == 1
    assert "12 of 13 files, on 2 workers" in done.stdout and "broken.png: " in done.stdout
    files = [{path.name: path.read_bytes() for path in folder.iterdir()}
             for folder in (alone, shared)]
    assert files[0] == files[1]
    assert files[1]["0 é.png.jpg"] == oracle(photograph(100, 60), "-optimize")
