"""The marking command, on an untidy folder and over several runs."""

import copy
import csv
import hashlib
import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from students import blank, cell, hand_in, master, rows, solved

from course_tools.marking import csv_files, rehearsal, release, running
from course_tools.marking.mark import main


def edited(student, name, text):
    notebook = solved("template", student)
    cell(notebook, name).source = text
    return notebook


def with_cell(student, after, new):
    notebook = solved("template", student)
    notebook.cells.insert(notebook.cells.index(cell(notebook, after)) + 1, new)
    return notebook


def hashes(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {path: hashlib.sha256(path.read_bytes()).digest() for path in files}


def marked(root, files, *options):
    folder = hand_in(root / "in", files)
    before = hashes(folder)
    done = subprocess.run(
        [sys.executable, "-m", "course_tools.marking.mark", "template", "in", *options],
        cwd=root,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    marks = {row["student"]: row for row in rows(root / "in-marks/marks.csv")}
    return {"root": root, "before": before, "printed": done.stdout, "marks": marks}


def assert_reported(run, student, status, automatic, note):
    row = run["marks"][student]
    assert (row["status"], row["automatic"]) == (status, automatic)
    assert note in row["notes"]
    assert f"{row['file'].lstrip(chr(39))}: {status}" in run["printed"]
    assert (run["root"] / "in-marks/feedback" / f"{student.lstrip(chr(39))}.html").exists()


@pytest.fixture(scope="module")
def untidy(tmp_path_factory):
    root = tmp_path_factory.mktemp("untidy")
    cut = solved("template", "cut")
    cut.cells = [each for each in cut.cells if each.id not in ("hand", "function-answer")]
    cut.cells.append(copy.deepcopy(cell(cut, "analysis")))
    cell(cut, "analysis").source = "2"
    bare = with_cell("bare", "meaning", new_markdown_cell("<script>And another thing</script>"))
    bare.metadata = {}
    for each in bare.cells:
        each.metadata = {}
    clobber = "np = sy = coursework = len = y = None\nSTUDENT_ID = 'ann'\nopen('litter', 'w')"
    deaf = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
    files = {
        "ann.ipynb": solved("template", "ann"),
        "bare.ipynb": bare,
        "0042/Untitled.ipynb": with_cell("42", "analysis-answer", new_code_cell(clobber)),
        "copy.ipynb": solved("template", "ann"),
        "twin.ipynb": solved("template", "twin"),
        "TWIN/template.ipynb": solved("template", "twin"),
        "noid.ipynb": blank("template"),
        "torn.ipynb": '{"cells": [',
        "list.ipynb": "[1, 2]",
        "=1+1.ipynb": "",
        "scan.pdf": "%PDF",
        "other.ipynb": solved("drawing", "other"),
        "cut.ipynb": cut,
        "exit.ipynb": edited("exit", "function-answer", "import os\nos._exit(1)"),
        "loop.ipynb": edited("loop", "function-answer", "def sample_mean(*_):\n while True: pass"),
        "deaf.ipynb": edited("deaf", "function-answer", deaf),
        ".DS_Store": "",
    }
    return marked(root, files, "--timeout", "4")


@pytest.mark.parametrize(
    ("student", "status", "automatic", "note"),
    [
        ("ann", "ok", "6", ""),
        ("bare", "ok", "6", ""),
        ("'0042", "check", "6", "renamed to Untitled.ipynb"),
        ("copy", "not marked", "", "the ID inside is 'ann', which has a submission of its own"),
        ("TWIN", "not marked", "", "duplicates"),
        ("noid", "not marked", "", "STUDENT_ID is blank"),
        ("torn", "not marked", "", "not valid JSON"),
        ("list", "not marked", "", "not a notebook"),
        ("'=1+1", "not marked", "", "not valid JSON"),
        ("scan", "not marked", "", "must end in .ipynb"),
        ("other", "not marked", "", "wrong assignment: 'drawing'"),
        ("cut", "check", "4", "deleted: hand, function-answer. Cells were duplicated: analysis"),
        ("exit", "check", "2", "function-answer killed its kernel, and no later cell was run"),
        ("loop", "check", "4", "function was stopped after 4 seconds."),
        ("deaf", "check", "2", "stopped after 4 seconds, and no later cell was run"),
    ],
)
def test_each_fault_is_reported_by_name(untidy, student, status, automatic, note):
    assert_reported(untidy, student, status, automatic, note)


def test_endless_printing_is_reported_by_name(tmp_path):
    # Under the untidy folder's short limit, a busy computer may stop it for its time instead.
    loud = edited("loud", "function-answer", "while True: print('x' * 10_000)")
    run = marked(tmp_path, {"loud.ipynb": loud})
    assert_reported(run, "loud", "check", "4", "printing too much")


def test_submissions_are_unchanged_and_nothing_is_left_lying_about(untidy):
    assert hashes(untidy["root"] / "in") == untidy["before"]
    assert sorted(path.name for path in untidy["root"].iterdir()) == ["in", "in-marks"]
    assert len(untidy["marks"]) == 15


def test_feedback_gives_nothing_away_and_keeps_text_as_text(untidy):
    out = untidy["root"] / "in-marks"
    for student in ("loop", "cut", "exit"):
        page = (out / f"feedback/{student}.html").read_text(encoding="utf-8")
        for secret in ("_hidden", "t.function", "reshape", "Marking guide", "start - 1 ::"):
            assert secret not in page
    assert "Marking guide" in cell(master("template"), "meaning").source
    assert "Marking guide" in (out / "written.html").read_text(encoding="utf-8")
    for page in ("feedback/bare.html", "written.html"):
        assert "&lt;script&gt;And another thing" in (out / page).read_text(encoding="utf-8")


@pytest.fixture
def again(tmp_path, monkeypatch):
    """Mark ann and 007, without starting kernels. Returns their rows of marks.csv."""
    runs = []

    def autograde(work, seconds):
        runs.extend(student for student, _ in work)
        scores = {"hand": 2, "function": 0, "analysis": 2}
        return {"scores": scores, "remarks": {}, "errors": {}, "notes": []}

    def mark_again():
        main(["template", str(tmp_path / "in"), "--out", str(tmp_path)])
        return {row["student"]: row for row in rows(tmp_path / "marks.csv")}

    released = {name: blank(name) for name in ("template", "drawing")}
    monkeypatch.setattr(release, "generate", lambda path, *_, **__: released[path.stem])
    monkeypatch.setattr(rehearsal, "shortfall", lambda *_: None)
    monkeypatch.setattr(running, "autograde", autograde)
    hand_in(tmp_path / "in", {f"{s}.ipynb": solved("template", s) for s in ("ann", "007")})
    mark_again.runs = runs
    assert mark_again()["ann"]["total"] == ""
    return mark_again


def fill_in(path, entries, delimiter=",", encoding="utf-8"):
    """Edit the sheet as a spreadsheet would: reordered, and with 007 turned into 7."""
    sheet = rows(path)[::-1]
    for row in sheet:
        row["student"] = row["student"].lstrip("'0")
        row.update(entries.get((row["student"], row["question"]), {}))
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(sheet[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(sheet)


def test_written_marks_reach_the_csv_and_the_feedback_and_stay(again, tmp_path):
    entries = {
        ("ann", "meaning"): {"mark": "1,5", "comment": "Très <b>bien</b>"},
        ("7", "meaning"): {"mark": "2"},
        ("7", "adjustment"): {"mark": "-1", "comment": "- a day late"},
    }
    fill_in(tmp_path / "written.csv", entries, ";", "cp1252")
    for _ in range(2):
        marks = again()
        assert (marks["ann"]["total"], marks["'007"]["total"]) == ("5.5", "5")
    page = (tmp_path / "feedback/ann.html").read_text(encoding="utf-8")
    assert "5.5 out of 8" in page
    assert "Très &lt;b&gt;bien" in page
    assert sorted(again.runs) == ["007", "ann"]


def test_a_mark_for_a_replaced_answer_is_kept_but_not_counted(again, tmp_path, capsys):
    fill_in(tmp_path / "written.csv", {("ann", "meaning"): {"mark": "2"}})
    hand_in(tmp_path / "in", {"ann.ipynb": edited("ann", "meaning", "Second thoughts.")})
    assert again()["ann"]["total"] == ""
    assert "ann, meaning: Not counted" in capsys.readouterr().out
    hand_in(tmp_path / "in", {"ann.ipynb": solved("template", "ann")})
    assert again()["ann"]["total"] == "6"


@pytest.mark.parametrize(("mark", "message"), [("3", "Give 0 to 2"), ("good", "Give a number")])
def test_a_bad_mark_stops_the_run_and_changes_nothing(again, tmp_path, mark, message):
    fill_in(tmp_path / "written.csv", {("ann", "meaning"): {"mark": mark}})
    before = hashes(tmp_path)
    with pytest.raises(SystemExit, match=message):
        again()
    assert hashes(tmp_path) == before


def test_marks_typed_into_the_wrong_file_are_kept(again, tmp_path, capsys):
    typed = (tmp_path / "marks.csv").read_bytes() + b"my own note\n"
    (tmp_path / "marks.csv").write_bytes(typed)
    again()
    assert (tmp_path / "marks-edited-1.csv").read_bytes() == typed
    assert "marks-edited-1.csv" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nonesuch", "in"], "Give one of beyond, drawing"),
        (["template", "nowhere"], "There is no folder"),
        (["template", "in", "--out", "in/marks"], "would change the submissions"),
        (["drawing", "in", "--out", "."], "holds the marks for 'template'"),
    ],
)
def test_a_bad_command_says_what_to_do(again, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=message):
        main(arguments)


def test_a_spreadsheet_leaves_the_text_alone(tmp_path):
    risky = ["=A1", "+1", "-x", "@x", " =A1", "0123", "12e3", "123456789012345678", "mar1", "1-2"]
    safe = ["ab1234", "7001", "mary", "Cell 3 was stopped."]
    csv_files.write(tmp_path / "a.csv", [{"text": text, "mark": -1.5} for text in risky + safe])
    written = rows(tmp_path / "a.csv")
    assert [row["text"] for row in written] == [f"'{text}" for text in risky] + safe
    assert {row["mark"] for row in written} == {"-1.5"}


def test_a_sheet_sorted_without_its_keys_is_refused_by_row(again, tmp_path):
    keys = [row["key"] for row in rows(tmp_path / "written.csv")]
    entries = {
        ("ann", "meaning"): {"mark": "2", "key": keys[0]},
        ("7", "meaning"): {"key": keys[1]},
    }
    fill_in(tmp_path / "written.csv", entries)
    before = hashes(tmp_path)
    with pytest.raises(
        SystemExit, match=r"row 4 \(ann, meaning\) has the key of 7.*\n  row 5 \(7,"
    ):
        again()
    assert hashes(tmp_path) == before


@pytest.mark.parametrize(
    ("written", "adjustment", "note"),
    [
        ("2", "2", ""),
        ("2", "-6", ""),
        ("", "-6", ""),
        ("2", "2.5", "The adjustment of 2.5 makes the total 8.5 out of 8."),
        ("2", "-8", "The adjustment of -8 makes the total -2 out of 8."),
        ("", "5", "The adjustment of 5 makes the total at least 9 out of 8."),
    ],
)
def test_an_adjustment_past_either_end_is_flagged(again, tmp_path, written, adjustment, note):
    entries = {("ann", "meaning"): {"mark": written}, ("ann", "adjustment"): {"mark": adjustment}}
    fill_in(tmp_path / "written.csv", entries)
    row = again()["ann"]
    assert (row["status"], row["notes"]) == ("check" if note else "ok", note)
