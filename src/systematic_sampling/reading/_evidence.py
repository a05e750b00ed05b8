"""What a table says of one account of its totals. `_conditions` judges by it."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ._figures import MOST_ROUNDING, Amounts, Figures, is_rounded_from
from ._layouts import Account, Tally
from ._marks import claim, plainly_labelled, total_of_subtotals
from ._signs import GAP, LABEL, WORD, has

# Additions and digits together, for totals that have nothing to mark them. 11 + 20 + 45 = 76 has
# two of each. With one fewer, many a short list would be suspected, such as 1, 2, 4, 7.
ENOUGH = 4


@dataclass
class Evidence:
    """An account, with the column in which it was found and the table around it."""

    figures: Figures
    column: Amounts
    account: Account

    # The rows outside the account

    @cached_property
    def failed(self) -> list[int]:
        """Those that are named and placed like its subtotals, but do not add up."""
        if not self.least_claim or not (self.digits > 1 or self.points >= ENOUGH):
            return []
        return [i for i in self.account.failed if claim(self.figures, i) >= self.least_claim]

    @cached_property
    def unproven(self) -> set[int]:
        """Those, and any that are plainly labelled as totals."""
        account = self.account
        if not account.outside or (len(account.totals) == 1 and not self.is_marked):
            return set()
        labelled = set(plainly_labelled(self.figures)).intersection(account.outside)
        return labelled.union(self.failed)

    @cached_property
    def grand(self) -> list[int]:
        """Any that adds up the totals, proven or not."""
        free = set(self.account.outside) - self.unproven
        return total_of_subtotals(self.figures, {*self.account.tops, *self.unproven}, free)

    @cached_property
    def mean(self) -> list[int]:
        """A last row, just below the grand total, that holds the units' mean in whatever words."""
        account, last = self.account, len(self.figures) - 1
        if account.tops != [last - 1] or account.outside != [last]:
            return []
        units = last - len(account.totals)
        for column in self.agreeing:
            total, figure = column.at([last - 1, last])
            mean = total / units
            if not is_rounded_from(figure, mean) or abs(figure - mean) >= MOST_ROUNDING * abs(mean):
                return []
        return [last]

    @cached_property
    def outside(self) -> list[int]:
        """The rest, which would be units."""
        return sorted(set(self.account.outside).difference(self.unproven, self.grand, self.mean))

    # What the figures and the words say

    @cached_property
    def agreeing(self) -> list[Amounts]:
        """The columns in which the units come to the same as their totals."""
        account = self.account
        agreeing = [self.column]
        for other in self.other_columns:
            stated = other.at(account.tops).sum()
            parts = other.sum - other.at(account.totals + account.outside).sum()
            if other.fits(stated, parts, other.filled, self.is_rounded):
                agreeing.append(other)
        return agreeing

    @property
    def digits(self) -> int:
        """Those of all the different totals together."""
        return sum(self._telling_sums.values())

    @property
    def has_an_addition(self) -> bool:
        return any(each.parts > 1 for each in self.account.sums)

    @cached_property
    def _telling_sums(self) -> dict[Tally, int]:
        """The digits of each sum that is more than a figure which comes up anyway."""
        totals = Counter(self.column.at(self.account.totals).tolist())
        sample = Counter(self.column.sample)
        telling = {}
        for tally in self.account.sums:
            is_a_unit_too = sample[tally.total] > totals[tally.total]  # 5, 5, 10, 10
            is_doubling = tally.total != tally.added and tally.total / 2 in sample  # 1, 2, 4, 8
            if tally.parts > 1 and not is_a_unit_too and not is_doubling:
                telling[tally] = self.column.digits(tally.total, tally.added)
        return telling

    @property
    def additions(self) -> int:
        """Those that the totals call for: two for 11 + 20 + 45."""
        return sum(each.parts - 1 for each in self._telling_sums)

    @property
    def longest(self) -> int:
        """The digits of the total that has the most."""
        return max(self._telling_sums.values(), default=0)

    @cached_property
    def is_rounded(self) -> bool:
        return not all(math.isclose(each.total, each.added) for each in self.account.sums)

    @cached_property
    def other_columns(self) -> list[Amounts]:
        """Those in which the totals have figures."""
        others = [other for other in self.figures.columns if other is not self.column]
        return [other for other in others if np.isfinite(other.values[self.account.tops]).any()]

    @cached_property
    def is_marked(self) -> bool:
        """Whether each total says so, or lacks a cell that units have."""
        signs = self.figures.signs[self.account.totals]
        is_hinted_at = has(signs, WORD | GAP).all() and self.has_an_addition
        return bool(has(signs, LABEL).all() or is_hinted_at)

    @cached_property
    def least_claim(self) -> int:
        """That of the total which says least plainly what it is: 0 if one has no word."""
        return min(claim(self.figures, i) for i in self.account.totals)

    @property
    def is_one_total_at_an_end(self) -> bool:
        return self.account.totals in ([0], [len(self.figures) - 1])

    @cached_property
    def points(self) -> int:
        """The additions and the longest total's digits. One addition alone counts for nothing."""
        columns = len({column.sum for column in self.agreeing})  # a copy shows nothing new
        additions = self.additions * columns
        if additions < 2:
            return 0
        if self.column.credits:  # a sum that goes up and down is no less like a unit for its length
            additions = len(self._telling_sums) * columns
        return additions + self.longest
