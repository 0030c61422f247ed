"""Applies the user's choice of channels and rate to what a reader found."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from analytics.errors import InputError
from analytics.readers import limits
from analytics.readers.contents import Contents, Signal
from analytics.readers.emg import find_emg
from analytics.readers.timing import agree
from analytics.readers.trace import Findings, Trace

_MOST_OFFERED = 24


def contents_of(name: str, findings: Findings, given_hz: float | None, channels: Sequence[str] | None) -> Contents:
    limits.check_channels(len(findings.traces))
    traces = _distinct([trace for trace in findings.traces if len(trace.column.values)])
    if not traces:
        raise InputError("holds no signal, and so no EMG; export it again with its EMG channels")
    emg = find_emg(traces, findings.mixed, given_hz) if channels is None else _chosen(channels, traces)
    warnings = list(findings.warnings)
    if findings.simulated:
        warnings.append("is marked as simulated, so it is no evidence about a person")
    if not emg:
        warnings.append(f"holds no EMG that can be recognised; {_offer(traces)}")

    first = (emg or traces)[0]
    overruled = [trace for trace in traces if _shares_clock(trace, first) or (trace in emg and not trace.rate_hz)]
    if given_hz and first.rate_hz and not agree(given_hz, first.rate_hz):
        warnings.append(f"using {given_hz:g} Hz from --rate, although {first.origin} gives {first.rate_hz:g} Hz")

    def signal(trace: Trace) -> Signal:
        heading = trace.column.heading
        rate_hz = float(given_hz) if given_hz and trace in overruled else trace.rate_hz
        return Signal(heading.number, heading.name, trace.column.values, rate_hz, heading.unit, trace in emg)

    ordered = traces if channels is None else dict.fromkeys([*emg, *traces])
    why_no_rate = None if given_hz else _why_no_rate(emg)
    signals = tuple(map(signal, ordered))
    return Contents(name, findings.format, signals, tuple(dict.fromkeys(warnings)), why_no_rate, findings.simulated)


def _why_no_rate(emg: Sequence[Trace]) -> str | None:
    lacking = [trace for trace in emg if not trace.rate_hz]
    if not lacking:
        return None
    return lacking[0].why_no_rate + (f" for {lacking[0].column.heading.name!r}" if len(lacking) < len(emg) else "")


def _shares_clock(trace: Trace, first: Trace) -> bool:
    if trace.rate_hz and first.rate_hz:
        return agree(trace.rate_hz, first.rate_hz)
    alike = math.isclose(len(trace.column.values), len(first.column.values), rel_tol=0.02)
    return alike and not (trace.rate_hz or first.rate_hz)


def _distinct(traces: list[Trace]) -> list[Trace]:
    """Signals that share a name are told apart by their devices, or else by their numbers."""
    for form in ("{0.device}: {0.name}", "{0.name} #{0.number}"):
        uses = Counter(trace.column.heading.name for trace in traces)
        devices = Counter((trace.column.heading.name, trace.column.heading.device) for trace in traces)
        for index, trace in enumerate(traces):
            heading = trace.column.heading
            helps = "device" not in form or (heading.device and devices[heading.name, heading.device] == 1)
            if uses[heading.name] > 1 and helps:
                renamed = replace(trace.column, heading=replace(heading, name=form.format(heading)))
                traces[index] = replace(trace, column=renamed)
    return traces


def _chosen(wanted: Sequence[str], traces: Sequence[Trace]) -> list[Trace]:
    """The signals that the user names or numbers, in the user's order."""
    if not wanted:
        raise InputError(f"no channel is named; {_offer(traces)}")
    return list(dict.fromkeys(_find(name.strip(), traces) for name in wanted))


def _find(key: str, traces: Sequence[Trace]) -> Trace:
    headings = [(trace.column.heading, trace) for trace in traces]
    matches = (
        [trace for heading, trace in headings if heading.name == key]
        or [trace for h, trace in headings if key and key.casefold() in (h.name.casefold(), h.text.casefold())]
        or [trace for heading, trace in headings if str(heading.number) == key]
    )
    if not matches:
        raise InputError(f"has no signal {key!r}; {_offer(traces)}")
    return matches[0]


def _offer(traces: Sequence[Trace]) -> str:
    names = ", ".join(trace.column.heading.name for trace in traces[:_MOST_OFFERED])
    more = f" and {len(traces) - _MOST_OFFERED} more" if len(traces) > _MOST_OFFERED else ""
    return f"choose with --channels A,B from: {names}{more}"
