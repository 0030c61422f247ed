"""`rehab analyze`."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from analytics.errors import InputError, printable
from rehab.commands.options import BAD_INPUT, complain, json_option, recording_options

if TYPE_CHECKING:
    from analytics.analysis import Analysis, ChannelAnalysis
    from analytics.filters import Mains
    from analytics.recording import Recording
    from analytics.what_if import Course
    from rehab.commands.analyze_method import Analysed

_Result = TypeVar("_Result")

_BARS = "▁▂▃▄▅▆▇█"
_LONGEST_TREND = 24


@click.command()
@click.argument("files", nargs=-1, required=True)
@click.option("--join", is_flag=True, help="Take the files as the trials of one session, less each one's first second.")
@click.option("--protocol", metavar="NAME", help="Run this protocol's analysis too, with its first preset.")
@click.option("--arm", metavar="NAME", help="The protocol's arm that was recorded.")
@click.option("--report", type=click.Path(path_type=Path), metavar="OUT.pdf", help="Write a PDF, a page for each file.")
@recording_options
@json_option
def analyze(
    files: tuple[str, ...],
    join: bool,
    protocol: str | None,
    arm: str | None,
    report: Path | None,
    rate_hz: float | None,
    channels: list[str] | None,
    mains_hz: "Mains",
    as_json: bool,
) -> int:
    """Look for fatigue in EMG recordings. One bad file does not stop the rest."""
    from analytics.readers import read_recording
    from rehab.commands.analyze_method import Method
    from rehab.commands.analyze_report import page_of, write

    if report and report.suffix.lower() != ".pdf":  # with its name forgotten, it would overwrite a recording
        raise InputError(f"--report needs a name that ends in .pdf, not {report}")
    method = Method.chosen(mains_hz, join, protocol, arm)

    def read(file: str) -> "Recording":
        return read_recording(file, rate_hz=rate_hz, channels=channels)

    found: Iterable[Analysed]
    if join:
        trials = list(_each(files, read))
        found = [method.apply(files, trials)] if len(trials) == len(files) else []
    else:
        found = _each(files, lambda file: method.apply([file], [read(file)]))
    done, pages = 0, []
    for analysed in found:
        _show(analysed, as_json)
        done += len(analysed.files)
        if report:
            pages.append(page_of(analysed))
    if report and pages:
        write(pages, report)
    return 0 if done == len(files) else BAD_INPUT


def _each(files: Sequence[str], work: Callable[[str], _Result]) -> Iterator[_Result]:
    """The result for each usable file, with a complaint about each other one. The bar steps aside for output."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    console = Console(stderr=True)
    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), TextColumn("{task.description}", markup=False)
    progress = Progress(*columns, console=console, transient=True)
    task = progress.add_task("", total=len(files))
    for done, file in enumerate(files):
        progress.update(task, completed=done, description=printable(Path(file).name))
        try:
            with progress if console.is_terminal else nullcontext():
                result = work(file)
        except InputError as error:
            complain(str(error))
        else:
            yield result


def _show(analysed: "Analysed", as_json: bool) -> None:
    file = " + ".join(analysed.files)
    if as_json:
        click.echo(json.dumps({"file": file, **analysed.as_json()}))
    else:
        _print(file, analysed.fatigue)
        for line in analysed.lines():
            click.echo(printable(line))
    for warning in analysed.fatigue.warnings:
        complain(f"warning: {file}: {warning}")


def _print(file: str, result: "Analysis") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    detectors = sorted(result.channels[0].courses, key=lambda name: name != result.detector)
    titles = (Column(f"Fatigue:\n{name}", no_wrap=True) for name in detectors)
    trends = Column("Median frequency", no_wrap=True)
    table = Table(
        Column("Channel", overflow="fold"), trends, "Drop", *titles, box=box.SIMPLE_HEAD, padding=(0, 1, 0, 0)
    )
    for channel in result.channels:
        drop = channel.courses[result.detector].last.drop_percent
        findings = (_finding(channel.courses[name]) for name in detectors)
        table.add_row(
            Text(printable(channel.name)), _trend(channel), "" if drop is None else f"{round(drop)}%", *findings
        )
    console = Console(highlight=False)
    console.print(Text(printable(file), style="bold"), soft_wrap=True)
    console.print(table)


def _finding(course: "Course") -> str:
    if course.onset_s is not None:
        return f"at {course.onset_s:g} s"
    return "cannot tell" if course.last.baseline_hz is None else "not found"


def _trend(channel: "ChannelAnalysis") -> str:
    values = [window.features.mdf_hz for window in channel.windows if window.features.mdf_hz is not None]
    if not values:
        return "no usable window"
    low, span = min(values), max(values) - min(values) or 1
    shown = values[:: -(-len(values) // _LONGEST_TREND)]
    bars = "".join(_BARS[round((value - low) / span * (len(_BARS) - 1))] for value in shown)
    return f"{values[0]:.0f} {bars} {values[-1]:.0f} Hz"
