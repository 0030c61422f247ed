"""Sessions of every sort, and a study with a marker in each place that can hold a name or a date."""

from datetime import UTC, date, datetime
from types import SimpleNamespace

import pytest

from sessions import randomisation
from sessions.models import Exclusion, Participant, Session, Staff
from tests.sessions.exports.studies import Script, faulted, recording_of, stored, uploaded
from tests.signals import TIRING_HZ, windows_at
from tests.trial import WHO, enrolled, new_study, paired_rig, scheduled


@pytest.fixture
def marked(db):
    """Free text holds MARK, and every date is in March 2019, but for the birth."""
    study = new_study(description="MARK description", eligibility="MARK criteria")
    study.protocol_versions.update(name="MARK version")
    rig, therapist = paired_rig(study, "MARK rig"), Staff.objects.create_user("MARK therapist")
    person = enrolled(
        study, WHO | {"born_on": date(1921, 3, 17)}, consented_on=date(2019, 3, 4), consent_version="MARK"
    )
    randomisation.randomise(person)
    session = scheduled(person, rig)
    by = {"by": "MARK operator", "id": "MARK id"}
    script = Script({4: ("pause", by | {"text": "MARK pause"}), 9: ("stop", by | {"text": "MARK stop"})}, rest_s=2)
    session = stored(session, script=script)
    session.events.create(number=9999, t=9, kind="new", data={"who": "MARK", "deep": {"a": "MARK"}, "all": ["MARK"]})
    unopened = faulted(scheduled(person, rig), "MARK fault")
    upload = uploaded(person, recording_of(windows_at(TIRING_HZ[:8]), warnings=("MARK file",)))
    Exclusion.objects.create(session=session, reason="signal", detail="MARK exclusion")
    person.notes.create(author=therapist, session=session, text="MARK note")
    harm = {"severity": "mild", "relation": "possible", "began_on": date(2019, 3, 12)}
    person.adverse_events.create(description="MARK harm", resolved_on=date(2019, 3, 14), **harm)
    person.adverse_events.create(description="MARK slip", mistake=True, **harm)

    moment = datetime(2019, 3, 11, 14, 47, 53, tzinfo=UTC)
    opening = session.opening_json | {"started_at": moment.isoformat()}
    Session.objects.filter(pk=session.pk).update(opening_json=opening)
    Session.objects.exclude(started_at=None).update(started_at=moment)
    Participant.objects.update(created_at=moment, withdrawn_on=date(2019, 3, 20), withdrawal_reason="own_wish")
    for rows in (study.allocations, person.notes):
        rows.update(created_at=moment)
    fresh = {"session": session, "unopened": unopened, "upload": upload}
    return SimpleNamespace(
        study=study,
        person=Participant.objects.get(),
        **{name: Session.objects.get(pk=each.pk) for name, each in fresh.items()},
    )
