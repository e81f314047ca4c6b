"""xls and ods beside xlsx. Expected values are those that were typed into each file, or come from the same as CSV."""

import pytest

from calc_engine import InputError
from noiseapp.cli import main
from noiseapp.exchange.measurements import read_measurements
from noiseapp.exchange.sheets.grid import ErrorCell, text_of
from noiseapp.exchange.sheets.table import read_grid, read_table
from tests.noiseapp.exchange.workbook_files import (
    WORKBOOKS,
    compound,
    ods,
    ods_cell,
    ods_row,
    parts_of,
    record,
    saved,
    xls,
    xls_number,
    zipped,
)

SITES = "site,ground,distance_ft,adt,speed_mph,night_pct\nA,soft,180,45000,45,6\nB,hard,300,12000,35,20\n"
TYPED = {
    "name": ["Café Peña", "Café Peña", "same", "twin", "twin", "hid"],  # the first is merged; the third has a comment
    "share": ["6%", "12.5%", "50%", "7%", "7%", "1"],
    "label": ["6", "6", "50%", "7%", "7%", "2"],  # the first two only show a sign after the number
    "when": ["2024-05-14 07:30:01", "2024-05-14", "2024-05-14 23:59:59.500000", "7%", "7%", ""],
    "at": ["07:30:00", "00:00:00", "10:00:00.100000", "", "", "2024-05-14 12:00:00"],  # the last shows its time alone
    "formula": ["error", "6", "6%", "", "", "error"],
    "text": ["two lines", "", "ab", "", "", "00123"],
}


def shown(cell):
    return "error" if isinstance(cell, ErrorCell) else text_of(cell)


def texts_in(data):
    return [[shown(cell) for cell in row.cells] for row in read_grid(data, lambda text: False, 1000).rows]


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_every_kind_of_cell_is_read_as_it_was_typed(extension):
    table = read_table(saved(f"cells.{extension}"), TYPED.__contains__)
    assert {name: [shown(row.cells[table.find(name)]) for row in table.rows] for name in TYPED} == TYPED
    assert [row.cells[table.find("lasts")].total_seconds() / 3600 for row in table.rows[:2]] == [25, 24]
    assert [row.number for row in table.rows] == [4, 5, 8, 9, 10, 11]
    assert "Hidden rows were read too: 1, from row 11." in table.notes
    assert any(note.endswith('was read, and not "Cover".') for note in table.notes)


@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_sites_and_measurements_are_those_of_the_same_table_as_csv(extension, tmp_path, capsys):
    (typed := tmp_path / "sites.csv").write_text(SITES)
    assert main(["batch", str(typed)]) == 0
    expected = capsys.readouterr()
    assert main(["batch", str(WORKBOOKS / f"sites.{extension}")]) == 0
    assert capsys.readouterr() == expected
    [found], _ = read_measurements(saved(f"measurements.{extension}"))
    assert (found.location, found.measured_db, found.autos, found.night_pct) == ("Corner", 66.5, 9000, 6)


def test_an_ods_number_takes_the_percent_sign_of_its_style_or_column():
    styles = (
        '<number:percentage-style style:name="N"/>'
        '<style:style style:name="P" style:family="table-cell" style:data-style-name="N"/>'
        '<style:style style:name="Q" style:family="table-cell" style:parent-style-name="P"/>'
    )
    columns = '<table:table-column/><table:table-column table:default-cell-style-name="P"/>'
    rows = ods_row(ods_cell(0.06, 3), ods_cell(0.06, more='table:style-name="Q"'))
    assert texts_in(ods(columns + rows, styles=styles)) == [["0.06", "6%", "0.06", "6%"]]


def test_an_ods_formula_without_a_result_is_not_zero():
    formula = 'table:formula="of:=1/0"'
    row = ods_row(ods_cell(0, more=formula, text="<text:p>#DIV/0!</text:p>"), ods_cell(more=formula))
    assert texts_in(ods(row)) == [["error", "error"]]


@pytest.mark.parametrize(
    ("version", "code"),
    [(0x500, ("B4s", 4, b"0.0%")), (0x600, ("HB8s", 4, 1, "0.0%".encode("utf-16-le")))],
    ids=["Excel 5", "Excel 97"],
)
def test_percentages_in_each_version_of_xls(version, code):
    styles = b"".join(record(0xE0, "HH16x", 0, number_format) for number_format in (0, 9, 170))
    settings = record(0x41E, f"H{code[0]}", 170, *code[1:]) + styles
    cells = b"".join(xls_number(0, style, 0.06, style) for style in range(3))
    assert texts_in(xls(cells, settings=settings, version=version)) == [["0.06", "6%", "6%"]]


def one_long_text_in_many_cells():
    parts = parts_of(saved("cells.xlsx"))
    row = "<row>" + '<c t="s"><v>0</v></c>' * 500 + "</row>"
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{'x' * 500_000}</t></si></sst>"
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{row * 100}</sheetData></worksheet>"
    return zipped(parts)


PASSWORD = "<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>"
FAR_CORNERS = xls_number(0, 0, 1) + xls_number(65_535, 255, 1)
REFUSED = {
    "xlsx with a password": (lambda: saved("password.xlsx"), "has a password"),
    "xls with a password": (lambda: xls(b"", settings=record(0x2F, "3H", 0, 1, 1)), "has a password"),
    "ods with a password": (lambda: ods(manifest=PASSWORD), "has a password"),
    "doc": (lambda: compound("WordDocument", b""), "a Word document, and not a spreadsheet"),
    "odt": (lambda: zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), "a document, and not a"),
    "zip": (lambda: zipped({"sites.csv": SITES}), "a zip of other files"),
    "xlsb": (lambda: zipped({"xl/workbook.bin": ""}), "xlsb"),
    "web page": (lambda: b"<html><table><tr><td>a,b\n1,2", "a web page"),
    "Excel 2": (lambda: record(9, "HH", 2, 0x10), "Excel 4 or older"),
    "PDF": (lambda: b"%PDF-1.7\n", "a PDF"),
    "half an xls": (lambda: saved("log.xls")[:6000], "damaged or cut short"),
    "a record too short for the library": (lambda: xls(record(0xE5, "H", 500)), "damaged"),
    "repeated cells": (lambda: ods(ods_row(ods_cell(1, 10**9))), "limit of 1,000 columns"),
    "repeated rows": (lambda: ods(ods_row(ods_cell(1), times=5 * 10**6)), "limit of 1,200,000 rows"),
    "both repeated": (lambda: ods(ods_row(ods_cell(1, 1000), times=10**6)), "10,000,000 cells"),
    "far in ods": (lambda: ods(ods_row(ods_cell(), times=10**6) + ods_row(ods_cell(None, 900), ods_cell(1))), "limit"),
    "repeats within the other limits": (lambda: ods(ods_row(ods_cell(1, 100), times=90_000)), "only repeat another"),
    "too wide": (lambda: ods(ods_row(ods_cell(1, 1001))), "limit of 1,000 columns"),
    "far in xls": (lambda: xls(*[FAR_CORNERS] * 9), "20,000,000 cells in all"),
    "nested": (lambda: ods("<a>" * 500_000 + "</a>" * 500_000), "damaged"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_its_cause_and_the_library_prints_nothing(name, capfd):
    make, cause = REFUSED[name]
    with pytest.raises(InputError, match=cause):
        read_table(make())
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_a_small_file_that_would_fill_the_memory_is_refused():
    with pytest.raises(InputError, match="limit of 2 GB"):
        read_table(one_long_text_in_many_cells())


def test_the_empty_rows_and_columns_that_end_an_ods_sheet_count_for_nothing():
    rest = ods_cell(None, 16_383)
    assert texts_in(ods(ods_row(ods_cell(7), rest, times=2) + ods_row(ods_cell(), rest, times=10**6))) == [["7"]] * 2
