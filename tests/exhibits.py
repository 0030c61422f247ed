"""Figures and tables that are hard to set."""

from analytics.exhibits import Figure, Mark, Panel, Section, Series, Table

MARKUP = r"""$x^2$ #panic() *a* <b>b</b> </script> %{y} &amp; \n "c" -> 'd'"""


def panel(*series, **more):
    return Panel(**{"x_title": "Time (s)", "y_title": "Force (N)", "series": list(series), **more})


def one_of_each():
    return Figure(
        title="Every kind",
        panels=[
            panel(
                Series("line", [0, 1, 2, 3], [1, None, 2, 3], error=[0.1] * 4), Series("fit", [0, 3], [1, 3], look=1)
            ),
            panel(Series("steps", [0, 5, 9], [1, 2, 2]), Series("points", [5], [2], error=[1], name="Report", look=2)),
            panel(*(Series("bars", ["A", "B"], [n + 1, -2], error=[1, None], name=f"Arm {n}", look=n) for n in (0, 1))),
            panel(Series("box", ["A"], [1, 2, 3, 9]), Series("box", ["B"], [4], look=1), Series("box", ["C"], [])),
            panel(Series("line", [], [])),
        ],
    )


def naming(name):
    """A section with that name in each of the 13 places that take text."""
    drawn = Panel(
        title=name,
        x_title=name,
        y_title="Force (N)",
        series=[Series("bars", [name], [1], name=name)],
        marks=[Mark(axis="x", at=0, label=name)],
    )
    table = Table(title=name, caption=name, columns=[name, "n"], rows=[[name, "1"]])
    return Section(title=name, paragraphs=[name], exhibits=[Figure(title=name, caption=name, panels=[drawn]), table])
