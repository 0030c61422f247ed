"""A session's report on one page, whether a rig ran it or it is a file."""

from collections.abc import Mapping, Sequence
from importlib.metadata import version

from analytics.documents import Document
from analytics.exhibits import Exhibit, Figure, Section, Table
from devices.protocols.protocol import Protocol
from devices.protocols.results import Outcomes, Results

Pairs = list[tuple[str, str]]
_MOST_SENTENCES = 7
_MOST_PANELS = 6


def one_page(
    title: str,
    subtitle: str,
    results: Results,
    *,
    facts: Pairs,
    tables: Sequence[Table],
    provenance: Pairs,
    rest: str,
    simulated: bool = False,
) -> Document:
    """The first figure of the results is shown. `rest` says where to find the sentences that there is no room for."""
    figures = [_first_panels(exhibit) for exhibit in results.exhibits if isinstance(exhibit, Figure)]
    filled = [table for table in tables if table.rows]
    exhibits: list[Exhibit] = [*filled[:1], *figures[:1], *filled[1:]]
    return Document(
        title=title,
        subtitle=subtitle,
        simulated=simulated,
        facts=facts,
        findings=_first_sentences(results.findings, rest),
        cautions=_first_sentences(results.cautions, rest),
        sections=[Section(title="", exhibits=exhibits)],
        provenance=[software(), *provenance],
        one_page=True,
    )


def software() -> tuple[str, str]:
    return "Software", f"rehab {version('rehab')}"


def outcomes_table(protocol: Protocol, outcomes: Outcomes, more: Mapping[str, str] | None = None) -> Table:
    """Only those that were looked for. `more` comes first."""
    described = zip(protocol.outcome_titles, protocol.describe(outcomes), strict=True)
    rows = [*(more or {}).items(), *(row for name, row in described if name in outcomes)]
    return Table(title="Outcomes", columns=["Outcome", "Value"], rows=[list(row) for row in rows])


def _first_sentences(sentences: list[str], rest: str) -> list[str]:
    distinct = list(dict.fromkeys(sentences))
    if len(distinct) <= _MOST_SENTENCES + 1:
        return distinct
    return [*distinct[:_MOST_SENTENCES], f"There are {len(distinct) - _MOST_SENTENCES} more: {rest}."]


def _first_panels(figure: Figure) -> Figure:
    if len(figure.panels) <= _MOST_PANELS:
        return figure
    caption = f"{figure.caption} The first {_MOST_PANELS} of {len(figure.panels)} panels are shown.".strip()
    return figure.model_copy(update={"panels": figure.panels[:_MOST_PANELS], "caption": caption})
