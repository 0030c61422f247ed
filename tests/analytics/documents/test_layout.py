import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.cbook import boxplot_stats

from analytics.documents.arrangement import arrange, labels_above
from analytics.documents.columns import columns_of
from analytics.documents.drawing import ticks_of
from analytics.documents.looks import COLOURS, look_of, on_paper
from analytics.documents.markup import exhibit_html
from analytics.documents.plates import plate_of
from analytics.documents.plots import plot_of
from analytics.documents.scales import Scale
from analytics.exhibits import Figure, Mark, Series, Table
from tests.exhibits import panel

CELLS = st.lists(st.none() | st.floats(width=32) | st.sampled_from([0, 1, "A", "B"]), max_size=4)
NUMBERS = st.lists(st.floats(width=32), max_size=4)
KINDS = st.sampled_from(["line", "steps", "points", "fit", "bars", "box"])
SERIES = st.builds(lambda kind, x, y, e: Series(kind, x, y, error=e), KINDS, CELLS | NUMBERS, NUMBERS | CELLS, NUMBERS)


def test_the_colours_are_those_of_the_pages():
    css = Path("frontend/static/css/tokens.css").read_text("utf-8")
    assert COLOURS.items() <= dict(re.findall(r"--([\w-]+): light-dark\((#\w+)", css)).items()


def test_the_first_seven_looks_differ_without_their_colour():
    for part in ("dashes", "marker", "hatch"):
        assert len({getattr(look_of(number), part) for number in range(7)}) == 7


def test_a_box_is_tukeys_and_holds_its_points():
    values = np.append(np.random.default_rng(0).normal(size=30), 9).round(3)
    [layer], [known] = plot_of(panel(Series("box", ["A"], values))).layers, boxplot_stats(values)
    assert layer.box() == pytest.approx([known[key] for key in ("whislo", "q1", "med", "q3", "whishi")])
    assert 0 < np.abs(layer.scattered_x()).max() < layer.width / 2


def test_bars_that_share_a_category_stand_side_by_side_and_points_follow_their_look():
    bars = [Series("bars", ["A", "B"], [1, 2], look=look) for look in (0, 1)]
    plot = plot_of(panel(*bars, Series("points", ["B"], [3], look=1)))
    left, right, points = plot.layers
    assert (right.x - left.x >= left.width).all()
    assert ((left.x + right.x) / 2).tolist() == pytest.approx([0, 1])
    assert (points.x[0], plot.y.low) == (right.x[1], 0)


def test_an_axis_reaches_over_whiskers_and_marks():
    plot = plot_of(panel(Series("points", [1, 2], [5, 6], error=[4, 1]), marks=[Mark(axis="x", at=30)]))
    assert plot.y.low < 1 < 9 < plot.y.high
    assert plot.x.low < 1 < 30 < plot.x.high


def test_a_point_between_two_gaps_is_marked():
    [layer] = plot_of(panel(Series("line", range(40), [1, None, 2, None, *[3] * 36]))).layers
    assert np.flatnonzero(layer.marked).tolist() == [0, 2]


def test_points_that_are_picked_out_on_a_line_can_be_told_from_it_in_grey():
    short, noisy = Series("line", range(4), [4, 3, 2, 1]), Series("line", range(100), [1, 2] * 50)
    [alone], [beside, _] = (plot_of(panel(short, *more)).layers for more in ([], [Series("points", [2], [2])]))
    assert (alone.marked.all(), beside.marked.any()) == (True, False)
    assert plot_of(panel(noisy)).layers[0].line_pt < alone.line_pt / 2


@pytest.mark.parametrize(
    ("scale", "labels"),
    [
        (Scale(-0.25, 0.25), ["−0.2", "−0.1", "0.0", "0.1", "0.2"]),
        (Scale(0.9, 3.1, whole=True), ["1", "2", "3"]),
        (Scale(0, 2600), ["0", "500", "1,000", "1,500", "2,000", "2,500"]),
        (Scale(1e-9, 3.1e-9), ["1e−09", "1.5e−09", "2e−09", "2.5e−09", "3e−09"]),
    ],
)
def test_ticks_are_round_numbers(scale, labels):
    assert [label for _, label in ticks_of(scale, 6)] == labels


def test_panels_share_a_legend_unless_one_look_has_two_names():
    def legends(*names):
        arranged = arrange(Figure(title="F", panels=[panel(Series("line", [0, 1], [0, 1], name=n)) for n in names]))
        return [[key.name for key in keys] for keys in (arranged.legend, *arranged.legends)]

    assert legends("Biceps", "Biceps") == [["Biceps"], [], []]
    assert legends("Biceps", "Torque") == [[], ["Biceps"], ["Torque"]]
    assert legends("Biceps", "") == [[], ["Biceps"], []]


def test_the_labels_of_close_marks_take_different_rows():
    marks = [Mark(axis="x", at=at, label="Fatigue") for at in (10, 11, 90)]
    plot = plot_of(panel(Series("line", [0, 100], [0, 1]), marks=marks))
    assert [row for *_, row in labels_above(plot, 50)] == [0, 1, 0]


def test_columns_of_numbers_are_told_from_words_and_a_ragged_row_loses_nothing():
    rows = [["1", "12 (40%)", "Yes", "< 0.001", "extra"], ["2", "1.2 ± 0.3", "3 arms", "–"]]
    columns = columns_of(Table(title="T", columns=["Trial", "n", "Said", "p"], rows=rows))
    assert [column.numeric for column in columns] == [False, True, False, True, False]
    assert columns[-1].cells == ["extra", ""]


@settings(max_examples=40)
@given(st.lists(SERIES, max_size=3))
def test_any_series_can_be_drawn_both_ways(series):
    figure = Figure(title="F", panels=[panel(*series)])
    [plot] = plate_of(figure, 490)["plots"]
    assert (plot["svg"] is None) == ("Nothing to show" in exhibit_html(figure, on_paper))
    assert all(-0.001 <= share <= 1.001 for share, _ in plot["x_ticks"] + plot["y_ticks"])
