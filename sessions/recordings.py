"""Makes a finished session of a recording, so that it has the usual review page."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from analytics.analysis import Analysis, analyze
from analytics.errors import InputError
from analytics.features import Features
from analytics.filters import Mains
from analytics.monitor import MuscleReading, Reading
from analytics.quality import Quality
from analytics.recording import Recording
from devices.engine.log import EventLog
from devices.engine.narration import narrate
from devices.importing import capture_of
from devices.messages import records as messages
from devices.messages.plan import MOST_CHANNELS, Origin, Signal
from sessions import audit, jobs
from sessions.captures import stored
from sessions.models import Allocation, Event, Job, Participant, Session, Study, Window
from sessions.signal_file import write_signals
from sessions.summary import write_overview


@contextmanager
def session_from(
    recording: Recording,
    participant: Participant,
    mains_hz: Mains,
    file_names: Sequence[str],
    trials: Sequence[Recording] = (),
) -> Iterator[Session]:
    """Analyses with the study's newest version. The block runs in the transaction that saves the session.

    `trials` are those that `recording` was joined from.
    """
    channels, study = recording.emg, participant.study
    if len(channels) > MOST_CHANNELS:
        raise InputError(f"a session holds {MOST_CHANNELS} muscles at most; choose fewer channels")
    version = study.newest_version
    analysis = analyze(recording, mains_hz, version.parsed.detection, needs_baseline=version.definition.needs_baseline)
    allocation = Allocation.objects.filter(participant=participant, study__design=Study.Design.PARALLEL).first()
    arm = allocation.arm.rule if allocation else None
    capture = capture_of(trials or [recording], version.definition, mains_hz, arm, strict=False)
    signal = Signal(muscles=capture.muscles, rate_hz=capture.rate_hz, unit=capture.unit, origin=Origin.REPLAYED)
    duration_s, (stated, trace) = max(channel.duration_s for channel in channels), stored(capture)
    log = _log(analysis, duration_s, file_names)
    status = messages.Status(phase=messages.Phase.ENDED, ended=messages.Ending.RECORDING_ENDED, active_s=duration_s)
    onset_s = next((event.t for event in log.events if event.kind == "fatigued"), None)
    session = Session(
        participant=participant,
        protocol_version=version,
        state=Session.State.ENDED,
        started_at=timezone.now(),
        heard_at=timezone.now(),
        simulated=study.simulated or recording.simulated,
        opening_json={"signal": signal.model_dump(mode="json"), "mains_hz": mains_hz, **stated},
        status_json=status.model_dump(mode="json"),
        records_in_all=0,
        outcomes={"active_s": duration_s, "first_detected_fatigue_s": onset_s},
    )
    write_signals(session, trace)
    write_overview(session, trace, signal.rate_hz, mains_hz)
    with transaction.atomic():
        session.save(force_insert=True)
        Event.objects.bulk_create(Event(session=session, **event.model_dump()) for event in log.events)
        Window.objects.bulk_create(Window(session=session, **w.model_dump(mode="json")) for w in log.windows)
        audit.record(audit.Kind.CHANGE, f"Analysed {session}", session, study)
        jobs.start(Job.Kind.SUMMARY, session=session)
        yield session


@transaction.atomic
def delete(session: Session) -> None:
    if session.rig_id:
        raise ValidationError("What a rig recorded is never deleted.")
    audit.record(audit.Kind.CHANGE, f"Deleted {session}", session, session.participant.study)
    session.notes.update(session=None)
    session.delete()
    for file in (session.signals, session.overview, session.analysis):
        transaction.on_commit(partial(file.delete, save=False))


def _log(analysis: Analysis, duration_s: float, file_names: Sequence[str]) -> EventLog:
    log, before = EventLog(), None
    for channel in analysis.channels:
        text = f"{channel.name} was recorded at {channel.rate_hz:g} Hz" + (
            f", in {channel.unit}." if channel.unit else "."
        )
        log.add("channel", text, muscle=channel.name, rate_hz=channel.rate_hz, unit=channel.unit)
    for warning in analysis.warnings:
        for number, name in enumerate(file_names, 1):
            warning = warning.replace(f"{name}: ", f"File {number}: ")
        log.add("warning", f"{warning[0].upper()}{warning[1:]}.")
    for index in range(max(len(channel.windows) for channel in analysis.channels)):
        muscles = (c.windows[index] if index < len(c.windows) else _past(c.windows[-1]) for c in analysis.channels)
        reading, log.now_s = Reading(index + 1, tuple(muscles)), (index + 1) * analysis.window_s
        log.windows.append(messages.Window.of(reading, log.now_s))
        narrate(log, before, reading)
        before = reading
    log.now_s = duration_s
    log.add("ended", "The recording ends.", ended=messages.Ending.RECORDING_ENDED.value)
    return log


def _past(last: MuscleReading) -> MuscleReading:
    """For a channel that ends before the others."""
    return MuscleReading(last.name, Features(Quality.GAP), last.verdict, last.explanation)
