"""Who gets through to what. A route that is missing from these tables fails the suite."""

import aiohttp
import pytest
from auditlog.models import LogEntry
from django.db import transaction

from rehab.asgi import SOCKETS
from sessions import design
from sessions.access import Right, rights_in
from sessions.models import ApiToken, Job, Link
from tests.routes import address_of, routes
from tests.sockets import as_rig, as_viewer, connected, cookie_of
from tests.trial import WHO, enrolled, paired_rig, signed_in

SITE = {"site"}
ADMINISTRATORS = SITE | {"administrator"}
COORDINATORS = ADMINISTRATORS | {"coordinator"}
CLINICIANS = COORDINATORS | {"therapist"}
MEMBERS = CLINICIANS | {"operator"}
STAFF = MEMBERS | {"outsider"}
ANYONE = STAFF | {"anonymous"}

GROUPS = [
    (ANYONE, "sign-in sign-in-code forgotten link"),
    (STAFF, "ward ward-cards alerts sessions studies account profile password two-step token-new sign-out"),
    (MEMBERS, "study design version job participants participant participant-edit schedule event-new harms rigs team"),
    (MEMBERS, "review live session-data session-outcomes session-cancel acknowledge what-if recordings"),
    (MEMBERS, "api-study api-sessions api-outcomes api-session"),
    (MEMBERS, "reports report report-progress report-file"),
    (MEMBERS, "study-report tables-report bids-report session-report bdf-report progress-report"),
    (STAFF, "api-studies"),
    (CLINICIANS, "identity note event upload-new upload upload-progress upload-discard recording-delete"),
    (COORDINATORS, "study-edit study-lock arm-new arm arm-remove visit-new visit visit-remove editor preview"),
    (COORDINATORS, "enrol import import-template randomise withdraw erase audit"),
    (COORDINATORS, "session-exclude session-include"),
    (COORDINATORS, "report-cancel"),  # and whoever asked for it
    (ADMINISTRATORS, "rig-new rig-code rig-revoke rig-remove invite invitation-withdraw member"),
    (SITE, "study-new staff site-audit staff-account staff-reset"),
    ({"coordinator"}, "token-revoke"),  # the token is theirs
    (set(), "api-unknown"),
    (set(), "pair"),  # it takes a code
    (set(), "rig-share rig-simulate"),  # the rig is in the study already, and is not simulated
]
PAGES = {name: allowed for allowed, names in GROUPS for name in names.split()}
VIEWERS = {"viewer": MEMBERS, "rig": set()}


def attempt(client, method, address, headers):
    """True if it got through. Whatever it did is undone."""
    with transaction.atomic():
        response = getattr(client, method)(address, headers=headers)
        transaction.set_rollback(True)
    assert response.status_code < 500
    if response.status_code == 405:
        return None
    turned_to_sign_in = response.status_code == 302 and response.url.startswith("/sign-in/?next=")
    return response.status_code not in (401, 403, 404) and not turned_to_sign_in


def test_every_route_is_in_the_tables():
    assert set(routes()) == set(PAGES)
    assert set(routes(SOCKETS)) == set(VIEWERS)


def test_each_page_lets_in_exactly_those_in_the_table(trial, addresses):
    wrong = []
    for who in sorted(ANYONE):
        staff = getattr(trial, who, None)
        client = signed_in(staff)
        headers = {"Authorization": f"Bearer {ApiToken.issue(staff, 'Walk')}"} if staff else {}
        for name in sorted(PAGES, key=lambda name: name == "sign-out"):
            for method in ("get", "post"):
                expected = who in (COORDINATORS if (name, method) == ("identity", "post") else PAGES[name])
                if attempt(client, method, address_of(name, addresses), headers) not in (expected, None):
                    wrong.append((who, method, name))
    assert wrong == []


def test_ids_from_another_study_are_not_found_under_ones_own(trial, addresses):
    client, foreign = signed_in(trial.outsider), {**addresses, "slug": trial.other.slug}
    nested = [name for name, taken in routes().items() if "slug" in taken and set(taken) - {"slug", "number"}]
    assert len(nested) > 20
    for name in nested:
        for method in ("get", "post"):
            assert getattr(client, method)(address_of(name, foreign)).status_code in (404, 405), name


def test_no_list_shows_an_outsider_anything_of_the_study(trial, addresses):
    trial.rig.studies.add(trial.other)  # even where they share a rig
    trial.participant.sessions.update(alarm=True)
    client = signed_in(trial.outsider)
    headers = {"Authorization": f"Bearer {ApiToken.issue(trial.outsider, 'Walk')}"}
    for name in ("ward", "ward-cards", "alerts", "sessions", "studies", "api-studies", "audit", "harms"):
        text = client.get(address_of(name, {"slug": trial.other.slug}), headers=headers).text
        assert not [word for word in ("P001", trial.study.name, str(trial.session.pk)) if word in text], name


@pytest.mark.parametrize("who", ["operator", "site"])
def test_identity_is_on_its_own_page_only_and_free_text_is_kept_from_operators(trial, addresses, who):
    client, shown = signed_in(getattr(trial, who)), set()
    for name in PAGES:
        text = client.get(address_of(name, addresses)).text
        assert trial.study.seed not in text
        shown |= {name for secret in (WHO["name"], WHO["record_number"]) if secret in text}
        assert who == "site" or not ("bus ride" in text or "sore shoulder" in text), name
    assert shown == ({"identity"} if who == "site" else set())


def test_a_locked_study_takes_no_more_data(trial, addresses):
    design.lock(trial.study)
    client = signed_in(trial.site)
    for name in ("enrol", "import", "participant-edit", "schedule", "randomise", "editor", "arm", "note", "event-new"):
        response = client.post(address_of(name, addresses))
        assert (response.status_code, "The study is locked." in response.text) == (403, True), name
    assert {Right.VIEW, Right.ERASE, Right.AUDIT} <= rights_in(trial.study, trial.site)


def test_nothing_that_a_page_does_removes_or_edits_an_audit_entry(trial, addresses):
    client, before = signed_in(trial.site), list(LogEntry.objects.order_by("pk").values())
    for name in sorted(set(PAGES) - {"sign-out"}):
        client.post(address_of(name, addresses), {"typed": "P001"})
    assert not Link.objects.filter(purpose="invitation").exists()
    assert list(LogEntry.objects.order_by("pk").values())[: len(before)] == before


def test_a_shared_rig_can_be_paired_only_by_an_administrator_of_all_its_studies(trial):
    values = {"slug": trial.other.slug, "rig_id": trial.rig.pk}
    assert signed_in(trial.site).post(address_of("rig-share", values)).status_code == 302
    for name in ("rig-code", "rig-revoke"):
        assert signed_in(trial.outsider).post(address_of(name, values)).status_code == 403
    assert signed_in(trial.site).post(address_of("rig-code", values)).status_code == 200


def test_a_form_cannot_name_another_studys_rig(trial):
    values = {"slug": trial.study.slug, "participant_id": enrolled(trial.study).pk}
    data = {"rig": paired_rig(trial.other, "Theirs").pk, "due_on": "2026-02-01"}
    assert "Select a valid choice" in signed_in(trial.site).post(address_of("schedule", values), data).text
    assert not Job.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_each_socket_lets_in_exactly_those_in_the_table(server, trial, settings, viewers_leave):
    def gets_in(attempt):
        try:
            with attempt:
                return True
        except aiohttp.WSServerHandshakeError as error:
            return {403: False}[error.status]

    def with_cookie(staff):
        cookie = {"Cookie": f"{settings.SESSION_COOKIE_NAME}={cookie_of(staff)}"} if staff else {}
        return connected(f"{server.url}/ws/rig/", {"Origin": server.url, **cookie})

    ways = {"viewer": lambda staff: as_viewer(server, trial.session, staff), "rig": with_cookie}
    for name, allowed in VIEWERS.items():
        assert {who for who in ANYONE if gets_in(ways[name](getattr(trial, who, None)))} == allowed
    assert gets_in(as_rig(server, trial.rig.token))
    assert not gets_in(as_rig(server, ApiToken.issue(trial.site, "Not a rig")))
    assert not gets_in(as_viewer(server, trial.session, trial.site, "https://example.org"))
