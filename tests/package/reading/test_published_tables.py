"""Made-up tables of the kinds that offices publish. Each is built from its units upwards."""

import random
from pathlib import Path

import pandas as pd
import pytest

import systematic_sampling as sy
from systematic_sampling.reading import read_list, read_population

pytestmark = pytest.mark.filterwarnings("error")

CASES = Path(__file__).parent / "cases"


def as_csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def dropped_rows(table):
    return [int(line.split()[1]) for line in table.attrs["dropped"].splitlines()]


@pytest.mark.parametrize(
    ("name", "options", "column", "units", "total", "dropped"),
    [
        ("chance_sum.csv", {}, "People", 12, 39_713, [2, 7, 12]),
        ("called_max.csv", {}, "score", 5, 269, [7]),
        ("sections.csv", {}, "Amount", 6, 1532.80, [2, 6, 7, 11, 12]),
        ("notes.csv", {"skip_rows": [2]}, "People", 6, 17_469, [9, 10]),
    ],
)
def test_small_cases(name, options, column, units, total, dropped):
    table = read_list(CASES / name, totals="drop", **options)
    assert len(table) == units
    assert table[column].sum() == pytest.approx(total)
    assert dropped_rows(table) == dropped


@pytest.mark.parametrize("totals", [None, "drop"])
def test_crossed_totals_are_refused_and_the_remedy_works(totals):
    path = CASES / "nested_totals.csv"
    with pytest.raises(ValueError, match=r"totals='keep'.*columns 'level' and 'part'$") as caught:
        read_list(path, totals=totals)
    assert len(str(caught.value)) < 250
    table = read_list(path, totals="keep")
    units = table[(table["level"] == "District") & (table["part"] != "Total")]
    assert (len(units), units["count_0"].sum()) == (12, 590_018)


def test_the_dropped_rows_are_shown_with_their_kind_and_words():
    assert read_population(CASES / "sections.csv", "Amount", totals="drop").attrs["dropped"] == (
        "row 2 (heading): Current\n"
        "row 6 (total): Total for Current | 505.85\n"
        "row 7 (heading): Overdue\n"
        "row 11 (total): Total for Overdue | 1026.95\n"
        "row 12 (total): TOTAL | 1532.80"
    )


def county_file(layout, thousands=False):
    """51 states, of which one has a single county, and five have one that equals the next two."""
    rng = random.Random(0)
    states = []
    for state in range(1, 52):
        many = 1 if state == 9 else rng.randint(5, 110)
        people = [20_000 + round(rng.lognormvariate(10, 1.4)) for _ in range(many)]
        if state % 10 == 0:
            people[0] = people[1] + people[2]
        counties = [["050", state, f"County {state}.{i}", y] for i, y in enumerate(people)]
        states.append([["040", state, f"State {state}", sum(people)], *counties])
    nation = ["010", 0, "Nation", sum(state[0][3] for state in states)]
    rows = [row for state in states for row in state]
    if layout != "no nation":
        rows.insert(0, nation)
    if layout == "layers":
        rows.sort(key=lambda row: row[0])
    if layout == "below":
        rows.reverse()
    if layout == "alphabetical":
        rows.sort(key=lambda row: row[2])
        rows.append(rows.pop(0))
    if layout == "a county missing":
        del rows[1500]
    return [[*row[:3], round(row[3] / 1000) if thousands else row[3]] for row in rows]


@pytest.mark.parametrize("thousands", [False, True])
@pytest.mark.parametrize("layout", ["above", "below", "no nation", "layers"])
def test_a_national_county_file(save, layout, thousands):
    rows = county_file(layout, thousands)
    table = read_list(save(as_csv("SUMLEV,STATE,NAME,POP", rows)), totals="drop")
    assert table["NAME"].tolist() == [row[2] for row in rows if row[0] == "050"]


@pytest.mark.parametrize("layout", ["alphabetical", "a county missing"])
def test_a_county_file_that_does_not_add_up_is_refused_whatever_else_is_dropped(save, layout):
    text = as_csv("SUMLEV,STATE,NAME,POP", [*county_file(layout), ["Source: the office"]])
    with pytest.raises(ValueError, match=r"totals='keep'.*filtering on column 'SUMLEV'$"):
        read_list(save(text), totals="drop")


@pytest.mark.parametrize("is_above", [True, False])
@pytest.mark.parametrize("rounding", [0, 1])
def test_two_layers_with_no_grand_total_are_refused(save, is_above, rounding):
    districts = [15_213, 25_871, 34_406, 26_118, 9_954]
    regions = [15_213 + 25_871, 34_406 + 26_118 + 9_954 + rounding]
    amounts = regions + districts if is_above else districts + regions
    rows = [*([f"place {i}", amount] for i, amount in enumerate(amounts)), ["Source: us", ""]]
    with pytest.raises(ValueError, match=f"row {2 if is_above else 8} begins.*totals='keep'"):
        read_list(save(as_csv("x,y", rows)), totals="drop")


@pytest.mark.parametrize("is_above", [True, False])
def test_two_layers_of_round_figures_under_a_blank_total_are_refused(save, is_above):
    districts = [["A", 150], ["B", 250], ["C", 340], ["D", 260]]
    regions = [["North", 150 + 250], ["South", 340 + 260]]
    country = [["Whole country", ""]]
    rows = country + regions + districts if is_above else districts + regions + country
    with pytest.raises(ValueError, match="totals='keep'"):
        read_list(save(as_csv("x,y", [*rows, ["Source: us", ""]])), totals="drop")


def test_a_region_of_zeros_is_not_taken_for_a_unit(save):
    rows = []
    for towns in ([412, 319], [0], [207, 751]):
        rows += [["region", sum(towns)], *(["town", y] for y in towns)]
    with pytest.raises(ValueError, match="row 5 begins 'region'"):
        read_list(save(as_csv("level,y", rows)), totals="drop")


def test_max_is_kept_while_the_averages_go(save):
    text = "name,score\nAnn,41\nBob,52\nMax,71\nTotal,164\nMean,54.7\nMax,71"
    table = read_list(save(text), totals="drop")
    assert table["name"].tolist() == ["Ann", "Bob", "Max"]


def test_max_beside_a_total_that_does_not_add_up_is_left_to_the_user(save):
    with pytest.raises(ValueError, match="sums do not show which rows are units"):
        read_list(save("name,score\nAnn,41\nBob,52\nMax,71\nTotal,170"), totals="drop")


def test_a_total_that_does_not_add_up_is_said_not_to(save):
    path = save("x,y\na,120\nb,341\nc,95\nTotal,600")
    with pytest.raises(ValueError, match="do not add up to row 5, so check for missing ones"):
        read_list(path)
    assert "does not add up" in read_list(path, totals="drop").attrs["dropped"]


def test_an_unlabelled_row_that_outweighs_the_rest_is_pointed_out(save):
    with pytest.warns(UserWarning, match=r"row 6 begins 'All'.*is kept.*skip_rows=\[6\]"):
        table = read_list(save("x,y\na,12\nb,34\nc,9\nd,21\nAll,99\nSource: us"), totals="drop")
    assert len(table) == 5


def test_headings_with_no_totals_are_pointed_out(save):
    with pytest.warns(UserWarning, match=r"may hold headings.*skip_rows=\[2, 5\]"):
        assert len(read_list(save("x,y\nNorth,\na,12\nb,34\nSouth,\nc,9\nd,21"))) == 6


def test_a_dash_under_the_header_is_pointed_out(save):
    with pytest.warns(UserWarning, match=r"row 2 has nothing but dashes.*skip_rows=\[2\]"):
        read_list(save("x,y\n,-\na,12\nb,34"), formatted="convert")


def test_a_stale_total_of_ones_and_zeros_costs_no_unit(save):
    groups = ["00110", "00011001", "110", "010", "01001", "11"]  # 12 ones
    rows = []
    for group in groups:
        rows += [*(["a", flag] for flag in group), ["Group total", group.count("1")]]
    table = read_list(save(as_csv("x,y", [*rows, ["TOTAL", 11]])), totals="drop")
    assert "".join(map(str, table["y"])) == "".join(groups)


def test_a_unit_with_no_figure_is_not_a_heading(save):
    text = "x,y\na,112\nb,207\nSubtotal,319\nc,\nd,351\ne,58\nSubtotal,409"
    assert read_list(save(text), totals="drop")["x"].tolist() == list("abcde")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_recorded_sample_gives_the_same_result_from_a_file(tmp_path, suffix):
    frame = pd.DataFrame({"y": random.Random(2).sample(range(900), 300), "area": [*"NSW"] * 100})
    drawn = sy.draw(frame, n=24, strata="area", rng=1, record=True)
    path = tmp_path / f"drawn.{suffix}"
    (drawn.to_csv if suffix == "csv" else drawn.to_excel)(path, index=False)
    pd.testing.assert_frame_equal(sy.Survey(read_list(path)).mean("y"), sy.Survey(drawn).mean("y"))
