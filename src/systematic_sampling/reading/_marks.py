"""Rows that are marked as totals, by a word or by a blank. A unit may be marked so too."""

from collections.abc import Collection, Container

from ._figures import Amounts, Figures
from ._signs import GAP, LABEL, SUBTOTAL, WORD, has


def claim(figures: Figures, place: int) -> int:
    """How plainly a row says that it is a total: 0 for not at all, and most for "Subtotal"."""
    return int(figures.signs[place]) & (WORD | LABEL | SUBTOTAL)


def plainly_labelled(figures: Figures) -> list[int]:
    """Rows that say "Subtotal"; or "Total", and lack a cell or are the largest and at an end."""
    largest = {column.place_of_largest for column in figures.columns}
    if any(column.credits for column in figures.columns):  # a balance may be of any size
        largest.add(len(figures) - 1)
    ends = largest & {0, len(figures) - 1} if len(figures) > 2 else set()
    labelled = figures.places_with(LABEL)
    return [i for i in labelled if figures.signs[i] & (SUBTOTAL | GAP) or i in ends]


def are_too_like_totals(
    figures: Figures, column: Amounts, named: list[int], totals: list[int]
) -> bool:
    """One unit may be called Total. So may several, if they lack no cell and none stands out."""
    if len(named) < 2:
        return False
    sizes = abs(column.at(slice(None)))
    greatest_named = sizes[named].max()
    sizes[named + totals] = 0
    return bool(has(figures.signs[named], GAP).any() or greatest_named > sizes.max())


def total_of_subtotals(
    figures: Figures, subtotals: Collection[int], free: Container[int]
) -> list[int]:
    """Any `free` row that stands at an end, or just below the subtotals, and is their sum."""
    if len(subtotals) < 2:
        return []
    places = sorted({0, max(subtotals) + 1, len(figures) - 1})
    return [i for i in places if i in free and adds_up(figures, i, subtotals)]


def adds_up(figures: Figures, place: int, parts: Collection[int]) -> bool:
    """Whether a row is exactly the sum of these others in some column, however small."""
    for column in figures.columns:
        (total,) = column.at([place])
        if total and column.fits(total, column.at(list(parts)).sum(), len(parts), rounded=False):
            return True
    return False
