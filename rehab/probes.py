"""What a supervisor, a proxy and Prometheus ask of one process. They call it by any name, and without TLS."""

import redis
from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from django.utils.deprecation import MiddlewareMixin
from prometheus_client import CONTENT_TYPE_LATEST, REGISTRY, CollectorRegistry, generate_latest

from sessions import metrics

_SITE = CollectorRegistry()
_SITE.register(metrics.SiteCollector())


def alive(request: HttpRequest) -> HttpResponse:
    return _plain("ok")


def ready(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
        if settings.REDIS_URL:
            with redis.Redis.from_url(settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2) as client:
                client.ping()
    except Error:
        return _plain("The database cannot be reached.", 503)
    except redis.RedisError:
        return _plain("Redis cannot be reached.", 503)
    return _plain("ok")


def measured(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return _plain("Metrics are off. Set REHAB_METRICS_TOKEN.", 404)
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        return _plain("Send REHAB_METRICS_TOKEN as a bearer token.", 403)
    return HttpResponse(generate_latest(REGISTRY) + generate_latest(_SITE), CONTENT_TYPE_LATEST)


PROBES = {"/livez": alive, "/healthz": ready, "/metrics": measured}


class Probes(MiddlewareMixin):
    """It comes first, ahead of the check of the host's name and the redirect to https."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        probe = PROBES.get(request.path)
        return probe(request) if probe else None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if request.path not in PROBES:
            metrics.RESPONSES.labels(response.status_code).inc()
        return response


def _plain(text: str, status: int = 200) -> HttpResponse:
    return HttpResponse(f"{text}\n", "text/plain", status=status)
