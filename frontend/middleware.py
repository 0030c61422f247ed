"""What happens around every request."""

import time
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address

from auditlog.context import set_actor
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers

Respond = Callable[[HttpRequest], HttpResponse]
_RENEW_S = 20


def behind_proxy(respond: Respond) -> Respond:
    """Takes the client's address from the proxy, so that one desk's wrong passwords lock out no other.

    The proxy puts it last. Whatever stands before it is the client's own claim.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        with suppress(ValueError):
            last = request.headers.get("X-Forwarded-For", "").rpartition(",")[2]
            request.META["REMOTE_ADDR"] = str(ip_address(last.strip()))
        return respond(request)

    return middleware


def signed_in(respond: Respond) -> Respond:
    """Names the audit trail's actor, keeps pages out of caches, and starts the idle time again.

    A login lapses SESSION_COOKIE_AGE after it was last saved. What a page fetches by itself does not renew it.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.user.is_authenticated:
            return respond(request)
        if "X-Unattended" not in request.headers:
            renew_login(request)
        with set_actor(request.user):
            response = respond(request)
        add_never_cache_headers(response)
        return response

    return middleware


def renew_login(request: HttpRequest) -> None:
    if time.time() - request.session.get("renewed_at", 0) > _RENEW_S:
        request.session["renewed_at"] = time.time()
