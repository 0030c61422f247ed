"""The study report's account of who took part."""

from collections.abc import Iterable

from analytics.exhibits import Section, Table
from analytics.statistics import describe
from analytics.wording import MISSING
from sessions.models import Participant
from sessions.reports.inputs import arms_allocated
from sessions.reports.selection import Placed, Selection, is_crossover

ALL = "In all"
_MEASURES = {
    "age_years": "Age (years)",
    "height_cm": "Height (cm)",
    "weight_kg": "Weight (kg)",
    "bmi": "BMI (kg/m²)",
    "body_fat_percent": "Body fat (%)",
    "skeletal_muscle_percent": "Skeletal muscle (%)",
    "visceral_fat_level": "Visceral fat level",
    "brunnstrom_stage": "Brunnstrom stage",
}
_People = set[Participant]


def participants_section(selection: Selection) -> Section:
    return Section(title="Participants", exhibits=[_flow(selection), _enrolled(selection)])


def by_arm_table(title: str, caption: str, heading: str, selection: Selection, rows: list[list[str]]) -> Table:
    """Each row has its name, a cell for each arm and one for all. A lone arm would only repeat the last."""
    if len(selection.arms) == 1:
        return Table(title=title, caption=caption, columns=[heading, ALL], rows=[[row[0], row[-1]] for row in rows])
    return Table(title=title, caption=caption, columns=[heading, *selection.arms, ALL], rows=rows)


def _flow(selection: Selection) -> Table:
    study, members = selection.inputs.study, _members(selection)
    everyone = set(selection.inputs.participants)
    placed = everyone.intersection(set().union(*members))
    withdrawn = {f"Withdrew: {words.lower()}": _having(everyone, "withdrawal_reason", reason)
                 for reason, words in Participant.Withdrawal.choices}  # fmt: skip
    began, analysed = _by_arm(selection, selection.placed), _by_arm(selection, selection.counted)
    began_all, analysed_all = ({p.session.participant for p in each} for each in (selection.placed, selection.counted))

    def row(title: str, by_arm: Iterable[_People] | None, in_all: _People) -> list[str]:
        cells = [MISSING] * len(members) if by_arm is None else [f"{len(people):,}" for people in by_arm]
        return [title, *cells, f"{len(in_all):,}"]

    ineligible = _having(everyone, "eligible", False) - placed
    losses = [row("Not eligible", None, ineligible)]
    if study.randomised:
        losses.append(row("Not randomised: waiting, or another reason", None, everyone - placed - ineligible))
    later = [
        *(row(title, [arm & people for arm in members], people) for title, people in withdrawn.items()),
        row("Had no usable session", map(set.difference, began, analysed), began_all - analysed_all),
    ]
    rows = [
        row("Enrolled", None, everyone),
        *(each for each in losses if set(each[1:]) - {"0", MISSING}),
        *([row("Randomised", members, placed)] if study.randomised else []),
        row("Began a session", began, began_all),
        *(each for each in later if set(each[1:]) - {"0"}),
        row("Analysed", analysed, analysed_all),
    ]
    caption = "Numbers of people." + " In a crossover, each is in every arm." * is_crossover(study)
    if any(withdrawn.values()):
        caption += " Someone who withdrew after a usable session is still analysed."
    return by_arm_table("From enrolled to analysed", caption, "Stage", selection, rows)


def _enrolled(selection: Selection) -> Table:
    study, members = selection.inputs.study, _members(selection)
    everyone = set().union(*members) if study.randomised else set(selection.inputs.participants)
    by_arm = [] if is_crossover(study) or len(members) == 1 else list(zip(selection.arms, members, strict=True))
    mistakes = _having(everyone, "withdrawal_reason", Participant.Withdrawal.MISTAKE)
    groups = [(name, people - mistakes) for name, people in [*by_arm, (ALL, everyone)]]
    rows = [["People", *(f"{len(people):,}" for _, people in groups)]]
    for field, title, kinds in (("sex", "Sex", Participant.Sex), ("side", "Affected side", Participant.Side)):
        for value in (*kinds.values, ""):
            counts = [len(_having(people, field, value)) for _, people in groups]
            rows += [[f"{title}: {value or 'not recorded'}", *(f"{count:,}" for count in counts)]] * any(counts)
    for field, title in _MEASURES.items():
        found = [describe(getattr(person, field) for person in sorted(people, key=str)) for _, people in groups]
        cells = [each.mean_and_sd + f" ({each.missing:,} missing)" * bool(each.missing) for each in found]
        rows += [[title, *cells]] * any(each.n for each in found)
    caption = f"Everyone who was {'randomised' if study.randomised else 'enrolled'}, analysed or not"
    caption += ", but for those enrolled by mistake" * bool(mistakes) + ". Measures are mean ± SD."
    return Table(title="Who was enrolled", caption=caption, columns=["Measure", *(n for n, _ in groups)], rows=rows)


def _members(selection: Selection) -> list[_People]:
    """Of each arm: those allocated to it or, in ordinary care, those who had a session in it."""
    inputs = selection.inputs
    if not inputs.study.randomised:
        return _by_arm(selection, selection.placed)
    return [{person for person in inputs.participants if arm.pk in arms_allocated(person)} for arm in inputs.arms]


def _by_arm(selection: Selection, placed: list[Placed]) -> list[_People]:
    return [{each.session.participant for each in placed if each.arm == arm} for arm in selection.arms]


def _having(people: _People, field: str, value: object) -> _People:
    return {person for person in people if getattr(person, field) == value}
