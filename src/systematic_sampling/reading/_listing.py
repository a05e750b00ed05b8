"""Run the steps in turn: open the file, find the list's bounds, and learn its columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from os import PathLike

import numpy as np
from numpy.typing import NDArray

from ._blocks import TOO_WIDE, Block, read_blocks
from ._column import Column, choose_marks
from ._extras import Extras
from ._figures import Floats, stored
from ._files import open_file
from ._header import HEAD_ROWS, begins, find_header
from ._names import name_columns
from ._options import Options
from ._outline import Outline


@dataclass
class Faults:
    """The first row of each kind that does not fit the list, if there is one."""

    empty: int | None = None
    too_wide: int | None = None
    too_short: int | None = None


class Listing:
    """The list that a file holds: its columns, and which of its rows are units.

    Every decision about it rests on all its rows, wherever they come. If it is read `whole` they
    stay in memory, and otherwise each pass reads the file again. `column` is a name that the
    header is expected to hold.
    """

    def __init__(
        self, path: str | PathLike[str], options: Options, *, whole: bool, column: str | None = None
    ) -> None:
        self.options = options
        self.file = open_file(path, options, whole=whole)
        self.warnings = self.file.warnings  # by kind; given only if the reading succeeds
        self.skipped = set(self.file.skipped)  # and, in time, the totals and notes

        head = self._read_head()
        header_row = self._find_header_row(head, column)
        self.first_row = header_row + 1 if header_row else 1
        self.header = head[header_row - 1] if header_row else [""] * len(next(filter(any, head)))
        self.names = name_columns(self.header)
        self._warn_of_twins(header_row)
        self._held = list(self._read_blocks()) if whole else None

        # Each pass over the rows learns these three afresh.
        self.columns = [Column(name, options.decimal or ".") for name in self.names]
        self.last_row = 0
        self.faults = Faults()

        extras = Extras(self._outline(), options, self.skipped)
        self.warnings.update(extras.warnings)
        self.dropped = extras.report()
        if extras.dropped:
            self.skipped.update(extras.dropped)
            self._outline()  # to learn the columns from the units alone
        self.in_use = [j for j, c in enumerate(self.columns) if self.header[j] or not c.is_empty]
        self.empty_rows = options.empty_rows or self._rule_for_empty_rows(extras.dropped)

    def units(self) -> Iterator[tuple[Block, NDArray[np.bool_]]]:
        """Each block, and which of its rows are units."""
        for block in self._blocks():
            keep = self._not_skipped(block.rows) & (block.rows <= self.last_row)
            if self.empty_rows != "keep":
                keep &= ~block.empty
            yield block, keep

    def _read_head(self) -> list[list[str]]:
        """The top of the file, with skipped rows made empty so that the rest keep their places."""
        length = HEAD_ROWS
        if isinstance(self.options.header, int):
            length += self.options.header
        head = []
        for number, row in enumerate(islice(self.file.rows(), length), 1):
            head.append([] if number in self.skipped else [cell.strip() for cell in row])
        if not any(map(any, head)):
            raise ValueError(
                "the file is empty, or its top is. If the list begins lower down, pass header="
            )
        return head

    def _find_header_row(self, head: list[list[str]], column: str | None) -> int | None:
        given = self.options.header
        if given == "auto":
            found = find_header(head, column)
            if found is None:
                self._warn_of_blank_corner(head)
            return found
        if given is not None and (given > len(head) or not any(head[given - 1])):
            raise ValueError(f"header={given} names an empty row: count the file's rows from 1")
        return given

    def _warn_of_blank_corner(self, head: list[list[str]]) -> None:
        """A top row of numbers may be a header, such as years, if it has no label as others do."""
        top = next(filter(any, head))
        if not top[0] and any(row[0] for row in head if row):
            self.warnings["header"] = (
                f"the top row, which begins {begins(top)}, is read as a unit. Pass header=None if "
                f"that is right, or header={head.index(top) + 1} if it names the columns"
            )

    def _warn_of_twins(self, header_row: int | None) -> None:
        twins = [cell for cell in self.header if cell and self.header.count(cell) > 1]
        if twins:
            self.warnings["twins"] = (
                f"row {header_row} has the name {twins[0]!r} more than once, so the columns are "
                f"called {self.names}"
            )

    def _read_blocks(self) -> Iterator[Block]:
        return read_blocks(self.file, self.first_row, self.header, self.options.missing)

    def _blocks(self) -> Iterator[Block]:
        return self._read_blocks() if self._held is None else iter(self._held)

    def _not_skipped(self, rows: NDArray[np.int64]) -> NDArray[np.bool_]:
        if not self.skipped:
            return np.ones(len(rows), dtype=bool)
        return ~np.isin(rows, list(self.skipped.intersection(rows.tolist())))

    def _outline(self) -> Outline:
        """Learn the columns from the rows that are not skipped, and return those as numbers."""
        while True:
            table = stored(self._pass_over_rows(), np.float64).reshape(-1, 2 + len(self.columns))
            # A new decimal mark means that a cell like 1,234 was stored with the wrong value.
            if not choose_marks(self.columns, self.options.decimal, self.file.separator):
                return Outline(table, self.columns, self._blocks)

    def _pass_over_rows(self) -> Iterator[Floats]:
        """Learn the columns, the last row and the faults, and yield the filled rows' numbers."""
        self.columns = [Column(column.name, column.mark) for column in self.columns]
        self.last_row = 0
        self.faults = faults = Faults()
        named = [j for j, name in enumerate(self.header, 1) if name]
        full_length = max(named, default=len(self.header))

        for block in self._blocks():
            rows = block.rows
            wanted = self._not_skipped(rows)
            keep = wanted & ~block.empty
            self.last_row = int(rows[keep].max(initial=self.last_row))
            faults.empty = faults.empty or _first(rows[wanted & block.empty])
            faults.too_wide = faults.too_wide or _first(rows[keep & (block.lengths == TOO_WIDE)])
            faults.too_short = faults.too_short or _first(
                rows[keep & (block.lengths < full_length)]
            )
            values = []
            for column, cells in zip(self.columns, block.columns, strict=True):
                column.learn(cells, rows, keep)
                values.append(cells.values(column.mark))
            yield np.column_stack([rows, block.signs, *values])[keep]

        if not self.last_row:
            raise ValueError(
                f"there are no units from row {self.first_row} on. If the file has no header, pass "
                "header=None, or if its rows only look like totals, totals='keep'"
            )
        if faults.empty and faults.empty > self.last_row:
            faults.empty = None  # empty rows at the end are never units

    def _rule_for_empty_rows(self, dropped: dict[int, str]) -> str | None:
        """What an empty row means if the user has not said, or None if they must be asked."""
        has_subtotals = any(row < self.last_row for row, kind in dropped.items() if kind != "note")
        if has_subtotals:
            return "drop"  # it only rules off a group
        if len(self.in_use) == 1:
            return "keep"  # it is a blank value
        return None


def _first(rows: NDArray[np.int64]) -> int | None:
    return int(rows[0]) if len(rows) else None
