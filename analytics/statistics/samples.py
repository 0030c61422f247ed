"""What the tests take, and how missing values are counted and set aside."""

from collections.abc import Iterable, Mapping

import numpy as np

from analytics.errors import InputError
from analytics.spectrum import Values

Sample = Iterable[float | None]
"""One value a person. None, NaN and infinity are missing."""
Groups = Mapping[str, Sample]
"""By name. For a paired or repeated test, each lists the same people in the same order."""
Cells = Mapping[str, Groups]
"""By the level of the first factor, then by that of the second."""

ROUNDING = 1e-10
"""A spread under this share of the values' size is taken for rounding error."""


def as_array(sample: Sample) -> Values:
    return np.array(list(sample), dtype=float)


def as_arrays(groups: Groups) -> dict[str, Values]:
    return {name: as_array(sample) for name, sample in groups.items()}


def present(sample: Sample) -> tuple[Values, int]:
    """The values that there are, and how many are missing."""
    values = as_array(sample)
    known = np.isfinite(values)
    return values[known], int((~known).sum())


def filled(groups: Groups) -> tuple[dict[str, Values], int, str]:
    """The groups that have a value, how many values are missing, and a note that names the empty groups."""
    found = {name: present(sample) for name, sample in groups.items()}
    kept = {name: values for name, (values, _) in found.items() if len(values)}
    return kept, sum(missing for _, missing in found.values()), _left_out(groups, kept)


def complete(columns: Iterable[Sample]) -> tuple[Values, int]:
    """A row for each person who has every value, and how many people lack one."""
    arrays = [as_array(column) for column in columns]
    if len({len(array) for array in arrays}) > 1:
        raise InputError("Paired samples must be of one length, with None for a value that is missing.")
    rows = np.column_stack(arrays) if arrays else np.empty((0, 0))
    whole = np.isfinite(rows).all(axis=1)
    return rows[whole], int((~whole).sum())


def repeated(conditions: Groups) -> tuple[Values, int, str]:
    """As `complete`, once the conditions that nobody has are left out and noted."""
    arrays = as_arrays(conditions)
    kept = {name: values for name, values in arrays.items() if np.isfinite(values).any()}
    return *complete((kept or arrays).values()), _left_out(arrays, kept)


def is_flat(values: Values, beside: Values | None = None) -> bool:
    """Differences and residuals are judged `beside` the values that they came from."""
    return bool(np.ptp(values) <= ROUNDING * np.abs(values if beside is None else beside).max())


def _left_out(names: Iterable[str], kept: Mapping[str, Values]) -> str:
    empty = [name for name in names if name not in kept]
    return f"Left out for having no values: {', '.join(empty)}." if empty and kept else ""
