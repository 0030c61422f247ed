"""Numbers and lists as a report words them."""

import math
from collections.abc import Iterable

MISSING = "–"


def number(value: float | None, digits: int = 3) -> str:
    """To that many significant digits, but never rounded left of the point, and with a true minus sign."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value and not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{digits - 1}e}".replace("-", "−")
    decimals = 0 if value == round(value) else max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return f"{value or 0:,.{decimals}f}".replace("-", "−")


def with_unit(digits: str, unit: str) -> str:
    return digits + (unit if unit[:1] in "%°" else f" {unit}")


def p_value(p: float | None) -> str:
    if p is None or not math.isfinite(p):
        return MISSING
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def stated_p(p: float | None) -> str:
    worded = p_value(p)
    return f"p {worded}" if worded.startswith("<") else f"p = {worded}"


def listed(items: Iterable[str]) -> str:
    words = list(items)
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
