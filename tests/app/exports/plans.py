"""A small plan with one of everything, and texts that must stay text."""

import pitstop
from pitstop.schema import SolveRequest

MARKUP = "<script>&\"'\x1b[31m[/red]"


def solved(problem, name=None):
    request = SolveRequest(name=name, problem=problem)
    return request, pitstop.solve(request.problem, {"time_limit": 60, "threads": 1})


def plant_day(job="Été", family="navy", name="Week 2"):
    """`job` runs 06:00-08:00; then come a wash and a stop. B pauses for lunch and is late. C is left out."""
    shifts = [
        {"days": ["mon"], "start": start, "end": end}
        for start, end in (("06:00", "12:00"), ("13:00", "16:00"))
    ]
    machine = {
        "id": "Jet 1",
        "pinned": [job],
        "shifts": shifts,
        "setups": {"default": 30.5},
        "maintenance": [{"policy": "fixed", "uptime": 1000, "used": 820, "duration": 60, "name": "Filter"}],
    }
    problem = {
        "objective": "weighted_tardiness",
        "calendar": {
            "start": "2027-01-11T06:00:00+01:00",
            "time_unit": "minute",
            "time_zone": "Europe/Paris",
        },
        "horizon_at": "2027-01-11T16:00:00",
        "machines": [machine],
        "jobs": [
            {"id": job, "duration": 120, "family": family, "metadata": {"Client": "Nord", "start": "soon"}},
            {
                "id": "B",
                "duration": 210,
                "family": "white",
                "resumable": True,
                "due_at": "2027-01-11T13:00:00",
            },
            {
                "id": "C",
                "duration": 170,
                "family": "white",
                "rejection_cost": 9,
                "metadata": {"Client": "Sud"},
            },
        ],
    }
    return solved(problem, name)
