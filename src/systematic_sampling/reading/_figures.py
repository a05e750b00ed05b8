"""A list's rows as numbers. They may be on disk, so whatever reads them all goes by slices."""

import math
import tempfile
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ._signs import GAP, WORD, Signs, has

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Number = TypeVar("Number", np.float64, np.uint16)

# Rounding explains no more than this share of a total, or 10, 20 and 40 would fit almost anything.
MOST_ROUNDING = 0.02

SLICE_ROWS = 2**13  # enough for numpy to pay its way, and few enough to need little memory
_FLOAT_ERROR = 1e-12  # relative; a float has 16 digits, and a long sum loses a few
_SAMPLE_ROWS = 400  # from all through a column, to show how its figures are written
_POWERS_OF_TEN = 10.0 ** np.arange(-6, 10)  # to which a figure may have been rounded


class Amounts:
    """One column that might add up. Its `values` have NaN for a blank and infinity for text.

    They may be only some of the `whole` column, which shows how the figures are written.
    """

    def __init__(self, name: str, values: Floats, whole: Floats) -> None:
        self.name = name
        self.values = values
        self._whole = whole
        self.sum = self.largest = self.credits = 0.0  # credits are the negative amounts
        self.place_of_largest = self.filled = 0
        for part in slices(len(values)):
            numbers = self.at(part)
            self.sum += numbers.sum()
            self.credits -= numbers[numbers < 0].sum()
            self.filled += int(np.count_nonzero(numbers))
            if numbers.max() > self.largest:
                self.largest = numbers.max()
                self.place_of_largest = part.start + int(numbers.argmax())

    def at(self, places: slice | list[int]) -> Floats:
        return as_amounts(self.values[places])

    def fits(self, total: float, added: Floats | float, parts: Floats | int, rounded: bool) -> Mask:
        """Whether a total is what so many parts add up to, exactly or to within rounding.

        Errors of rounding mostly cancel, so together they grow as the root of their number.
        """
        misses = np.abs(total - added) - _FLOAT_ERROR * (abs(total) + self.credits)
        if not rounded:
            return np.asarray(misses <= 0)
        rounding = self.last_place * np.sqrt(parts) + last_place_of(total) / 2
        margin = np.minimum(rounding, MOST_ROUNDING * abs(total))
        return np.asarray(misses <= np.where(parts > 1, margin, 0))

    def digits(self, total: float, added: float) -> int:
        """How many of a total's digits its parts confirm: 3 for 764, but 2 if they make 763.

        Of the zeros in 76,400 one counts, or none if the other figures are round hundreds too.
        """
        own_place = float(last_place_of(total))
        place = own_place / 10 if self.last_place < own_place else own_place
        written = len(str(round(abs(total) / place)))
        if math.isclose(total, added):
            return written
        above_the_miss = len(str(int(abs(total / (total - added)))))
        return min(written, above_the_miss) - 1

    @cached_property
    def sample(self) -> list[float]:
        return _sample_of(self.values)

    @cached_property
    def _whole_sample(self) -> list[float]:
        return _sample_of(self._whole)

    @cached_property
    def recurs(self) -> bool:
        """Whether the same few figures keep coming, as prices or small counts do."""
        return len(set(self._whole_sample)) <= len(self._whole_sample) / 2

    @cached_property
    def last_place(self) -> float:
        """0.01 for pence, or 1000 for round thousands. A few finer figures do not change it."""
        return float(np.quantile(last_place_of(self._whole_sample), 0.25, method="lower"))

    @cached_property
    def step(self) -> float:
        """The greatest number of which the figures are all multiples."""
        sample = self._whole_sample
        finest = float(last_place_of(sample).min())
        return finest * max(math.gcd(*(round(number / finest) for number in sample)), 1)


class Figures:
    """Some rows of a list. A row's *place* counts from 0 among these, unlike its row number.

    `table` has a line for each: its row number, its signs, and then its cells' values. `names`
    says which of those cells are amounts, by their positions.
    """

    def __init__(self, table: Floats, signs: Signs, names: dict[int, str]) -> None:
        self._table = table
        self._names = names
        self.rows = table[:, 0]
        self.values = self._whole = table[:, 2:]
        self.signs = signs

    def __len__(self) -> int:
        return len(self.signs)

    @cached_property
    def columns(self) -> list[Amounts]:
        """The amounts, with those first that hide the least: the fewest zeros, then the largest."""
        names = self._names.items()
        columns = [Amounts(name, self.values[:, j], self._whole[:, j]) for j, name in names]
        columns = [column for column in columns if column.filled]
        return sorted(columns, key=lambda column: (-column.filled, -column.largest))

    @cached_property
    def named(self) -> list[int]:
        """The places of the rows that have a word for a total."""
        return self.places_with(WORD)

    @cached_property
    def marked(self) -> NDArray[np.intp]:
        """The places of the rows that have such a word, or a blank where units have none."""
        return np.concatenate([np.arange(0), *self._places_by_slice(WORD | GAP)])

    @cached_property
    def blank(self) -> list[int]:
        """The places of the rows that have nothing in any column of amounts."""
        places = []
        for part in slices(len(self)):
            is_blank = np.isnan(self.values[part, list(self._names)]).all(axis=1)
            places += (part.start + np.flatnonzero(is_blank)).tolist()
        return places

    def places_with(self, any_of: int) -> list[int]:
        return [i for places in self._places_by_slice(any_of) for i in places.tolist()]

    def _places_by_slice(self, any_of: int) -> Iterator[NDArray[np.intp]]:
        for part in slices(len(self)):
            yield part.start + np.flatnonzero(has(self.signs[part], any_of))

    def row_numbers(self, places: Iterable[int]) -> list[int]:
        return [int(self.rows[i]) for i in sorted(places)]

    def at(self, places: Collection[int]) -> "Figures":
        chosen = sorted(places)
        few = Figures(self._table[chosen], self.signs[chosen], self._names)
        few._whole = self._whole
        return few

    def without(self, places: Collection[int]) -> "Figures":
        if not places:
            return self
        keep = np.ones(len(self), dtype=bool)
        keep[list(places)] = False
        if not keep.any():
            return self.at([])
        parts = (self._table[part][keep[part]] for part in slices(len(self)))
        table = stored(parts, np.float64).reshape(-1, self._table.shape[1])
        return Figures(table, self.signs[keep], self._names)


def as_amounts(values: Floats) -> Floats:
    """The values as a sum counts them, with 0 for a blank or text."""
    return np.where(np.isfinite(values), values, 0.0)


def last_place_of(numbers: float | list[float]) -> Floats:
    """The place of each number's last digit that is not 0: 0.1 for 2.5, and 100 for 1200."""
    multiples = np.abs(numbers)[..., np.newaxis] / _POWERS_OF_TEN
    is_whole = np.abs(multiples - np.rint(multiples)) <= _FLOAT_ERROR * multiples
    return np.asarray(np.where(is_whole, _POWERS_OF_TEN, _POWERS_OF_TEN[0]).max(axis=-1))


def is_rounded_from(figure: float, exact: float) -> bool:
    rounding = min(float(last_place_of(figure)), 1) / 2
    return abs(figure - exact) <= rounding


def _sample_of(values: Floats) -> list[float]:
    numbers = as_amounts(values[:: 1 + len(values) // _SAMPLE_ROWS])
    return numbers[numbers != 0].tolist() or [1.0]


def slices(n: int) -> Iterator[slice]:
    for start in range(0, n, SLICE_ROWS):
        yield slice(start, min(start + SLICE_ROWS, n))


def stored(parts: Iterable[NDArray[Number]], kind: type[Number]) -> NDArray[Number]:
    """Join some arrays in a temporary file, so that a list of any length needs little memory."""
    with tempfile.TemporaryFile() as file:
        for part in parts:
            file.write(part.tobytes())
        file.flush()
        # Read-only: a browser would write a changed map back to whichever file is open next.
        return np.asarray(np.memmap(file, kind, "r"))
