"""Requests for tests of the service."""

import random

from tests.live import stored_request

QUICK = stored_request("five-jobs-194")


def endless(**options):
    """Has a schedule at once, and no proof for as long as any test runs."""
    draw = random.Random(1)
    jobs = [
        {
            "id": f"J{number}",
            "duration": draw.randint(5, 40),
            "weight": draw.randint(1, 9),
            "release": draw.randint(0, 600),
            "due": draw.randint(0, 900),
        }
        for number in range(150)
    ]
    maintenance = [{"policy": "fixed", "uptime": 97, "duration": 5}]
    machines = [{"id": f"M{number}", "maintenance": maintenance} for number in range(3)]
    problem = {"objective": "weighted_tardiness", "machines": machines, "jobs": jobs}
    return {"problem": problem, "options": {"time_limit": 600, "threads": 1, **options}}


def one_machine(job_count, **options):
    draw = random.Random(job_count)
    jobs = [
        {"id": f"J{number}", "duration": draw.randint(10, 50), "weight": draw.randint(1, 10)}
        for number in range(job_count)
    ]
    machines = [{"id": "M1", "maintenance": [{"policy": "fixed", "uptime": 150, "duration": 5}]}]
    problem = {"objective": "weighted_completion", "machines": machines, "jobs": jobs}
    return {"problem": problem, "options": options}
