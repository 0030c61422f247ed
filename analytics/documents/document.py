"""What a report says."""

from pydantic import BaseModel, ConfigDict

from analytics.exhibits import Section

SIMULATED = "Contains simulated data"
DISCLAIMER = "Research software. Not a certified medical device."


class Document(BaseModel):
    """All text is plain text, and may be a user's."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    title: str
    subtitle: str = ""
    simulated: bool = False
    """Every page then says so."""
    facts: list[tuple[str, str]] = []
    """Labels and values, under the title."""
    findings: list[str] = []
    cautions: list[str] = []
    sections: list[Section] = []
    appendix: list[Section] = []
    provenance: list[tuple[str, str]] = []
    """Labels and values: the software's version, the protocol's, and a checksum of the inputs."""
    one_page: bool = False
    """A compact sheet without contents or numbering, set smaller if that is what it takes to fit."""

    @property
    def numbered_sections(self) -> list[tuple[str, Section]]:
        """1, 2, 3 and, for the appendix, A1, A2, A3."""
        parts = (("", self.sections), ("A", self.appendix))
        return [(f"{prefix}{n}", section) for prefix, sections in parts for n, section in enumerate(sections, 1)]
