"""The reaching chapter of a study report."""

from collections.abc import Iterator

from analytics.exhibits import Exhibit, Section
from analytics.statistics import as_json, describe
from analytics.wording import number
from devices.protocols.cohort import Chapter, Cohort
from devices.protocols.reaching import report_correlations as correlations
from devices.protocols.reaching.comparing import ENOUGH_LAPS
from devices.protocols.reaching.exhibits import SIDE_NAMES
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.reaching.report_changes import CHANGES, MDF, POWER, RHO, changes_figure, trials_figure
from devices.protocols.reaching.report_scores import People, Tally, by_force, by_muscle, muscles_of, sides_table
from devices.protocols.reaching.summary import Summary, mean_of

_MOST_LISTED = 30  # with more participants, their rows move to the appendix


def chapter(cohort: Cohort) -> Chapter:
    people: dict[str, Summary] = {}
    for case in cohort.cases:
        people.setdefault(case.participant, Summary.model_validate(case.data))
    methods = list(_methods(cohort.parameters, repeated=len(cohort.cases) > len(people)))
    compared = sum(bool(each.compared) for each in people.values())
    counts = {"participants": len(people), "compared": compared}
    if not muscles_of(people):
        return Chapter(["No participant has a side of the rectangle to analyse."], [], methods, counts)

    power = by_muscle("Where EMG power rose from the first trial to the last", people, lambda each: each.power_rose)
    mdf = by_muscle("Where median frequency fell from the first trial to the last", people, lambda each: each.mdf_fell)
    rho = [by_force(people, side) for side in range(len(SIDE_NAMES))]
    tests = {change: change.tests(people) for change in CHANGES}
    pooled, by_person = correlations.pooled(people), correlations.by_person(people)
    listed = len(people) <= _MOST_LISTED

    findings = [f"First and last trials could be compared for {compared:,} of {len(people):,} participants."]
    force: list[Exhibit] = [correlations.by_person_table(by_person)]
    if pooled:
        force = [correlations.force_figure(people), *force, correlations.pooled_table(people, pooled)]
    sections = [Section(title="EMG and force", paragraphs=[_FORCE], exhibits=force)]
    appendix = []
    if compared:
        findings += [
            f"{_scores_in_words('EMG power rose', power)} {POWER.in_words(tests[POWER])}",
            f"{_scores_in_words('Median frequency fell', mdf)} {MDF.in_words(tests[MDF])}",
            RHO.in_words(tests[RHO]),
        ]
        scores = [tally.table(with_people=listed) for tally in (power, mdf)]
        sizes = [changes_figure(people), trials_figure(people), *(each.table(tests[each]) for each in CHANGES)]
        fell = [rho[0].table(with_people=listed), sides_table(rho)]
        sections = [
            Section(title="Fatigue scores", paragraphs=[_SCORES], exhibits=scores),
            Section(title="The size of the changes", paragraphs=[_SIZES], exhibits=sizes),
            *sections,
            Section(title="Whether the correlation weakened", paragraphs=[_WEAKENED], exhibits=fell),
        ]
        in_full = rho[1:] if listed else [power, mdf, *rho]
        appendix = [Section(title="Each participant's marks", exhibits=[tally.table() for tally in in_full])]
    statistics = {
        **counts,
        "power_rose": power.as_json(),
        "mdf_fell": mdf.as_json(),
        "rho_fell": {side: tally.as_json() for side, tally in zip(SIDE_NAMES, rho, strict=True)},
        "change": as_json({change.key: results for change, results in tests.items()}),
        "rho_pooled": correlations.as_json(pooled),
        "rho_by_person": correlations.as_json(by_person),
    }
    return Chapter([*findings, *_strength_in_words(people)], sections, methods, statistics, appendix)


_SCORES = (
    "A mark says only which way a value moved, however little, so chance alone gives about 50%. One person's marks "
    "are not independent of each other, and the scores are therefore not tested."
)
_SIZES = "Here each participant gives one value for each muscle, and its mean is tested against no change."
_FORCE = (
    "The force is that between hand and robot, to which every muscle and the robot's own help contribute. "
    "Fx is positive away from the body, Fy inward and Fz up."
)
_WEAKENED = "The published study took a weakening correlation of EMG power with force for a sign of fatigue."


def _scores_in_words(claim: str, tally: Tally) -> str:
    percents = {name: score.percent for name, score in tally.scores().items() if score.percent is not None}
    if not percents:
        return "No muscle had usable EMG in both trials."
    each = ", ".join(f"{name} {percent:.0f}%" for name, percent in percents.items())
    return f"{claim} in {tally.overall()} comparisons ({each})."


def _strength_in_words(people: People) -> Iterator[str]:
    strength = describe(
        mean_of(abs(rho) for muscle in each.muscles.values() for side in muscle.rho for rho in side if rho is not None)
        for each in people.values()
    )
    if strength.n:
        yield (
            f"Over muscles, sides and forces, a participant's mean |ρ| of EMG power with force was typically "
            f"{number(strength.median, 2)} (the median; n = {strength.n:,}). 0 is no relation and 1 a perfect one."
        )


def _methods(p: ReachingParameters, *, repeated: bool) -> Iterator[str]:
    yield (
        "The protocol is experiment 1 of Thacham Poyil, Steuber and Amirabdollahian (2020), "
        "doi:10.1177/2055668320903014. "
        f"With the arm at shoulder height, the hand travelled a rectangle {p.width_m:g} m wide and {p.depth_m:g} m "
        f"deep. The participant started each side, and a spring of {p.stiffness_n_m:g} N/m, giving at most "
        f"{p.most_pull_n:g} N, then drew the hand along a minimum-jerk path in {p.side_s:g} s. The robot added "
        f"{p.damping_ns_m:g} N·s/m of damping and {p.inertia_kg:g} kg of inertia. Laps were {p.lap_rest_s:g} s apart, "
        f"{p.laps} to a trial, with {p.trial_rest_s:g} s between trials. The session ended at reported fatigue, or "
        f"after trial {p.trials}."
    )
    yield (
        f"EMG was filtered forwards and backwards by a mains notch and a {p.band.low_hz:g} to {p.band.high_hz:g} Hz "
        f"Butterworth band-pass of order {p.band.order}. Each side gave a mean power and a median frequency, unless "
        f"its signal had a gap or was flat, clipped or mostly hum. Each side was also cut into {p.windows} equal "
        f"windows, whose power was correlated (Spearman) with Fx, Fy and Fz, low-passed at {p.force_low_pass_hz:g} "
        "Hz. Fy was mirrored for laps that went anticlockwise, as a left arm's do."
    )
    yield (
        "The first and last trials were compared for each muscle and side. A trial that was cut short counted if it "
        f"had {ENOUGH_LAPS} laps, or a lap and half as many sides as the longest. A correlation with p of "
        f"{p.alpha:g} or more in either trial was marked NA. Mean changes were tested by one-sample t-tests, "
        "Holm-adjusted over the muscles. The study's arms, if it has several, were analysed together."
    ) + " Of a participant's several sessions, only one was used." * repeated
