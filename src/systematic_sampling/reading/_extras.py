"""Find the rows that are not units, and do with them as the `totals` option says."""

from collections.abc import Collection, Iterable

from ._figures import Figures
from ._findings import UNPROVEN, UnclearTotalsError
from ._levels import level_columns
from ._options import Options
from ._outline import Outline
from ._remarks import find_headings, notes_at_foot
from ._signs import HEADER, LABEL, SOURCE
from ._totals import find_totals
from ._wording import MOST_LISTED, listed, quoted

_NOTE, _HEADING, _HEADER = "note", "heading", "header"


class Extras:
    """The rows of a list that are not units. Making one raises `ValueError` if the user must say.

    Attributes
    ----------
    dropped : dict
        What each row to leave out is, by its number. It is empty unless totals="drop".
    warnings : dict
        What to tell the user if the reading succeeds, by kind.
    """

    def __init__(self, outline: Outline, options: Options, skipped: Collection[int]) -> None:
        self._outline = outline
        self._options = options
        self._found: dict[int, str] = {}
        self._summed_column: str | None = None
        self._may_be_headings: list[int] = []
        self.warnings: dict[str, str] = {}

        notes = set(notes_at_foot(outline, skipped))
        self._add(outline.figures.row_numbers(notes), _NOTE)
        if options.totals != "keep":
            self._search(notes)
            self._warn_of_a_rule_under_the_header()
        self._settle()
        self.dropped = dict(sorted(self._found.items())) if options.totals == "drop" else {}

    def report(self) -> str:
        """A line for each dropped row: its number, what it is, and how it begins."""
        cells = self._outline.first_cells(list(self.dropped))
        lines = [
            f"row {row} ({kind}): {' | '.join(cells[row])}" for row, kind in self.dropped.items()
        ]
        return "\n".join(" ".join(line.split()) for line in lines)

    def _add(self, rows: Iterable[int], kind: str) -> None:
        self._found.update(dict.fromkeys(rows, kind))

    def _rows_that_are(self, kind: str) -> list[int]:
        return sorted(row for row in self._found if self._found[row] == kind)

    def _search(self, notes: set[int]) -> None:
        """Set aside the rows of words alone, find the totals, and then judge those rows."""
        outline, figures = self._outline, self._outline.figures
        headers = set(figures.places_with(HEADER)) - notes
        self._add(figures.row_numbers(headers), _HEADER)
        bare = set()
        if outline.numeric and len(outline.usually_filled) > 1:  # or units would be bare too
            bare = outline.bare.difference(notes, headers, figures.places_with(LABEL))
        self._add(figures.row_numbers(bare.intersection(figures.places_with(SOURCE))), _NOTE)

        rest = figures.without(notes | headers | bare)
        expected = self._options.totals == "drop"
        insist = expected and not self._found
        try:
            totals = find_totals(outline, rest, expected=expected, insist=insist)
        except UnclearTotalsError as unclear:
            raise ValueError(self._refusal(unclear.row, rest)) from None
        self._found.update(totals.kinds)
        self._summed_column = totals.column
        if totals.suspect:
            self.warnings["suspect"] = (
                f"row {totals.suspect} begins {self._start_of(totals.suspect)}, and could be a "
                "total by its size, but is not the sum of the others, so it is kept. If it is a "
                f"total, pass {self._option_to_skip([totals.suspect])}"
            )
        if bare and len(rest) > len(totals.kinds):
            self._judge_bare_rows(figures.row_numbers(bare), sorted(totals.kinds), rest)
        if totals.kinds and rest.blank:
            self._judge_blank_rows(rest.row_numbers(rest.blank), sorted(totals.kinds), rest)
        if expected and not self._found:
            raise ValueError(self.warnings.get("headings") or self._nothing_to_drop(rest))

    def _judge_bare_rows(self, bare: list[int], totals: list[int], rest: Figures) -> None:
        bare = [row for row in bare if row not in self._found]
        units = [row for row in rest.row_numbers(range(len(rest))) if row not in self._found]
        if totals:
            self._add(find_headings(self._outline, bare, totals, units), _HEADING)
        if totals and totals[-1] > units[-1]:
            self._add([row for row in bare if row > totals[-1]], _NOTE)

        others = [row for row in bare if row not in self._found]
        cut_up_the_list = len(bare) > 1 and bare[0] < units[0] and len(bare) <= len(units)
        if others and cut_up_the_list:
            self._warn_of_headings(others)

    def _judge_blank_rows(self, blank: list[int], totals: list[int], rest: Figures) -> None:
        """A row with several words may be a unit wherever it stands, so it is only pointed out."""
        blank = [row for row in blank if row not in self._found]
        others = {*blank, *self._found}
        units = [row for row in rest.row_numbers(range(len(rest))) if row not in others]
        if not units:
            return
        doubtful = find_headings(self._outline, blank, totals, units)
        doubtful.update(row for row in blank if row > totals[-1] > units[-1])
        if doubtful:
            self._warn_of_headings(sorted(doubtful))

    def _warn_of_headings(self, rows: list[int]) -> None:
        self._may_be_headings = sorted({*self._may_be_headings, *rows})
        rows = self._may_be_headings
        self.warnings["headings"] = (
            f"{listed(rows)} may hold headings or notes, or units with no figures: row {rows[0]} "
            f"begins {self._start_of(rows[0])}. Name any that are not units in "
            f"{self._option_to_skip(rows)}, or pass totals='keep' if every row is a unit"
        )

    def _warn_of_a_rule_under_the_header(self) -> None:
        row = int(self._outline.figures.rows[0])
        is_only_dashes = set(self._outline.first_cells([row])[row]) == {"-"}
        if is_only_dashes and len(self._outline.usually_filled) > 1 and row not in self._found:
            self.warnings["dashes"] = (
                f"row {row} has nothing but dashes, and is read as a unit. If it belongs to the "
                f"header, pass {self._option_to_skip([row])}"
            )

    def _settle(self) -> None:
        """Stop or warn unless the `totals` option agrees with what was found."""
        notes = self._rows_that_are(_NOTE)
        if self._options.totals is None and len(self._found) > len(notes):
            raise ValueError(self._question())
        if self._options.totals != "drop" and notes:
            is_at_end = notes[-1] == self._outline.figures.rows[-1]
            where = "ends with" if is_at_end else "has"
            self.warnings["footnote" if is_at_end else "notes"] = (
                f"the list {where} remarks, in {listed(notes)}, which would count as units. If "
                f"each is a footnote, pass {self._option_to_skip(notes)}"
            )

    def _question(self) -> str:
        """Name every row that totals="drop" would leave out."""
        notes, headings = self._rows_that_are(_NOTE), self._rows_that_are(_HEADING)
        unproven = self._rows_that_are(UNPROVEN)
        first, *others = sorted(self._found.keys() - {*notes, *headings})
        message = (
            f"row {first} begins {self._start_of(first)}, and looks like a total or a header "
            "inside the list"
        )
        if self._summed_column is not None:
            message += f": it holds a sum of column {self._summed_column!r}"
        if others:
            message += f". The same goes for {listed(others)}"
        if unproven:
            message += f". The units do not add up to {listed(unproven)}, so check for missing ones"
        if headings:
            message += f". There are headings in {listed(headings)}"
        if notes:
            message += f". There are notes in {listed(notes)}"
        return (
            f"{message}. Pass totals='drop' to leave out every row named here. If some are units, "
            f"pass totals='keep' and name only the others in {self._option_to_skip(self._found)}"
        )

    def _refusal(self, row: int, figures: Figures) -> str:
        return (
            f"row {row} begins {self._start_of(row)}, and looks like a total, but the table's sums "
            f"do not show which rows are units. {self._remedy(figures, row)}"
        )

    def _nothing_to_drop(self, figures: Figures) -> str:
        last = int(self._outline.figures.rows[-1])
        return (
            "totals='drop' was given, but the table's sums do not show that any row is a total. "
            "If every row is a unit, leave that option out. " + self._remedy(figures, last)
        )

    def _remedy(self, figures: Figures, row: int) -> str:
        """What always works: to read every row, and then choose."""
        names = level_columns(self._outline, figures)
        if names:
            return (
                "Pass totals='keep' to read every row with read_list, and then keep the units by "
                f"filtering on {listed(map(repr, names), 'column')}"
            )
        return (
            "Pass totals='keep' to read every row, and leave out any that are not units by "
            f"filtering the table, or by naming them all, as in {self._option_to_skip([row])}"
        )

    def _start_of(self, row: int) -> str:
        cells = self._outline.first_cells([row])[row]
        return quoted(cells[0] if cells else "")

    def _option_to_skip(self, rows: Iterable[int]) -> str:
        """The option that skips these rows as well as those that the user already skips."""
        rows = sorted({*self._options.skip_rows, *rows})
        return f"skip_rows={rows}" if len(rows) <= MOST_LISTED else "skip_rows="
