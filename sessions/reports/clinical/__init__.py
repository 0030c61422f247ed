"""Two documents for a clinical record."""

from sessions.reports.clinical.progress import progress_document
from sessions.reports.clinical.session import session_document

__all__ = ["progress_document", "session_document"]
