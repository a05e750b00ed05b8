"""Columns that mark each row's level, as with Nation, State and County, or Total and Rural."""

import numpy as np
from numpy.typing import NDArray

from ._figures import Amounts, Figures
from ._outline import Outline

# For a message, two levels cover the same ground if their sums are this close. Some may be missing.
SAME_GROUND = 0.25
SAME_SUM = 0.001  # so close that it stops the reader, since groups of units hardly ever are
FINER_BY = 1.5  # times as many rows; not 2, since a place may be all rural or all urban


def level_columns(outline: Outline, figures: Figures, slack: float = SAME_GROUND) -> list[str]:
    """The columns in which the largest row's level adds up to a finer one, or to all the rest.

    The sums may differ by the share `slack`.
    """
    return [
        name
        for name, codes in outline.kinds_of_row(figures).items()
        if any(_miss(column, codes) <= slack for column in figures.columns if not column.recurs)
    ]


def _miss(column: Amounts, codes: NDArray[np.intp]) -> float:
    counts = np.bincount(codes)
    sums = np.bincount(codes, column.at(slice(None)))
    top = codes[column.place_of_largest]
    if sums[top] <= 0:
        return np.inf
    counts = np.append(counts, counts.sum() - counts[top])  # all the rest, as one more level
    sums = np.append(sums, sums.sum() - sums[top])
    finer = sums[counts >= FINER_BY * counts[top]]
    miss = np.abs(finer - sums[top]).min(initial=np.inf)
    return float(max(miss, column.step) / sums[top])


def zero_marked_as_total(
    outline: Outline, figures: Figures, amounts: list[Amounts], totals: list[int]
) -> int | None:
    """The place of a row of 0 that has the totals' level. No sum shows whether it is a unit."""
    is_kept_zero = amounts[0].at(slice(None)) == 0
    is_kept_zero[totals] = False
    if len(totals) < 2 or not is_kept_zero.any():
        return None
    kinds = outline.kinds_of_row(figures)
    for column in amounts:
        kinds.pop(column.name, None)
    for codes in kinds.values():
        is_alike = np.isin(codes, codes[totals])
        is_alike[totals] = False
        if is_alike.any() and is_kept_zero[is_alike].all():
            return int(is_alike.argmax())
    return None
