"""The fonts that a PDF can use, and what they lack."""

import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

_BUNDLED = [Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVuSans{style}.ttf") for style in ("", "-Bold")]
"""Latin, Greek, Cyrillic, Arabic and Hebrew, on any machine."""
_INVISIBLE = ("Cc", "Cf", "Zl", "Zp", "Zs")
_MOST_NAMED = 8


@cache
def fonts() -> typst.Fonts:
    return typst.Fonts(include_embedded_fonts=False, font_paths=_BUNDLED)


def families() -> list[str]:
    """For what these lack, typst looks through the system's other fonts."""
    return [family for family in ("Inter", "DejaVu Sans") if family in fonts().families()]


def cautions_about(text: str) -> list[str]:
    lacking = {letter for letter in set(text) if unicodedata.category(letter) not in _INVISIBLE}
    for path in dict.fromkeys([str(_BUNDLED[0]), *(font.path for font in fonts().fonts() if font.path)]):
        if lacking:
            with suppress(OSError, RuntimeError):  # a font that FreeType cannot open
                font = FT2Font(path)
                lacking = {letter for letter in lacking if not font.get_char_index(ord(letter))}
    if not lacking:
        return []
    named = ", ".join(f"U+{ord(letter):04X}" for letter in sorted(lacking)[:_MOST_NAMED])
    more = f" and {len(lacking) - _MOST_NAMED} more" if len(lacking) > _MOST_NAMED else ""
    return [
        f"Some characters print as boxes, because no font on the machine that made this PDF has them: {named}{more}. "
        "Install a font for their script, such as one of the Noto family, and restart the software."
    ]
