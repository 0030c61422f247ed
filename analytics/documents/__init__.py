"""A report, described once and given as a typeset PDF or as one HTML file."""

from analytics.documents.document import Document
from analytics.documents.offline import to_html

__all__ = ["Document", "to_html", "to_pdf"]


def to_pdf(document: Document, *more: Document) -> bytes:
    """Each further document begins on a new page."""
    from analytics.documents.pdf import typeset  # matplotlib and typst are loaded only by those who print

    return typeset([document, *more])
