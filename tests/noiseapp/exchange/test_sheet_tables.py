"""The general reader and writer. Expected values are those that each test put in its file."""

import csv
import datetime
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc_engine import InputError
from noiseapp.exchange.sheets.numbers import Numbers
from noiseapp.exchange.sheets.table import read_table
from noiseapp.exchange.sheets.writing import write_table
from tests.noiseapp.exchange.sheet_files import cells_in, workbook


def numbers_in(data, unit="ft"):
    table = read_table(data.encode() if isinstance(data, str) else data)
    numbers = Numbers(table, [1])
    return [numbers.read(row.cells[1], unit) for row in table.rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_encodings_delimiters_titles_and_empty_rows(encoding, delimiter):
    text = "Survey of May\r\n\r\nPlace,Time,Leq\r\nCafé Peña,01/02/2024 7:00,61\r\n,,\r\nB, 8:00 ,62\r\n"
    table = read_table(text.replace(",", delimiter).encode(encoding))
    assert table.headings == ["Place", "Time", "Leq"]
    assert table.rows == [(4, ["Café Peña", "01/02/2024 7:00", "61"], ""), (6, ["B", "8:00", "62"], "")]
    assert any("cp1252" in note for note in table.notes) == (encoding == "cp1252")


def test_a_name_is_the_same_in_a_file_of_two_encodings():
    table = read_table("a,b\nCafé,1\n".encode() + "Café,2\n".encode("cp1252"))
    assert [row.cells[0] for row in table.rows] == ["Café", "Café"]


def test_a_workbook_keeps_row_numbers_dates_and_times():
    moment = datetime.datetime(2024, 2, 1, 7, 30)
    table = read_table(workbook([[], [None, "Survey"], [None, "When", "At", "Leq"], [None, moment, moment.time(), 61]]))
    assert (table.headings, table.rows) == (["When", "At", "Leq"], [(4, [moment, moment.time(), 61], "")])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('a,b\nx,"1,250"\ny,1.250\n', [1250, 1.25]),
        ("a;b\nx;1.250\ny;6,5\n", [1250, 6.5]),
        ("a;b\nx;1,250\ny;6.5\n", [1250, 6.5]),
        ("a;b\nx;1.250,5\ny;1\u202f250\nz;1'250\n", [1250.5, 1250, 1250]),
        ("a,b\nx,1.25E+03\ny,180 ft\n", [1250, 180]),
    ],
)
def test_numbers_follow_the_file(text, expected):
    assert numbers_in(text) == expected


@pytest.mark.parametrize(
    "text", ["a;b\nx;1.250\n", "a\tb\nx\t1,250\n", 'a,b\nx,"1,250"\ny,"6,5"\n', "a;b\n1.5;1.250\n"]
)
def test_a_number_that_could_be_two_is_refused(text):
    with pytest.raises(ValueError, match="could mean 1250 or about 1"):
        numbers_in(text)


@pytest.mark.parametrize(("code", "stored"), [("0%", 0.06), ("0.0 %", 0.06), ('0"%"', 6), ("0\\%", 6), ("General", 6)])
def test_a_percentage_is_read_as_it_is_shown(code, stored):
    data = workbook([["a", "b"], ["x", stored]], lambda sheet: setattr(sheet["B2"], "number_format", code))
    assert numbers_in(data, "%") == [6]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=1+1", datetime.date(2024, 5, 6), True])
def test_a_cell_without_a_number_is_neither_empty_nor_zero(cell):
    with pytest.raises(ValueError, match="The cell holds"):
        numbers_in(workbook([["a", "b"], ["x", cell]]))


def test_shifted_and_cut_rows_are_marked():
    rows = read_table(b"a,b,c\nx,45,000,\ny,1,2\ny,3,4\nz,1").rows
    assert [bool(row.fault) for row in rows] == [True, False, False, True]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"a,b\n", "no rows"),
        (b'a,b\n"x,1\ny,2\n', "Row 2 has a quotation mark"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a CSV"),
        (b"\xd0\xcf\x11\xe0", "damaged"),
        (workbook([["a"], [1]])[:-40], "damaged"),
        (workbook([["a"], [1]], lambda sheet: sheet.cell(1_000_000, 900, 1)), "limit"),
        (b"a,b\n" + b"x,1\n" * 100_001, "limit of 100,000 rows"),
    ],
    ids=range(8),
)
def test_refusals_name_their_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_table(data)


@given(st.text('ab1,;"\n\r\t \0=é', max_size=40))
def test_any_text_is_a_square_table_or_is_refused(text):
    try:
        table = read_table(text.encode())
    except InputError:
        return
    assert all(len(row.cells) == len(table.headings) for row in table.rows)


@pytest.mark.parametrize("name", ["=SUM(A1)", "+1+1", "-1+1", "@A1", "{=A1}", "<r>a & b</r>"])
def test_text_stays_text(name):
    cell, number = cells_in(write_table("xlsx", ["a", "b"], [[name, -1.5]]))[1]
    assert (cell.value, cell.data_type, number.value) == (name, "s", -1.5)
    text = write_table("csv", ["a", "b"], [[name, -1.5]]).decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(text)))[1] == ["'" * (name[0] in "=+-@") + name, "-1.5"]
