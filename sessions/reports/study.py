"""The study report: the protocol's chapter, within the sections that all protocols share."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.utils import timezone
from pydantic_core import to_json

from analytics.documents import Document, to_html, to_pdf
from devices.protocols.cohort import Chapter, Cohort
from sessions.exports import write_csv
from sessions.reports.clinical.wording import day
from sessions.reports.cohort import cohort_of
from sessions.reports.conduct import left_out_section, safety_section
from sessions.reports.inputs import Inputs, versions_of
from sessions.reports.methods import methods_section
from sessions.reports.people import participants_section
from sessions.reports.questionnaires import questionnaires_sections
from sessions.reports.selection import Selection


def write_study_report(inputs: Inputs, folder: Path, failures: Mapping[str, str]) -> Document:
    """`failures` says, by their ids, which sessions could not be analysed and why."""
    document = _write_numbers(Selection.of(inputs).without(failures), folder, len(failures))
    (folder / "report.html").write_text(to_html(document), encoding="utf-8")
    (folder / "report.pdf").write_bytes(to_pdf(document))  # last, as typst keeps the memory that it takes
    return document


def _write_numbers(selection: Selection, folder: Path, failures: int) -> Document:
    """Everyone's analyses are in memory only while this runs."""
    cohort = cohort_of(selection)
    chapter = selection.inputs.study.definition.chapter(cohort)
    document = _document(selection, chapter, failures)
    _write_outcomes(folder / "outcomes.csv", selection, cohort)
    statistics = {**chapter.statistics, "report": _about(selection, document)}
    strict = to_json(statistics, indent=1, inf_nan_mode="null", fallback=lambda array: array.tolist())
    (folder / "statistics.json").write_bytes(strict + b"\n")
    return document


def _document(selection: Selection, chapter: Chapter, failures: int) -> Document:
    study, counted = selection.inputs.study, [each.session for each in selection.counted]
    people = len({session.participant_id for session in counted})
    return Document(
        title=study.name,
        subtitle=f"Study report: {study.definition.title}",
        simulated=study.simulated or any(session.simulated for session in counted),
        facts=[
            ("Design", f"Randomised, {study.design}" if study.randomised else "Ordinary care"),
            ("Analysed", f"{people:,} of {len(selection.inputs.participants):,} enrolled"),
            ("Sessions", f"{len(counted):,} analysed, {len(selection.left_out):,} left out"),
            ("Made after the lock" if study.locked_at else "Made before the lock", day(timezone.now())),
        ],
        findings=chapter.findings,
        cautions=_cautions(selection, failures),
        sections=[
            participants_section(selection),
            *chapter.sections,
            *questionnaires_sections(selection),
            safety_section(selection),
            left_out_section(selection),
            methods_section(selection, chapter.methods),
        ],
        appendix=chapter.appendix,
        provenance=selection.inputs.provenance,
    )


def _cautions(selection: Selection, failures: int) -> list[str]:
    counted = [each.session for each in selection.counted]
    versions = [str(version.number) for version in versions_of(counted)]
    uploaded = sum(session.rig_id is None for session in counted)
    armless = sum(not selection.arms[each.arm] for each in selection.counted)
    damaged = sorted({session.participant.code for session in counted if session.intact is False})
    cautions = {
        "No session can be analysed yet.": not counted,
        f"Sessions whose analysis failed, and which are left out: {failures:,}.": failures,
        f"Versions {', '.join(versions)} of the protocol are pooled. The methods show how they differ.": versions[1:],
        f"Sessions that are uploaded recordings, and lack what only a rig measures: {uploaded:,}.": uploaded,
        f"Recordings with no arm, which are in no comparison of arms: {armless:,}.": armless,
        f"What was stored of {', '.join(damaged)} does not have the checksum of the rig's journal.": damaged,
    }
    return [caution for caution, applies in cautions.items() if applies]


def _write_outcomes(path: Path, selection: Selection, cohort: Cohort) -> None:
    measured = (name for case in cohort.cases for name in case.outcomes)
    names = list(
        dict.fromkeys(["active_s", "repetitions", *selection.inputs.study.definition.outcome_titles, *measured])
    )
    rows = [
        [case.participant, case.arm, *map(case.outcomes.get, names), case.ended, s.protocol_version.number, s.simulated]
        for case, s in zip(cohort.cases, (each.session for each in selection.counted), strict=True)
    ]
    write_csv(path, ["participant", "arm", *names, "ended", "protocol_version", "simulated"], rows)


def _about(selection: Selection, document: Document) -> dict[str, Any]:
    software, protocol, checksum = (value for _, value in document.provenance)
    return {
        "study": selection.inputs.study.slug,
        "simulated": document.simulated,
        "software": software,
        "protocol": protocol,
        "checksum": checksum,
        "analysed": {arm: sum(each.arm == arm for each in selection.counted) for arm in selection.arms},
        "left_out": [
            {"participant": each.session.participant.code, "session": str(each.session.pk), "reason": each.why_not}
            for each in selection.left_out
        ],
    }
