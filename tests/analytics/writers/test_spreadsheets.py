"""Text stays text, and numbers stay numbers."""

import csv
from datetime import date

import numpy as np
import openpyxl

from analytics.writers.delimited import write_csv, write_tsv
from analytics.writers.workbook import Workbook

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "{=1}", "＝1"]


def test_a_csv_file_disarms_formulas_and_keeps_numbers(tmp_path):
    values = [-1.5, np.float64(-2), np.int64(-3), True, None, float("nan"), date(2020, 1, 2), 'Zoë, "王"\nx']
    write_csv(tmp_path / "t.csv", ["=a", "b"], zip(FORMULAS, values, strict=True))
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        texts, others = zip(*csv.reader(file), strict=True)
    assert texts == ("'=a", "'=1+1", "'+A1", "'-2+3", "'@SUM(A1)", "' =1", "'\t=1", "{=1}", "'＝1")
    assert others == ("b", "-1.5", "-2.0", "-3", "1", "", "", "2020-01-02", 'Zoë, "王"\nx')


def test_an_ascii_csv_file_has_no_byte_order_mark(tmp_path):
    write_csv(tmp_path / "t.csv", ["a", "b"], [{"b": 2}])
    assert (tmp_path / "t.csv").read_bytes() == b"a,b\r\n,2\r\n"


def test_a_tsv_row_stays_on_its_line(tmp_path):
    write_tsv(tmp_path / "t.tsv", "abcd", [["x\ty\nz", "", -1, "\n=1"]])
    assert (tmp_path / "t.tsv").read_bytes() == b"a\tb\tc\td\nx y z\tn/a\t-1\t'=1\n"


def test_a_workbook_keeps_text_as_typed_and_goes_on_in_a_new_sheet_when_one_is_full(tmp_path):
    texts = [*FORMULAS, "007", "http://example.org", "<r><t>&</t></r>", "<b>王</b>"]
    rows = [(text, -number) for number, text in enumerate(texts)]
    with Workbook(tmp_path / "t.xlsx", most_rows=7) as workbook:
        assert list(workbook.copying("rows", ["text", "number"], rows)) == rows
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert book.sheetnames == ["rows", "rows (2)"]
    assert [list(sheet.values) for sheet in book] == [[("text", "number"), *part] for part in (rows[:6], rows[6:])]
    assert {cell.data_type for sheet in book for cell in sheet["A"]} == {"s"}
