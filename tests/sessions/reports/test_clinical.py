import copy
import uuid
from datetime import UTC, datetime, timedelta

import pytest

from analytics.documents import to_pdf
from analytics.exhibits import Figure, Series
from devices.protocols.one_page import one_page
from devices.protocols.results import Results
from sessions.models import Exclusion
from sessions.reports.clinical import progress_document, session_document
from tests.exhibits import panel
from tests.pdfs import pages_of
from tests.trial import WHO, run

MONDAY = datetime(2026, 1, 12, 9, tzinfo=UTC)


@pytest.fixture
def session(trial):
    session = run(trial.session)
    session.started_at = MONDAY
    session.save()
    return session


def again(session, weeks, **fields):
    later = copy.copy(session)
    later.pk, later._state.adding, later.started_at = uuid.uuid4(), True, MONDAY + timedelta(weeks=weeks)
    for name, value in fields.items():
        setattr(later, name, value)
    later.save()
    return later


def series_of(document, title):
    [found] = [p for figure in document.sections[1].exhibits for p in figure.panels if p.title.startswith(title)]
    return {series.name: (series.x, series.y) for series in found.series}


def test_a_session_is_one_page_with_the_gravest_first_and_a_name_only_when_asked(session):
    for number in range(40):
        session.events.create(number=1000 + number, t=number, kind="deviation", text="The level was set by hand.")
        session.events.create(number=2000 + number, t=0, kind="warning", text=f"Warning {number}.")
    session.events.create(number=3000, t=75, kind="pain")
    coded, named = (session_document(session, identity=identity) for identity in (False, True))
    [page] = pages_of(to_pdf(named))
    told = [WHO["name"], "17 Mar 1951", "12 Jan 2026, 09:00", "Adaptive rowing, version 1", "At the time limit"]
    told += ["simulated data", "Strength (MVC-Eq)", "Level and fatigue", "Before After", "40 in all", "review page"]
    assert [text for text in told if text not in page] == []
    assert coded.cautions[0] == "The patient reported pain at 01:15 of active time."
    assert WHO["contact"] not in page
    for document in (coded, progress_document(session.participant, identity=False)):
        assert not any(text in document.model_dump_json() for text in ("Quillfeather", "Mar 1951", "H-77341"))

    session.checksum = "0" * 64
    assert dict(session_document(session, identity=False).provenance)["Checksum"] != dict(coded.provenance)["Checksum"]


def test_before_any_session_both_documents_say_so(trial):
    [page] = pages_of(to_pdf(session_document(trial.session, identity=False)))
    assert "not been analysed yet" in page
    [page] = pages_of(to_pdf(progress_document(trial.participant, identity=True)))
    assert WHO["name"] in page
    assert "until there are two" in page


def test_progress_compares_like_with_like_and_leaves_out_what_is_excluded(session):
    question = next(question for question in session.questions if question.when == "both")
    rated = {"before": {question.key: [0]}, "after": {question.key: [3]}}
    again(session, 1, simulated=False, mvc_eq_ns_m=300, answers=rated)
    Exclusion.objects.create(session=again(session, 2, simulated=False, mvc_eq_ns_m=999), reason="wrong_person")
    again(session, 3, simulated=False, mvc_eq_ns_m=360, answers={}).events.create(number=0, t=3, kind="pain")
    document = progress_document(session.participant, identity=False)

    assert "Strength (MVC-Eq): 300 N·s/m in the first, and 360 N·s/m in the latest." in document.findings
    strength = series_of(document, "Strength")
    assert (strength["At a rig"], strength["At a rig, simulated"][0]) == (([1, 3], [300, 360]), [0])
    ratings = series_of(document, question.text)
    assert (ratings["At a rig: before"][1], ratings["At a rig: after"][1]) == ([0, None], [3, None])
    assert [row[-1] for row in document.sections[0].exhibits[0].rows] == ["Simulated", "", "Excluded", "Pain"]
    assert document.cautions[0] == "The patient reported pain on 2 Feb 2026."
    assert all("simulated data" in page for page in pages_of(to_pdf(document)))


def test_a_sheet_says_what_it_has_no_room_for():
    figure = Figure(title="Muscles", panels=[panel(Series("points", [0], [1]))] * 16)
    results = Results(findings=[f"Finding {number}." for number in range(20)], exhibits=[figure, figure])
    document = one_page("T", "", results, facts=[], tables=[], provenance=[], rest="see elsewhere")
    [shown] = document.sections[0].exhibits
    assert (len(shown.panels), shown.caption) == (6, "The first 6 of 16 panels are shown.")
    assert document.findings[-2:] == ["Finding 6.", "There are 13 more: see elsewhere."]
