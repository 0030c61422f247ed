"""Figures and tables on a page."""

from django import template
from django.utils.safestring import SafeString, mark_safe

from analytics.documents.markup import exhibit_html
from analytics.exhibits import Figure, Table

register = template.Library()


@register.filter
def shown(exhibit: Figure | Table) -> SafeString:
    """Colours are left as tokens, which charts/exhibits.js looks up in the theme of the moment."""
    return mark_safe(exhibit_html(exhibit, lambda token, opacity: f"--{token}/{opacity}"))
