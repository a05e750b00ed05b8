"""Decide which rows are totals, by the rules that the notes of `read_list` state.

`_layouts` proposes accounts of a column, and `_conditions` says which the table bears out. If none
is, `_labels` goes by the words. Either way, `_leftovers` stops the reader if totals may remain.
"""

from ._conditions import DIGITS_IN_DOUBT, is_borne_out
from ._evidence import Evidence
from ._figures import Amounts, Figures
from ._findings import SUMMARY, TOTAL, UNPROVEN, Totals, UnclearTotalsError
from ._labels import totals_by_label
from ._layouts import accounts
from ._leftovers import refuse_further_totals, refuse_units_far_above
from ._levels import zero_marked_as_total
from ._outline import Outline
from ._signs import WORD, has
from ._statistics import refuse_statistics_with_no_mean, statistics_to_set_aside


def find_totals(outline: Outline, figures: Figures, *, expected: bool, insist: bool) -> Totals:
    """The totals among these rows, which are clear of headings and notes.

    If totals are `expected`, fainter signs of them are heeded. To `insist` is to say that the
    last row is one, if no other is.
    """
    if len(figures) < 2:
        return Totals()
    views = [(aside, figures.without(aside)) for aside in statistics_to_set_aside(figures)]
    for rounded in (False, True):
        for aside, view in views:
            best = _best_account(outline, view, rounded)
            if best:
                if best.outside:  # then a row may be a unit though no total needs it
                    refuse_statistics_with_no_mean(figures, aside)
                found = _take(outline, best)
                found.add(figures, aside, SUMMARY)
                return found
    return totals_by_label(outline, figures, expected, insist)


def _best_account(outline: Outline, figures: Figures, rounded: bool) -> Evidence | None:
    """The account that holds in the most columns, of those that the table bears out."""
    best = None
    for column in figures.columns:
        if best and column in best.agreeing:
            continue
        first = _first_account(outline, figures, column, rounded)
        if first and (not best or len(first.agreeing) > len(best.agreeing)):
            best = first
    return best


def _first_account(
    outline: Outline, figures: Figures, column: Amounts, rounded: bool
) -> Evidence | None:
    """The simplest account of a column that is borne out, and leaves no totals behind."""
    doubt = None
    for account in accounts(figures, column, rounded):
        evidence = Evidence(figures, column, account)
        if is_borne_out(evidence):
            try:
                _refuse_what_is_left(outline, evidence)
            except UnclearTotalsError as unclear:
                doubt = doubt or unclear
            else:
                return evidence
    if doubt:
        raise doubt
    return None


def _refuse_what_is_left(outline: Outline, evidence: Evidence) -> None:
    """Stop if the rows that an account would keep may still hold totals."""
    figures, account = evidence.figures, evidence.account
    totals = [*account.totals, *evidence.unproven, *evidence.grand]
    if not has(figures.signs[totals], WORD).all():
        zero = zero_marked_as_total(outline, figures, evidence.agreeing, totals)
        if zero is not None:
            raise UnclearTotalsError(figures, zero)

    # The units add up to these rows. So unless these count something twice, nor do the units.
    outermost = {*account.tops, *evidence.outside}
    left = figures.at(outermost) if outermost else figures.without(totals)
    refuse_further_totals(outline, left, expected=True)
    if evidence.failed:
        refuse_further_totals(outline, figures.at({*account.tops, *evidence.failed}), expected=True)
    stale = sorted(evidence.unproven.difference(account.failed))
    refuse_units_far_above(figures, stale, units=left)


def _take(outline: Outline, evidence: Evidence) -> Totals:
    figures, account = evidence.figures, evidence.account
    found = Totals(column=evidence.column.name)
    found.add(figures, [*account.totals, *evidence.grand], TOTAL)
    found.add(figures, evidence.unproven, UNPROVEN)
    found.add(figures, evidence.mean, SUMMARY)
    if len(found.kinds) == 1 and len(figures) > 3:
        found.kinds.update(_counted_twice(outline, evidence).kinds)
    return found


def _counted_twice(outline: Outline, outer: Evidence) -> Totals:
    """Any subtotals that a lone total has added in with the units, as a spreadsheet's SUM does."""
    inner = _best_account(outline, outer.figures.without(outer.account.totals), rounded=False)
    if not inner or inner.account.outside or len(inner.agreeing) < len(outer.agreeing):
        return Totals()
    is_sure = inner.digits >= DIGITS_IN_DOUBT or inner.figures.named
    return _take(outline, inner) if is_sure else Totals()
