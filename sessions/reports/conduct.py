"""The study report's account of how the sessions went, and of those that it leaves out."""

from collections import Counter

from analytics.exhibits import Section, Table
from analytics.wording import MISSING
from devices.messages.records import Status
from sessions.reports.clinical.wording import ENDINGS
from sessions.reports.people import ALL, by_arm_table
from sessions.reports.selection import Selection


def safety_section(selection: Selection) -> Section:
    harms = [(each.arm, [each.adverse_events, each.serious, each.deviations]) for each in selection.inputs.harms]
    totals = [sum(counts[column] for _, counts in harms) for column in range(3)]
    harms = [] if len(harms) == 1 else harms
    table = Table(
        title="Adverse events and protocol deviations",
        caption=(
            "Of everyone, analysed or not. An event counts for the arm of the last session up to its day or, with no "
            "such session, for the one arm that the person had been randomised to."
        ),
        columns=["Arm", "Adverse events", "Of which serious", "Protocol deviations"],
        rows=[[arm, *(f"{count:,}" for count in counts)] for arm, counts in [*harms, (ALL, totals)]],
    )
    return Section(title="Safety and conduct", exhibits=[*_endings(selection), table])


def left_out_section(selection: Selection) -> Section:
    title = "Sessions left out"
    rows = [
        [each.session.participant.code, f"{each.session.title} ({each.session.pk.hex[:8]})", each.arm or MISSING, why]
        for each in selection.placed
        if (why := each.why_not)
    ]
    if not rows:
        return Section(title=title, paragraphs=["No session was left out."])
    caption, columns = "In brackets is the start of the session's id.", ["Participant", "Session", "Arm", "Reason"]
    return Section(
        title=title, exhibits=[Table(title="Each, with its reason", caption=caption, columns=columns, rows=rows)]
    )


def _endings(selection: Selection) -> list[Table]:
    ended = ((_ending(each.session.status), each.arm) for each in selection.placed)
    counts = Counter((how, arm) for how, arm in ended if how)
    totals = Counter(how for how, _ in counts.elements())
    rows = [
        [how, *(f"{counts[how, arm]:,}" for arm in selection.arms), f"{total:,}"] for how, total in totals.most_common()
    ]
    caption = "Every session that ended, analysed or not."
    return [by_arm_table("How the sessions ended", caption, "Ended", selection, rows)] if rows else []


def _ending(status: Status) -> str:
    if status.ended is None:
        return ""
    return "Stopped for pain" if status.pain else ENDINGS[status.ended]
