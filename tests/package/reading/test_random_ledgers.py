"""A random ledger, register or price list gives its units or a refusal: never another table.

These are the hard tables: few rows, figures that recur or cancel, and totals that are out of date.
Each is built from its units upwards, so they are known without the reader.
"""

import csv
import io
import random
import warnings
from dataclasses import dataclass

import pytest

from systematic_sampling.reading import read_list

SEEDS = 200

AMOUNTS = {
    "flags": lambda rng: rng.randint(0, 1),
    "counts": lambda rng: rng.randint(0, 6),
    "skewed": lambda rng: round(rng.lognormvariate(3, 1.3)),
    "marks": lambda rng: rng.randint(30, 99),
    "prices": lambda rng: rng.choice([5, 9.99, 10, 20]),
    "money": lambda rng: round(rng.lognormvariate(5, 1), 2),
    "signed": lambda rng: round(rng.gauss(20, 100), 2),
    "people": lambda rng: round(rng.lognormvariate(9, 1)),
}


@dataclass
class Row:
    name: str
    kind: str  # unit, total, statistic, heading or note
    amounts: list


class Ledger:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.amounts = rng.choice(list(AMOUNTS))
        self.width = rng.choice([1, 1, 2, 3, 5])
        self.subtotal = rng.choice(
            [None] * 5 + ["Subtotal", "Total {}", "{} total", "Total", "{}", ""]
        )
        self.grand = rng.choice([None, None, "Total", "Grand total", "TOTAL", "All", "Total due"])
        self.is_above = rng.random() < 0.25
        self.office = rng.choice([None, "for units", "for all"])
        self.fault = rng.choice([None] * 6 + ["blank", "lost", "stale", "open", "extra"])
        self.has_headings = self.subtotal is not None and rng.random() < 0.2
        if self.amounts == "flags" and self.subtotal == "{}" and self.office != "for units":
            self.subtotal = "Subtotal"  # or nothing could tell a subtotal of 1 from a unit
        self.rows = self._body()
        self._spoil()
        self._name_a_unit_oddly()
        self._add_the_foot()

    @property
    def units(self):
        return [row for row in self.rows if row.kind == "unit"]

    def _unit(self):
        amounts = [AMOUNTS[self.amounts](self.rng) for _ in range(self.width)]
        return Row(f"u{self.rng.randrange(10**6)}x", "unit", amounts)

    def _body(self):
        rows = []
        if self.subtotal is None:
            rows = [self._unit() for _ in range(self.rng.choice([4, 5, 6, 8, 12, 30]))]
        is_named_and_whole = "total" in (self.subtotal or "").lower() and self.fault is None
        sizes = [1, 1, 2, 3, 5] if is_named_and_whole else [2, 3, 4, 5, 8]
        for name in [] if rows else ["North", "South", "East", "West"][: self.rng.randint(2, 4)]:
            units = [self._unit() for _ in range(self.rng.choice(sizes))]
            rows += [Row(name, "heading", [])] * self.has_headings
            rows += self._with_total(units, self.subtotal.format(name))
        return rows if self.grand is None else self._with_total(rows, self.grand)

    def _with_total(self, rows, name):
        columns = zip(*(row.amounts for row in rows if row.kind == "unit"), strict=True)
        total = Row(name, "total", [round(sum(column), 2) for column in columns])
        return [total, *rows] if self.is_above else [*rows, total]

    def _spoil(self):
        """Do what happens to a spreadsheet after its totals were typed in."""
        unit = self.rng.choice(self.units)
        totals = [row for row in self.rows if row.kind == "total"]
        if self.fault == "blank":
            unit.amounts[0] = ""
        elif self.fault == "lost":
            self.rows.remove(unit)
        elif self.fault == "stale":
            unit.amounts = self._unit().amounts
        elif self.fault == "open" and self.grand is None and len(totals) > 2:
            self.rows.remove(totals[0 if self.is_above else -1])
        elif self.fault == "extra" and not self.has_headings:
            self.rows.append(self._unit())

    def _name_a_unit_oddly(self):
        name = self.rng.choice([None] * 8 + ["Max", "Total Tools", "Sum", "Total"])
        unit = self.rng.choice(self.units[1:-1] or [Row("", "none", [0])])
        if name and unit.amounts[0] and self.amounts != "flags":  # "Total, 1" fits anywhere
            unit.name = name

    def _add_the_foot(self):
        if self.office != "for all" and self.fault is None and self.rng.random() < 0.15:
            columns = list(zip(*(row.amounts for row in self.units), strict=True))
            means = [round(sum(column) / len(column), 2) for column in columns]
            self.rows.append(Row("Average", "statistic", means))
            if self.rng.random() < 0.5:
                self.rows.append(Row("Max", "statistic", [max(column) for column in columns]))
        # No reader could tell a total that has no word for it, and no longer adds up, from a unit.
        # It is refused for want of anything to drop, so there must be no note to drop.
        is_lost = self.fault in ("blank", "lost", "stale") and any(
            row.kind == "total" and "total" not in row.name.lower() for row in self.rows
        )
        if self.rng.random() < 0.4 and not is_lost:
            self.rows.append(Row("Source: the office", "note", []))

    @property
    def text(self):
        header = ["name", *["office"] * bool(self.office), *(f"y{j}" for j in range(self.width))]
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(header)
        for i, row in enumerate(self.rows):
            has_office = row.kind == "unit" or (self.office == "for all" and row.kind == "total")
            office = ["pqr"[i % 3] if has_office else ""] * bool(self.office)
            cells = [row.name, *office, *row.amounts]
            writer.writerow(cells + [""] * (len(header) - len(cells)))
        return text.getvalue()


def outcome(ledger, path):
    """Whether the reader is "right", has "refused", has "warned" of what it kept, or is "wrong"."""
    is_plain = len(ledger.units) == len(ledger.rows)
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            names = read_list(path, totals=None if is_plain else "drop")["name"].tolist()
        except ValueError as error:
            return "refused" if "totals='keep'" in str(error) else "wrong"
    units = [row.name for row in ledger.units]
    if names == units:
        return "right"
    has_every_unit = set(units) <= set(names)
    is_pointed_out = any("skip_rows=" in str(each.message) for each in caught)
    return "warned" if has_every_unit and is_pointed_out else "wrong"


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_units_or_a_refusal(seed, save):
    ledger = Ledger(seed)
    assert outcome(ledger, save(ledger.text)) != "wrong"
