"""The conditions that an account must meet before any row is dropped."""

import numpy as np

from ._evidence import ENOUGH, Evidence
from ._figures import MOST_ROUNDING
from ._marks import are_too_like_totals, claim, plainly_labelled
from ._signs import GAP, LABEL, STATISTIC, SUBTOTAL, WORD, has
from ._statistics import statistics_at_foot, statistics_beside

# A total that other columns, or a row left out, speak against needs this many digits. A running
# sum of two-digit figures lands on another of them every few dozen rows.
DIGITS_IN_DOUBT = 3
MANY_ADDITIONS = 50  # that all come right; a few dozen prices can fall into such sums by luck


def is_borne_out(evidence: Evidence) -> bool:
    """Whether the table as a whole shows that the account's totals are its totals."""
    return (
        _covers_the_list(evidence)
        and _has_totals_alike(evidence)
        and not _takes_totals_for_units(evidence)
        and not is_outvoted(evidence)
        and (evidence.is_marked or evidence.points >= ENOUGH)
    )


def is_outvoted(evidence: Evidence) -> bool:
    """Whether half the columns or more do not add up, and this one is too weak to stand alone.

    The others may be rates or codes, but may as well show its sums to be luck.
    """
    columns = 1 + len(evidence.other_columns)
    if len(evidence.agreeing) > columns / 2:
        return False
    is_a_near_miss = evidence.is_rounded and evidence.outside  # some run of rows always comes close
    if evidence.is_marked and evidence.is_one_total_at_an_end and not is_a_near_miss:
        return False
    if evidence.longest < DIGITS_IN_DOUBT:
        return True
    leaves_rows_out = bool(evidence.account.loose) or len(evidence.outside) > 1
    return (evidence.column.recurs or leaves_rows_out) and evidence.additions < MANY_ADDITIONS


def _covers_the_list(evidence: Evidence) -> bool:
    """Whether the rows that no subtotal takes in, if there are any, can be told from totals."""
    figures, account, outside = evidence.figures, evidence.account, evidence.outside
    if has(figures.signs[account.loose], WORD).any():
        return False
    if evidence.unproven and not evidence.has_an_addition:
        return False
    if not outside:
        return True
    if evidence.unproven and not evidence.least_claim:
        return False  # a subtotal that is out of date would look like a unit
    subtotal_claim = evidence.least_claim if len(account.totals) > 1 or evidence.failed else 0
    if any(claim(figures, i) >= max(subtotal_claim, WORD) for i in outside):
        return False
    if statistics_beside(figures, [len(figures), *account.totals]).intersection(outside):
        return False
    return bool(evidence.failed) or _leaves_out_only_units(evidence)


def _leaves_out_only_units(evidence: Evidence) -> bool:
    """Whether the rows outside could be units that were added late, or that have no group."""
    figures, account, rows = evidence.figures, evidence.account, evidence.outside
    n, many = len(figures), len(rows)
    sizes = np.abs(evidence.column.at(rows))
    greatest_total = np.abs(evidence.column.at(account.tops)).max()
    if account.is_layered and sizes.sum() <= MOST_ROUNDING * greatest_total:
        return True  # as with a nation's islands, which are too small to be another layer
    if many > n / 2:
        return False
    are_at_an_end = rows in (list(range(many)), list(range(n - many, n)))
    are_smaller = bool(sizes.max() < greatest_total)

    if len(account.totals) == 1:
        if evidence.least_claim & LABEL and not evidence.column.recurs:
            return are_at_an_end
        is_plain = evidence.points > ENOUGH and not evidence.is_rounded
        is_sure = bool(evidence.least_claim) or is_plain or evidence.longest >= DIGITS_IN_DOUBT
        return is_sure and many == 1 and are_at_an_end and are_smaller

    if not are_smaller:
        return False
    if evidence.least_claim or (many == 1 and are_at_an_end):
        return True
    if evidence.is_marked:
        return not has(figures.signs[rows], GAP).any()
    return are_at_an_end and not _may_leave_out_a_total(evidence)


def _may_leave_out_a_total(evidence: Evidence) -> bool:
    """Whether one of the rows outside is their largest in every column, or amounts cancel."""
    if any(column.credits for column in evidence.agreeing):
        return True
    amounts = np.array([column.at(evidence.outside) for column in evidence.agreeing])
    second_largest = np.sort(amounts)[:, [-2]]
    return bool((amounts > second_largest).all(axis=0).any())


def _has_totals_alike(evidence: Evidence) -> bool:
    """Whether the totals are named as one table's would be. Small counts add up by chance."""
    figures, account = evidence.figures, evidence.account
    top_signs = figures.signs[account.tops]
    if has(top_signs, SUBTOTAL).any() and not has(top_signs, WORD).all():
        return False
    claims = {i: claim(figures, i) for i in account.totals if [i] != account.tops}
    if evidence.column.recurs:
        if account.is_layered and evidence.longest < DIGITS_IN_DOUBT:
            return False  # the layers could part at other rows too
        if any(claims.values()) and not all(claims.values()):
            return False
    # A row that only equals its neighbour must look like those that add something up.
    adding = list(set(account.totals).difference(account.repeats))
    totals_lack_a_cell = adding and has(figures.signs[adding], GAP).all()
    if totals_lack_a_cell and not has(figures.signs[account.repeats], GAP).all():
        return False
    proven = {claims[i] for i in adding if i in claims}
    return not proven or proven.issuperset(claims.values())


def _takes_totals_for_units(evidence: Evidence) -> bool:
    """Whether the sums need rows that are too like totals or statistics to be units."""
    figures, account = evidence.figures, evidence.account
    parts = set(figures.places_with(WORD | STATISTIC)) - {*account.totals, *account.outside}
    if has(figures.signs[list(parts)], SUBTOTAL).any():
        return True
    if len(parts & statistics_at_foot(figures)) > 1:
        return True  # the mean, greatest and least come to about three units
    doubtful = [i for i in parts if figures.signs[i] & (LABEL | GAP)]
    has_a_plain_label = bool(parts.intersection(plainly_labelled(figures)))
    if has_a_plain_label and account.repeats and not evidence.is_marked:
        return True  # a unit that equals a subtotal beside it is no total of that subtotal
    is_loose_fit = evidence.column.recurs or evidence.is_rounded or account.loose
    if is_loose_fit and not evidence.is_one_total_at_an_end:  # a subtotal may pass for a part
        if has_a_plain_label:
            return True
        doubtful = [i for i in parts if claim(figures, i) >= max(evidence.least_claim, WORD)]
        if doubtful and (evidence.unproven or account.loose or len(evidence.outside) > 1):
            return True
    return are_too_like_totals(figures, evidence.column, doubtful, account.totals)
