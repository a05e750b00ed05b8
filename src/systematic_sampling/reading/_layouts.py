"""The ways in which a table sets out its totals: at one end, in groups, in layers, or by name.

Each proposes an account of one column, for `_conditions` to judge.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from ._figures import MOST_ROUNDING, SLICE_ROWS, Amounts, Figures, as_amounts
from ._signs import GAP, LABEL, STATISTIC, WORD, has

MOST_LEVELS = 6  # under a grand total: a census has state, division, district, town, ward, block
# The walk gives up after so many rows that show nothing, and two more for each new sum. That
# leaves room for a few units with no subtotal of their own.
MOST_FRUITLESS = 8
MOST_COLUMNS = 10  # to search for subtotals; a wide table's other columns only repeat the story

_FIRST_WINDOW = 64  # rows to add up before looking further; it affects only the speed


class Tally(NamedTuple):
    total: float
    added: float  # what its parts come to
    parts: int  # how many of them are not 0


@dataclass
class Account:
    """One way to take some rows as totals."""

    totals: list[int] = field(default_factory=list)
    tops: list[int] = field(default_factory=list)  # the totals that no greater one takes in
    outside: list[int] = field(default_factory=list)  # the other rows that no total takes in
    loose: list[int] = field(default_factory=list)  # units under a grand total but no subtotal
    failed: list[int] = field(default_factory=list)  # outside, but named and placed like subtotals
    repeats: list[int] = field(default_factory=list)  # the totals that have just one part
    sums: set[Tally] = field(default_factory=set)
    is_layered: bool = False

    def lists_of_places(self) -> list[list[int]]:
        return [self.totals, self.tops, self.outside, self.loose, self.failed, self.repeats]


def accounts(figures: Figures, column: Amounts, rounded: bool) -> Iterator[Account]:
    """Every account of the column, with the simplest first."""
    yield from _at_one_end(column, rounded)
    if column not in figures.columns[:MOST_COLUMNS]:
        return
    walks = [_Walk(figures, column, rounded, upwards) for upwards in (False, True)]
    for marked_only in (True, False):
        for start, walk in product((1, 0), walks):
            yield from map(walk.in_file_order, walk.in_groups(start, marked_only))
    for walk in walks:
        yield from map(walk.in_file_order, walk.in_layers())
    if figures.named and not figures.signs[-1] & STATISTIC:
        yield from _by_name(figures, column, rounded)


def _at_one_end(column: Amounts, rounded: bool) -> Iterator[Account]:
    """The first or last row adds up all the others."""
    ends = [len(column.values) - 1, 0]
    for i, total in zip(ends, column.at(ends), strict=True):
        whole = Tally(total, column.sum - total, column.filled - 1)
        if total and column.fits(*whole, rounded):
            yield Account([i], [i], sums={whole})


def _by_name(figures: Figures, column: Amounts, rounded: bool) -> Iterator[Account]:
    """The rows that say "total", wherever they are, add up the others: in one, or all together."""
    named = figures.named
    stated = column.at(named)
    parts = column.filled - int(np.count_nonzero(stated))
    if not parts or not has(figures.signs[named][stated == 0], LABEL).all():
        return  # no sum shows whether a firm called Total Tools, which has 0, is a unit
    others = column.sum - stated.sum()
    for tops in ([named[stated.argmax()]], named[-1:], named):
        whole = Tally(column.at(tops).sum(), others, parts)
        are_the_rest_subtotals = tops == named or abs(stated.sum() - whole.total) >= abs(others) / 2
        if are_the_rest_subtotals and column.fits(*whole, rounded):
            yield Account(named, tops, sums={whole})
    times = round(stated.sum() / others) if others else 0
    is_multiple = column.fits(stated.sum(), times * others, 1, rounded=False)
    has_digits_to_match = column.digits(others, others) > 1
    if is_multiple and has_digits_to_match and 1 < times <= min(MOST_LEVELS, len(named)):
        yield Account(named, [], sums={Tally(others, others, parts)})


class _Walk:
    """Go along a column in which totals come before their parts. For totals below, go upwards.

    Its places count from the end at which it begins.
    """

    def __init__(self, figures: Figures, column: Amounts, rounded: bool, upwards: bool) -> None:
        order = slice(None, None, -1 if upwards else 1)
        self._column = column
        self._values = column.values[order]
        self._signs = figures.signs[order]
        self._marked = len(figures) - 1 - figures.marked[::-1] if upwards else figures.marked
        self._rounded = rounded
        self._upwards = upwards
        self._runs: dict[tuple[int, int], tuple[int, Tally] | None] = {}

    def in_file_order(self, account: Account) -> Account:
        if self._upwards:
            for places in account.lists_of_places():
                places[:] = [len(self._values) - 1 - i for i in places]
        return account

    def in_groups(self, start: int, marked_only: bool) -> Iterator[Account]:
        """Groups one after another from `start`, which is 1 if a grand total comes before them."""
        if marked_only and not len(self._marked):
            return
        account = Account()
        fruitless = 0
        i = start
        while i < len(self._values):
            sums_before = len(account.sums)
            is_passed_over = marked_only and not self._signs[i] & (WORD | GAP)
            stop = 0 if is_passed_over else self._take_deepest_group(i, account, marked_only)
            if len(account.sums) == sums_before and not (stop and self._signs[i] & WORD):
                fruitless += 1
            if fruitless > MOST_FRUITLESS + 2 * len(account.sums):
                return
            if stop:
                account.tops.append(i)
            else:
                stop = self._next_marked(i) if marked_only else i + 1
                if marked_only and self._heads_the_rows_up_to(stop, i, account):
                    account.failed.append(i)
                account.outside += range(i, stop)
            i = stop
        if not account.totals or self._may_be_twins(account):
            return

        under_one = self._under_a_grand_total(account, 0 if start else len(self._values) - 1)
        if under_one:
            yield under_one
        if under_one and not account.failed:
            return
        if not start:
            yield account
        elif marked_only and 1 in (*account.tops, *account.failed):
            # The first row may be a grand total that is out of date.
            account.outside.insert(0, 0)
            yield account

    def _under_a_grand_total(self, groups: Account, grand: int) -> Account | None:
        """The account with this row added, if it is the sum of the groups and any other units."""
        if grand in groups.totals or (grand and grand not in groups.outside):
            return None
        loose = [i for i in groups.outside if i != grand]
        whole = self._sum(grand, groups.tops + loose)
        if not self._column.fits(*whole, self._rounded):
            return None
        totals, sums = [*groups.totals, grand], groups.sums | {whole}
        return Account(totals, [grand], loose=loose, repeats=groups.repeats.copy(), sums=sums)

    def in_layers(self) -> Iterator[Account]:
        """A total, and then the whole again by regions, say, and again by districts."""
        account = Account([0], [0])
        layers: list[range] = []
        start = 1
        while self._amount(0) > 0 and not self._column.credits:
            run = self._run(0, start)
            if run is None or run[1].parts < 2:
                break
            layers.append(range(start, run[0]))
            account.sums.add(run[1])
            start = run[0]
        if not layers or len(self._values) - start > start:
            return
        for layer in layers[:-1]:
            if self._column.fits(*self._sum(0, list(layer[:-1])), self._rounded):
                return  # its last row is so small that it could belong to the next layer
        *coarser, finest = sorted(layers, key=len)
        if all(len(layer) < len(finest) for layer in coarser):
            account.totals += [i for layer in coarser for i in layer]
            account.outside = list(range(start, len(self._values)))
            account.is_layered = bool(coarser)
            yield account

    def _may_be_twins(self, account: Account) -> bool:
        """Whether unlabelled totals that only equal a neighbour could as well be units."""
        unmarked = [i for i in account.repeats if not self._signs[i] & WORD]
        if len(account.outside) > 1:  # so a unit needs no subtotal
            return bool(unmarked)
        if not self._column.recurs or not unmarked:
            return False
        if 0 in unmarked and 2 in account.totals:
            return True  # two equal rows at the end may be units that have no subtotal yet
        others_are_labelled = has(self._signs[account.totals], WORD).mean() > 1 / 2
        return bool(others_are_labelled) or len(unmarked) >= len(account.totals) / 2

    def _heads_the_rows_up_to(self, stop: int, i: int, account: Account) -> bool:
        """Whether row `i` says "total", stands where the next is due, and is of about that size."""
        is_due = i <= 1 or account.outside[-1:] != [i - 1]
        if not is_due or not self._signs[i] & WORD:
            return False
        while stop < len(self._values) and not self._signs[stop] & WORD:
            stop = self._next_marked(stop)  # past a unit that lacks a cell
        total, added, _ = self._sum(i, list(range(i + 1, stop)))
        return stop > i + 1 and abs(total) >= abs(added) / 2

    def _next_marked(self, i: int) -> int:
        k = self._marked.searchsorted(i + 1)
        return int(self._marked[k]) if k < len(self._marked) else len(self._values)

    def _take_deepest_group(self, i: int, account: Account, marked_only: bool) -> int:
        """Add to the account any group that row `i` heads. Return the place after it, or 0."""
        for levels in range(MOST_LEVELS, 0, -1):
            totals: dict[int, Tally] = {}
            stop = self._group(i, levels, totals)
            are_marked = has(self._signs[list(totals)], WORD | GAP).all()
            if stop and (are_marked or not marked_only):
                account.totals += totals
                account.repeats += [k for k in totals if totals[k].parts < 2]
                account.sums.update(each for each in totals.values() if each.parts > 1)
                return stop
        return 0

    def _group(self, i: int, levels: int, totals: dict[int, Tally]) -> int:
        """The place after a group with so many levels of totals, which go into `totals`; or 0.

        The levels decide what each row is. So a unit is one, whatever it happens to equal.
        """
        if i + levels >= len(self._values) or not (self._amount(i) or self._signs[i] & WORD):
            return 0
        if levels == 1:
            run = self._run(i, i + 1)
            if run is None:
                return 0
            stop, totals[i] = run
            return stop
        total = self._amount(i)
        stop, added, parts = i + 1, 0.0, 0
        while added <= self._ceiling(total):
            part = stop
            stop = self._group(part, levels - 1, totals)
            if not stop:
                break
            is_named_unlike_the_first = (self._signs[part] ^ self._signs[i + 1]) & WORD
            if is_named_unlike_the_first and self._column.recurs:
                break  # small counts nest by chance
            added += self._amount(part)
            parts += 1
            if self._column.fits(total, added, parts, self._rounded):
                totals[i] = Tally(total, added, parts)
                return stop
        return 0

    def _run(self, i: int, start: int) -> tuple[int, Tally] | None:
        """The place after the rows from `start` that add up to row `i`, with their sum."""
        if (i, start) not in self._runs:
            self._runs[i, start] = self._find_run(self._amount(i), start)
        return self._runs[i, start]

    def _find_run(self, total: float, start: int) -> tuple[int, Tally] | None:
        added, parts = 0.0, 0
        window = _FIRST_WINDOW
        while start < len(self._values) and added <= self._ceiling(total):
            numbers = as_amounts(self._values[start : start + window])
            sums = added + numbers.cumsum()
            counts = parts + (numbers != 0).cumsum()
            fits = self._column.fits(total, sums, counts, self._rounded)
            if fits.any():
                k = int(fits.argmax())
                return self._with_small_rows(start + k + 1, Tally(total, sums[k], int(counts[k])))
            if self._column.credits and window == SLICE_ROWS:
                break  # a sum that goes up and down meets any total in the end
            added, parts = sums[-1], counts[-1]
            start += window
            window = SLICE_ROWS
        return None

    def _with_small_rows(self, stop: int, found: Tally) -> tuple[int, Tally]:
        """Carry a run on over any units that are too small to spoil its sum."""
        while stop < len(self._values) and not self._signs[stop] & WORD:
            amount = self._amount(stop)
            longer = Tally(found.total, found.added + amount, found.parts + (amount != 0))
            if not self._column.fits(*longer, self._rounded):
                break
            stop, found = stop + 1, longer
        return stop, found

    def _ceiling(self, total: float) -> float:
        """A running sum that has passed this cannot come back to the total."""
        return total + MOST_ROUNDING * abs(total) + self._column.credits

    def _sum(self, i: int, parts: list[int]) -> Tally:
        numbers = as_amounts(self._values[parts])
        return Tally(self._amount(i), numbers.sum(), int(np.count_nonzero(numbers)))

    def _amount(self, i: int) -> float:
        value = float(self._values[i])
        return value if math.isfinite(value) else 0.0
