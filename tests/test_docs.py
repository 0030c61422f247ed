"""The manual agrees with the code."""

import re

import pytest

from devices.protocols import PROTOCOLS
from tests.conftest import ROOT


def parameter_table(protocol):
    lines = ["| Parameter | Default | Range | |", "|---|---|---|---|"]
    for field in protocol.parameters.model_json_schema()["properties"].values():
        if field.get("type") in ("number", "integer", "boolean"):
            number = field["type"] != "boolean"
            default = (
                f"{field['default']:g} {field['unit']}".strip() if number else ("yes" if field["default"] else "no")
            )
            least = f"{field['minimum']:g}" if "minimum" in field else f"over {field.get('exclusiveMinimum', 0):g}"
            limits = f"{least} to {field['maximum']:g}" if number else ""
            lines.append(f"| {field['title']} | {default} | {limits} | {field['description']} |")
    return "\n".join(lines)


@pytest.mark.parametrize("name", PROTOCOLS)
def test_the_table_of_parameters_is_that_of_the_model(name):
    table = parameter_table(PROTOCOLS[name])
    assert table in (ROOT / f"docs/{name}.md").read_text(encoding="utf-8"), f"It should read:\n{table}"


def test_every_link_between_pages_leads_somewhere():
    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.M) if anchor and target.exists() else []
            anchors = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
            if not target.exists() or (anchor and anchor not in anchors):
                broken.append((page.name, path, anchor))
    assert broken == []
