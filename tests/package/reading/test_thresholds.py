"""A table on each side of each threshold. Halving the threshold changes one of the two."""

import random
import warnings

import pytest

from systematic_sampling.reading import read_list

UNITS = [120, 341, 95, 208]  # which come to 764


def listed(values, last=""):
    return "\n".join(["x,y", *(f"a,{y}" for y in values), last])


def nested(levels):
    """Each total stands above two halves of the level below."""
    rng = random.Random(0)

    def place(level):
        if not level:
            return [rng.randrange(1000, 9000)]
        first, second = place(level - 1), place(level - 1)
        return [first[0] + second[0], *first, *second]

    return listed(place(levels))


def units_before_the_subtotals(many):
    lone = [1000 + 37 * i * i for i in range(many)]
    groups = [764, *UNITS, 422, 351, 58, 13]
    return listed([sum(lone) + 764 + 422, *lone, *groups])


def with_levels(coarse, fine, kinds=2):
    """Two levels in no order, and a note. The finer one may go by several names."""
    rows = [f"state,{y}" for y in coarse]
    rows += [f"kind {'abcdefghijklmnop'[i % (kinds - 1)]},{y}" for i, y in enumerate(fine)]
    return "\n".join(["level,y", *rows[1:], rows[0], "kind a,1", "Source: us"])


def after_larger_columns(many):
    """Subtotals in the last column, after others that do not add up."""
    rng = random.Random(0)
    rows = [[f"code {j}" for j in range(many)] + ["y"]]
    for y in [*UNITS, 764, 351, 58, 13, 422]:
        rows.append([*(rng.randrange(50_000, 60_000) for _ in range(many)), y])
    return "\n".join(",".join(map(str, row)) for row in rows)


def twice_over(largest):
    """The largest figure, in the middle, is the sum of the rest."""
    return [17, 23, largest, 11, largest - 51]


def with_a_credit(total):
    """The third figure is the sum of the first two, and nothing explains the rest."""
    return [total + 517, -517, total, 2741, 839, 1466, 3302]


def beside_a_rate(values):
    return "\n".join(["x,y,rate", *(f"a,{y},{2 + i * i % 7}.{i}" for i, y in enumerate(values))])


def prices(many):
    """So many prices, and their total, which takes one addition fewer."""
    values = random.Random(0).choices([5, 12, 20], k=many)
    return [*values, sum(values)]


STATES, COUNTIES = [41_000, 33_507, 25_493], [18_211, 21_007, 15_432, 24_090, 21_259]
MANY_COUNTIES = [1000 + 7 * i * i for i in range(30)]

ASKS, STOPS, NAMES_LEVEL = "totals='drop' to leave", "do not show which", "column 'level'"
DROP = {"totals": "drop"}

CASES = {
    "MOST_ROUNDING": (listed([31, 24, 26, 17], "All,100"), listed([16, 9, 12, 7], "All,45"), ASKS),
    "MOST_LEVELS": (nested(7), nested(8), ASKS),
    "MOST_FRUITLESS": (units_before_the_subtotals(8), units_before_the_subtotals(9), ASKS),
    "MOST_COLUMNS": (after_larger_columns(9), after_larger_columns(10), ASKS),
    "ENOUGH": (listed([3, 7, 13, 23]), listed([1, 2, 4, 7]), ASKS),
    "DIGITS_IN_DOUBT": (beside_a_rate([31, 47, 53, 131]), beside_a_rate([11, 27, 53, 91]), ASKS),
    "MANY_ADDITIONS": (beside_a_rate(prices(51)), beside_a_rate(prices(50)), ASKS),
    "MOST_WITHHELD": (
        "x,y\na,120\nb,341\nTotal,500\nc,0",
        "x,y\na,120\nb,341\nTotal,520\nc,0",
        ASKS,
    ),
    "MOST_EXCESS": (listed(UNITS, "Total,520"), listed(UNITS, "Total,500"), ASKS),
    "DIGITS_OF_SCATTERED_SUMS": (
        listed(with_a_credit(10_003), "Source: us"),
        listed(with_a_credit(9_003), "Source: us"),
        STOPS,
        DROP,
    ),
    "DIGITS_IN_A_PLAIN_LIST": (listed(twice_over(1_000_003)), listed(twice_over(999_003)), STOPS),
    "DIGITS_AMONG_TOTALS": (
        listed(twice_over(103), "Source: us"),
        listed(twice_over(97), "Source: us"),
        STOPS,
        DROP,
    ),
    "SAME_SUM": (
        with_levels(STATES, [*COUNTIES, 80]),
        with_levels(STATES, [*COUNTIES, 120]),
        STOPS,
        DROP,
    ),
    "SAME_GROUND": (
        with_levels(STATES, [*COUNTIES, 20_000]).removesuffix("Source: us"),
        with_levels(STATES, [*COUNTIES, 30_000]).removesuffix("Source: us"),
        NAMES_LEVEL,
        DROP,
    ),
    "FINER_BY": (
        with_levels(STATES, [*COUNTIES[:3], 40_000]).removesuffix("Source: us"),
        with_levels(STATES, [*COUNTIES[:2], 40_000]).removesuffix("Source: us"),
        NAMES_LEVEL,
        DROP,
    ),
    "MOST_KINDS": (
        with_levels(STATES, MANY_COUNTIES, kinds=12).removesuffix("Source: us"),
        with_levels(STATES, MANY_COUNTIES, kinds=13).removesuffix("Source: us"),
        NAMES_LEVEL,
        DROP,
    ),
    "MOST_NOTES": (
        listed(UNITS, "Notes" + "\nwords" * 98),
        listed(UNITS, "Notes" + "\nwords" * 100),
        "ends with remarks",
    ),
    "_NAMES_IN_A_HEADER": ("x,y,z\na,b,1\nx,y,2\nc,d,4", "x,y,z\na,b,1\nx,e,2\nc,d,4", ASKS),
}


def told(path, options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            read_list(path, **options)
        except ValueError as error:
            return str(error)
    return " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("name", CASES)
def test_the_message_comes_on_one_side_only(save, name):
    one_side, other_side, message, *options = CASES[name]
    assert message in told(save(one_side), dict(*options))
    assert message not in told(save(other_side), dict(*options))
