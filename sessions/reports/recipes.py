"""How each kind of report is made. The workers and the command line both follow these."""

import logging
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.text import slugify

from analytics.documents import Document, to_pdf
from analytics.errors import InputError
from sessions import exports
from sessions.exports import Disclosure
from sessions.models import Report, Session
from sessions.reports.clinical import progress_document, session_document
from sessions.reports.cohort import bring_up_to_date, is_ready, unanalysed
from sessions.reports.inputs import Inputs
from sessions.reports.study import write_study_report

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Order:
    inputs: Inputs
    folder: Path
    disclosure: Disclosure = field(default_factory=Disclosure)
    failures: Mapping[str, str] = field(default_factory=dict)
    """Why a session's part failed, by its id."""


@dataclass(frozen=True)
class Recipe:
    whole: Callable[[Order], Document | None]
    """Runs after the parts. It writes into the order's folder, and returns what a page can show of it."""
    sessions: Callable[[Inputs], Iterable[Session]] = lambda inputs: ()
    """Those that need a part."""
    part: Callable[[Session, Path, Disclosure], object] = lambda session, folder, disclosure: bring_up_to_date(session)
    archive: str = ""
    """If it is downloaded as one ZIP file, the end of that file's name."""


def _arrived(inputs: Inputs) -> list[Session]:
    return [session for session in inputs.sessions if session.complete]


def _outdated(inputs: Inputs) -> list[Session]:
    return [session for session in _arrived(inputs) if not is_ready(session)]


def _tables(order: Order) -> None:
    exports.write_tables(order.inputs.study, order.folder, order.disclosure)


def _bids_session(session: Session, folder: Path, disclosure: Disclosure) -> None:
    try:
        bring_up_to_date(session)
    except Exception:
        if not session.signals:
            raise
        logger.warning("Session %s is exported without its analysis, which failed", session.pk)
    exports.write_bids_session(session, folder, disclosure)


def _bids(order: Order) -> None:
    """A data set that lacked a session without saying so would mislead."""
    for session in order.inputs.sessions:
        if why := order.failures.get(str(session.pk)):
            raise InputError(f"{session.title} of {session} could not be exported: {why}")
    exports.write_bids_study(order.inputs.study, order.folder, order.disclosure)


def _bdf(order: Order) -> None:
    [session] = order.inputs.sessions
    exports.write_bdf(session, order.folder / f"{_name(order, session.pk.hex[:8])}.bdf", order.disclosure)


def _session(order: Order) -> Document:
    [session] = order.inputs.sessions
    document = session_document(session, identity=order.disclosure.identity)
    return _printed(document, order, session.pk.hex[:8])


def _progress(order: Order) -> Document:
    [participant] = order.inputs.participants
    document = progress_document(participant, identity=order.disclosure.identity)
    return _printed(document, order, "progress")


def _printed(document: Document, order: Order, ending: str) -> Document:
    """It states the checksum by which its page will know that it is stale."""
    own = [(label, value) for label, value in document.provenance if label == "Session"]
    document = document.model_copy(update={"provenance": [*order.inputs.provenance, *own]})
    (order.folder / f"{_name(order, ending)}.pdf").write_bytes(to_pdf(document))
    return document


def _name(order: Order, ending: str) -> str:
    """Of a file about one participant. It is safe in a header and on any file system."""
    [participant] = order.inputs.participants
    return slugify(f"{order.inputs.study.slug} {participant.code} {ending}")


RECIPES: dict[str, Recipe] = {
    Report.Kind.STUDY: Recipe(lambda order: write_study_report(order.inputs, order.folder, order.failures), unanalysed),
    Report.Kind.TABLES: Recipe(_tables, _outdated, archive="tables.zip"),
    Report.Kind.BIDS: Recipe(_bids, _arrived, _bids_session, "bids.zip"),
    Report.Kind.SESSION: Recipe(_session, _outdated),
    Report.Kind.BDF: Recipe(_bdf, lambda inputs: [session for session in inputs.sessions if not session.signals]),
    Report.Kind.PROGRESS: Recipe(_progress, _outdated),
}
