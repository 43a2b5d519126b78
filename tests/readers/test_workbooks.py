import datetime

import openpyxl
import pytest

import polar
from tests.readers.looking import noted, points, refusal

TABLE = [["run", "cost", "mass"], [1, 1.234, 2], [2, 3, 4.5]]
POINTS = [[[1.234, 2]], [[3, 4.5]]]


@pytest.fixture
def workbook(tmp_path):
    def workbook(edit=lambda sheet: None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        edit(sheet)
        book.save(tmp_path / "runs.xlsx")
        return tmp_path / "runs.xlsx"

    return workbook


def test_the_one_table_is_found_among_titles_and_notes(workbook):
    rows = [["Results"], [], *([None, *row] for row in TABLE), [], [None, "Total", 4.234, 6.5]]
    samples = polar.read(workbook(Notes=[["Made by me"], ["Version", 2]], Data=rows, Blank=[]))
    assert points(samples) == POINTS
    assert noted(samples, '1 sheet with no table left out: "Notes".')


def test_several_tables_are_asked_about(workbook):
    path = workbook(Old=TABLE, New=TABLE[:2])
    assert refusal(polar.read, path).choices == ("Old", "New", ("Old", "New"))
    assert points(polar.read(path, sheet="new")) == POINTS[:1]
    assert list(polar.read(path, sheet=True).groups) == ["Old", "New"]
    assert '"Old", "New"' in str(refusal(polar.read, path, sheet="Older"))


def test_a_hidden_sheet_is_passed_over(workbook):
    path = workbook(lambda sheet: setattr(sheet, "sheet_state", "hidden"), A=TABLE, B=TABLE[:2])
    assert points(polar.read(path)) == POINTS


def test_a_decimal_comma_in_text_does_not_change_stored_numbers(workbook):
    assert points(polar.read(workbook(A=[*TABLE[:2], ["2", "3,0", "4,5"]]))) == POINTS


def test_errors_are_unknown_and_words_are_placed(workbook):
    assert points(polar.read(workbook(A=[*TABLE, [2, "#N/A", 1]]))) == POINTS
    error = refusal(polar.read, workbook(A=[[], *TABLE, [2, "lots", 1]]))
    assert 'runs.xlsx, sheet "A", row 5: "lots" in column "cost"' in str(error)


def test_a_merged_label_belongs_to_each_row(workbook):
    path = workbook(lambda sheet: sheet.merge_cells("A3:A4"), A=[*TABLE, [None, 5, 6]])
    assert points(polar.read(path)) == [[[1.234, 2]], [[3, 4.5], [5, 6]]]


def test_dates(workbook):
    rows = [["Date", "a", "b"], *([datetime.datetime(2024, 1, 2, hour), 1, 2] for hour in (0, 5))]
    assert polar.read(workbook(A=rows)).labels == ("2024-01-02",)


def test_a_far_cell_is_refused_before_the_sheet_is_loaded(workbook):
    path = workbook(lambda sheet: sheet.cell(1_000_000, 9_000, "x"), A=TABLE)
    assert "1,000,000 rows of 9,000 columns" in str(refusal(polar.read, path))


def test_cells_that_are_only_formatted_do_not_count_towards_the_limits(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["a", "b"])
    book.active.append([1, 2])
    book.active["XFD1048576"].number_format = "0.0"
    book.save(tmp_path / "a.xlsx")
    assert points(polar.read(tmp_path / "a.xlsx")) == [[[1, 2]]]
    book.active["XFD1048576"] = 5
    book.save(tmp_path / "a.xlsx")
    assert "the limits are" in str(refusal(polar.read, tmp_path / "a.xlsx"))
