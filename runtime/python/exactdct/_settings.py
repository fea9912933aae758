"""From checked options to the library's settings."""

from collections.abc import Mapping
from typing import Any

from . import _native
from ._arguments import choice, integer
from ._options import SAMPLINGS, checked
from ._pixels import FORMATS
from ._tables import scaled

APP1, COMMENT = 0xE1, 0xFE
# The sampling factors of luma, for each EXACTDCT_SAMPLING_* that has chroma.
FACTORS = {SAMPLINGS[name]: factors for name, factors in {
    "420": (2, 2), "422": (2, 1), "440": (1, 2), "444": (1, 1), "411": (4, 1)}.items()}
# The formats whose files are not 4:2:0 by default.
OWN_SAMPLINGS = {**dict.fromkeys(["YUV", "YUV444P", "CMYK"], "444"),
                 **dict.fromkeys(["YUV422P", "YUYV", "UYVY", "YVYU"], "422")}

Fields = dict[str, Any]


class Unstated(int):
    """A default that can be told from the same number in a call."""


USUAL_QUALITY = Unstated(75)


def fields_of(quality: object, colorsubsampling: object, options: Mapping[str, object],
              is_video: bool = False) -> Fields:
    """Those of exactdct_encode_settings, and also `background` and `qtables`."""
    fields = checked(options, is_video)
    if "max_quality" in fields:
        if quality is not USUAL_QUALITY:
            raise ValueError("give quality or max_quality, but not both")
        quality = fields["max_quality"]
    fields["quality"] = integer("quality", quality, 1, 100)
    if colorsubsampling is not None:
        if fields.get("sampling"):
            raise ValueError("give colorsubsampling or subsampling, but not both")
        fields["sampling"] = choice("colorsubsampling", colorsubsampling, SAMPLINGS)
    if "qtables" in fields:
        for name in "compact", "max_size":
            if fields.get(name):
                raise ValueError(f"{name} chooses the tables, so it cannot go with qtables")
        fields["qtables"] = [
            (table if quality is USUAL_QUALITY else scaled(table, fields["quality"])).tobytes()
            for table in fields["qtables"]]
    markers = [(code, fields.pop(name, b"")) for name, code in
               (("exif", APP1), ("xmp", APP1), ("comment", COMMENT))]
    fields["markers"] = tuple(marker for marker in markers if marker[1])
    fields.update(fields.pop("dpi", {}))
    return fields


def components_of(format: str, sampling: int, tables: list[bytes]) -> tuple[object, ...]:
    """As in Pillow, each component has the next table, and the last table serves all the rest."""
    sampling = sampling or SAMPLINGS[OWN_SAMPLINGS.get(format, "420")]
    if format == "GRAY" or sampling == SAMPLINGS["Gray"]:
        return ((1, 1, 0, tables[0]),)
    numbers = [min(i, len(tables) - 1) for i in range(4 if format == "CMYK" else 3)]
    return tuple((*(FACTORS[sampling] if i == 0 else (1, 1)), number, tables[number])
                 for i, number in enumerate(numbers))


class Config:
    """Fields that never change, and the library's settings for each format that they have met."""

    def __init__(self, fields: Fields) -> None:
        self.fields = fields
        self.quality: int = fields.get("quality", USUAL_QUALITY)
        self.precision: int = fields.get("precision", 8)
        self.background: tuple[int, ...] | None = fields.get("background")
        self._settings: dict[str, _native.Settings] = {}

    def settings(self, format: str) -> "_native.Settings":
        if format not in self._settings:
            fields: Fields = {**self.fields, "format": FORMATS[format]}
            fields.pop("background", None)
            if "max_quality" in fields:  # an Encoder's quality may have changed before pickling
                fields["max_quality"] = self.quality
            if tables := fields.pop("qtables", None):
                fields["components"] = components_of(format, fields.get("sampling", 0), tables)
            self._settings[format] = _native.configure(*fields.items())
        return self._settings[format]


class Settings(tuple[Any, ...]):
    """The pickled encoders of release 0.3 name this class."""

    def __new__(cls, *values: Any) -> "Settings":
        return super().__new__(cls, values)

    def fields(self) -> Fields:
        names = ("width height quality sampling precision limited_range matrix optimise "
                 "progressive compact web max_size threads density markers icc_profile")
        fields = dict(zip(names.split(), self))
        fields.update(zip(("density_unit", "density_x", "density_y"), fields.pop("density")))
        return fields
