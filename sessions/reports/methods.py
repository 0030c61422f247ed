"""The study report's methods, worded from the study's design and the parameters that were run."""

from collections.abc import Iterator

from analytics.exhibits import Section, Table
from analytics.parameters import Parameters
from analytics.wording import with_unit
from sessions.models import ProtocolVersion, Study
from sessions.randomisation import FACTORS
from sessions.reports.inputs import Inputs, versions_of
from sessions.reports.selection import RULES, Selection, is_crossover

_DESIGNS: dict[str, str] = {
    Study.Design.PARALLEL: "This is a randomised study with one arm for each participant.",
    Study.Design.CROSSOVER: "This is a crossover study: each participant is given every arm, in an allocated order.",
    Study.Design.CARE: "These are records of ordinary care. Nobody was randomised, so arms may differ for any reason.",
}


def methods_section(selection: Selection, protocols_own: list[str]) -> Section:
    study = selection.inputs.study
    versions = versions_of([each.session for each in selection.counted])
    paragraphs = [
        _design(selection.inputs),
        f"The criteria for taking part were: {'; '.join(each.rstrip('.') for each in study.criteria)}."
        * bool(study.criteria),
        _randomisation(selection.inputs) if study.randomised else "",
        *protocols_own,
        RULES.format(each=" in each arm" * is_crossover(study)),
    ]
    tables = [_parameters(selection, versions)] if versions else []
    return Section(title="Methods", paragraphs=list(filter(None, paragraphs)), exhibits=[*tables])


def _design(inputs: Inputs) -> str:
    study = inputs.study
    arms = " ".join(f"Arm “{arm.name}”: {arm.description.rstrip('.')}." for arm in inputs.arms)
    if len(inputs.arms) == 1 and not study.randomised:
        return f"These are records of ordinary care, with no group to compare. {arms}"
    return f"{_DESIGNS[study.design]} Staff could see each session's arm. {arms}"


def _randomisation(inputs: Inputs) -> str:
    study = inputs.study
    if study.design == Study.Design.CROSSOVER:
        ends = study.definition.crossover
        fixed = f", between “{ends[0]}” first and “{ends[1]}” last," if ends else ""
        what = f"Orders from a Williams design{fixed} were allocated"
    else:
        what = f"Arms were allocated {':'.join(str(arm.ratio) for arm in inputs.arms)}"
    strata = " and ".join(f"“{FACTORS[name].title}”" for name in sorted(study.strata))
    stratified = f"stratified by {strata}" if strata else "without strata"
    return (
        f"{what} by computer, in permuted blocks of varying size, {stratified}. Each allocation was drawn only when it "
        f"was needed, from a sealed seed whose SHA-256 begins {study.seal[:16]}."
    )


def _parameters(selection: Selection, versions: list[ProtocolVersion]) -> Table:
    values = [{title: value for title, value, _ in _values(version.parsed)} for version in versions]
    run = [sum(each.session.protocol_version == version for each in selection.counted) for version in versions]
    rows = [
        ["Sessions analysed", *(f"{count:,}" for count in run), ""],
        ["As published", *("yes" if version.published else "no: not validated" for version in versions), ""],
        *([title, *(each[title] for each in values), note] for title, _, note in _values(versions[0].parsed)),
    ]
    columns = ["Parameter", *(f"Version {version.number}" for version in versions), "Note"]
    return Table(title="The parameters that were used", columns=columns, rows=rows)


def _values(parameters: Parameters, group: str = "") -> Iterator[tuple[str, str, str]]:
    """Each title, value and description. A model's own values come before those of the models within it."""
    fields = type(parameters).model_fields
    for name, field in sorted(fields.items(), key=lambda item: isinstance(getattr(parameters, item[0]), Parameters)):
        extra, title, note = field.json_schema_extra, field.title or name, field.description or ""
        unit = extra.get("unit", "") if isinstance(extra, dict) else ""
        match value := getattr(parameters, name):
            case Parameters():
                yield from _values(value, f"{title}: ")
            case bool():
                yield group + title, "yes" if value else "no", note
            case int() | float():
                yield group + title, with_unit(f"{value:g}", str(unit)), note
            case _ if name != "questions":
                yield group + title, "not set" if value is None else str(value), note
