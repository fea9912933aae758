#!/usr/bin/python3
"""Times each format of a 1080p frame against its twin, and BT.709's matrix against BT.601's."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

import exactdct
from timing import HEIGHT, WIDTH, cpu_name, full_hd, make_parser, time_ratio

TWINS = {"UYVY": "YUYV", "YVYU": "YUYV", "NV21": "NV12", "RGBP": "RGB"}
SHARES = {"bt601": (0.299, 0.587, 0.114), "bt709": (0.2126, 0.7152, 0.0722)}
# For the matrices: a format, whether its range is limited, and its precision.
VIDEOS = [("YUV420P", True, 8), ("YUV420P", False, 8), ("NV12", True, 8), ("YUYV", True, 8),
          ("YUV444P", True, 8), ("YUV420P", True, 12)]


def planes_of(rgb: Any, space: str, matrix: str, limited: bool, precision: int) -> list[Any]:
    if space.startswith("RGB"):
        return [rgb] if space == "RGB" else list(rgb.transpose(2, 0, 1))
    shares = SHARES[matrix]
    luma = rgb @ np.array(shares)
    blue, red = ((rgb[..., i] - luma) / (2 - 2 * shares[i]) for i in (2, 0))
    black, luma_gain, chroma_gain = (16, 219 / 255, 224 / 255) if limited else (0, 1, 1)
    real = np.stack([black + luma_gain * luma, 128 + chroma_gain * blue, 128 + chroma_gain * red])
    y, u, v = np.rint(real.clip(0, 255) * 2**(precision - 8)).astype(f"u{(precision + 7) // 8}")
    if space in ("YUYV", "UYVY", "YVYU"):
        halves = {"Y": [y[:, ::2], y[:, 1::2]], "U": [u[:, ::2]], "V": [v[:, ::2]]}
        return [np.dstack([halves[channel].pop(0) for channel in space])]
    return {"YUV444P": [y, u, v], "YUV420P": [y, u[::2, ::2], v[::2, ::2]],
            "NV12": [y, np.dstack([u, v])[::2, ::2]],
            "NV21": [y, np.dstack([v, u])[::2, ::2]]}[space]


def encoding(rgb: Any, space: str, matrix: str = "bt601", limited: bool = False,
             precision: int = 8) -> Callable[[], bytes]:
    planes = [plane.copy() for plane in planes_of(rgb, space, matrix, limited, precision)]
    encoder = exactdct.Encoder(WIDTH, HEIGHT, colorspace=space, matrix=matrix,
                               limited_range=limited, precision=precision)
    return lambda: encoder.encode(*planes)


def main() -> None:
    arguments = make_parser(__doc__).parse_args()
    rgb = full_hd(arguments.picture)
    print(f"Times as long, on {cpu_name()}:")
    for space, twin in TWINS.items():
        call, base = encoding(rgb, space), encoding(rgb, twin)
        if call() != base():
            sys.exit(f"{space} and {twin} give different files")
        print(f"{time_ratio(call, base, arguments.pairs):6.2f}  {space}, against {twin}")
    for space, limited, precision in VIDEOS:
        call, base = (encoding(rgb, space, matrix, limited, precision)
                      for matrix in ("bt709", "bt601"))
        if abs(len(call()) / len(base()) - 1) > 0.02:
            sys.exit(f"{space}: the two matrices give files that are not alike")
        print(f"{time_ratio(call, base, arguments.pairs):6.2f}  BT.709, against BT.601: {space}, "
              f"{'limited' if limited else 'full'} range, {precision} bits")


if __name__ == "__main__":
    main()
