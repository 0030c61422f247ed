import os
import re
import subprocess
import sys
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session as Login
from django.test import Client
from django.utils import timezone
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from sessions import accounts
from sessions.models import ApiToken, Link, Staff
from tests.conftest import ROOT
from tests.trial import signed_in

PASSWORD = "lantern moss quarry"
ACCOUNT = {"username": "Newcomer", "password1": PASSWORD, "password2": PASSWORD}
NEW_PASSWORD = {"new_password1": "a different long one", "new_password2": "a different long one"}


@pytest.fixture(autouse=True)
def _quick_hashes(settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@pytest.fixture
def staff(db):
    return Staff.objects.create_user("therapist", "therapist@example.org", PASSWORD)


def link_in(text):
    return re.search(r"/link/[\w-]+/", text)[0]


def sign_in(password=PASSWORD, username="therapist"):
    client = Client()
    return client, client.post("/sign-in/", {"username": username, "password": password})


def is_in(client):
    return client.get("/account/").status_code == 200


def test_the_first_link_makes_one_administrator_and_then_no_other(db, client, settings):
    settings.REDIS_URL = "redis://127.0.0.1"  # several servers
    assert [client.get(link).status_code for link in (accounts.setup_link(), accounts.setup_link())] == [200, 200]
    settings.REDIS_URL = ""
    stale, link = accounts.setup_link(), accounts.setup_link()
    assert client.get(stale).status_code == 404
    assert "too short" in client.post(link, {**ACCOUNT, "password1": "short", "password2": "short"}).text
    client.post(link, ACCOUNT)
    assert list(Staff.objects.values_list("username", "is_superuser")) == [("newcomer", True)]
    assert (is_in(client), Client().get(link).status_code, accounts.setup_link()) == (True, 404, None)


def test_an_invitation_gives_its_role_once(trial, client):
    page = signed_in(trial.administrator).post(
        "/studies/rowing-trial/team/invite/", {"invitee": "N", "role": "operator"}
    )
    link = link_in(page.text)
    assert link.split("/")[2] not in str(Link.objects.values().get())
    client.post(link, {**ACCOUNT, "is_superuser": "on"})
    joined = Staff.objects.get(username="newcomer")
    assert ([m.role for m in joined.memberships.all()], joined.is_superuser) == (["operator"], False)
    assert Client().get(link).status_code == 404


def test_an_existing_account_can_accept_an_invitation(trial):
    link = Link.issue(Link.Purpose.INVITATION, study=trial.study, role="therapist", issued_by=trial.administrator)
    assert signed_in(trial.outsider).post(link, follow=True).redirect_chain == [("/studies/rowing-trial/", 302)]


@pytest.mark.parametrize("lapse", ["time", "inviter"])
def test_an_invitation_lapses(trial, client, lapse):
    link = Link.issue(Link.Purpose.INVITATION, study=trial.study, role="therapist", issued_by=trial.administrator)
    assert client.get(link).status_code == 200
    if lapse == "time":
        Link.objects.update(expires_at=timezone.now())
    else:
        trial.administrator.memberships.all().delete()
    assert client.post(link, ACCOUNT).status_code == 404


def test_five_wrong_passwords_lock_the_account_whatever_the_letter_case(staff):
    assert is_in(sign_in(username="Therapist")[0])
    for username in ("therapist", "Therapist", "THERAPIST", "tHerapist", "therapisT"):
        sign_in("wrong", username)
    client, response = sign_in()
    assert (response.status_code, "Too many tries" in response.text, is_in(client)) == (429, True, False)
    Staff.objects.create_user("colleague", password=PASSWORD)
    assert is_in(sign_in(username="colleague")[0])


def test_with_an_authenticator_app_the_password_alone_is_not_enough(staff):
    own = signed_in(staff)
    own.get("/account/two-step/")
    key = TOTPDevice.objects.get().bin_key
    own.post("/account/two-step/", {"code": f"{totp(key):06}"})
    client, response = sign_in()
    assert (response.url, is_in(client)) == ("/sign-in/code/", False)
    assert "has been used" in client.post("/sign-in/code/", {"code": f"{totp(key):06}"}).text
    assert TOTPDevice.objects.get().throttling_failure_count == 1
    TOTPDevice.objects.update(throttling_failure_count=0)
    client.post("/sign-in/code/", {"code": f"{totp(key, drift=1):06}"})
    assert is_in(client)
    assert "not your password" in client.post("/account/two-step/", {"current_password": "wrong"}).text


def test_a_mailed_reset_ends_other_logins_and_tokens_but_keeps_the_second_step(staff, client, settings, mailoutbox):
    settings.SENDS_EMAIL = True
    elsewhere, token = signed_in(staff), ApiToken.issue(staff, "Script")
    TOTPDevice.objects.create(user=staff)
    for address in ("nobody@example.org", "Therapist@example.org", "therapist@example.org"):
        assert client.post("/sign-in/forgotten/", {"email": address}).status_code == 302
    (mail,) = mailoutbox
    client.post(link_in(mail.body), NEW_PASSWORD)
    assert (is_in(elsewhere), ApiToken.holder(token)) == (False, None)
    assert sign_in(NEW_PASSWORD["new_password1"])[1].url == "/sign-in/code/"


def test_an_administrators_reset_link_also_replaces_a_lost_phone(staff, client):
    TOTPDevice.objects.create(user=staff)
    page = signed_in(Staff.objects.create_superuser("site")).post(f"/staff/{staff.pk}/reset/")
    client.post(link_in(page.text), NEW_PASSWORD)
    assert is_in(sign_in(NEW_PASSWORD["new_password1"])[0])


@pytest.mark.parametrize(("headers", "renewed"), [({}, True), ({"X-Unattended": "1"}, False)])
def test_only_a_persons_own_activity_puts_off_the_idle_sign_out(staff, headers, renewed):
    client, soon = signed_in(staff), timezone.now() + timedelta(minutes=1)
    Login.objects.update(expire_date=soon)
    client.get("/ward/alerts/", headers=headers)
    assert (Login.objects.get().expire_date > soon + timedelta(minutes=28)) == renewed
    Login.objects.update(expire_date=timezone.now())
    assert not is_in(client)


def test_a_content_security_policy_is_in_force_and_pages_are_not_cached(staff):
    headers = signed_in(staff).get("/").headers
    directives = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert (directives["default-src"], "script-src" in directives) == ("'self'", False)
    assert "no-store" in headers["Cache-Control"]


def test_the_deployment_check_is_clean_with_production_settings(tmp_path):
    production = {"REHAB_URL": "https://rehab.example.org", "REHAB_HOME": str(tmp_path), "DATABASE_URL": ""}
    environment = {**os.environ, **production, "DJANGO_SETTINGS_MODULE": "rehab.settings"}
    del environment["DJANGO_ALLOW_ASYNC_UNSAFE"]
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "DEBUG"]
    assert "no issues (0 silenced)" in subprocess.check_output(command, env=environment, text=True)
