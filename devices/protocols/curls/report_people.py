"""The participants of a study of curls, and what they lifted, by sex."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

from analytics.assessments.curls_windows import LOW_BAND_POWER
from analytics.exhibits import Figure, Section
from analytics.statistics import Result, adjusted, box_panel, descriptives_table, kruskal_wallis, results_table
from devices.protocols.cohort import Case, Cohort
from devices.protocols.curls.trends import Windows
from devices.visit.questions import Question

MEN, WOMEN = "Men", "Women"
_SEXES = {"male": MEN, "female": WOMEN}
_NEITHER = "Other or unstated"


@dataclass(frozen=True)
class Person:
    case: Case
    windows: Windows
    fatigue_after: str

    @classmethod
    def of(cls, case: Case, fatigue: Question | None) -> Self:
        chosen = rating(case, "after", fatigue) if fatigue else None
        answer = "No answer" if fatigue is None or chosen is None else fatigue.options[chosen]
        return cls(case, Windows.model_validate(case.data), answer)

    @property
    def code(self) -> str:
        return self.case.participant

    @property
    def sex(self) -> str:
        return _SEXES.get(self.case.person.get("sex", ""), _NEITHER)

    @property
    def heavy_curls(self) -> int | None:
        return self.windows.trials[-1].curls if self.windows.reached_heavy_trial else None

    def heavy_power(self, muscle: str, unit: str) -> float | None:
        windows = self.windows
        if not windows.reached_heavy_trial or windows.unit_of(LOW_BAND_POWER) != unit:
            return None
        return windows.mean(muscle, LOW_BAND_POWER, windows.trials[-1].number)


def people_of(cohort: Cohort) -> list[Person]:
    """Each once, even if a crossover gave them several sessions."""
    fatigue = next((question for question in cohort.parameters.questions if question.key == "fatigue"), None)
    first: dict[str, Case] = {}
    for case in cohort.cases:
        first.setdefault(case.participant, case)
    return [Person.of(case, fatigue) for case in first.values()]


def rating(case: Case, form: str, question: Question) -> int | None:
    """The chosen option's number, if this version of the question has it."""
    chosen = case.answers.get(form, {}).get(question.key, [])
    return chosen[0] if len(chosen) == 1 and chosen[0] < len(question.options) else None


def muscles_of(people: Sequence[Person]) -> list[str]:
    return list(dict.fromkeys(muscle for person in people for muscle in person.windows.muscles))


def by_sex(people: Sequence[Person], value: Callable[[Person], float | None]) -> dict[str, list[float | None]]:
    groups = {sex: [value(person) for person in people if person.sex == sex] for sex in (MEN, WOMEN, _NEITHER)}
    return {sex: values for sex, values in groups.items() if values}


def sexes_section(people: Sequence[Person]) -> tuple[Section, Result, dict[str, Result]]:
    """Also gives the tests of men against women: of curls, and of each muscle's power."""
    units = Counter(person.windows.unit_of(LOW_BAND_POWER) for person in people if person.windows.muscles)
    [(unit, alike)] = units.most_common(1)
    curls = by_sex(people, lambda person: person.heavy_curls)
    powers = {muscle: _powers(people, muscle, unit) for muscle in muscles_of(people)}
    curls_test = _men_against_women(curls)
    power_tests = adjusted({muscle: _men_against_women(groups) for muscle, groups in powers.items()})
    left_out = f" Left out because their EMG is in another unit: {units.total() - alike}." * (len(units) > 1)
    exhibits = [
        Figure(
            title="Curls in the heavy trial",
            caption="Each point is a participant.",
            panels=[box_panel(curls, "Curls (number)", "Sex")],
        ),
        descriptives_table("Curls in the heavy trial, by sex", curls, "Sex"),
        Figure(
            title="Low-band power in the heavy trial",
            caption=f"Each point is a participant's mean over the trial's windows.{left_out}",
            panels=[box_panel(groups, f"Power ({unit})", "Sex", muscle) for muscle, groups in powers.items()],
        ),
        results_table(
            "Men against women",
            {"Curls": curls_test} | {f"Low-band power of {muscle}": test for muscle, test in power_tests.items()},
        ),
    ]
    caveat = (
        "The heavy weight is set by sex, so a difference here may be one of weights. Power also depends on the "
        "electrodes and on the tissue under them, and is not scaled to a maximal contraction."
    )
    return Section(title="Curls and power by sex", paragraphs=[caveat], exhibits=exhibits), curls_test, power_tests


def _powers(people: Sequence[Person], muscle: str, unit: str) -> dict[str, list[float | None]]:
    return by_sex(people, lambda person: person.heavy_power(muscle, unit))


def _men_against_women(groups: dict[str, list[float | None]]) -> Result:
    return kruskal_wallis({sex: groups.get(sex, []) for sex in (MEN, WOMEN)})
