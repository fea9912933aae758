"""Builds and runs programs, with or without a preloaded library."""

import os
import subprocess
import sys
from pathlib import Path

OURS = os.environ["PRELOAD"]
ORACLE = os.environ["ORACLE_PRELOAD"]
WRAPPING = ["-static", "-Wl,--wrap=jpeg_start_compress", os.environ["WRAPPER"], "-lm"]
FLOWER = Path(os.environ["TESTDATA"]) / "jxl/flower"
PHOTO = str(FLOWER / "flower_small.rgb.depth8.ppm")

CALL_MAIN = """
import ctypes, sys
words = [word.encode() for word in sys.argv[1:]]
sys.exit(ctypes.CDLL(sys.argv[1]).main(len(words), (ctypes.c_char_p * len(words))(*words)))
"""


def run(command, preload="", cwd=None, **variables):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("EXACTDCT_")}
    environment.update(variables, LD_PRELOAD=preload)
    return subprocess.run(command, env=environment, cwd=cwd, capture_output=True, check=True,
                          timeout=120)


def build(name, output, *flags):
    run(["cc", Path(__file__).parent / "programs" / name, "-o", output, *flags])
    return output


def build_both_ways(name, folder, *flags):
    """Two commands for a program: linked as usual, and as a module that Python loads privately."""
    module = build(name, folder / "module.so", "-shared", "-fPIC", *flags)
    return {"linked": [build(name, folder / "program", *flags)],
            "private": [sys.executable, "-c", CALL_MAIN, module]}
