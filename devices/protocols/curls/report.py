"""The curls chapter of a study report."""

from collections import Counter
from collections.abc import Iterator, Sequence

from analytics.assessments.curls_windows import INDICATORS, MDF, Feature
from analytics.assessments.regression import FEWEST_POINTS, TOO_FEW
from analytics.exhibits import Exhibit, Section
from analytics.statistics import Result, as_json, describe
from analytics.wording import MISSING, number
from devices.protocols.cohort import Chapter, Cohort
from devices.protocols.curls.exhibits import LOW_BAND, feature_figure
from devices.protocols.curls.parameters import CurlsParameters
from devices.protocols.curls.report_people import Person, by_sex, people_of, sexes_section
from devices.protocols.curls.report_ratings import Ratings
from devices.protocols.curls.report_trends import Slopes

_MOST_LISTED = 30  # with more participants, their rows move to the appendix
_WITHIN = "The weight is the same throughout this trial, so it is the one in which a trend points to fatigue."
_ACROSS = "The weight grows from trial to trial, which changes the EMG with or without fatigue."


def chapter(cohort: Cohort) -> Chapter:
    p: CurlsParameters = cohort.parameters
    people = people_of(cohort)
    heavy = sum(person.windows.reached_heavy_trial for person in people)
    findings = [f"The heavy trial was reached by {heavy:,} of {len(people):,} participants."]
    sections, appendix = [], []
    statistics: dict[str, object] = {"participants": len(people), "reached_heavy_trial": heavy}
    if heavy:
        within, across = Slopes.of(people, p.alpha, across=False), Slopes.of(people, p.alpha, across=True)
        [(biceps, _)] = Counter(person.windows.biceps for person in people if person.windows.muscles).most_common(1)
        sexes, curls_test, power_tests = sexes_section(people)
        findings += [*_trends_in_words(within, biceps), *_curls_in_words(people, curls_test)]
        listed = len(people) <= _MOST_LISTED
        sections += [_within_section(within, listed), _across_section(across, within, biceps), sexes]
        in_full = [each.people_table(f) for each in ([across] if listed else [within, across]) for f in INDICATORS]
        appendix.append(Section(title="Each participant's marks", exhibits=in_full))
        statistics |= {"within_heavy_trial": within.as_json(), "across_trials": across.as_json()}
        statistics["by_sex"] = as_json({"curls": curls_test, "low_band_power": power_tests})
    rated = [Ratings.of(people, each) for each in p.questions if people and each.when == "both" and not each.several]
    findings += [each.in_words() for each in rated]
    if exhibits := [exhibit for each in rated for exhibit in each.exhibits()]:
        sections.append(Section(title="Ratings before and after", exhibits=exhibits))
    statistics["ratings"] = as_json({each.question.key: each.tests for each in rated})
    methods = list(_methods(p, repeated=len(cohort.cases) > len(people)))
    return Chapter(findings if people else ["No session has been analysed."], sections, methods, statistics, appendix)


def _within_section(within: Slopes, listed: bool) -> Section:
    exhibits: list[Exhibit] = [within.figure(), *map(within.tests_table, INDICATORS)]
    exhibits += [within.people_table(feature, with_people=listed) for feature in INDICATORS]
    return Section(title="Within the heavy trial", paragraphs=[_WITHIN], exhibits=[*exhibits, within.features_table()])


def _across_section(across: Slopes, within: Slopes, biceps: str) -> Section:
    exhibits: list[Exhibit] = []
    paragraphs = [_ACROSS]
    slopes = zip(within.values(MDF)[biceps], within.people, strict=True)
    if ranked := sorted(((slope, person) for slope, person in slopes if slope is not None), key=lambda each: each[0]):
        _, typical = ranked[len(ranked) // 2]
        exhibits += [feature_figure(typical.windows, feature, f", in {typical.code}") for feature in INDICATORS]
        paragraphs.append(f"The figures show {typical.code}, whose slope of median frequency was the middle one.")
    return Section(title="Across trials", paragraphs=paragraphs, exhibits=[*exhibits, across.features_table()])


def _trends_in_words(within: Slopes, biceps: str) -> Iterator[str]:
    def sentence(feature: Feature) -> str:
        test, moved = within.tests(feature)[biceps], "rose" if feature.is_power else "fell"
        mean = describe(within.values(feature)[biceps]).mean
        return (
            f"Within the heavy trial, the {feature.title.lower()} of {biceps} {moved} significantly in "
            f"{within.as_in_fatigue(feature, biceps)} of those with a slope. The mean slope was {number(mean)} "
            f"{feature.slope_unit} ({test})."
        )

    yield from (sentence(feature) for feature in INDICATORS if within.as_in_fatigue(feature, biceps) != MISSING)
    if too_few := within.marks(MDF, biceps).count(TOO_FEW):
        yield f"For {too_few:,} of the participants, the heavy trial had too few usable windows for a slope."


def _curls_in_words(people: Sequence[Person], test: Result) -> Iterator[str]:
    groups = {sex: describe(curls) for sex, curls in by_sex(people, lambda person: person.heavy_curls).items()}
    if medians := ", ".join(f"{sex.lower()} {number(each.median)}" for sex, each in groups.items() if each.n):
        verdict = "differed" if test.significant else "did not differ significantly"
        compared = f" Men and women {verdict} ({test})." * (test.p is not None)
        yield f"The median number of curls with the heavy weight was: {medians}.{compared}"


def _methods(p: CurlsParameters, *, repeated: bool) -> Iterator[str]:
    yield (
        "The protocol is experiment 2 of Thacham Poyil, Steuber and Amirabdollahian (2020), "
        "doi:10.1177/2055668320903014. "
        f"A beep and a moving guide paced one curl every {p.curl_s:g} s. The first trial had {p.easy_curls} with no "
        f"weight, and the second as many with {p.light_kg:g} kg. In the third, the heavy trial, men lifted "
        f"{p.men_kg:g} kg and women {p.women_kg:g} kg until they stopped, or up to {p.most_curls} times. Trials were "
        f"{p.rest_s:g} s apart, and any could end early. The curls counted are those that were paced."
    )
    yield (
        f"Each trial was cut into windows of {p.window_s:g} s, skipping {p.skipped_windows} at its start and any that "
        "had a gap or a pause, or was flat, clipped or mostly hum. Power and median frequency came from each "
        f"window's periodogram in two bands: {p.band.low_hz:g} to {p.band.high_hz:g} Hz, after a mains notch and a "
        f"Butterworth band-pass of order {p.band.order} run forwards and backwards, and {LOW_BAND}, of the signal "
        "less its linear drift and not rectified."
    )
    yield (
        "Each feature was regressed on window number, within the heavy trial and across trials, given at least "
        f"{FEWEST_POINTS} windows. A slope was marked as rising or falling at p < {p.alpha:g}. The participants' "
        "slopes were tested against zero by one-sample t-tests, Holm-adjusted over the muscles. Men and women were "
        "compared by the Kruskal-Wallis test, which for two groups is the Mann-Whitney test, and ratings by "
        "Wilcoxon's signed-rank test, corrected for ties. The study's arms, if it has several, were analysed together."
    ) + " Of a participant's several sessions, only one was used." * repeated
