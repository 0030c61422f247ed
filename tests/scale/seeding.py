"""`python -m tests.scale.seeding PARAMETERS`: adds a rig to the site for each line `SESSIONS VIEWERS` that it reads.

It answers with a line of JSON. It is a process of its own because the site's database is not the tests' own.
"""

import json
import sys

from rehab.database import open_database


def main(parameters):
    open_database()
    from django.db import connection, transaction

    from sessions.models import Rig, Staff
    from sessions.simulated import create_simulated_study, plan_simulated_session
    from tests.sockets import cookie_of

    study = create_simulated_study("Many rigs", "many", "rowing", parameters)
    arm = study.arms.get(rule="detected")
    for number, line in enumerate(sys.stdin):
        sessions, viewers = map(int, line.split())
        with transaction.atomic():
            rig = Rig.objects.create(name=f"Rig {number}", simulated=True)
            plans = [plan_simulated_session(rig, arm).plan().model_dump(mode="json") for _ in range(sessions)]
            team = [Staff.objects.create_user(f"therapist-{number}-{each}") for each in range(viewers)]
            for staff in team:
                study.memberships.create(staff=staff, role="therapist")
            made = {"token": rig.issue_token(), "plans": plans, "cookies": [cookie_of(staff) for staff in team]}
        connection.close()
        print(json.dumps(made), flush=True)


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
