"""Rows like "Mean" and "Max". Either may be a unit, so its place and its figures decide."""

from collections.abc import Iterable, Iterator

import numpy as np

from ._figures import MOST_ROUNDING, Figures, is_rounded_from
from ._findings import UnclearTotalsError
from ._signs import MEAN, STATISTIC


def statistics_beside(figures: Figures, places: Iterable[int]) -> set[int]:
    """The rows with such names that run on, up or down, from these places."""
    named = set(figures.places_with(STATISTIC))
    found = set()
    for place in places:
        for direction in (1, -1):
            i = place + direction
            while i in named:
                found.add(i)
                i += direction
    return found


def statistics_at_foot(figures: Figures) -> set[int]:
    return statistics_beside(figures, [len(figures)])


def statistics_to_set_aside(figures: Figures) -> Iterator[set[int]]:
    """Which of them the sums may have left out, beginning with none."""
    at_foot = statistics_at_foot(figures)
    beside_totals = at_foot | statistics_beside(figures, [len(figures) - 1, *figures.named])
    yield set()
    if at_foot:
        yield at_foot
    if beside_totals != at_foot:
        yield beside_totals


def refuse_statistics_with_no_mean(figures: Figures, places: set[int]) -> None:
    """Stop if one of these rows does not stand with a mean, and so could be a pupil called Max."""
    means = places.intersection(figures.places_with(MEAN))
    alone = places - means - statistics_beside(figures, means)
    if alone:
        raise UnclearTotalsError(figures, min(alone))


def are_statistics_of(rows: Figures, units: Figures) -> bool:
    """Whether these rows describe the units. A pupil called Max may well share the top mark.

    So one must say that it is the mean, and be it. Nor may the first be the last unit instead.
    """
    means = rows.at(rows.places_with(MEAN))
    if not len(means) or not _has_the_mean(means, units):
        return False
    if not rows.signs[0] & MEAN and not _begins_with_a_statistic(rows, units):
        raise UnclearTotalsError(rows, 0)
    return True


def _has_the_mean(rows: Figures, units: Figures) -> bool:
    means = {each.name: each.sum / np.isfinite(each.values).sum() for each in units.columns}
    for column in rows.columns:
        mean = means.get(column.name, np.nan)
        is_near = abs(column.values - mean) <= MOST_ROUNDING * abs(mean)  # if units were rounded
        if is_near.any() or any(is_rounded_from(figure, mean) for figure in column.values):
            return True
    return False


def _begins_with_a_statistic(rows: Figures, units: Figures) -> bool:
    """Whether every figure in the first row is its column's least, greatest, count or median."""
    first = {column.name: column.values[0] for column in rows.columns}
    for column in units.columns:
        figure = first.get(column.name, np.nan)
        numbers = column.values[np.isfinite(column.values)]
        known = [numbers.min(), numbers.max(), len(numbers), np.median(numbers)]
        if np.isfinite(figure) and not any(is_rounded_from(figure, each) for each in known):
            return False
    return True
