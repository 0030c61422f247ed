import re
import subprocess
import sys

import pytest
import typst

from analytics.documents import Document, fonts, to_html, to_pdf
from analytics.exhibits import Figure, Mark, Section, Series, Table
from tests.exhibits import MARKUP, naming, one_of_each, panel
from tests.pdfs import pages_of, words_of

MARGINS_PT = (50, 551)
"""A label may stand a little outside the text."""


def holding(*exhibits, **more):
    return Document(title="A study", sections=[Section(title="Results", exhibits=list(exhibits))], **more)


def long_table(rows):
    return Table(title="Everyone", columns=["Code", "Torque"], rows=[[f"P{n:03}", "1.5"] for n in range(rows)])


def assert_within_the_margins(pdf):
    left, right = MARGINS_PT
    assert [word for word, x0, _, x1, _ in words_of(pdf) if x0 < left or x1 > right] == []


def test_a_document_survives_json_and_needs_neither_matplotlib_nor_typst():
    document = holding(one_of_each(), long_table(2), facts=[("Arm", "A")], simulated=True)
    assert Document.model_validate_json(document.model_dump_json()) == document
    code = "import sys, analytics.documents; print({'matplotlib', 'typst', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_report_opens_with_its_findings_and_numbers_its_parts():
    figure = Figure(title="A line", panels=[panel(Series("line", [0, 1], [0, 1]))])
    sections = [Section(title=f"Part {name}", exhibits=[figure] * (name in "ac")) for name in "abc"]
    appendix = [Section(title="Raw values", exhibits=[long_table(2)])]
    document = Document(
        title="T", findings=["It helped."], sections=sections, appendix=appendix, provenance=[("Sum", "ab12")]
    )
    first, *rest = pages_of(to_pdf(document))
    assert first.index("It helped.") < first.index("Contents") < first.index("A1 Raw values") < first.index("Sum ab12")
    assert "Figure 2. A line" in " ".join(rest)
    assert "Table 1. Everyone" in rest[-1]
    assert "simulated" not in " ".join([first, *rest])


def test_a_front_that_runs_over_leaves_no_page_nearly_empty():
    pages = pages_of(to_pdf(Document(title="T", findings=["It helped."] * 60, sections=[Section(title="Part")] * 4)))
    assert (len(pages), pages[1].count("Part"), "Page 2 of 2" in pages[1]) == (2, 8, True)


def test_every_page_of_a_long_table_has_its_headings_its_number_and_the_mark_of_simulation():
    pages = pages_of(to_pdf(holding(long_table(300), simulated=True)))
    assert len(pages) > 4
    for number, page in enumerate(pages, 1):
        assert all(text in page for text in ("A study", "simulated data", "Code Torque", f"Page {number} of"))
    assert " ".join(pages).count(" 1.5") == 300


def test_only_the_html_file_has_an_appendix_table_of_hundreds_of_rows():
    document = holding(appendix=[Section(title="Each", exhibits=[long_table(101), long_table(2)])])
    printed = " ".join(pages_of(to_pdf(document)))
    assert "Table 1. Everyone Its 101 rows are too many to print" in printed
    assert (printed.count("P001"), "P100" in to_html(document)) == (1, True)


def test_a_heading_stands_on_the_page_of_its_first_exhibit_wherever_the_page_ends():
    firsts = [Figure(title="First", panels=[panel()] * 4), *(long_table(rows) for rows in (14, 15))] * 5
    sections = [
        Section(title="Heading", paragraphs=["Words. " * 30] * (n % 4), exhibits=[first, long_table(1 + 3 * n)])
        for n, first in enumerate(each.model_copy(update={"title": "First"}) for each in firsts)
    ]
    _, *pages = pages_of(to_pdf(Document(title="T", sections=sections)))
    assert [page.count("Heading") for page in pages] == [page.count("First") for page in pages]
    assert not any(re.search(r"(First|Everyone)( Code Torque)? Research", page) for page in pages)


@pytest.mark.parametrize("name", ["Zoë", "Ελένη", "Дмитрий", "محمد", "שרה", "प्रिया", "山田太郎", "김민수", MARKUP])
def test_a_name_prints_as_typed_wherever_it_stands(name):
    if fonts.choose(name).lacking:
        pytest.skip("no font has this script; install fonts-lohit-deva and fonts-wqy-microhei")
    pdf = to_pdf(Document(title="T", facts=[("Who", name)], findings=[name], sections=[naming(name)]))
    assert "".join("".join(pages_of(pdf)).split()).count("".join(name.split())) == 15


def test_a_character_that_no_font_has_is_named_in_the_cautions(monkeypatch):
    bundled = typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[fonts.BUNDLED])
    monkeypatch.setattr(fonts, "installed", lambda: bundled)
    [page] = pages_of(to_pdf(holding(Table(title="T", columns=["Name"], rows=[["山"], ["Ελένη محمد\n\u200d"]]))))
    assert "has them: U+5C71. Install" in page
    assert "Ελένη" in page


def test_a_wide_table_is_set_in_parts_and_loses_no_cell():
    flags = Table(title="Flags", columns=["Code", *(f"T{n}" for n in range(50))], rows=[["P01", *"7" * 50]] * 2)
    words = Table(title="Words", columns=["Heading of a column"] * 8, rows=[["several short words"] * 7 + ["z" * 150]])
    pdf = to_pdf(holding(flags, words))
    found = [word for word, *_ in words_of(pdf)]
    assert (found.count("7"), found.count("several"), "".join(found).count("z")) == (100, 7, 150)
    assert found.count("P01") == 2 * (found.count("Further") + 1) > 2
    assert_within_the_margins(pdf)


def test_decimal_points_stand_in_line():
    table = Table(title="T", columns=["Code", "Mean"], rows=[["A", "444"], ["B", "444.25"], ["C", "444.5"]])
    lefts = [left for word, left, *_ in words_of(to_pdf(holding(table))) if word.startswith("444")]
    assert lefts == pytest.approx([lefts[0]] * 3, abs=0.05)


def test_long_words_and_many_names_stay_within_the_margins():
    long = "W" * 120
    crowded = panel(Series("bars", [f"Participant-{n}" for n in range(200)], range(200), name=long), title=long)
    marked = panel(Series("box", [long], [1, 2]), marks=[Mark(axis=axis, at=0, label=long) for axis in "xy"])
    figures = [Figure(title=long, panels=[crowded]), Figure(title="F", caption=long, panels=[marked] * 3)]
    sections = [Section(title=long, paragraphs=[long], exhibits=figures), *[Section(title=long)] * 3]
    assert_within_the_margins(to_pdf(Document(title=long, facts=[(long, long)], findings=[long], sections=sections)))


def test_what_is_empty_says_so():
    empties = [Figure(title="F", panels=[]), one_of_each(), long_table(0), Table(title="T", columns=[], rows=[])]
    assert " ".join(pages_of(to_pdf(holding(*empties)))).count("Nothing to show") == 4


def test_each_sheet_is_one_page_however_much_it_holds():
    full = holding(
        long_table(90), one_of_each(), one_page=True, findings=["Much to say. " * 20] * 8, provenance=[("Sum", "ab12")]
    )
    pdf = to_pdf(full, Document(title="Bare", one_page=True, simulated=True))
    first, second = pages_of(pdf)
    assert all(text in first for text in ("P000", "P089", "Every kind", "ab12"))
    assert ("simulated" in first, "simulated" in second) == (False, True)
    assert next(bottom for word, *_, bottom in words_of(pdf) if word == "ab12") < 792
    assert_within_the_margins(pdf)


def test_the_same_document_gives_the_same_bytes():
    hatched = Figure(title="F", panels=[panel(Series("box", ["A"], [1, 2, 4], look=1))])
    assert to_pdf(holding(hatched)) == to_pdf(holding(hatched))
