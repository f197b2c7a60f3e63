"""Short ways to write problems and schedules by hand."""


def shop(jobs, *machines, objective="weighted_completion", **rest):
    """`jobs` maps an id to a duration or to the job's fields. Machines are named M1, M2 and so on."""
    return {
        "objective": objective,
        "machines": [{"id": f"M{number}"} | fields for number, fields in enumerate(machines or [{}], 1)],
        "jobs": [
            {"id": name} | (fields if isinstance(fields, dict) else {"duration": fields})
            for name, fields in jobs.items()
        ],
        **rest,
    }


def fixed(uptime, duration, **rest):
    return {"policy": "fixed", "uptime": uptime, "duration": duration, **rest}


def flexible(uptime, duration, **rest):
    return {"policy": "flexible", "uptime": uptime, "duration": duration, **rest}


def changeover(earlier, later, duration):
    return {"from_family": earlier, "to_family": later, "duration": duration}


def calendar(start="2027-01-11T00:00:00+01:00", unit="hour", zone="Europe/Paris"):
    """By default time 0 is midnight before a Monday."""
    return {"start": start, "time_unit": unit, "time_zone": zone}


def shift(days, start, end):
    return {"days": days.split(), "start": start, "end": end}


def schedule(*machines, rejected=()):
    """A line for each machine, such as "a 0 3, >b 3 4, #0 4 5": the job a, a setup for b, rule 0's stop."""
    activities = []
    for number, line in enumerate(machines, 1):
        for row in filter(None, line.split(",")):
            name, start, end = row.split()
            what = {"type": "job", "job": name}
            if name[0] == ">":
                what = {"type": "setup", "job": name[1:]}
            elif name[0] == "#":
                what = {"type": "maintenance", "rule": int(name[1:])}
            activities.append({"machine": f"M{number}", "start": float(start), "end": float(end), **what})
    return {"activities": activities, "rejected": list(rejected)}
