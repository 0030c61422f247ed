"""Studies of simulated people, for the demo and for trying things out. All of it is marked as simulated."""

import itertools
from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from devices.simulator.headless import run_visit
from devices.simulator.person import Person
from sessions import design, jobs, planning
from sessions.ingest import ingest
from sessions.models import Allocation, Arm, Participant, Rig, Session, Study, Visit
from sessions.randomisation import randomise

_RECORDS_AT_ONCE = 50


def create_simulated_study(name: str, slug: str, protocol: str, parameters: Mapping[str, Any]) -> Study:
    study = Study(name=name, slug=slug, protocol=protocol, design=Study.Design.CARE, simulated=True)
    return design.open_study(study, parameters)


@transaction.atomic
def plan_simulated_session(rig: Rig, arm: Arm) -> Session:
    """Enrol the study's next simulated person, and have the rig start their exercise by itself."""
    arm.study.hold()
    rig.studies.add(arm.study)
    seed, calibrates = arm.study.participants.count(), arm.study.definition.model.calibrates
    session = Session.objects.create(
        participant=_enrol(arm.study, seed),
        arm=arm,
        protocol_version=arm.study.newest_version,
        rig=rig,
        given_mvc_eq_ns_m=None if calibrates else Person.from_seed(seed).mvc_eq_ns_m,
        unattended=True,
        seed=seed,
        simulated=True,
    )
    planning.announce(Session.objects.filter(pk=session.pk))
    return session


def create_seeded_trial(protocol: str, participants: int, seed: int) -> Study:
    """The same seed gives the same people and the same allocations."""
    study = Study(protocol=protocol, simulated=True, seed=f"simulated-{seed}")
    study.design = design.usual_design(study.definition)
    study.name = f"Simulated trial of {study.definition.title.lower()}"
    study.slug = design.free_slug(f"simulated-{protocol}")
    study.description = "Every participant is a computer model. Nothing here is evidence about patients."
    preset = next(iter(study.definition.presets.values()))
    design.open_study(study, preset.parameters, preset.title)
    study.arms.update(target=-(-participants // study.arms.count()))
    return study


def run_seeded_visits(study: Study, participants: int, seed: int) -> Iterator[Session]:
    """Takes each person through what a real one goes through: randomisation, the rig's code, ingest and the summary.

    It gives each person's last session.
    """
    rig = Rig.objects.create(name="Simulator", simulated=True)
    rig.studies.add(study)
    for person in np.random.default_rng(seed).choice(2**31, participants, replace=False).tolist():
        participant = _enrol(study, person)
        if study.randomised:
            randomise(participant)
        visits: list[Visit | None] = [*study.visits.all()] or [None]
        _backdate(participant, timedelta(days=max(visit.day if visit else 0 for visit in visits)))
        sessions = [_run_visit(participant, rig, visit, person) for visit in visits]
        yield sessions[-1]


def _backdate(participant: Participant, by: timedelta) -> None:
    """So that their last visit falls today."""
    Participant.objects.filter(pk=participant.pk).update(consented_on=timezone.localdate() - by)
    Allocation.objects.filter(participant=participant).update(created_at=F("created_at") - by)


def _run_visit(participant: Participant, rig: Rig, visit: Visit | None, person: int) -> Session:
    due_on = planning.due_on(participant, visit) if visit else timezone.localdate()
    session = planning.schedule(participant, rig, due_on, visit, participant.study.arms.first())
    session.seed = person
    session.save(update_fields=["seed"])
    records = (record.pack() for record in run_visit(session.plan()))
    while packed := list(itertools.islice(records, _RECORDS_AT_ONCE)):
        ingest(rig, packed)
    Session.objects.filter(pk=session.pk).update(started_at=F("started_at") - (timezone.localdate() - due_on))
    jobs.run_job(session.jobs.get().pk)
    return session


def _enrol(study: Study, seed: int) -> Participant:
    """The measurements are drawn at random, and have no bearing on how the model moves."""
    random = np.random.default_rng([seed, 1])
    female = random.random() < 0.5
    height_cm, fat_percent = random.normal(164 if female else 177, 6), random.normal(30 if female else 21, 4)
    return Participant.objects.create(
        study=study,
        code=f"SIM-{study.participants.count() + 1:02}",
        eligible=True,
        consented_on=timezone.localdate(),
        sex=Participant.Sex.FEMALE if female else Participant.Sex.MALE,
        age_years=int(random.integers(20, 70)),
        height_cm=round(height_cm),
        weight_kg=round(random.uniform(19, 30) * (height_cm / 100) ** 2, 1),
        body_fat_percent=round(fat_percent, 1),
        skeletal_muscle_percent=round(random.normal(52 - 0.75 * fat_percent, 1.5), 1),
        visceral_fat_level=int(random.integers(2, 12)),
        side=Participant.Side.RIGHT,
    )
