import io
import zipfile
from datetime import timedelta

import pytest
from asgiref.sync import async_to_sync
from django.utils import timezone

from frontend import downloads
from sessions import audit, enrolment, jobs
from sessions.models import Exclusion, Job, Report
from sessions.reports import asking, keeping
from tests.pdfs import pages_of
from tests.reporting import another, made, stored
from tests.trial import WHO, signed_in, stale_report

REPORTS = "/studies/rowing-trial/reports/"


def fetched(client, address, **choices):
    """Asks, lets the workers work, and gives the page's address and the first download."""
    page = client.post(address, choices).url
    jobs.run_queued()
    name, _ = client.get(page).context["downloads"][0]
    return page, client.get(f"{page}files/{name}")


def trail(study, kind):
    return [(str(entry.actor), entry.changes_text) for entry in audit.trail(study, kind).reverse()]


def test_a_report_is_asked_for_once_read_downloaded_and_marked_stale(finished, analysed, monkeypatch):
    client, session = signed_in(finished.coordinator), another(finished)
    page = client.post(f"{REPORTS}new/").url
    assert (client.post(f"{REPORTS}new/").url, Job.objects.filter(kind="report").count()) == (page, 1)
    assert client.get(f"{page}progress/").json()["pending"]
    jobs.run_queued()
    assert len(analysed) == 1  # the other was analysed as it ended
    text = client.get(page).text
    assert all(words in text for words in ("Up to date", "2 of 2 enrolled", "Contains simulated data", "exhibit-plot"))
    download = client.get(f"{page}files/report.pdf")
    assert download["Content-Disposition"] == 'attachment; filename="report.pdf"'
    assert Report.objects.get().made["checksum"] in " ".join(pages_of(download.content))
    assert trail(finished.study, audit.Kind.EXPORT)[-1] == (
        "coordinator",
        "Downloaded report.pdf from “Study report of Rowing trial”",
    )
    assert client.get(f"{page}files/page").status_code == 404

    client.post(f"/sessions/{session.pk}/exclude/", {"reason": "practice"})
    assert ("The data have changed" in client.get(page).text, "Stale" in client.get(REPORTS).text) == (True, True)
    client.post(f"/sessions/{session.pk}/include/")
    assert "Up to date" in client.get(page).text
    monkeypatch.setattr(asking, "SOFTWARE", "after an upgrade")
    assert "The software has changed" in client.get(page).text


def test_whatever_a_report_says_changes_its_checksum_and_nothing_else_does(finished, django_assert_max_num_queries):
    study, person = finished.study, finished.participant
    changes = [
        lambda: study.participants.update(height_cm=170),
        lambda: study.participants.update(withdrawn_on=timezone.localdate()),
        lambda: study.arms.filter(rule="fixed").update(name="Control"),
        lambda: person.adverse_events.create(severity="mild"),
        lambda: person.sessions.update(outcomes={"active_s": 1}),
        lambda: [another(finished) for _ in range(5)],
    ]
    seen = [asking.Inputs.of(study).checksum]
    for change in changes:
        change()
        seen.append(asking.Inputs.of(study).checksum)
    assert len(set(seen)) == len(seen)
    person.notes.create(author=finished.therapist, text="Cheerful.")
    person.sessions.update(alarm=True, revision=99)
    with django_assert_max_num_queries(12):
        assert asking.Inputs.of(study).checksum == seen[-1]


def test_an_exclusion_needs_a_reason_that_names_nobody_and_is_audited_without_its_words(finished):
    client, address = signed_in(finished.coordinator), f"/sessions/{finished.session.pk}/"
    for refused in ({}, {"reason": "other"}, *({"reason": "unwell", "detail": d} for d in ("Zoë fell", "(H-77341)"))):
        assert "errorlist" in client.post(f"{address}exclude/", refused).text
    client.post(f"{address}exclude/", {"reason": "unwell", "detail": "A migraine"})
    assert Exclusion.objects.get().words == "The participant was unwell: A migraine"
    client.post(f"{address}include/")
    removed, added = map(audit.Line.of, audit.trail(finished.study)[:2])
    assert [line.what for line in (added, removed)] == [
        f"{verb} exclusion of P001 on Gym rig" for verb in ("Added", "Removed")
    ]
    assert ("coordinator" in added.who, "migraine" in str([added, removed])) == (True, False)


def test_only_those_who_may_see_identity_can_ask_for_it_or_reach_what_holds_it(finished):
    therapist, operator = signed_in(finished.therapist), signed_in(finished.operator)
    address = f"/sessions/{finished.session.pk}/report/"
    assert (operator.post(address, {"identity": "on"}).status_code, Report.objects.count()) == (403, 0)
    page, named = fetched(therapist, address, identity="on")
    assert WHO["name"] in pages_of(named.content)[0]
    assert [text.split()[0] for _, text in trail(finished.study, audit.Kind.IDENTITY)] == [
        "Asked",
        "Read",
        "Downloaded",
    ]
    assert sum(entry.changes_text.startswith("Downloaded") for entry in audit.trail(finished.study)) == 1
    for hidden in (page, f"{page}progress/", named.wsgi_request.path):
        assert operator.get(hidden).status_code == 404
    assert page not in operator.get(REPORTS).text
    assert WHO["name"] not in pages_of(fetched(operator, address)[1].content)[0]


def test_a_bdf_and_a_progress_report_come_the_same_way_and_a_large_file_comes_in_pieces(finished, monkeypatch):
    client, address = signed_in(finished.operator), f"/sessions/{finished.session.pk}/bdf/"
    progress = fetched(client, f"{finished.participant.get_absolute_url()}report/")[1]
    assert "Progress report: P001" in pages_of(progress.content)[0]
    whole = fetched(client, address)[1]
    assert whole.content.startswith(b"\xffBIOSEMI")

    async def pieces():
        return [piece async for piece in streamed]

    monkeypatch.setattr(downloads, "PIECE", 50_000)
    streamed = client.get(whole.wsgi_request.path)
    found = async_to_sync(pieces)()
    assert (b"".join(found), max(map(len, found))) == (whole.content, 50_000)


def test_erasure_deletes_every_file_that_could_name_them(finished, settings, django_capture_on_commit_callbacks):
    client, other = signed_in(finished.coordinator), another(finished)
    tables = fetched(client, f"{REPORTS}new/tables/", identity="on")[1]
    assert WHO["name"].encode() in zipfile.ZipFile(io.BytesIO(tables.content)).read("participants.csv")
    Exclusion.objects.create(session=finished.session, reason="other", detail="Her neighbour drove")
    assert made("bdf", finished.session, finished.therapist, ["identity"]).made["detailed"] == [finished.participant.pk]
    kept = [made("bdf", other, finished.therapist, ["identity"]), stale_report(finished.study, None)]
    quoting = stale_report(finished.study, None).job
    Job.objects.filter(pk=quoting.pk).update(result={**quoting.result, "detailed": [finished.participant.pk]})
    asking.ask("bids", finished.study, finished.therapist, ["identity"])

    with django_capture_on_commit_callbacks(execute=True):
        enrolment.erase(finished.participant)
    assert (set(Report.objects.all()), Exclusion.objects.get().words) == (set(kept), "Another reason")
    assert {path.name[:32] for path in stored(settings, "reports")} == {report.stem.hex for report in kept}


def test_reports_do_not_pile_up(finished, settings):
    reports = [stale_report(finished.study, None) for _ in range(keeping.STUDY_REPORTS_KEPT + 2)]
    newest = [made("bdf", finished.session, finished.operator) for _ in range(2)][-1]
    assert set(Report.objects.all()) == {*reports[2:], newest}
    Job.objects.update(finished_at=timezone.now() - timedelta(hours=25))
    keeping.tidy()
    assert set(Report.objects.all()) == set(reports[2:])
    assert len(stored(settings, "reports")) == 2 * keeping.STUDY_REPORTS_KEPT


@pytest.mark.parametrize(("who", "state"), [("operator", "cancelled"), ("therapist", "queued")])
def test_whoever_asked_can_cancel(trial, who, state):
    page = signed_in(trial.operator).post(f"{REPORTS}new/bids/").url
    signed_in(getattr(trial, who)).post(f"{page}cancel/")
    assert Job.objects.get().state == state
