#!/usr/bin/python3
"""Times Pillow's save() after register_pillow() against its own writer."""

import io
from functools import partial
from typing import Any

import numpy as np
import PIL
from PIL import Image

import exactdct
from timing import check_alike, cpu_name, full_hd, make_parser, time_ratio


def save(image: Image.Image, is_ours: bool, **keywords: Any) -> bytes:
    """Both sides pay for changing the writer."""
    (exactdct.register_pillow if is_ours else exactdct.unregister_pillow)()
    file = io.BytesIO()
    image.save(file, "JPEG", **keywords)
    return file.getvalue()


def main() -> None:
    arguments = make_parser(__doc__).parse_args()
    image = Image.fromarray(full_hd(arguments.picture))
    rows: list[tuple[str, Image.Image, dict[str, Any], int]] = [
        ("1920x1080", image, {}, 1),
        ("1920x1080, progressive", image, {"progressive": True}, 4),
        ("1920x1080, grey", image.convert("L"), {}, 1),
        ("4000x3000", image.resize((4000, 3000)), {}, 10),
        ("128x72", image.resize((128, 72)), {}, 1)]
    print(f"Times as fast as Pillow {PIL.__version__}, on {cpu_name()}:")
    for name, picture, keywords, slowness in rows:
        theirs, ours = (partial(save, picture, is_ours, **keywords) for is_ours in (False, True))
        check_alike(name, [ours()], [theirs()], [np.asarray(picture)])
        ratio = time_ratio(theirs, ours, max(arguments.pairs // slowness, 1))
        print(f"{ratio:6.2f}  {name}", flush=True)


if __name__ == "__main__":
    main()
