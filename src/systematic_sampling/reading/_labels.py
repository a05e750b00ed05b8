"""Where the sums fail, take only the rows that say plainly what they are."""

from itertools import pairwise

import numpy as np

from ._figures import Amounts, Figures, is_rounded_from
from ._findings import SUMMARY, TOTAL, UNPROVEN, Totals, UnclearTotalsError
from ._leftovers import (
    refuse_further_totals,
    refuse_named_sums,
    refuse_named_units,
    refuse_units_far_above,
)
from ._levels import level_columns
from ._marks import adds_up, plainly_labelled, total_of_subtotals
from ._outline import Outline
from ._signs import GAP, LABEL, MEAN, WORD
from ._statistics import are_statistics_of, statistics_at_foot, statistics_beside

MOST_WITHHELD = 0.1  # of a row that is merely called "Total"; beyond it, that may be a firm's name


def totals_by_label(outline: Outline, figures: Figures, expected: bool, insist: bool) -> Totals:
    """The labelled totals and their statistics, if no other row could be a total as well."""
    at_foot = statistics_at_foot(figures)
    body = figures.without(at_foot)
    found = _stated_totals(body, insist and not at_foot)
    totals = body.rows.searchsorted(sorted(found.kinds)).tolist()
    units = body.without(totals)

    if len(body) - 1 in totals or are_statistics_of(figures.at(at_foot), units):
        found.add(figures, at_foot, SUMMARY)
    elif totals and at_foot:  # with figures withheld, not even the mean would fit
        raise UnclearTotalsError(figures, min(at_foot))
    if statistics_beside(body, totals):  # no sum shows whether Max is a pupil
        raise UnclearTotalsError(body, totals[0])
    if SUMMARY in found.kinds.values() and units.places_with(MEAN):  # as under each class
        raise UnclearTotalsError(units, units.places_with(MEAN)[0])

    expected = expected or bool(totals)
    refuse_further_totals(outline, units, expected=expected)
    has_levels = len(totals) > 1 and level_columns(outline, body)
    if has_levels and level_columns(outline, units, MOST_WITHHELD):
        raise UnclearTotalsError(body, totals[0])  # as with Total, Rural and Urban, for any place
    refuse_named_sums(units, WORD if expected else LABEL)
    if expected and units.columns:
        refuse_units_far_above(body, totals, units)
        refuse_named_units(body, totals)
        found.suspect = _outweighing_row(units, units.columns[0])
    return found


def _stated_totals(figures: Figures, insist: bool) -> Totals:
    """The labelled rows, and a row that adds them up. To `insist` asks less of the last row."""
    found = Totals()
    last = len(figures) - 1
    labelled = {*plainly_labelled(figures), *_labelled_and_near(figures)}
    found.add(figures, labelled, UNPROVEN)
    if labelled:
        free = {0, max(labelled) + 1, last} - {*labelled, len(figures)}
        found.add(figures, total_of_subtotals(figures, labelled, free), TOTAL)
    elif insist and adds_up(figures, last, range(last)):
        found.add(figures, [last], TOTAL)
    elif insist and _may_close_the_list(figures):
        found.add(figures, [last], UNPROVEN)
    return found


def _labelled_and_near(figures: Figures) -> list[int]:
    """The rows called "Total", if each nearly adds up its group, as when some are withheld."""
    ends = (0, len(figures) - 1)
    labelled = figures.places_with(LABEL) or [i for i in figures.named if i in ends]
    doubtful = set(labelled).difference(plainly_labelled(figures))
    if not doubtful:
        return []
    columns = [column for column in figures.columns if not column.credits]
    near = sum(_are_near(column, labelled, doubtful) for column in columns)
    return labelled if near and near >= len(columns) / 2 else []  # the rest may be rates


def _are_near(column: Amounts, labelled: list[int], doubtful: set[int]) -> bool:
    """Whether each doubtful row is near the sum of all the units, or of the group beside it."""
    bounds = pairwise([-1, *labelled, len(column.values)])
    groups = [column.at(slice(start + 1, stop)).sum() for start, stop in bounds]
    stated = column.at(labelled)
    margin = MOST_WITHHELD * stated
    whole = sum(groups)
    above = np.cumsum(groups[:-1])
    is_clear_of_units = np.minimum(above, whole - above) < margin  # nearly all are on one side
    is_grand_total = is_clear_of_units & (abs(stated - whole) < margin)
    is_settled = ~np.isin(labelled, list(doubtful)) | is_grand_total
    closes_its_group = abs(stated - groups[:-1]) < margin
    opens_its_group = abs(stated - groups[1:]) < margin
    are_below = not groups[-1] and (is_settled | closes_its_group).all()
    are_above = not groups[0] and (is_settled | opens_its_group).all()
    return bool(is_settled.all() or are_below or are_above)


def _may_close_the_list(figures: Figures) -> bool:
    """Whether the last row says "total", and is the largest, or the others' count or mean."""
    others = len(figures) - 1
    for column in figures.columns if figures.signs[-1] & WORD else ():
        (last,) = column.at([-1])
        if last in (column.largest, others) or is_rounded_from(last, (column.sum - last) / others):
            return True
    return False


def _outweighing_row(figures: Figures, column: Amounts) -> int | None:
    """The number of a first or last row that is the largest, and might be a total.

    It is nearly as great as the rest, as a capital city may be, or is alone in lacking a cell.
    """
    largest = column.place_of_largest
    if largest not in (0, len(figures) - 1) or len(figures) <= 3:
        return None
    untied = [each for each in figures.columns if each.sample.count(each.largest) <= 1]
    if sum(each.place_of_largest == largest for each in untied) < len(figures.columns) / 2:
        return None
    excess = column.sum - 2 * column.largest  # of the rest, over this row
    miss = abs(excess) if column.credits else excess
    if miss < MOST_WITHHELD * column.largest or figures.places_with(GAP) == [largest]:
        return int(figures.rows[largest])
    return None
