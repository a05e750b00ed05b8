"""What a search for totals ends in: the rows that it found, or a row that it cannot decide."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ._figures import Figures

TOTAL, UNPROVEN, SUMMARY = "total", "called a total, but does not add up", "statistic"


class UnclearTotalsError(Exception):
    """This row of the file looks like a total, but the table as a whole does not bear that out."""

    def __init__(self, figures: Figures, place: int) -> None:
        self.row = int(figures.rows[place])


@dataclass
class Totals:
    kinds: dict[int, str] = field(default_factory=dict)  # what each is, by its row number
    column: str | None = None  # in which the sums were found
    suspect: int | None = None  # a row that is kept, but may be a total of a list with gaps

    def add(self, figures: Figures, places: Iterable[int], kind: str) -> None:
        self.kinds.update(dict.fromkeys(figures.row_numbers(places), kind))
