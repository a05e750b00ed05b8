"""Rows that add up other rows. In these tables, a star marks each row that is not a unit."""

import random

import pytest

from systematic_sampling.reading import read_list, read_population

pytestmark = pytest.mark.filterwarnings("error")

STATES = random.Random(1).sample(range(500_000, 30_000_000), 52)
REGIONS = [sum(STATES[first:51:4]) for first in range(4)]
CENSUS = "/".join(
    [f"*Nation,{sum(REGIONS)}", *(f"*Region,{y}" for y in REGIONS), *(f"S,{y}" for y in STATES)]
)
FOUR = "a,120/b,341/c,95/d,208"

TABLES = {
    "an unknown word": f"{FOUR}/*Wadarta,764",
    "round numbers": "a,10/b,20/c,30/d,40/*All,100",
    "rounded parts": "a,12.4/b,20.3/c,35.4/d,5.4/*All,73.6",
    "a rounded total": "a,1201.45/b,3410.20/c,950.75/d,2080.10/*All,7643",
    "rounded to thousands": "a,121000/b,343000/c,95000/d,208000/e,77000/*All,845000",
    "then an average": f"{FOUR}/*Total,764/*Average,191",
    "then an average in an unknown word": "a,10/b,20/c,35/d,5/*Wadarta,70/*Celcelis,17.5",
    "after an average": f"{FOUR}/*Mean,191/*Total,764/*Count,4",
    "an average alone": f"{FOUR}/*Average,191",
    "subtotals in an unknown word": "a,10/b,20/*X,30/c,35/d,5/*X,40/*Y,70",
    "subtotals alone": "a,112/b,207/c,54/*X,373/d,351/e,58/f,13/*X,422",
    "a total that counts the subtotals too": "a,112/b,207/*X,319/c,351/d,58/*X,409/*Total,1456",
    "a group of one": "a,112/b,207/*X,319/c,54/*X,54/d,351/e,58/*X,409/*Y,782",
    "three levels": "a,11/b,23/*x,34/c,35/d,6/*x,41/*y,75/e,7/f,9/*x,16/g,3/h,5/*x,8/*y,24/*z,99",
    "a unit between subtotal and total": "a,112/b,207/c,54/*X,373/d,351/*Y,724",
    "above their groups": "*All,795/*N,373/a,112/b,207/c,54/*S,422/d,351/e,58/f,13",
    "the total above, subtotals below": "*All,795/a,112/b,207/c,54/*N,373/d,351/e,58/f,13/*S,422",
    "regions, and an area outside them": CENSUS,
    "the same upside down": "/".join(CENSUS.split("/")[::-1]),
    "named regions under the list": f"{FOUR}/*Total North,215/*Total South,549",
    "negative amounts": "a,120.55/b,-341.10/c,95.25/d,208.40/e,-17.35/*Net,65.75",
    "a balance of zero": "a,120/b,-120/c,95/d,-95/*Total,0",
    "withheld cells": f"{FOUR}/*Total,810",
    "a subtotal that is wrong": "a,10/b,20/*Subtotal,99/c,35/d,5/*Subtotal,40",
    "subtotals, and a total out of date": "a,112/b,207/*X,319/c,351/d,58/e,9/*X,418/*Total,678",
    "the sum of subtotals that fail": "a,11/b,20/*Subtotal,99/c,35/d,5/*Subtotal,40/*All,139",
    "a total that leaves out the first rows": "a,310/b,420/d,130/e,45/f,62/*Total,237",
    "the sum of subtotals, of which one fails": (
        "a,-15/*Subtotal,-67/b,90/c,61/*Subtotal,151/d,-99/e,-56/*Subtotal,-155/*All,-71"
    ),
    "statistics that come to the total": "a,64/b,34/c,78/d,72/*Total,176/*Mean,62/*Max,78/*Min,34",
    "small counts that nest by chance": (
        "a,1/b,4/*N total,5/c,2/d,3/e,5/*S total,10/" + "f,1/g,2/" * 6 + "*W total,18"
    ),
    "pupils called Sum and Total": "Ann,61/Sum,48/Max,77/Total,55/Bo,83/*Total,324",
    "a chance sum before a real one": "a,1/b,2/c,3/" + "d,4/e,6/" * 50 + "*All,506",
    "a header on each page": "a,120/b,341/*x,y/c,95/d,208/*All,764",
    "ruled with empty rows": "a,112/b,207/*Total,319/*/c,351/d,58/*Total,409/*/*Source: us, 2020",
    "a remark after the total": f"{FOUR}/*Total,764/*Provisional",
    "a named subtotal out of date": "a,112/b,207/*Total N,319/c,351/d,58/*Total S,470/*All,789",
    "the same above": "*All,789/*N total,319/a,112/b,207/*S total,470/c,351/d,58",
    "a unit added below the grand total": "a,5/b,3/c,6/*X,14/d,5/e,6/f,5/*X,16/*Total,30/g,3",
    "a balance out of date": "a,120.55/b,-341.10/c,95.25/d,208.40/*Total,31.20",
    "a total due, nearly right, and a note": f"{FOUR}/*Total due,790/*Source: us",
    "a firm called Total, and a total out of date": "a,64/Total,31/b,78/c,72/*Grand total,290",
    "a unit that equals a group of one and its total": (
        "a,612.4/b,433.1/*E Total,1045.5/c,125/*S Total,125/d,250/*W Total,250/*Grand Total,1420.5"
    ),
    "equal groups of one": "a,3/b,2/*E Total,5/c,1/*N Total,1/d,1/*S Total,1/*Grand Total,7",
    "pages": "a,120/b,80/*Carried forward,200/*Brought forward,200/c,45/d,12/*Total,257",
    "a key under the list": f"*Total,764/{FOUR}/*x = withheld",
    "a class's statistics": f"{FOUR}/*Class average,191/*Highest,341/*Lowest,95",
    "a last pupil called Max, with an average mark": "Ann,60/Bo,80/Cy,71/Di,50/Max,65",
    "a chance sum of two": "a,137/b,245/c,382",
    "a chance sum of small numbers": "a,1/b,2/c,4/d,7",
    "a chance sum of round numbers": "a,100/b,200/c,300/d,600",
    "a chance sum near the top": "a,121/b,343/c,464/" + "d,250/e,310/" * 20 + "f,9",
    "a pattern": "a,1/b,2/c,3/" * 30 + "d,1",
    "doubling": "/".join(f"a,{2**i}" for i in range(20)),
    "pairs": "/".join(f"a,{y}/b,{y}" for y in STATES),
    "a reversed entry": "a,250.75/b,-250.75/c,19.99/d,19.99",
    "a firm called Total": "BP,40/Shell,25/Total,90/Zenith,12",
    "a firm called Total, last": "BP,40/Shell,25/Total,12",
    "the largest firm, last": "Acme,40/Bolt,25/Total Tools,900",
    "a grade called Average": "Good,40/Poor,25/Average,12",
}


@pytest.mark.parametrize("name", TABLES)
def test_every_total_is_named_and_no_unit_is(save, name):
    rows = TABLES[name].split("/")
    path = save("\n".join(["x,y", *(row.removeprefix("*") for row in rows)]))
    extras = [n for n, row in enumerate(rows, 2) if row[0] == "*" and row[1:]]
    expected = [float(row.split(",")[1]) for row in rows if row[0] != "*"]
    if extras:
        with pytest.raises(ValueError, match="totals='drop'") as caught:
            read_list(path)
        assert f"skip_rows={extras}" in str(caught.value)
    options = {"totals": "drop"} if extras else {}
    assert read_population(path, "y", **options).tolist() == expected


def test_several_columns_of_small_numbers_are_evidence_together(save):
    path = save("x,p,q,r\na,1,4,2\nb,2,3,9\nc,4,6,1\nd,7,13,12")
    assert read_list(path, totals="drop")["x"].tolist() == ["a", "b", "c"]
    with pytest.raises(ValueError, match="row 5 begins 'd'"):
        read_list(path)


@pytest.mark.parametrize("text", ["y\n1\n2\n4\n7", "x,y\na,1\nb,2\nc,4\nTotal due,3"])
def test_less_evidence_will_do_if_the_user_says_that_there_is_a_total(save, text):
    assert read_population(save(text), "y", totals="drop").tolist() == [1, 2, 4]


def test_ordinary_lists_are_seldom_suspected(save):
    rng, suspected = random.Random(0), 0
    draws = [
        lambda: rng.randrange(10),
        lambda: round(rng.lognormvariate(3, 1.5)),
        lambda: rng.randint(-9, 9),
    ]
    for _ in range(600):
        draw = rng.choice(draws)
        values = [draw() for _ in range(rng.choice([3, 5, 8, 20, 200]))]
        values = rng.choice([values, sorted(values)])
        try:
            read_population(save("\n".join(map(str, ["y", *values]))))
        except ValueError:
            suspected += 1
    assert suspected <= 6


def test_a_full_record_beside_the_total_is_a_unit_whatever_its_name(save):
    path = save("grade,by,y\nGood,Ann,40\nPoor,Bo,25\nAverage,Cy,12\nTotal,,77")
    assert read_population(path, "y", totals="drop").tolist() == [40, 25, 12]


def test_equal_neighbours_with_blanks_are_no_subtotals(save):
    path = save("x,y\n" + "5,1\n,1\n7,0\n" * 20)
    assert len(read_list(path)) == 60


def test_a_small_sum_that_is_taken_on_trust_is_called_a_total(save):
    path = save("x,y\na,3\nb,4\nc,7")
    assert len(read_list(path)) == 3
    assert read_list(path, totals="drop").attrs["dropped"] == "row 4 (total): c | 7"


def test_other_columns_bear_out_subtotals_that_leave_some_units_out(save):
    rows = "a,31,522/b,44,671/X,75,1193/c,90,385/d,73,814/e,56,490/X,219,1689/f,88,341/g,47,702"
    table = read_list(save("x,p,q\n" + rows.replace("/", "\n")), totals="drop")
    assert table["x"].tolist() == list("abcdefg")


@pytest.mark.parametrize(
    ("rows", "row"),
    [
        ("Ann,,61/Sum,,48/Total,,95/Bo,,83/Cy,,70/Total,,357", 3),  # a pupil has the top mark
        ("a,p,7/b,p,/Total A,,19/c,p,8/d,p,5/e,p,9/Total B,,25/f,p,6/Source: us", 4),  # withheld
        ("Ann,,60/Bo,,80/Cy,,71/Di,,50/Max,,63/Average,,64.8", 6),  # Max is the last pupil
        ("a,,60/b,,80/Average,,70/c,,50/d,,90/Average,,70", 4),  # one for each class
        ("a,,120/b,,341/c,,95/Total,,556/of which urban,,215", 5),
        ("Total,,300/a,,60/b,,80/c,,/d,,50/e,,90/Average,,60", 8),  # withheld
    ],
)
def test_two_readings_are_left_to_the_user(save, rows, row):
    with pytest.raises(ValueError, match=f"row {row} begins.*totals='keep'"):
        read_list(save("x,kind,y\n" + rows.replace("/", "\n")), totals="drop")


@pytest.mark.parametrize(
    ("rows", "doubtful"),
    [
        ("N,ok,/a,ok,112/b,ok,207/Total,ok,319/S,ok,/c,ok,351/d,ok,58/Total,ok,409", [2, 6]),
        ("a,p,112/b,p,207/c,p,54/Total,,373/Prepared by,the office,", [6]),
        ("a,p,112/b,p,207/c,p,54/d,p,9/All,p,373/Source: us", [6]),  # out of date
    ],
)
def test_a_kept_row_that_may_be_no_unit_is_pointed_out(save, rows, doubtful):
    path = save("x,kind,y\n" + rows.replace("/", "\n"))
    with pytest.warns(UserWarning, match="skip_rows=") as caught:
        read_list(path, totals="drop")
    assert f"skip_rows={doubtful}" in str(caught[0].message)
    table = read_list(path, totals="drop", skip_rows=doubtful)
    assert set(table["x"]) <= set("abcd")


def test_among_small_counts_a_subtotal_does_not_pass_for_a_unit(save):
    groups = {"N": [0, 0], "S": [1, 2, 1, 2, 1, 1], "W": [2, 2, 1, 1, 2, 1]}
    withheld = {"N": 1, "S": 0, "W": 0}
    rows = ["x,y"]
    for name, counts in groups.items():
        rows += [*(f"a,{y}" for y in counts), f"{name} total,{sum(counts) + withheld[name]}"]
    table = read_list(save("\n".join([*rows, "Total,18"])), totals="drop")
    assert table["x"].tolist() == ["a"] * 14


@pytest.mark.parametrize("column", range(4))
def test_two_last_units_that_are_equal_in_one_column_are_both_kept(save, column):
    rng, rows = random.Random(0), []
    for _ in range(4):
        group = [[rng.randint(1, 5) for _ in range(4)] for _ in range(8)]
        rows += [*(["a", *counts] for counts in group), ["X", *map(sum, zip(*group, strict=True))]]
    last = [2 if j == column else 3 for j in range(4)]
    rows += [["a", 2, 2, 2, 2], ["a", *last]]
    text = "\n".join(",".join(map(str, row)) for row in [[*"xpqrs"], *rows])
    assert read_list(save(text), totals="drop")["x"].tolist() == ["a"] * 34


# In these tables of several columns too, a star marks each row that is not a unit.
WIDE = {
    "prices whose first row is a sum in one column": (
        "a,20,20,9.99,20,9.99/b,5,5,20,10,5/c,5,20,10,20,9.99/d,9.99,10,10,20,5/*Source: us"
    ),
    "the same under a total": (
        "*TOTAL,39.99,55,49.99,70,29.98/"
        "b,5,5,20,10,5/c,5,20,10,20,9.99/d,9.99,10,10,20,5/a,20,20,9.99,20,9.99"
    ),
    "pairs of prices, and a note": "a,10,20/b,20,20/c,20,20/d,9.99,9.99/*Source: us",
    "a unit called Total that has 0 in one column": (
        "a,5,1/b,2,3/*N total,7,4/c,6,5/Total,4,0/d,1,1/*S total,11,6/*Grand total,18,10"
    ),
    "a unit called Sum that is a sum in one column": (
        "a,5,2,5/Sum,5,3,2/b,6,1,0/c,0,0,1/*Grand total,16,6,8"
    ),
    "a late unit that rounds to the mean": "a,1,1/b,0,0/c,0,1/d,0,1/e,3,0/*Total,4,3/f,1,1",
}


def wide_table(rows):
    rows = rows.split("/")
    header = ",".join("xpqrst"[: rows[0].count(",") + 1])
    return "\n".join([header, *(row.removeprefix("*") for row in rows)])


@pytest.mark.parametrize("name", WIDE)
def test_a_chance_sum_in_one_column_costs_no_unit(save, name):
    table = read_list(save(wide_table(WIDE[name])), totals="drop")
    units = [row.split(",")[0] for row in WIDE[name].split("/") if row[0] != "*"]
    assert table["x"].tolist() == units


@pytest.mark.parametrize(
    "rows",
    [
        "a,3/b,73/c,7/d,3/e,62/*X,148/f,9/g,2/h,9/*X,143/*Grand total,291",
        "a,-98.12/b,129.24/*N,31.12/c,51.91/d,-82.2/*S,54.46/e,10.45/f,83.75/*E,94.2/*Source: us",
        "a,1/b,0/*Total N,2/c,1/d,1/e,1/*Total S,3/f,0/g,1/*Total E,2/*Source: us",
        "a,4/b,5/c,3/*N total,19/d,3/e,2/*S total,9/*All,28/*Source: us",
        # The total is 1 short of the last eight rows, in one column only.
        "a,130,29/b,8,40/c,6,5/d,35,7/e,58,4/*,370,164/f,38,30/g,4,7/h,6,19/*,48,56/"
        "i,2,9/j,77,27/k,46,42/l,37,2/m,4,66/*,166,146/*TOTAL,584,366",
        # Max opens a group that has lost a unit.
        "a,37,8/b,11,43/c,90,22/*Total N,138,73/d,198,15/e,8,76/*Total S,206,91/"
        "Max,35,143/f,14,3/g,23,65/*Total E,96,232",
        # Max closes a group that has no total yet.
        "a,7376/b,8533/Max,5411/*Total,35256/c,4612/d,11858/e,18786/*Total,45754/f,7320/g,38434",
        # A unit called Sum is the sum of the others in one column of three.
        "a,28,11,3/Sum,40,46,38/b,6,5,29/c,70,6,32/d,5,20,6/e,22,4,208/*TOTAL,152,132,115",
        # A firm equals the unit above it, in a group with a figure withheld.
        "a,10/b,5/c,20/d,5/*Subtotal,40/e,10/f,20/g,/Total Tools,20/h,10/*Subtotal,80/*TOTAL,120",
        # In the middle of a list, a firm is near the sum of the rest in one column of two.
        "a,6338,4423/Total,20268,1111/b,9590,24277/c,4120,65774/d,2001,6337/*Source: us",
        # A firm equals the unit above it, but has an office, as no total does.
        "a,p,5/Total Tools,q,5/b,r,9.99/c,p,9.99/*All,,24.99",
        "a,p,52/b,q,43/*Total,,95/c,p,95/d,q,68/e,r,89/*Total,,252/f,p,85/g,q,81/Total,r,81/"
        "h,p,31/i,q,96/*Total,,408/*Grand total,,755",
        # The second group has lost a unit, and the first subtotal happens to make up for it.
        "*TOTAL,,4,3,2/*Total,,2,1,1/a,r,1,0,1/b,p,1,1,0/*Total,,2,2,1/"
        "c,r,0,0,0/d,p,1,0,0/e,q,0,1,0/f,r,1,0,0",
    ],
)
def test_subtotals_that_add_up_only_in_part_give_the_units_or_a_refusal(save, rows):
    units = [row.split(",")[0] for row in rows.split("/") if row[0] != "*"]
    try:
        read = read_list(save(wide_table(rows)), totals="drop")["x"].tolist()
    except ValueError as error:
        read = str(error)
    assert read == units or "totals='keep'" in read


def test_a_total_is_not_hidden_by_a_row_of_percentages(save):
    path = save(wide_table("a,120,30/b,80,210/c,45,19/Total,245,259/Percentage of total,49,51"))
    with pytest.raises(ValueError, match="row 5 begins 'Total'"):
        read_list(path)
