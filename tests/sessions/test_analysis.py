from django.core.files.storage import default_storage

from sessions import analysis, jobs
from sessions.analysis import results_of, source_checksum, stored_results
from sessions.models import Job, Session
from sessions.signal_file import read_signals
from sessions.summary import queue_backlog
from tests.reporting import another, stored, uploaded
from tests.trial import run


def test_an_analysis_is_kept_until_the_method_changes_or_its_file_is_lost(finished, analysed, monkeypatch, settings):
    session = finished.session
    first = results_of(session)
    assert (len(analysed), stored_results(session), bool(first.findings)) == (0, first, True)

    monkeypatch.setattr(analysis, "METHOD", "after an upgrade")
    assert (stored_results(session), len(analysed)) == (first, 0)
    for copy in [Session.objects.get(), Session.objects.get()]:  # two workers at once
        assert results_of(copy) == first
    assert results_of(Session.objects.get()) == first
    assert (len(analysed), len(stored(settings, "analyses"))) == (2, 1)

    default_storage.delete(Session.objects.get().analysis.name)
    assert stored_results(Session.objects.get()) is None
    assert (results_of(Session.objects.get()), stored_results(Session.objects.get())) == (first, first)


def test_the_method_follows_the_code_but_not_its_line_ends(tmp_path):
    (tmp_path / "inner").mkdir()
    found = []
    for code in (b"a = 1\nb = 2\n", b"a = 1\r\nb = 2\r\n", b"a = 1\nb = 3\n", b"a = 1b = 2\n"):
        (tmp_path / "inner" / "method.py").write_bytes(code)
        found.append(source_checksum(tmp_path))
    assert (found[0], len(set(found))) == (found[1], 3)


def test_a_failed_analysis_loses_neither_the_signals_nor_the_basic_outcomes(trial, analysed):
    analysed.broken = True
    session = run(trial.session)
    assert (Job.objects.get().error, stored_results(session)) == ("the fit did not converge", None)
    assert (session.outcomes["active_s"], bool(session.overview), bool(session.answers)) == (15, True, True)
    assert len(read_signals(session).active_emg) > 0


def test_an_upload_keeps_its_own_outcomes_beside_those_of_the_analysis(finished):
    session = uploaded(finished.participant)
    jobs.run_queued()
    session.refresh_from_db()
    assert session.outcomes == {"active_s": 50, "first_detected_fatigue_s": None} | stored_results(session).outcomes


def test_a_session_stored_without_an_analysis_gets_one_try_at_it(finished, analysed):
    for analysed.broken in (False, True):
        session = another(finished)
        for _ in range(2):
            queue_backlog()
            jobs.run_queued()
        assert (stored_results(Session.objects.get(pk=session.pk)) is None) == analysed.broken
    assert len(analysed) == 2
