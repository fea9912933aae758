"""The keywords of encode(), encode_many() and Encoder. Each is listed here alone, with its type,
the function that checks it, and its field in exactdct_encode_settings if that has another name."""

import numbers
import sys
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Annotated, Any, Protocol, TypedDict, get_args, get_type_hints

from numpy.typing import ArrayLike

from ._arguments import Array, binary, choice, flag, integer, wrong_type
from ._tables import tables_of

LARGEST_MARKER = 65533
EXIF_PREFIX, XMP_PREFIX = b"Exif\0\0", b"http://ns.adobe.com/xap/1.0/\0"
SAMPLINGS = {"420": 1, "422": 2, "440": 3, "444": 4, "Gray": 5, "411": 6}  # EXACTDCT_SAMPLING_*
MATRICES = {"bt601": 0, "bt709": 1}

Bytes = bytes | bytearray | memoryview


class Exif(Protocol):
    """Pillow's Image.Exif."""

    def tobytes(self) -> bytes:
        ...


def precision_of(name: str, value: object) -> int:
    precision = integer(name, value, 8, 12)
    if precision not in (8, 12):
        raise ValueError(f"{name} must be 8 or 12, not {precision}")
    return precision


def pillow_sampling(name: str, value: object) -> int:
    """To Pillow, "4:1:1" is an old name for 4:2:0, and -1 is the default."""
    if not isinstance(value, str):
        return (0, SAMPLINGS["444"], SAMPLINGS["422"], SAMPLINGS["420"])[
            integer(name, value, -1, 2) + 1]
    if value == "keep":
        raise ValueError(f"{name}='keep' needs encode() and an image that Pillow read from a JPEG")
    return SAMPLINGS[choice(name, value, {"444": "444", "422": "422", "420": "420", "411": "420"})]


def marker_of(name: str, value: object, prefix: bytes = b"") -> bytes:
    """The contents of a marker, or nothing if the value is empty."""
    data = (value.encode() if isinstance(value, str) else binary(name, value)).removeprefix(prefix)
    if len(prefix) + len(data) > LARGEST_MARKER:
        raise ValueError(f"{name} has {len(data)} bytes, and JPEG has room for only "
                         f"{LARGEST_MARKER - len(prefix)}")
    return data and prefix + data


def exif_of(name: str, value: Any) -> bytes:
    is_pillows = isinstance(value, getattr(sys.modules.get("PIL.Image"), "Exif", ()))
    return marker_of(name, value.tobytes() if is_pillows else binary(name, value), EXIF_PREFIX)


def density_of(name: str, value: Any) -> dict[str, int]:
    pair = value if isinstance(value, (tuple, list)) else (value, value)
    if len(pair) != 2 or not all(isinstance(side, numbers.Real) for side in pair):
        raise TypeError(f"{name} must be a number or a pair of numbers, not {value!r}")
    if pair is value and all(side == 0 for side in pair):
        return {}
    if not all(1 <= side <= 65535 for side in pair):
        raise ValueError(f"{name} must be 1 to 65535, or (0, 0) for none, not {value!r}")
    x, y = (round(float(side)) for side in pair)
    return {"density_unit": 1, "density_x": x, "density_y": y}


def colour_of(name: str, value: Any) -> tuple[int, ...]:
    if isinstance(value, (str, bytes)) or not hasattr(value, "__len__"):
        raise wrong_type(name, "three values: red, green and blue", value)
    if len(value) != 3:
        raise ValueError(f"{name} must be three values, red, green and blue, not {len(value)}")
    return tuple(integer(f"each value of {name}", part, 0, 255) for part in value)


interval = partial(integer, least=0, most=65535)


class Options(TypedDict, total=False):
    optimize: Annotated[bool, flag, "optimise"]
    progressive: Annotated[bool, flag]
    compact: Annotated[bool, flag]
    web: Annotated[bool, flag]
    max_size: Annotated[int | None, partial(integer, least=1, most=sys.maxsize)]
    max_quality: Annotated[int | None, partial(integer, least=1, most=100)]
    subsampling: Annotated[int | str | None, pillow_sampling, "sampling"]
    qtables: Annotated[Sequence[ArrayLike] | Mapping[int, ArrayLike] | Array | None, tables_of]
    restart_marker_blocks: Annotated[int, interval, "restart_mcus"]
    restart_marker_rows: Annotated[int, interval, "restart_rows"]
    background: Annotated[Sequence[int] | Array | None, colour_of]
    precision: Annotated[int, precision_of]
    threads: Annotated[int, partial(integer, least=0)]
    icc_profile: Annotated[Bytes | None, binary]
    exif: Annotated[Bytes | Exif | None, exif_of]
    xmp: Annotated[Bytes | str | None, partial(marker_of, prefix=XMP_PREFIX)]
    comment: Annotated[Bytes | str | None, marker_of]
    dpi: Annotated[float | tuple[float, float] | None, density_of]


class VideoOptions(Options, total=False):
    limited_range: Annotated[bool, flag]
    matrix: Annotated[str, partial(choice, choices=MATRICES)]


HINTS = get_type_hints(VideoOptions, include_extras=True)
MAY_BE_NONE = {name for name, hint in HINTS.items() if type(None) in get_args(hint.__origin__)}


def checked(options: Mapping[str, object], is_video: bool) -> dict[str, Any]:
    """The options that were given, by their fields' names. None is as good as not given."""
    known = HINTS if is_video else Options.__annotations__
    fields = {}
    for name, value in options.items():
        if name not in known:
            raise TypeError(f"the keyword {name!r} is unknown; the options are {', '.join(known)}")
        if value is not None or name not in MAY_BE_NONE:
            check, *field = HINTS[name].__metadata__
            fields[field[0] if field else name] = check(name, value)
    return fields
