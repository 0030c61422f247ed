"""The fonts that a text needs, and what none of them has."""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

BUNDLED = Path(matplotlib.get_data_path(), "fonts", "ttf")
_ALWAYS = "DejaVu Sans"
"""matplotlib brings it: Latin, Greek, Cyrillic, Arabic and Hebrew. Its other fonts are for maths, or draw boxes."""
_PREFERRED = ("Inter", _ALWAYS)
_INVISIBLE = ("Cc", "Cf", "Zl", "Zp", "Zs")
_MOST_NAMED = 8


@dataclass(frozen=True)
class Choice:
    families: list[str]
    """In the order in which to try them."""
    lacking: list[str]

    @property
    def cautions(self) -> list[str]:
        if not self.lacking:
            return []
        named = ", ".join(f"U+{ord(letter):04X}" for letter in self.lacking[:_MOST_NAMED])
        more = f" and {len(self.lacking) - _MOST_NAMED} more" * (len(self.lacking) > _MOST_NAMED)
        return [
            f"Some characters cannot be printed, as no font on the machine that made this PDF has them: {named}{more}. "
            "Install a font for their script, such as one of the Noto family, and restart the software."
        ]


@cache
def installed() -> typst.Fonts:
    return typst.Fonts(include_embedded_fonts=False, font_paths=[BUNDLED])


def choose(text: str) -> Choice:
    paths = _paths()
    families = [family for family in _PREFERRED if family in paths]
    lacking = {letter for letter in set(text) if unicodedata.category(letter) not in _INVISIBLE}
    for family in dict.fromkeys([*families, *sorted(paths, key=lambda name: ("Sans" not in name, name))]):
        if lacking and (found := _found_in(paths[family], lacking)):
            families.append(family)
            lacking -= found
    return Choice(list(dict.fromkeys(families)), sorted(lacking))


def _paths() -> dict[str, str]:
    """The file of each family's plainest face."""
    faces = sorted(installed().fonts(), key=lambda f: (f.style != "normal", abs(f.weight - 400)), reverse=True)
    return {
        face.family: face.path
        for face in faces
        if face.path and not face.index and (face.family == _ALWAYS or Path(face.path).parent != BUNDLED)
    }


def _found_in(path: str, letters: set[str]) -> set[str]:
    with suppress(OSError, RuntimeError):  # a font that FreeType cannot open
        font = FT2Font(path)
        return {letter for letter in letters if font.get_char_index(ord(letter))}
    return set()
