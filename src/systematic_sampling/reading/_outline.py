"""A list's filled rows, as the search for totals, headings and notes needs to see them."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._blocks import Block
from ._column import Column
from ._figures import Figures, Floats, slices, stored
from ._signs import GAP, MEAN, STATISTIC, Signs

# A column with more values than this names places, not levels. The United States census has
# about ten levels in one file.
MOST_KINDS = 12
_CELLS_SHOWN = 3  # enough to know a row by


class Outline:
    """`table` has a line for each filled row: its number, its signs, and its cells' values."""

    def __init__(
        self, table: Floats, columns: list[Column], blocks: Callable[[], Iterator[Block]]
    ) -> None:
        self._blocks = blocks
        self._names = [column.name for column in columns]
        n = len(table)
        self.numeric = [j for j, column in enumerate(columns) if column.mostly_numbers]
        self.usually_filled = [j for j, column in enumerate(columns) if column.blanks < n / 2]
        self.bare: set[int] = set()  # the places of rows with just one cell, and that no number

        steps_of_one = np.zeros(len(columns))
        for part in slices(n):
            cells = table[part, 2:]
            if len(columns) > 1:
                is_lone = (~np.isnan(cells)).sum(axis=1) == 1
                is_bare = is_lone & ~np.isfinite(cells[:, self.numeric]).any(axis=1)
                self.bare.update((part.start + np.flatnonzero(is_bare)).tolist())
            with np.errstate(invalid="ignore"):  # text less text
                steps_of_one += (np.diff(cells, axis=0) == 1).sum(axis=0)

        # What `draw` adds are no amounts. Nor are serial numbers and IDs, unless nothing else is.
        numeric = [j for j in self.numeric if not self._names[j].startswith("sampling_")]
        amounts = [j for j in numeric if steps_of_one[j] < n / 2 and not columns[j].holds_ids]
        signs = stored((self._signs_of(table[part]) for part in slices(n)), np.uint16)
        self.figures = Figures(table, signs, {j: self._names[j] for j in amounts or numeric})

    def _signs_of(self, lines: Floats) -> Signs:
        """What these rows' words suggested, now that the columns are known."""
        signs, cells = lines[:, 1].astype(np.uint16), lines[:, 2:]
        signs[np.isnan(cells[:, self.usually_filled]).any(axis=1)] |= GAP
        is_full_record = np.isinf(cells).sum(axis=1) > 1  # a statistic has one word alone
        signs[is_full_record] &= ~np.uint16(STATISTIC | MEAN)
        return signs

    def first_cells(self, rows: list[int]) -> dict[int, list[str]]:
        """The first few cells that are not blank, in each of these rows of the file."""
        found: dict[int, list[str]] = {row: [] for row in rows}
        for block, here in self._find(np.array(sorted(found))):
            for cells in block.columns:
                text = cells.text
                for place in here:
                    if text[place]:
                        found[block.rows[place]].append(text[place])
                here = [place for place in here if len(found[block.rows[place]]) < _CELLS_SHOWN]
                if not here:
                    break
        return found

    def kinds_of_row(self, figures: Figures) -> dict[str, NDArray[np.intp]]:
        """For each column in which these rows have only a few values, a code for each row's."""
        most = min(MOST_KINDS, len(figures) // 2)
        seen: dict[int, list[str]] = {j: [] for j in range(len(self._names))}
        codes: dict[int, list[NDArray[np.intp]]] = {j: [] for j in seen}
        for block, here in self._find(figures.rows):
            for j in list(seen):
                text = np.array(block.columns[j].text, dtype=object)[here]
                seen[j] = list(dict.fromkeys([*seen[j], *text]))
                if len(seen[j]) > most:
                    del seen[j]
                else:
                    codes[j].append(pd.Index(seen[j]).get_indexer(pd.Index(text)))
        return {self._names[j]: np.concatenate(codes[j]) for j in seen if len(seen[j]) > 1}

    def _find(self, rows: Floats) -> Iterator[tuple[Block, list[int]]]:
        """Each block, with the positions in it of these rows of the file, which are in order."""
        for block in self._blocks() if len(rows) else ():
            start, stop = np.searchsorted(rows, [block.rows[0], block.rows[-1] + 1])
            if start < stop:
                yield block, (rows[start:stop] - block.rows[0]).astype(int).tolist()
            if stop == len(rows):
                return
