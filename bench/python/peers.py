#!/usr/bin/python3
"""Times exactdct.encode() on a 1080p RGB picture against Pillow, OpenCV and the C call."""

import ctypes
import io
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cv2
from PIL import Image

import exactdct
from timing import HEIGHT, WIDTH, check_alike, cpu_name, full_hd, make_parser, time_ratio

LIBRARY = Path(__file__).resolve().parents[2] / "build/lib/libexactdct.so"
PIXELS_RGB = 1


def c_call(library: str, rgb: Any) -> Callable[[], memoryview]:
    """exactdct_encode(), into a buffer that is used again and again."""
    encode = ctypes.CDLL(library).exactdct_encode
    size_t = ctypes.c_size_t
    out, size = ctypes.create_string_buffer(rgb.size), size_t()
    arguments = (ctypes.c_void_p(rgb.ctypes.data), PIXELS_RGB, size_t(WIDTH), size_t(HEIGHT),
                 ctypes.c_ssize_t(0), 75, out, size_t(len(out)), ctypes.byref(size))

    def call() -> memoryview:
        if encode(*arguments) != 0:
            sys.exit("exactdct_encode failed")
        return memoryview(out)[:size.value]

    return call


def save(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG", quality=75)
    return file.getvalue()


def main() -> None:
    parser = make_parser(__doc__)
    parser.add_argument("--library", default=str(LIBRARY), help="built by the package's compiler")
    arguments = parser.parse_args()
    rgb = full_hd(arguments.picture)
    bgr, image = rgb[..., ::-1].copy(), Image.fromarray(rgb)
    file = exactdct.encode(rgb)
    from_c = c_call(arguments.library, rgb)
    if bytes(from_c()) != file:
        sys.exit("the C call gives another file")

    rows: list[tuple[str, Callable[[], Any], Callable[[], bytes]]] = [
        ("array, against Pillow's save of an image", lambda: save(image),
         lambda: exactdct.encode(rgb)),
        ("array, against Pillow's fromarray and save", lambda: save(Image.fromarray(rgb)),
         lambda: exactdct.encode(rgb)),
        ("array, against OpenCV's imencode",
         lambda: cv2.imencode(".jpg", bgr, [cv2.IMWRITE_JPEG_QUALITY, 75])[1],
         lambda: exactdct.encode(bgr, colorspace="BGR")),
        ("array, against exactdct_encode in C", from_c, lambda: exactdct.encode(rgb)),
        ("Pillow image, against its save", lambda: save(image), lambda: exactdct.encode(image))]
    print(f"Times as fast, on {cpu_name()}:")
    for name, peer, ours in rows:
        check_alike(name, [ours()], [bytes(peer())], [rgb])
        print(f"{time_ratio(peer, ours, arguments.pairs):6.2f}  {name}", flush=True)


if __name__ == "__main__":
    main()
