"""What `rehab analyze --report` writes: a page for each file."""

import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from analytics.analysis import Analysis
from analytics.detectors import MuscleState
from analytics.documents import Document, to_pdf
from analytics.errors import InputError, printable
from analytics.exhibits import Figure, Mark, Panel, Series, Table
from analytics.wording import number
from devices.protocols.one_page import one_page, outcomes_table
from devices.protocols.results import Results
from rehab.commands.analyze_method import Analysed


def page_of(analysed: Analysed) -> Document:
    """A protocol's own analysis takes the place of the general one."""
    files, analysis, method = analysed.files, analysed.fatigue, analysed.method
    if method.protocol:
        results, table = analysed.results, outcomes_table(method.protocol, analysed.results.outcomes)
    else:
        results, table = Results(findings=list(_findings(analysis)), exhibits=[_figure(analysis)]), _table(analysis)
    warnings = [f"{warning}." for warning in analysis.warnings]
    rates = sorted({channel.rate_hz for channel in analysis.channels})
    return one_page(
        "Session report",
        " + ".join(printable(Path(file).name) for file in files),
        results.model_copy(update={"cautions": [*results.cautions, *map(printable, warnings)]}),
        facts=[
            ("Analysis", method.title),
            ("EMG channels", str(len(analysis.channels))),
            ("Sampling rate", f"{', '.join(number(rate, 5) for rate in rates)} Hz"),
            ("Mains", f"{method.mains_hz} Hz"),
        ],
        tables=[table],
        provenance=[(f"SHA-256 of {printable(Path(file).name)}", _checksum(file)) for file in files],
        simulated=analysed.simulated,
        rest="rehab analyze prints them all",
    )


def write(pages: Sequence[Document], path: Path) -> None:
    pdf = to_pdf(*pages)
    try:
        path.write_bytes(pdf)
    except OSError as error:
        raise InputError(f"cannot write the report to {path}: {error.strerror}") from None


def _checksum(file: str) -> str:
    with Path(file).open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()


def _findings(analysis: Analysis) -> Iterator[str]:
    for channel in analysis.channels:
        course = channel.courses[analysis.detector]
        if course.onset_s is not None:
            yield f"{channel.name}: the {analysis.detector} detector first found fatigue at {course.onset_s:g} s."
        elif channel.has_baseline:
            yield f"{channel.name}: the {analysis.detector} detector found no fatigue."


def _table(analysis: Analysis) -> Table:
    detectors, rows = list(analysis.channels[0].courses), []
    for channel in analysis.channels:
        last = channel.courses[analysis.detector].last
        usable = f"{len(channel.windows) - channel.unusable.total()} of {len(channel.windows)}"
        measures = (last.baseline_hz, last.drop_percent, *(channel.onset_s[name] for name in detectors))
        rows.append([channel.name, usable, *map(number, measures)])
    columns = ["Channel", "Usable windows", "Baseline (Hz)", "Drop at the end (%)"]
    return Table(title="Outcomes", columns=[*columns, *(f"Fatigue: {name} (s)" for name in detectors)], rows=rows)


def _figure(analysis: Analysis) -> Figure:
    panels = []
    for channel in analysis.channels:
        course, mdf_hz = channel.courses[analysis.detector], [window.features.mdf_hz for window in channel.windows]
        flagged = [
            hz if v.state is MuscleState.FATIGUED else None for hz, v in zip(mdf_hz, course.verdicts, strict=True)
        ]
        series = [
            Series("line", course.times_s, mdf_hz, name="Median frequency"),
            Series("points", course.times_s, flagged, name="Flagged as fatigued", look=1),
        ]
        marks = [Mark(axis="y", at=hz, label="Baseline")] if (hz := course.last.baseline_hz) else []
        panels.append(
            Panel(title=channel.name, x_title="Time (s)", y_title="Frequency (Hz)", series=series, marks=marks)
        )
    return Figure(title="Median frequency", caption="It falls as a muscle tires.", panels=panels)
