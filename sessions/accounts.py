"""The rules of one-time links."""

from axes.utils import reset
from django.conf import settings
from django_otp.plugins.otp_totp.models import TOTPDevice

from sessions.access import Right, rights_in
from sessions.models import Link, Staff


def setup_link() -> str | None:
    """While there is no site administrator: the path that creates one.

    It replaces any earlier one, unless there may be several servers, each of which prints its own.
    """
    if _has_administrator():
        return None
    if not settings.REDIS_URL:
        Link.objects.filter(purpose=Link.Purpose.SETUP).delete()
    return Link.issue(Link.Purpose.SETUP)


def recovery_link(staff: Staff, by: Staff | None = None) -> str:
    return Link.issue(Link.Purpose.RECOVERY, staff=staff, issued_by=by)


def usable_link(token: str) -> Link | None:
    """A link is only as good as the standing of whoever made it."""
    link = Link.find(token)
    if link is None or (link.purpose == Link.Purpose.SETUP and _has_administrator()):
        return None
    if by := link.issued_by:
        entitled = Right.ADMINISTER in rights_in(link.study, by) if link.study else by.is_active and by.is_superuser
        return link if entitled else None
    return link


def after_reset(staff: Staff, purpose: str) -> None:
    """Whoever had the old password loses what they may have made with it."""
    staff.links.all().delete()
    staff.api_tokens.all().delete()
    reset(username=staff.username)
    if purpose == Link.Purpose.RECOVERY:
        TOTPDevice.objects.filter(user=staff).delete()


def _has_administrator() -> bool:
    return Staff.objects.filter(is_superuser=True, is_active=True).exists()
