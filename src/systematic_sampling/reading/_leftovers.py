"""Signs that rows which would be kept as units still hold totals. Each stops the reader."""

from collections.abc import Iterator

import numpy as np

from ._conditions import is_outvoted
from ._evidence import Evidence
from ._figures import SLICE_ROWS, Amounts, Figures, Floats
from ._findings import UnclearTotalsError
from ._layouts import MOST_COLUMNS, accounts
from ._levels import SAME_SUM, level_columns
from ._marks import claim
from ._outline import Outline
from ._signs import GAP, LABEL, SUBTOTAL, WORD

# The digits that unexplained sums must have between them. Nearly all lists are just lists, but in
# a table that is known to have totals a faint sign is enough.
DIGITS_IN_A_PLAIN_LIST = 7
DIGITS_AMONG_TOTALS = 3
DIGITS_OF_SCATTERED_SUMS = 5  # more, since these are sought at many rows and in many layouts
MOST_EXCESS = 0.5  # of the units over a total that is out of date; nearer 1, they count twice


def refuse_further_totals(outline: Outline, figures: Figures, *, expected: bool) -> None:
    """Stop if these rows seem to count something twice."""
    if len(figures) < 3:
        return
    # Amounts that cancel, and prices that recur, add up all the time.
    columns = [column for column in figures.columns if not column.credits and not column.recurs]
    needed = DIGITS_AMONG_TOTALS if expected else DIGITS_IN_A_PLAIN_LIST
    for column in columns:
        digits = needed if column is columns[0] else needed + 1  # each column is another chance
        place = _stray_total(column, digits)
        if place is not None:
            raise UnclearTotalsError(figures, place)
    if not expected:
        return
    for evidence in _partial_accounts(figures):
        if evidence.digits * len(evidence.agreeing) >= DIGITS_OF_SCATTERED_SUMS:
            raise UnclearTotalsError(figures, min(evidence.account.totals))
    if level_columns(outline, figures, SAME_SUM):
        raise UnclearTotalsError(figures, figures.columns[0].place_of_largest)


def refuse_units_far_above(figures: Figures, stale: list[int], units: Figures) -> None:
    """Stop if the units come to much more than totals that do not add up, but hold the largest."""
    added = {column.name: column.sum for column in units.columns}
    exceeded = []
    for column in figures.columns if stale else ():
        stated = column.at(stale)
        is_far_above = added.get(column.name, 0) > (1 + MOST_EXCESS) * stated.sum()
        if is_far_above and stated.max() == column.largest:
            exceeded.append(column)
    if exceeded and (figures.columns[0] in exceeded or len(exceeded) > len(figures.columns) / 2):
        raise UnclearTotalsError(figures, stale[exceeded[0].at(stale).argmax()])


def refuse_named_units(figures: Figures, totals: list[int]) -> None:
    """Stop if a row that would be kept has a word for a total, and any other sign of being one."""
    column = figures.columns[0]
    ends = (0, len(figures) - 1)
    subtotals = [i for i in totals if i not in ends or claim(figures, i) == WORD]
    least_claim = min((claim(figures, i) for i in subtotals), default=SUBTOTAL)
    named = sorted(set(figures.named).difference(totals))
    labelled = [i for i in named if figures.signs[i] & (LABEL | GAP)]
    unnamed = abs(column.sum - column.at(figures.named).sum())
    for place, size in zip(named, abs(column.at(named)), strict=True):
        is_alone_and_large = len(named) == 1 and size >= unnamed / 2
        signs_of_a_total = (
            claim(figures, place) >= least_claim,
            place in labelled and len(labelled) > 1,
            place in ends and (figures.signs[place] & LABEL or is_alone_and_large),
            size >= unnamed and not column.credits,
        )
        if any(signs_of_a_total):
            raise UnclearTotalsError(figures, place)


def refuse_named_sums(figures: Figures, sign: int) -> None:
    """Stop if a row with this sign of a total adds up some others, however few its digits."""
    named = set(figures.places_with(sign))
    for evidence in _partial_accounts(figures) if named else ():
        if evidence.has_an_addition and named.issuperset(evidence.account.totals):
            raise UnclearTotalsError(figures, min(evidence.account.totals))


def _partial_accounts(figures: Figures) -> Iterator[Evidence]:
    """The exact sums that other columns do not contradict, though they leave rows unexplained."""
    for column in figures.columns[:MOST_COLUMNS]:
        for account in accounts(figures, column, rounded=False):
            evidence = Evidence(figures, column, account)
            if not is_outvoted(evidence):
                yield evidence


def _stray_total(column: Amounts, needed: int) -> int | None:
    """The place of a row that looks like a total by its figure, sought from each end."""
    if _holds_the_whole_again(column, needed):
        return column.place_of_largest
    last = len(column.values) - 1
    downwards = column.at(slice(SLICE_ROWS))
    upwards = column.at(slice(-1, -SLICE_ROWS - 1, -1))
    if _begins_with_a_layer(column, downwards, needed):
        return 0
    if _begins_with_a_layer(column, upwards, needed):
        return last
    from_top = _chain_of_sums(column, downwards, needed)
    if from_top is not None:
        return from_top
    from_foot = _chain_of_sums(column, upwards, needed)
    return None if from_foot is None else last - from_foot


def _holds_the_whole_again(column: Amounts, needed: int) -> bool:
    """Whether the other rows come to the largest, once or several times over."""
    n = len(column.values)
    times = round(column.sum / column.largest)
    miss = column.sum - times * column.largest
    if not 2 <= times < n or not column.fits(column.sum - miss, column.sum, n, rounded=True):
        return False
    return column.digits(column.largest, column.largest + miss) >= needed


def _begins_with_a_layer(column: Amounts, numbers: Floats, needed: int) -> bool:
    """Whether the first few come to the same as the column's rest, as states do with counties."""
    most_rows = (len(column.values) - 1) // 2
    running = numbers[:most_rows].cumsum()
    rows = 1 + int(np.abs(running - column.sum / 2).argmin())
    layer = running[rows - 1]
    rest = column.sum - layer
    if rows < 2 or not column.fits(layer, rest, len(column.values), rounded=True):
        return False
    # Every running sum passes half way, so only the digits of its steps count.
    digits = column.digits(layer, rest) - len(str(rows))

    # The digits of the first state count too, if the first counties add up to it.
    first = running[(running > 0).argmax()]
    sums_of_several = numbers[rows:].cumsum()[1:]
    if column.fits(first, sums_of_several, len(numbers), rounded=False).any():
        digits += column.digits(first, first)
    return digits >= needed


def _chain_of_sums(column: Amounts, numbers: Floats, needed: int) -> int | None:
    """The first of some totals that each add up the rows below them, as far as the next."""
    running = numbers.cumsum()
    wanted = running + numbers
    midpoints = running[:-1] + numbers[1:] / 2
    lasts = np.searchsorted(midpoints, wanted, side="right")  # the nearest running sum to each
    added = running[lasts] - running
    parts = lasts - np.arange(len(numbers))
    is_within_rounding = (added - numbers) ** 2 <= parts * column.last_place**2
    is_sum = (parts > 1) & (numbers[lasts] < numbers) & is_within_rounding

    chains: dict[int, dict[float, int]] = {}  # by the place after a chain, its totals by amount
    digits = {}
    for i in np.flatnonzero(is_sum).tolist():
        # A running sum of 10 to 99 parts lands on a given total ten times as easily.
        digits[i] = column.digits(numbers[i], added[i]) - int(np.log10(parts[i]))
        chain = {**chains.get(i, {}), numbers[i]: i}  # the same sum twice counts once
        first = min(chain.values())
        in_all = sum(digits[k] for k in chain.values())
        if (first == 0 or lasts[i] == len(column.values) - 1) and in_all >= needed:
            return first
        # Away from the ends, a chain could have begun at any row.
        if len(chain) > 1 and in_all >= needed + len(str(len(numbers))):
            return first
        chains[int(lasts[i]) + 1] = chain
    return None
