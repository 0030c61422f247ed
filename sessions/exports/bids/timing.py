"""Places a session's events on the clock of its whole recording.

An event has only its active time, which stands still in a rest. There it is placed by the rest's ends and by the
commands, whose cycles are known. Any other event is known only to lie between its neighbours.
"""

import itertools
import math
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from devices.messages.records import Event
from sessions.exports.recorded import Recorded, Run

_HALTS = {"break", "paused", "ended"}
_STARTS = {"started", "break_over", "resumed"}


@dataclass(frozen=True)
class Placed:
    """Unless it is `exact`, the event happened at some moment within the span."""

    event: Event
    onset_s: float | None
    duration_s: float | None
    exact: bool


def place_events(events: Sequence[Event], recorded: Recorded | None) -> list[Placed]:
    """In order of onset, with a span for each run of exercise too."""
    if recorded is None:
        return [Placed(event, None, None, exact=False) for event in events]
    runs, rate_hz = recorded.runs, recorded.signal.rate_hz
    known = dict(_commands(events, recorded)) | dict(_exercise(events, runs, rate_hz))
    times_s = np.array([known.get(event.number, math.nan) for event in events])
    earliest_s = np.fmax.accumulate([0, *times_s])[1:]
    latest_s = np.fmin.accumulate([max(recorded.cycles_s, default=0), *times_s[::-1]])[:0:-1]
    placed = [
        Placed(Event(t=run.start_s, kind="exercise"), *_span(run.first / rate_hz, _at_s(run, run.end_s, rate_hz)), True)
        for run in runs
    ]
    for event, from_s, to_s in zip(events, earliest_s, latest_s, strict=True):
        if exact := event.number in known:
            from_s = to_s = known[event.number]
            if isinstance(start_s := event.data.get("start_s"), int | float):
                from_s = next((_at_s(run, start_s, rate_hz) for run in runs if start_s < run.end_s), to_s)
        placed.append(Placed(event, *_span(from_s, to_s), exact))
    return sorted(placed, key=lambda each: each.onset_s or 0)


def _span(from_s: float, to_s: float) -> tuple[float, float]:
    return round(float(from_s), 4) + 0.0, round(max(0.0, float(to_s - from_s)), 4)


def _at_s(run: Run, active_s: float, rate_hz: float) -> float:
    return run.first / rate_hz + active_s - run.start_s


def _exercise(events: Sequence[Event], runs: Sequence[Run], rate_hz: float) -> Iterator[tuple[int, float]]:
    """The time of each event within a run, its first and last moments included."""
    for active_s, group in itertools.groupby(events, lambda event: event.t):
        together = list(group)
        halt = next((n for n, event in enumerate(together) if event.kind in _HALTS), len(together))
        start = max((n for n, event in enumerate(together) if event.kind in _STARTS), default=0)
        for run in runs:
            if run.start_s <= active_s <= run.end_s:
                first = start if active_s == run.start_s else 0
                end = halt + 1 if active_s == run.end_s else None
                yield from ((event.number, _at_s(run, active_s, rate_hz)) for event in together[first:end])


def _commands(events: Sequence[Event], recorded: Recorded) -> Iterator[tuple[int, float]]:
    """The time of each command's first answer. One that had to wait for a confirmation gets a second."""
    asked_s: defaultdict[tuple[object, ...], deque[float]] = defaultdict(deque)
    for cycle, command in recorded.trace.commands:
        asked_s[command.action.value, command.source.value].append(float(recorded.cycles_s[cycle]))
    waiting = None
    for event in events:
        if event.kind == "command":
            key, outcome = (event.data.get("action"), event.data.get("source")), event.data.get("outcome")
            if key == waiting and outcome != "waiting":
                waiting = None
            elif asked_s[key]:
                waiting = key if outcome == "waiting" else waiting
                yield event.number, asked_s[key].popleft()
