from sessions.models import Job


def test_probes_answer_to_any_host_name_without_tls_and_pages_do_not(db, client, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert [client.get(path, HTTP_HOST="web-1").status_code for path in ("/livez", "/healthz", "/")] == [200, 200, 400]


def test_metrics_are_off_until_they_have_a_token(db, client, settings):
    assert client.get("/metrics", HTTP_AUTHORIZATION="Bearer ").status_code == 404
    settings.METRICS_TOKEN = "secret"
    Job.objects.create(kind=Job.Kind.PREVIEW)
    assert client.get("/metrics", HTTP_AUTHORIZATION="Bearer wrong").status_code == 403
    assert 'rehab_jobs{state="queued"} 1.0' in client.get("/metrics", HTTP_AUTHORIZATION="Bearer secret").text
