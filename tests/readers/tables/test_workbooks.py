import datetime
import io
import zipfile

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


def formatted(code, *cells):
    def edit(sheet):
        for cell in cells:
            sheet[cell].number_format = code

    return edit


SHARES = [["share", "mass"], [0.228, 2], [0.07, 1]]


@pytest.mark.parametrize("code", ["0%", "0.00%", "#,##0.0 %;[Red]-0.0 %"])
def test_a_percent_is_read_as_it_is_shown(workbook, code):
    samples = polar.read(workbook(formatted(code, "A2", "A3"), A=SHARES))
    assert (points(samples), samples.units) == ([[[22.8, 2], [7, 1]]], {"share": "%"})


def test_a_percent_sign_that_scales_nothing(workbook):
    path = workbook(formatted('0.0"%"', "A2", "A3"), A=SHARES)
    assert points(polar.read(path)) == [SHARES[1:]]


def test_a_percent_among_plain_numbers_is_refused(workbook):
    assert '"7%"' in str(refusal(polar.read, workbook(formatted("0%", "A3"), A=SHARES)))


def test_a_duration(workbook):
    rows = [["wait (h)", "mass"], *([datetime.timedelta(hours=it), 1] for it in (1.5, 30))]
    assert points(polar.read(workbook(A=rows))) == [[[1.5, 1], [30, 1]]]


def test_a_hidden_column_is_no_objective_but_may_name_the_run(workbook):
    def hide(sheet):
        sheet.column_dimensions["A"].hidden = sheet.column_dimensions["D"].hidden = True

    path = workbook(hide, A=[[*row, "helper" if row is TABLE[0] else 0.5] for row in TABLE])
    assert points(polar.read(path)) == POINTS
    assert noted(polar.read(path), 'hidden in the sheet left out: "helper"')
    assert polar.read(path, objectives=["cost", "helper"]).names == ("cost", "helper")


def test_a_table_beside_the_results(workbook):
    rows = [["cost", "mass"], [1, 6], [2, 5], [3, 4]]
    side = [["Annahme", "Wert"], ["Zins", 0.05], [None, None], [None, None]]
    for parts in ((rows, side), (side, rows)):
        path = workbook(A=[[*left, None, *right] for left, right in zip(*parts, strict=True)])
        assert points(polar.read(path)) == [rows[1:]]
    spaced = workbook(A=[[left, None, right] for left, right in rows])
    assert points(polar.read(spaced)) == [rows[1:]]


def test_formulas_that_were_never_calculated(workbook):
    rows = [["a", "b", "both"], [1, 2, "=A2*B2"], [2, 1, "=A3*B3"]]
    error = refusal(polar.read, workbook(A=rows))
    assert (error.kind, error.line, error.column) == ("uncalculated", 2, "both")
    assert polar.read(workbook(A=rows), **error.remedies[0].options).names == ("a", "b")
    totalled = workbook(A=[*TABLE, ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)"]])
    assert points(polar.read(totalled)) == POINTS


def test_an_open_document_with_merges_and_percents(read):
    def text(words, more=""):
        start = f'<table:table-cell office:value-type="string" {more}>'
        return f"{start}<text:p>{words}</text:p></table:table-cell>"

    def numbers(share, mass):
        cell = '<table:table-cell office:value-type="{}" office:value="{}"/>'
        return cell.format("percentage", share) + cell.format("float", mass)

    rows = [
        text("run") + text("share") + text("mass"),
        text("a", 'table:number-rows-spanned="2"') + numbers(0.25, 2),
        "<table:covered-table-cell/>" + numbers(0.5, 1),
    ]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"'
        for it in ("office", "table", "text")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="s">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    assert points(read(content.getvalue(), "a.ods")) == [[[25, 2], [50, 1]]]
